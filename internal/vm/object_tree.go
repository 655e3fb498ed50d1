package vm

import "slices"

// elementTree maps indices to elements, in order. It is a B+ tree, so that neighbouring
// indices share memory: filling a Go map took 20 times as long at ten times the size,
// and listing or cutting it needed a sort that nothing could interrupt.
type elementTree struct {
	root    treeNode
	size    int
	removed int // since it was built
}

// treeNode is a leaf, with an element for each index, or has a child for each. A
// child has the indices from its own up to the next; the first also has all before.
type treeNode struct {
	indices  []uint32
	elements []element
	children []*treeNode
}

const maxNodeSize = 64

// locate returns the place of the last index that is not above i, or else 0. It has no
// branch that depends on the data, since the processor would guess half of them wrong.
func (n *treeNode) locate(i uint32) (at int) {
	for size := len(n.indices); size > 1; {
		half := size / 2
		at += half & int((int64(n.indices[at+half])-int64(i)-1)>>63)
		size -= half
	}
	return at
}

// find returns the element at i, or nil. It is valid until t gains or loses one.
func (t *elementTree) find(i uint32) *element {
	n := &t.root
	for n.children != nil {
		n = n.children[n.locate(i)]
	}
	if at := n.locate(i); at < len(n.indices) && n.indices[at] == i {
		return &n.elements[at]
	}
	return nil
}

// last returns the greatest index of t, which is not empty, and its element.
func (t *elementTree) last() (uint32, element) {
	n := &t.root
	for n.children != nil {
		n = n.children[len(n.children)-1]
	}
	return n.indices[len(n.indices)-1], n.elements[len(n.elements)-1]
}

// put stores e at i, and reports whether i is new.
func (t *elementTree) put(i uint32, e element) bool {
	if !t.root.put(i, e) {
		return false
	}
	t.size++
	if len(t.root.indices) == maxNodeSize {
		t.root = treeNode{indices: []uint32{0}, children: []*treeNode{new(t.root)}}
		t.root.split(0)
	}
	return true
}

func (n *treeNode) put(i uint32, e element) bool {
	at := n.locate(i)
	if n.children != nil {
		added := n.children[at].put(i, e)
		if len(n.children[at].indices) == maxNodeSize {
			n.split(at)
		}
		return added
	}
	if at < len(n.indices) && n.indices[at] == i {
		n.elements[at] = e
		return false
	}
	if at < len(n.indices) && n.indices[at] < i {
		at++
	}
	n.indices, n.elements = slices.Insert(n.indices, at, i), slices.Insert(n.elements, at, e)
	return true
}

// split halves a full child. The upper half keeps the room, since indices mostly rise.
func (n *treeNode) split(at int) {
	upper := n.children[at]
	lower := &treeNode{takeHalf(&upper.indices), takeHalf(&upper.elements), takeHalf(&upper.children)}
	n.indices, n.children = slices.Insert(n.indices, at+1, upper.indices[0]), slices.Insert(n.children, at, lower)
}

func takeHalf[T any](list *[]T) []T {
	half := slices.Clone((*list)[:len(*list)/2])
	*list = slices.Delete(*list, 0, len(half))
	return half
}

// remove never joins nodes. It builds t anew once the removals far outnumber what is left.
func (t *elementTree) remove(i uint32) {
	if !t.root.remove(i) {
		return
	}
	t.size--
	if t.removed++; t.size == 0 || t.removed > 2*t.size+8 {
		var fresh elementTree
		t.root.each(func(i uint32, e element) { fresh.put(i, e) })
		*t = fresh
	}
}

func (n *treeNode) remove(i uint32) bool {
	at := n.locate(i)
	switch {
	case n.children != nil:
		if removed := n.children[at].remove(i); len(n.children[at].indices) > 0 {
			return removed
		}
		n.children = slices.Delete(n.children, at, at+1)
	case at < len(n.indices) && n.indices[at] == i:
		n.elements = slices.Delete(n.elements, at, at+1)
	default:
		return false
	}
	n.indices = slices.Delete(n.indices, at, at+1)
	return true
}

// each visits the elements in order.
func (n *treeNode) each(visit func(i uint32, e element)) {
	for at, e := range n.elements {
		visit(n.indices[at], e)
	}
	for _, child := range n.children {
		child.each(visit)
	}
}

// Trace implements Tracer.
func (n *treeNode) Trace(c *Census) {
	c.Add(sizeOf(n) + 4*cap(n.indices) + sizeOf((*element)(nil))*cap(n.elements) + 8*cap(n.children))
	for _, e := range n.elements {
		c.Value(e.value)
	}
	for _, child := range n.children {
		c.Visit(child)
	}
}
