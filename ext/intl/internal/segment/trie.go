package segment

// A trie is a word list in one of ICU's two serial formats, and is read where it lies.
// One of bytes has the letters of a script as offsets from base. One of 16-bit units,
// whose base is 0, has UTF-16, and a cost for each word.
type trie struct {
	data string
	base rune
}

// A cursor is a place in a trie.
type cursor struct {
	*trie
	at int
	// pending counts the units of a chain that are still to match.
	pending int
}

func (c *cursor) wide() bool { return c.base == 0 }

func (c *cursor) read() int {
	if c.at++; c.wide() {
		return int(c.data[2*c.at-2]) | int(c.data[2*c.at-1])<<8
	}
	return int(c.data[c.at-1])
}

// readMore appends n units to high.
func (c *cursor) readMore(high, n int) int {
	for range n {
		if high <<= 8; c.wide() {
			high <<= 8
		}
		high |= c.read()
	}
	return high
}

// readNumber reads a number of one or more units, whose first is lead. Each of starts is
// the least lead of those that are a unit longer; from whole on, the lead is no part of it.
func (c *cursor) readNumber(lead, whole int, starts ...int) int {
	n := 0
	for n+1 < len(starts) && lead >= starts[n+1] {
		n++
	}
	if lead >= whole {
		return c.readMore(0, n+1+lead-whole)
	}
	return c.readMore(lead-starts[n], n)
}

func (c *cursor) readJump() int {
	if c.wide() {
		return c.readNumber(c.read(), 0xffff, 0, 0xfc00)
	}
	return c.readNumber(c.read(), 0xfe, 0, 0xc0, 0xf0)
}

// readValue reads a word's cost if it is final, and else how far it is to the next node.
func (c *cursor) readValue() (value int, final bool) {
	lead := c.read()
	if c.wide() {
		return c.readNumber(lead&0x7fff, 0x7fff, 0, 0x4000), lead >= 0x8000
	}
	return c.readNumber(lead>>1, 0x7e, 0x10, 0x51, 0x6c), lead&1 != 0
}

// word reports whether one ends at c, and its cost.
func (c cursor) word() (cost int, ok bool) {
	peek := c
	switch lead := peek.read(); {
	case c.pending > 0 || lead < 0x20 || c.wide() && lead < 0x40:
		return 0, false
	case c.wide() && lead < 0x8000: // the node's own lead holds it, as no cost is over 255
		return lead>>6 - 1, true
	}
	cost, _ = c.readValue()
	return cost, true
}

// step moves past a unit, and reports whether any word goes on so.
func (c *cursor) step(unit int) bool {
	if c.pending == 0 {
		node, firstChain := c.read(), 0x10
		switch {
		case c.wide() && node >= 0x8000 || !c.wide() && node >= 0x20 && node&1 != 0:
			return false
		case c.wide():
			node, firstChain = node&0x3f, 0x30
		case node >= 0x20:
			c.at--
			c.readValue()
			node = c.read()
		}
		if node < firstChain {
			return c.branch(node, unit)
		}
		c.pending = node - firstChain + 1
	}
	c.pending--
	return c.read() == unit
}

// branch chooses among a node's units: by halves, and then among the last few in turn.
func (c *cursor) branch(node, unit int) bool {
	const mostInTurn = 5
	if node == 0 {
		node = c.read()
	}
	count := node + 1
	for count > mostInTurn {
		if middle, jump := c.read(), c.readJump(); unit < middle {
			c.at, count = c.at+jump, count/2
		} else {
			count -= count / 2
		}
	}
	for ; count > 1; count-- {
		found := c.read() == unit
		at := c.at
		switch jump, final := c.readValue(); {
		case found && final:
			c.at = at
			return true
		case found:
			c.at += jump
			return true
		}
	}
	return c.read() == unit
}

// A match is a word that some text starts with.
type match struct{ length, cost int }

// matches appends the words that text starts with, from the shortest. known is how much of it starts any word.
func (t *trie) matches(list []match, text []uint16) (_ []match, known int) {
	for c := (cursor{trie: t}); known < len(text) && c.step(int(text[known])-int(t.base)); {
		known++
		if cost, ok := c.word(); ok {
			list = append(list, match{known, cost})
		}
	}
	return list, known
}
