package vm

import (
	"reflect"
	"slices"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/pith/pith/internal/bytecode"
)

// This file lets copies share the constants and caches of a function, whether the
// original had prepared it or only an earlier copy.

// codeImage is what an image knows of one function of its programs.
type codeImage struct {
	block    *block // nil if the original had not loaded it
	prepared atomic.Pointer[preparedCode]
}

// preparedCode is the tables of a function, which nothing may write to.
type preparedCode struct {
	// edition is the first that has all the names in the tables.
	edition   int
	constants []Value
	// hasSites says that instructions keep things among the constants, so each copy needs its own.
	hasSites bool
	caches   []cache // empty, but for their names
	children []*codeImage
	literals []atomic.Pointer[learntLiteral] // by their caches
}

// frozenNames is one edition of the names that copies share. A copy keeps the edition
// that it began with, since it may have made its own of any name that came later.
type frozenNames struct {
	captured *nameSet
	learnt   nameSet
	edition  int
}

func (names *frozenNames) find(s *String) *String {
	if name := names.captured.find(s); name != nil {
		return name
	}
	return names.learnt.find(s)
}

// lessons is the one part of an image that changes: what its copies have prepared, for
// later ones. It comes from the text of the image's programs, and never from their data.
type lessons struct {
	current atomic.Pointer[frozenNames]
	isStale atomic.Bool

	mu       sync.Mutex
	names    nameSet // of the next edition
	literals literalTree
}

// latest returns the edition for a new copy.
func (l *lessons) latest() *frozenNames {
	if l.isStale.Load() {
		l.mu.Lock()
		defer l.mu.Unlock()
		if old := l.current.Load(); l.isStale.Load() {
			l.current.Store(&frozenNames{old.captured, nameSet{places: slices.Clone(l.names.places), used: l.names.used}, old.edition + 1})
			l.isStale.Store(false)
		}
	}
	return l.current.Load()
}

// learn keeps the tables of code, which a copy has just prepared.
func (l *lessons) learn(code *Code) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if code.image.prepared.Load() != nil {
		return
	}
	p := newPreparedCode(code, l.freeze)
	p.edition, p.constants = l.current.Load().edition+1, slices.Clone(code.constants.span(len(code.fn.Constants)))
	for i, v := range p.constants {
		if v.IsString() {
			p.constants[i] = l.freeze(v.str()).Value()
		}
	}
	code.image.prepared.Store(p)
	l.isStale.Store(true)
}

// freeze is [Imager.freeze] for a string that a copy has made from source text.
func (l *lessons) freeze(s *String) *String {
	switch {
	case s == nil || s.static:
		return s
	case s.key != s:
		return newFrozen(s)
	}
	name := l.names.find(s)
	if name == nil {
		name = newFrozen(s)
		name.key = name
		l.names.add(name)
	}
	return name
}

// newPreparedCode returns all but the constants of code.
func newPreparedCode(code *Code, freeze func(*String) *String) *preparedCode {
	fn := code.fn
	p := &preparedCode{caches: make([]cache, len(fn.Caches)), children: make([]*codeImage, len(fn.Functions))}
	p.literals = make([]atomic.Pointer[learntLiteral], len(fn.Caches))
	for i := range p.caches {
		p.caches[i].name = freeze(cacheAt(code.caches, int32(i)).name)
	}
	for i := range p.children {
		p.children[i] = new(codeImage)
	}
	p.hasSites = slices.ContainsFunc(fn.Constants, func(c bytecode.Constant) bool {
		switch c.Data.(type) {
		case nil, bytecode.Number, *bytecode.BigInt, *bytecode.Switch, *bytecode.Literal, *bytecode.ParameterMap:
			return false
		}
		return true
	})
	return p
}

func (im *Imager) codeBlock(code *Code) *block {
	if code == nil {
		return nil
	}
	f, isNew := find(im, code, blockCode)
	if isNew {
		f.code = &codeImage{block: f.block}
	}
	return f.block
}

func (im *Imager) scanCode(f *finding) {
	code := (*Code)(f.source.at)
	t := new(*code)
	f.template, t.image = reflect.ValueOf(t).Elem(), f.code
	t.caches, t.constants, t.firstChild, t.lender, t.seen = nil, nil, nil, nil, 0
	im.walk(reflect.TypeFor[*Shape](), unsafe.Pointer(&t.shape))
	if code.entry == nil {
		return
	}
	im.via = pathStep{text: ".<a literal>"}
	p := newPreparedCode(code, im.freeze)
	p.constants = im.values(code.constants.span(len(code.fn.Constants)))
	for i, child := range code.children() {
		if child != nil {
			p.children[i] = im.codeBlock(child).code
		}
	}
	f.code.prepared.Store(p)
}

// adopt gives code the tables of p.
func (c *copying) adopt(code *Code, p *preparedCode) {
	constants := p.constants
	if p.hasSites {
		constants = make([]Value, len(constants))
		c.fill(constants, p.constants)
	}
	code.start(constants, p.caches)
	if len(p.caches) > 0 {
		code.lender = c
	}
}

// prepare is the end of [Realm.prepare] for a function of the image.
func (c *copying) prepare(code *Code) {
	r, fn := c.r, code.fn
	if p := code.image.prepared.Load(); p != nil && p.edition <= r.names.frozen.edition {
		r.RecordAlloc(tablesSize(fn))
		c.adopt(code, p)
		return
	}
	r.prepareIn(code, make([]Value, len(fn.Constants)), make([]cache, len(fn.Caches)))
	c.image.lessons.learn(code)
}

// child returns the copy's instance of the i'th function within code.
func (c *copying) child(code *Code, i int32) *Code {
	image := code.image.prepared.Load().children[i]
	if image.block != nil {
		return (*Code)(c.wake(image.block))
	}
	child := c.r.Load(code.fn.Functions[i])
	child.image = image
	return child
}

func (c *copying) completeCode(code *Code) {
	if code.entry == nil {
		return
	}
	for i, image := range code.image.prepared.Load().children {
		if image.block != nil {
			code.children()[i] = (*Code)(c.wake(image.block))
		}
	}
}
