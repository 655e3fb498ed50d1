package regexp

import (
	"runtime"
	"slices"
)

type compiler struct {
	*Program
	nameIndex  map[string]int
	references bool
}

// A site is what the compiler knows about where a node stands.
type site struct {
	follow   filter // what can come after the node
	backward bool   // in a lookbehind, where filters do not apply
	once     bool   // every match passes through the node exactly once
}

func compile(p *parser, root *node) *Program {
	c := compiler{
		Program:   &Program{flags: p.flags, names: p.names, groups: p.groups, registers: 2 * p.groups},
		nameIndex: p.nameIndex, references: p.references,
	}
	c.code = make([]instruction, 0, p.nodes+p.groups+2)
	c.node(root, site{follow: anything, once: true})
	c.emit(instruction{op: opMatch})
	c.start = findStartHints(root, p.references)
	c.size = 256 + instructionBytes*cap(c.code) + 4*cap(c.literals) + p.setBytes
	for _, named := range c.names {
		c.size += 40 + len(named.Name) + 8*cap(named.Indices)
	}
	return c.Program
}

func (c *compiler) here() int32 { return int32(len(c.code)) }

// copyStride is how many instructions are copied at a time.
const copyStride = 1 << 12

func (c *compiler) emit(in instruction) int32 {
	failIfOver(len(c.code)+1, maxInstructions)
	if len(c.code) == cap(c.code) {
		grown := make([]instruction, 0, min(2*len(c.code), maxInstructions))
		for piece := range slices.Chunk(c.code, copyStride) {
			// Go cannot preempt a copy of pointers, and a collection would stop the process until it ends.
			if grown = append(grown, piece...); len(piece) == copyStride {
				runtime.Gosched()
			}
		}
		c.code = grown
	}
	c.code = append(c.code, in)
	return c.here() - 1
}

func (c *compiler) newRegisterPair() int32 {
	c.registers += 2
	return int32(c.registers - 2)
}

// first returns what can come next at the start of n.
func (at *site) first(n *node) filter {
	if at.backward {
		return anything
	}
	return n.firstBefore(&at.follow)
}

func (c *compiler) node(n *node, at site) {
	switch n.kind {
	case kindSequence:
		c.sequence(n.subs, at)
	case kindAlternation:
		c.alternation(n.subs, at)
	case kindLiteral:
		c.literal(n.literal, at)
	case kindClass:
		op := opClass
		if at.backward {
			op = opClassBack
		}
		c.emit(instruction{op: op, class: n.class, first: n.first})
	case kindStrings:
		c.emit(instruction{op: opStrings, class: n.class, backward: at.backward, ignoreCase: n.ignoreCase})
	case kindAssertion:
		c.emit(instruction{op: n.assertion, negated: n.negated, ignoreCase: n.ignoreCase})
	case kindCapture:
		c.capture(n, at)
	case kindLook:
		c.look(n, at)
	case kindRepeat:
		c.repeat(n, at)
	case kindReference:
		groups := []int{int(n.group)}
		if n.name != "" {
			groups = c.names[c.nameIndex[n.name]].Indices
		}
		// Of groups that share a name, all but one are unset and match nothing.
		for _, group := range groups {
			c.emit(instruction{op: opReference, reg: int32(2 * group), backward: at.backward, ignoreCase: n.ignoreCase})
		}
	}
}

func (c *compiler) sequence(subs []*node, at site) {
	if at.backward {
		for _, sub := range slices.Backward(subs) {
			c.node(sub, at)
		}
		return
	}
	failIfOver(len(subs), maxInstructions)
	follows := make([]filter, len(subs))
	for i, sub := range slices.Backward(subs) {
		follows[i], at.follow = at.follow, at.first(sub)
	}
	for i, sub := range subs {
		at.follow = follows[i]
		c.node(sub, at)
	}
}

func (c *compiler) alternation(subs []*node, at site) {
	at.once = false
	splits := make([]int32, len(subs)-1)
	for i := range splits {
		splits[i] = c.emit(instruction{op: opSplit, x: c.here() + 1, first: at.first(subs[i])})
		c.node(subs[i], at)
		c.emit(instruction{op: opJump})
		c.code[splits[i]].y = c.here()
	}
	last := subs[len(splits)]
	c.node(last, at)
	rest := at.first(last)
	for _, pc := range slices.Backward(splits) {
		split := &c.code[pc]
		split.other, rest = rest, rest.union(&split.first)
		c.code[split.y-1].x = c.here()
	}
}

func (c *compiler) literal(units []literalUnit, at site) {
	op := opLiteral
	switch {
	case at.backward:
		op = opLiteralBack
	case len(units) == 1:
		c.emit(instruction{op: opUnit, x: int32(units[0].unit), y: int32(units[0].mask)})
		return
	}
	start := len(c.literals)
	c.literals = append(c.literals, units...)
	c.emit(instruction{op: op, x: int32(start), y: int32(len(c.literals))})
}

