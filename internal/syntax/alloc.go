package syntax

import "github.com/pith/pith/ast"

// slab hands out values from chunks, which start small so that a short
// expression stays cheap.
type slab[T any] struct {
	chunk []T
	used  int
	// earlier counts the values in the chunks before.
	earlier int
}

const maxChunk = 256

func (s *slab[T]) new() *T {
	if s.used == len(s.chunk) {
		s.grow(1)
	}
	s.used++
	return &s.chunk[s.used-1]
}

func (s *slab[T]) grow(need int) {
	s.chunk = make([]T, max(need, min(2*len(s.chunk)+2, maxChunk)))
	s.earlier, s.used = s.count(), 0
}

func (s *slab[T]) count() int { return s.earlier + s.used }

// rewind takes back what s has handed out since its count was n.
func (s *slab[T]) rewind(n int) {
	s.earlier = min(s.earlier, n)
	clear(s.chunk[n-s.earlier : s.used])
	s.used = n - s.earlier
}

// reset takes back all that s has handed out.
func (s *slab[T]) reset() {
	clear(s.chunk[:s.used])
	s.earlier, s.used = 0, 0
}

// lists builds nested lists on one stack, and stores each at its exact size.
type lists[T any] struct {
	stack []T
	store slab[T]
}

// mark returns where the next list starts.
func (l *lists[T]) mark() int { return len(l.stack) }

func (l *lists[T]) push(item T) { l.stack = append(l.stack, item) }

// take removes and returns what was pushed since mark.
func (l *lists[T]) take(mark int) []T {
	items := l.stack[mark:]
	if len(items) == 0 {
		return nil
	}
	l.stack = l.stack[:mark]
	s := &l.store
	if len(items) > len(s.chunk)-s.used {
		s.grow(len(items))
	}
	end := s.used + len(items)
	list := s.chunk[s.used:end:end]
	s.used = end
	copy(list, items)
	return list
}

func (l *lists[T]) reset() {
	if cap(l.stack) > maxChunk {
		l.stack = nil // or each later source would pay to clear it
	}
	clear(l.stack[:cap(l.stack)])
	l.store.reset()
}

// arena holds the storage of the commonest nodes.
type arena struct {
	programs             slab[ast.Program]
	identifiers          slab[ast.Identifier]
	numbers              slab[ast.NumberLiteral]
	strings              slab[ast.StringLiteral]
	members              slab[ast.MemberExpression]
	calls                slab[ast.CallExpression]
	unaries              slab[ast.UnaryExpression]
	binaries             slab[ast.BinaryExpression]
	logicals             slab[ast.LogicalExpression]
	assignments          slab[ast.AssignmentExpression]
	properties           slab[ast.Property]
	expressionStatements slab[ast.ExpressionStatement]
	blocks               slab[ast.BlockStatement]
	ifs                  slab[ast.IfStatement]
	returns              slab[ast.ReturnStatement]
	declarations         slab[ast.VariableDeclaration]
	declarators          slab[ast.VariableDeclarator]

	expressionLists lists[ast.Expression]
	statementLists  lists[ast.Statement]
	patternLists    lists[ast.Pattern]
	memberLists     lists[ast.ObjectMember]
	declaratorLists lists[*ast.VariableDeclarator]
}

// rewinder is a slab of any type.
type rewinder interface {
	count() int
	rewind(n int)
}

const bodySlabs = 21

// slabs returns those from which the body of a function may draw.
func (a *arena) slabs() [bodySlabs]rewinder {
	return [...]rewinder{
		&a.identifiers, &a.numbers, &a.strings, &a.members, &a.calls, &a.unaries, &a.binaries, &a.logicals,
		&a.assignments, &a.properties, &a.expressionStatements, &a.blocks, &a.ifs, &a.returns,
		&a.declarations, &a.declarators, &a.expressionLists.store, &a.statementLists.store,
		&a.patternLists.store, &a.memberLists.store, &a.declaratorLists.store,
	}
}

// arenaMark is a point to which an arena can go back.
type arenaMark [bodySlabs]int32

func (a *arena) setMark(mark *arenaMark) {
	for i, s := range a.slabs() {
		mark[i] = int32(s.count())
	}
}

// rewind takes back the nodes made since mark, which nothing may point to.
func (a *arena) rewind(mark *arenaMark) {
	for i, s := range a.slabs() {
		s.rewind(int(mark[i]))
	}
}

// reset readies a for another tree, and leaves it nothing of the last.
func (a *arena) reset() {
	a.programs.reset()
	a.identifiers.reset()
	a.numbers.reset()
	a.strings.reset()
	a.members.reset()
	a.calls.reset()
	a.unaries.reset()
	a.binaries.reset()
	a.logicals.reset()
	a.assignments.reset()
	a.properties.reset()
	a.expressionStatements.reset()
	a.blocks.reset()
	a.ifs.reset()
	a.returns.reset()
	a.declarations.reset()
	a.declarators.reset()
	a.expressionLists.reset()
	a.statementLists.reset()
	a.patternLists.reset()
	a.memberLists.reset()
	a.declaratorLists.reset()
}
