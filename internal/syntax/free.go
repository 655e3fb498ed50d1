package syntax

import "github.com/pith/pith/ast"

// What a function may use of the code around it besides variables. These stand
// among the [Fold.Names], and no variable is spelt like them.
const (
	This       = "this"
	NewTarget  = "new.target"
	Super      = "super"
	SuperCall  = "super()"
	ImportMeta = "import.meta"
)

// ownNames are those that every function but an arrow has for itself. They take
// the first places in the table of names.
var ownNames = [...]string{This, NewTarget, Super, SuperCall, "arguments"}

// use is a name that an open function refers to and, so far, does not declare.
// To list too many is safe: it only moves a variable from a register to a record.
// So the uses in parameters, class fields and static blocks count for the function
// around them.
type use struct {
	name   string
	index  int32 // in the table of names
	was    int32 // the name's usedIn before this
	offset int32
}

// use notes a reference, if functions are being folded.
func (p *parser) use(name string, offset int) {
	if p.folding {
		p.addUse(use{name: name, index: p.indexOfName(name), offset: int32(offset)})
	}
}

func (p *parser) addUse(u use) {
	record, function := &p.names[u.index], p.scope.function
	if record.usedIn != function && !record.declaredWithin(function) {
		u.was, record.usedIn = record.usedIn, function
		p.uses = append(p.uses, u)
	}
}

// takeUses removes the uses from offset on, and returns those of names that the
// current function has not declared since.
func (p *parser) takeUses(offset int) []use {
	first := len(p.uses)
	for first > 0 && int(p.uses[first-1].offset) >= offset {
		first--
	}
	free := p.uses[first:first]
	for _, u := range p.uses[first:] {
		record := &p.names[u.index]
		if record.usedIn = u.was; !record.declaredWithin(p.scope.function) {
			free = append(free, u)
		}
	}
	p.uses = p.uses[:first]
	return free
}

// closeFunction closes the scope of fn, whose free names become uses of the outer one.
func (p *parser) closeFunction(outer scope, free []use, isArrow bool) {
	p.closeScope(outer)
	// Deep nesting passes each name on many times.
	if p.passedOn += len(free); p.passedOn > len(p.src) {
		p.stopFolding()
		return
	}
	for _, u := range free {
		if isArrow || int(u.index) >= len(ownNames) {
			p.addUse(u)
		}
	}
}

// withdrawParameters drops the uses that the plain parameters of an arrow function
// seemed to be.
func (p *parser) withdrawParameters(start int, params []ast.Pattern) {
	if p.folding && areSimple(params) {
		p.takeUses(start)
	}
}
