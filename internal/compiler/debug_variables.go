package compiler

import (
	"strings"

	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/syntax"
)

// Variable is a variable that a debugger can show.
type Variable struct {
	Name  string
	Owner Owner
	// Level is how many records above the innermost its own is.
	Level int
	Slot  int32
	// Constant says that script cannot assign to it.
	Constant bool
}

// Owner is whose a Variable is.
type Owner uint8

// The owners.
const (
	OwnedByCall Owner = iota
	OwnedByClosure
	OwnedByModule
)

// Variables returns those that a site of a debug variant can see, but for globals, from the inside
// out. Beside them are "this", and as "(object)" that of a with statement or of eval's vars.
func Variables(at *bc.EvalSite) (list []Variable) {
	site, level, seen := at.Scope.(*evalSite), 0, map[string]bool{}
	owner := site.fn.owner()
	for s := site.scope; s != nil; s = s.parent {
		v := Variable{Owner: OwnedByClosure, Level: level}
		if s.kind == scopeModule {
			v.Owner = OwnedByModule
		} else if s.fn == site.fn {
			v.Owner = OwnedByCall
		}
		for _, b := range s.bindings {
			v := v
			v.Name, v.Slot, v.Constant = b.name, b.slot, b.kind >= bindConst || b.kind == bindSelf || b.kind == bindHidden
			switch {
			case !b.inRecord():
				continue
			case b == owner.this && owner.kind < funcProgram:
				v.Name, v.Owner = "this", OwnedByCall
			case b == s.object:
				v.Name = "(object)"
			case b.kind == bindHidden, b.kind == bindMember, b == s.fn.arguments, b.name == syntax.SpaceObject, strings.HasPrefix(b.name, "*"):
				continue
			case b == s.self && s.find(b.name) != nil:
				continue
			}
			if !seen[v.Name] {
				seen[v.Name], list = true, append(list, v)
			}
		}
		if s.hasRecord() {
			level++
		}
	}
	return list
}