func (c *compiler) capture(n *node, at site) {
	// A stale bound does no harm if it is sure to be overwritten before it is read.
	op := opSave
	if at.once && !c.references {
		op = opMark
	}
	entry, exit := 2*n.group, 2*n.group+1
	if at.backward {
		entry, exit = exit, entry
	}
	c.emit(instruction{op: op, reg: entry})
	c.node(n.subs[0], at)
	c.emit(instruction{op: op, reg: exit})
}

func (c *compiler) look(n *node, at site) {
	inside := site{follow: anything, backward: n.backward, once: at.once && !n.negated}
	begin, end := opLook, opLookEnd
	if n.negated {
		begin, end = opRefute, opRefuteEnd
	}
	reg := c.newRegisterPair()
	pc := c.emit(instruction{op: begin, reg: reg, first: inside.first(n.subs[0])})
	c.node(n.subs[0], inside)
	c.emit(instruction{op: end, reg: reg})
	c.code[pc].y = c.here()
}

func (c *compiler) repeat(n *node, at site) {
	body := n.subs[0]
	switch {
	case n.max == 0, n.min == 0 && !body.consumes:
		// An optional turn that matches nothing is refused, with its captures.
	case n.min == 1 && n.max == 1, !body.consumes:
		c.node(body, at)
	case body.kind == kindClass && !at.backward:
		c.classLoop(n, at)
	default:
		c.loop(n, at)
	}
}

func (c *compiler) classLoop(n *node, at site) {
	body := n.subs[0]
	in := instruction{op: opGreedy, min: n.min, max: n.max, class: body.class, first: body.first, other: at.follow}
	switch {
	case n.possessive || n.min == n.max || !body.first.overlaps(&at.follow):
		in.op = opPossessive
	case n.lazy:
		if n.min > 0 {
			required := in
			required.op, required.max = opPossessive, n.min
			c.emit(required)
		}
		in.op, in.min, in.max = opLazy, 0, n.max-n.min
	}
	c.emit(in)
}

// loop compiles a repeat of anything. Counts live in a register, so the body is
// emitted once whatever they are.
func (c *compiler) loop(n *node, at site) {
	body := n.subs[0]
	inside := at
	inside.once = false
	if n.max > 1 {
		inside.follow = at.follow.union(&body.first)
	}
	if body.kind == kindAlternation && n.min <= 1 && n.max == unbounded && !at.backward {
		body = takeRuns(body, &at.follow, &inside)
	}
	mayBeEmpty := body.minLength == 0
	counted := n.min > 1 || n.min == 1 && mayBeEmpty || n.max > 1 && n.max != unbounded
	mark := c.newRegisterPair()
	count := mark + 1
	choice := instruction{op: opSplit, reg: count, min: n.min, max: n.max, negated: n.lazy}
	if counted {
		choice.op = opLoop
		c.emit(instruction{op: opResetCount, reg: count})
	}

	// The choice between another turn and leaving stands before the body, after it, or both.
	var choices []int32
	if counted || n.min == 0 {
		choices = append(choices, c.emit(choice))
	}
	turn := c.here()
	if mayBeEmpty {
		c.emit(instruction{op: opSave, reg: mark})
	}
	if n.max > 1 && n.group < n.endGroup {
		c.emit(instruction{op: opClear, x: 2 * n.group, y: 2 * n.endGroup})
	}
	c.node(body, inside)
	if mayBeEmpty {
		c.emit(instruction{op: opProgress, reg: mark, min: n.min})
	}
	switch {
	case counted && n.max == unbounded:
		c.emit(instruction{op: opCount, reg: count, max: n.min, x: choices[0]})
	case counted:
		c.emit(instruction{op: opCount, reg: count, max: n.max, x: choices[0]})
	case n.max == unbounded:
		choices = append(choices, c.emit(choice))
	}

	choice.x, choice.first, choice.y, choice.other = turn, inside.first(body), c.here(), at.follow
	if n.lazy {
		choice.x, choice.first, choice.y, choice.other = choice.y, choice.other, choice.x, choice.first
	}
	for _, pc := range choices {
		c.code[pc] = choice
	}
}

// takeRuns rewrites the body of a loop such as (?:[^"\\]|\\.)*", so that one turn
// takes a whole run of a class where neither another alternative nor what
// follows the loop could match.
func takeRuns(body *node, follow *filter, inside *site) *node {
	i := slices.IndexFunc(body.subs, func(sub *node) bool { return sub.kind == kindClass })
	if i < 0 || body.subs[i].first.overlaps(follow) {
		return body
	}
	for j, sub := range body.subs {
		if first := inside.first(sub); j != i && first.overlaps(&body.subs[i].first) {
			return body
		}
	}
	run := &node{kind: kindRepeat, subs: body.subs[i : i+1], min: 1, max: unbounded, possessive: true}
	run.analyse()
	rewritten := *body
	rewritten.subs = slices.Clone(body.subs)
	rewritten.subs[i] = run
	return &rewritten
}
