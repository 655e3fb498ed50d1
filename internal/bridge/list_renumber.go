package bridge

import "github.com/pith/pith/internal/lib/weakmap"

// renumbering says where the wrappers of a list's elements go when those move. Making
// it is most of the work, and comes first, while an abort leaves the list as it was.
type renumbering struct {
	entries map[int]reference
	moves   []childMove
	// removed are the wrappers of elements that go. Eviction may give one another place.
	removed []*wrapper
}

type childMove struct {
	child *wrapper
	home  *home
	index int
	// direct says that child points straight at its element.
	direct bool
}

// countChildren returns how many elements may have wrappers, and makes their table complete.
func (w *wrapper) countChildren() int {
	if w.children == nil {
		return 0
	}
	w.children.items.unpark()
	return len(w.children.items.entries)
}

// planRenumbering plans for the element at i to go to moved(i), or away if that is negative.
func (w *wrapper) planRenumbering(moved func(i int) int) (plan renumbering, err error) {
	if w.countChildren() == 0 {
		return plan, nil
	}
	entries, seen := w.children.items.entries, 0
	plan.entries, plan.moves = make(map[int]reference, min(len(entries), weakmap.Stride)), make([]childMove, 0, len(entries))
	for _, ref := range entries {
		// This cannot count as steps, since how many wrappers there are depends on the collector.
		if seen++; seen%weakmap.Stride == 0 {
			if err := w.class.b.r.CheckTime(); err != nil {
				return renumbering{}, err
			}
		}
		if child := ref.wrapper(); child != nil {
			plan.add(child, ref, moved(child.home.position()))
		}
	}
	return plan, nil
}

func (plan *renumbering) add(child *wrapper, ref reference, to int) {
	if to < 0 {
		plan.removed = append(plan.removed, child)
		return
	}
	h := child.home
	index, direct := h.parent.element(to).index, !h.buffered && h.loans == 0 && child.class.Go == h.parent.class.Elem.Go
	plan.entries[index], plan.moves = ref, append(plan.moves, childMove{child, h, index, direct})
}

// renumber carries out a plan, once the elements have moved.
func (w *wrapper) renumber(plan renumbering) {
	if plan.entries == nil {
		return
	}
	w.children.items.entries = plan.entries
	w.sync()
	origin := w.children.origin
	for _, move := range plan.moves {
		// This loop cannot be interrupted, so it does the usual work of sync itself, and reads no wrapper.
		move.home.index = move.index
		if p := w.elementAt(move.index - origin); p != nil && move.direct {
			move.child.p = p
		} else {
			move.child.sync()
		}
	}
	w.class.b.noteSlowWork(len(plan.moves))
}

// tailMove is the removal of the elements from up to to, after which the rest move by added.
type tailMove struct{ from, to, added int }

func (m tailMove) moved(i int) int {
	switch {
	case i >= m.to:
		return i + m.added
	case i >= m.from:
		return -1
	}
	return i
}

// planTail has no plan where nothing is renumbered, or the elements that move are few beside the wrappers.
func (w *wrapper) planTail(m tailMove) (renumbering, error) {
	const few = 8
	if m.added == 0 || m.to == w.length() || m.from == 0 && m.added < 0 || w.length()-m.to <= w.countChildren()/few {
		return renumbering{}, nil
	}
	return w.planRenumbering(m.moved)
}

// renumberTail follows m, which has been done to a slice of old elements.
func (w *wrapper) renumberTail(m tailMove, old int, plan renumbering) {
	if w.countChildren() == 0 {
		return
	}
	items := &w.children.items
	if plan.entries != nil {
		for _, child := range plan.removed {
			if h := child.home; h.parent == w {
				plan.add(child, items.entries[h.index], m.moved(h.position()))
			}
		}
		w.renumber(plan)
		return
	}
	for n := range old - m.to {
		i := m.to + n
		if m.added > 0 { // so that none lands on one that has yet to move
			i = old - 1 - n
		}
		was, ref := w.element(i).index, items.entries[w.element(i).index]
		items.remove(was)
		if child := ref.wrapper(); child != nil {
			child.home.place = w.element(i + m.added)
			items.entries[child.home.index] = ref
			child.sync()
		}
	}
}

// replaceRange carries out m, and leaves the caller to fill the elements that stand in place
// of those removed. Many wrappers are evicted a batch at a time, so an abort may leave only some removed.
func (w *wrapper) replaceRange(m tailMove) error {
	for first := true; -m.added > weakmap.Stride; first = false {
		// Each batch moves the tail, unless it comes off the front.
		batch, front := weakmap.Stride, m.from == 0 && m.added == -m.to
		if !front {
			batch = max(batch, (w.length()-m.to)/8)
		}
		if -m.added <= batch || w.countChildren() <= batch {
			break
		}
		part := tailMove{m.to - batch, m.to, -batch}
		if front {
			part = tailMove{0, batch, -batch}
		} else if first && m.to < w.length() {
			if err := w.evictCopiedToTail(m); err != nil {
				return err
			}
		}
		err := w.replaceAtOnce(part)
		if err == nil {
			err = w.class.b.r.CheckTime()
		}
		if err != nil {
			return err
		}
		m.to, m.added = m.to-batch, m.added+batch
	}
	return w.replaceAtOnce(m)
}

func (w *wrapper) replaceAtOnce(m tailMove) error {
	plan, err := w.planTail(m)
	if err != nil {
		return err
	}
	w.evictRange(m.from, m.to)
	if m.added != 0 {
		w.moveTail(m.from, m.to, m.added, plan)
	}
	return nil
}

// evictCopiedToTail lets the wrappers that m removes go to their copies in the tail, before a batch moves those.
func (w *wrapper) evictCopiedToTail(m tailMove) error {
	for i := m.from; i < m.to; i++ {
		if child := w.element(i).child(); child != nil && child.home.copiedTo.parent == w && child.home.copiedTo.position() >= m.to {
			w.element(i).evict()
		}
		if i%weakmap.Stride == 0 {
			if err := w.class.b.r.CheckTime(); err != nil {
				return err
			}
		}
	}
	return nil
}
