package vm

import "unsafe"

// learntLiteral is the shape of an object literal, as an earlier copy found it. A later
// one makes it in one step, and not by a transition for each name.
type learntLiteral struct {
	edition int
	shape   *block
}

// literalShape returns the shape for the literal that has the i'th cache of code, or nil
// if the image does not know it. c may be nil.
func (c *copying) literalShape(code *Code, i int32) *Shape {
	if c == nil || code.image == nil {
		return nil
	}
	if known := code.image.prepared.Load().literals[i].Load(); known != nil && known.edition <= c.r.names.frozen.edition {
		return (*Shape)(c.wake(known.shape))
	}
	return nil
}

// learnLiteral keeps s for literalShape. c may be nil.
func (c *copying) learnLiteral(code *Code, i int32, s *Shape) {
	if c == nil || code.image == nil {
		return
	}
	l, known := &c.image.lessons, &code.image.prepared.Load().literals[i]
	l.mu.Lock()
	defer l.mu.Unlock()
	if known.Load() != nil {
		return
	}
	props := make([]property, len(s.props))
	for i, p := range s.props {
		props[i] = property{l.freeze(p.name), p.flags}
	}
	known.Store(&learntLiteral{l.current.Load().edition + 1, l.shapeOf(c.image.plainShape, props)})
	l.isStale.Store(true)
}

// literalTree leads by their properties to the shapes that the image did not have.
type literalTree struct {
	shape *block
	next  map[property]*literalTree
}

// shapeOf returns the one block for the plain objects that have props.
func (l *lessons) shapeOf(plain *block, props []property) *block {
	captured := plain
	for i := 0; i < len(props) && captured != nil; i++ {
		captured = captured.transitions[props[i]]
	}
	if captured != nil {
		return captured
	}
	tree := &l.literals
	for _, p := range props {
		if tree.next == nil {
			tree.next = map[property]*literalTree{}
		}
		if tree.next[p] == nil {
			tree.next[p] = new(literalTree)
		}
		tree = tree.next[p]
	}
	if tree.shape == nil {
		t := &Shape{props: props, extended: true}
		if len(props) > maxScannedProps {
			t.buildTable()
		}
		proto := blockLink{offset: unsafe.Offsetof(t.proto), to: plain.links[0].to}
		tree.shape = &block{kind: blockShape, at: unsafe.Pointer(t), links: []blockLink{proto}}
	}
	return tree.shape
}
