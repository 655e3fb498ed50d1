package debugger

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/google/go-dap"

	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/host/srcmap"
	"github.com/pith/pith/internal/vm"
)

// maxListed is the most members in one answer. The rest are behind a last one.
const maxListed = 1000

// member is a variable, a property or an element.
type member struct {
	name  string
	value vm.Value
	// text, if set, is shown in the place of value, and inner is then what opening it shows.
	text  string
	inner *container
	// receiver is the object whose prototype value is, for its getters.
	receiver *vm.Object
	// lazy says that inner has one member, which takes running script.
	lazy bool
	set  func(vm.Value) error // nil if it cannot be changed
}

// members is a list whose items are made on demand, since there may be millions.
type members struct {
	n  int
	at func(i int) member
}

func listOf(list ...member) members { return members{len(list), func(i int) member { return list[i] }} }

func (a members) then(b members) members {
	return members{a.n + b.n, func(i int) member {
		if i < a.n {
			return a.at(i)
		}
		return b.at(i - a.n)
	}}
}

// container is what a client can open. Either function may be nil.
type container struct {
	indexed, named func() members
	// call is the frame in which a new value is evaluated.
	call vm.Call
}

// list returns the members that the filter of a request selects.
func (c *container) list(filter string) (list members) {
	if c.indexed != nil && filter != "named" {
		list = c.indexed()
	}
	if c.named != nil && filter != "indexed" {
		list = list.then(c.named())
	}
	return list
}

func (c *container) find(name string) (member, bool) {
	if i, err := strconv.Atoi(name); err == nil {
		if list := c.list("indexed"); i >= 0 && i < list.n {
			return list.at(i), true
		}
	}
	list := c.list("named")
	for i := range list.n {
		if m := list.at(i); m.name == name {
			return m, true
		}
	}
	return member{}, false
}

// handleFor returns the number by which the client can open c until script goes on.
func (p *stop) handleFor(c *container, call vm.Call) int {
	s := p.s
	s.mu.Lock()
	defer s.mu.Unlock()
	s.lastHandle++
	c.call, s.owners[s.lastHandle], p.containers[s.lastHandle] = call, p, c
	return s.lastHandle
}

func (p *stop) container(handle int) (*container, error) {
	if c := p.containers[handle]; c != nil {
		return c, nil
	}
	return nil, errors.New("there are no such variables")
}

func (p *stop) variables(_ string, a dap.VariablesArguments) (any, error) {
	c, err := p.container(a.VariablesReference)
	if err != nil {
		return nil, err
	}
	list, shown := c.list(a.Filter), []dap.Variable{}
	from, to := page(list.n, a.Start, a.Count)
	for i := from; i < to; i++ {
		if i-from == maxListed {
			rest := members{to - i, func(j int) member { return list.at(i + j) }}
			more := member{name: "…", text: fmt.Sprint(rest.n, " more"), inner: &container{named: func() members { return rest }}}
			shown = append(shown, p.show(more, c.call))
			break
		}
		shown = append(shown, p.show(list.at(i), c.call))
	}
	return dap.VariablesResponseBody{Variables: shown}, nil
}

func (p *stop) show(m member, call vm.Call) dap.Variable {
	shown := dap.Variable{Name: m.name, Value: m.text}
	if m.text == "" {
		shown.Value, shown.Type = preview(p.r, m.value), typeOf(m.value)
		if o := m.value.Object(); o != nil {
			m.inner, shown.IndexedVariables = openObject(p.r, o, m.receiver)
		}
	}
	if m.inner != nil {
		shown.VariablesReference = p.handleFor(m.inner, call)
	}
	if m.lazy {
		shown.PresentationHint = &dap.VariablePresentationHint{Lazy: true}
	} else if m.set == nil {
		shown.PresentationHint = &dap.VariablePresentationHint{Attributes: []string{"readOnly"}}
	}
	return shown
}

var scopeNames = [...]string{compiler.OwnedByCall: "Local", compiler.OwnedByClosure: "Closure", compiler.OwnedByModule: "Module"}

func (p *stop) scopes(_ string, a dap.ScopesArguments) (any, error) {
	call, err := p.call(a.FrameId)
	if err != nil {
		return nil, err
	}
	var owned [len(scopeNames)][]func() member
	if p.throw != nil && a.FrameId == p.firstFrame {
		owned[compiler.OwnedByCall] = append(owned[compiler.OwnedByCall], func() member { return member{name: "(exception)", value: p.throw.Value} })
	}
	if site, record := call.Scope(); site != nil {
		for _, v := range compiler.Variables(site) {
			owned[v.Owner] = append(owned[v.Owner], func() member { return variable(p.r, v, record) })
		}
	}
	var scopes []dap.Scope
	add := func(name string, list func() members) {
		scopes = append(scopes, dap.Scope{Name: name, VariablesReference: p.handleFor(&container{named: list}, call)})
	}
	for owner, list := range owned {
		if len(list) > 0 || owner == int(compiler.OwnedByCall) && isDebugged(call) && !srcmap.IsTopLevel(call.Function) {
			add(scopeNames[owner], func() members { return members{len(list), func(i int) member { return list[i]() }} })
		}
	}
	add("Global", func() members { return globals(p.r) })
	if scopes[0].Name == scopeNames[compiler.OwnedByCall] {
		scopes[0].PresentationHint = "locals"
	}
	return dap.ScopesResponseBody{Scopes: scopes}, nil
}

const uninitialised = "<not initialised>"

func variable(r *vm.Realm, v compiler.Variable, innermost *vm.Scope) member {
	slot := innermost.OuterSlot(v.Level, v.Slot)
	m := member{name: v.Name, value: r.Binding(slot)}
	if m.value.IsEmpty() {
		return member{name: v.Name, text: uninitialised}
	}
	if !v.Constant {
		m.set = func(value vm.Value) error {
			*slot = value
			return nil
		}
	}
	return m
}

// globals lists those of script and of the host, and not the built-ins.
func globals(r *vm.Realm) members {
	names, global := r.LexicalNames(), r.Global()
	lexicals := members{len(names), func(i int) member {
		k := r.TextKey(names[i])
		v, err := r.GetGlobal(k)
		if err != nil {
			return member{name: names[i], text: uninitialised}
		}
		return member{name: names[i], value: v, set: func(v vm.Value) error { return r.SetGlobal(k, v) }}
	}}
	var keys []vm.Key
	for i := range global.Shape().Len() {
		if k, flags, _ := global.Shape().Property(i); flags&vm.Enumerable != 0 {
			keys = append(keys, k)
		}
	}
	return lexicals.then(properties(r, global, global, keys))
}
