package jsoncodec

import (
	"strings"
	"unicode/utf8"

	"github.com/pith/pith/internal/lib/wtf8"
	"github.com/pith/pith/internal/vm"
)

// Parse is JSON.parse. A reviver that is not a function is ignored.
func Parse(r *vm.Realm, text *vm.String, reviver vm.Value) (vm.Value, error) {
	defer r.DropRoots(r.RootMark())
	r.AddRoot(text.Value())
	if _, ok := text.ASCII(); !ok {
		if err := r.RequestScratch(int64(wtf8.EncodedLen(text.UTF16()))); err != nil {
			return vm.Undefined, err
		}
	}
	src, err := r.Text(text, (*vm.String).WTF8)
	if err != nil {
		return vm.Undefined, err
	}
	p := &parser{r: r, src: src, recording: reviver.IsCallable()}
	v, err := p.document()
	if err != nil || !p.recording {
		return v, err
	}
	return p.revive(reviver, wrapper(r, v), keyEmpty, 0)
}

var keyEmpty = vm.StaticKey("")

// wrapper returns the holder that a reviver or replacer sees for the root.
func wrapper(r *vm.Realm, root vm.Value) *vm.Object {
	o := r.NewObject()
	r.Add(o, keyEmpty, root, vm.Plain)
	return o
}

type parser struct {
	r       *vm.Realm
	src     string
	pos     int
	numbers numberMode

	// pending holds the members of the containers that are still open, so that
	// each is allocated once, at its final size.
	pending []vm.Value
	// transitions is nil for a text too short to repay it.
	transitions *[transitionCount]transition
	scratch     []byte

	recording bool
	records   []record
}

// A transition remembers where a key, as the source spells it, takes a shape.
// Sibling objects repeat their keys, and so skip interning them.
type transition struct {
	from, to *vm.Shape
	spelling string
}

const (
	transitionCount = 256
	longText        = 2048
	// scanStride is how much of one token is scanned between looks at the clock.
	scanStride = 1 << 20
	// bytesPerStep is how much text is scanned or written for one step.
	bytesPerStep = 16
)

// Trace implements vm.Tracer.
func (p *parser) Trace(c *vm.Census) {
	c.Add((cap(p.pending)-len(p.pending))*vm.ValueSize + cap(p.scratch) + cap(p.records)*recordSize)
	vm.Values(p.pending).Trace(c)
	for i := range p.records {
		c.Value(p.records[i].value)
		c.Key(p.records[i].key)
	}
}

func (p *parser) document() (vm.Value, error) {
	if err := p.r.Step(len(p.src) / bytesPerStep); err != nil {
		return vm.Undefined, err
	}
	p.r.AddRoot(p)
	if len(p.src) >= longText {
		p.transitions = new([transitionCount]transition)
	}
	v, err := p.member(keyEmpty)
	if err != nil {
		return vm.Undefined, err
	}
	if p.peek(); p.pos < len(p.src) {
		return vm.Undefined, p.unexpected("the end")
	}
	return v, nil
}

// member reads the value that will be stored under k.
func (p *parser) member(k vm.Key) (vm.Value, error) {
	if p.recording {
		return p.record(k)
	}
	return p.value()
}

func (p *parser) value() (vm.Value, error) {
	if err := p.r.Step(1); err != nil {
		return vm.Undefined, err
	}
	switch c := p.peek(); c {
	case '"':
		return vm.StringResult(p.string())
	case '{', '[':
		return vm.ObjectResult(p.container(c))
	case 't':
		return p.literal("true", vm.True)
	case 'f':
		return p.literal("false", vm.False)
	case 'n':
		return p.literal("null", vm.Null)
	}
	return p.number()
}

func (p *parser) literal(word string, v vm.Value) (vm.Value, error) {
	if !strings.HasPrefix(p.src[p.pos:], word) {
		return vm.Undefined, p.unexpected("a value")
	}
	p.pos += len(word)
	return v, nil
}

func (p *parser) container(opener byte) (o *vm.Object, err error) {
	if err := p.r.Enter(); err != nil {
		return nil, err
	}
	p.pos++
	base := len(p.pending)
	if opener == '{' {
		o, err = p.object(base)
	} else {
		o, err = p.array(base)
	}
	p.pending = p.pending[:base]
	p.r.Leave()
	if err == nil {
		o.MarkParsed()
	}
	return o, err
}

func (p *parser) array(base int) (*vm.Object, error) {
	for more := !p.skip(']'); more; {
		v, err := p.member(vm.IndexKey(uint32(len(p.pending) - base)))
		if err == nil {
			err = p.push(v)
		}
		if err == nil {
			more, err = p.more(']')
		}
		if err != nil {
			return nil, err
		}
	}
	elements := p.pending[base:]
	if err := p.chargeIfLarge(len(elements), vm.ValueSize); err != nil {
		return nil, err
	}
	return p.r.NewArray(elements...), nil
}

func (p *parser) object(base int) (*vm.Object, error) {
	if p.skip('}') {
		return p.r.NewObject(), nil
	}
	shape := p.r.PlainShape()
	for more := true; more; {
		k, next, err := p.key(shape)
		if err != nil {
			return nil, err
		}
		if next == nil {
			return p.irregularObject(p.r.NewShaped(shape, p.pending[base:]), k)
		}
		shape = next
		v, err := p.member(k)
		if err == nil {
			err = p.push(v)
		}
		if err == nil {
			more, err = p.more('}')
		}
		if err != nil {
			return nil, err
		}
	}
	return p.r.NewShaped(shape, p.pending[base:]), nil
}

// irregularObject finishes o from the value of k on, once no shared shape fits:
// it has an index, a repeated key, or too many.
func (p *parser) irregularObject(o *vm.Object, k vm.Key) (*vm.Object, error) {
	if err := p.push(o.Value()); err != nil {
		return nil, err
	}
	for {
		v, err := p.member(k)
		if err == nil {
			err = p.r.CreateDataProperty(o, k, v)
		}
		if err != nil {
			return nil, err
		}
		if more, err := p.more('}'); !more {
			return o, err
		}
		if k, _, err = p.key(nil); err != nil {
			return nil, err
		}
	}
}

// key reads a key and its colon, and returns shape extended by it, or nil.
func (p *parser) key(shape *vm.Shape) (k vm.Key, next *vm.Shape, err error) {
	if p.peek() != '"' {
		return k, nil, p.unexpected("a property name in double quotes")
	}
	spelling, plain, err := p.scanString()
	if err != nil {
		return k, nil, err
	}
	if !p.skip(':') {
		return k, nil, p.unexpected("':'")
	}
	var cached *transition
	if n := len(spelling); shape != nil && p.transitions != nil && n > 0 {
		hash := shape.Len()*41 + n*17 + int(spelling[0])*7 + int(spelling[n/2])*3 + int(spelling[n-1])
		if cached = &p.transitions[hash%transitionCount]; cached.from == shape && cached.spelling == spelling {
			k, _, _ = cached.to.Property(shape.Len())
			return k, cached.to, nil
		}
	}
	if plain && len(spelling) < longText {
		k = p.r.TextKey(spelling)
	} else {
		name, err := p.decodeString(spelling, plain)
		if err != nil {
			return k, nil, err
		}
		k = p.r.StringKey(name)
	}
	if shape == nil || k.IsIndex() || shape.Find(k) >= 0 {
		return k, nil, nil
	}
	if next = p.r.Extend(shape, k, vm.Plain); next != nil && cached != nil {
		*cached = transition{shape, next, spelling}
	}
	return k, next, nil
}

// more reads what follows a member, and reports whether another comes.
func (p *parser) more(closer byte) (bool, error) {
	c := p.peek()
	if c != ',' && c != closer {
		return false, p.unexpected("',' or '" + string(closer) + "'")
	}
	p.pos++
	return c == ',', nil
}

func (p *parser) push(v vm.Value) (err error) {
	if len(p.pending) == cap(p.pending) {
		if p.pending, err = grow(p.r, p.pending, 16, vm.ValueSize); err != nil {
			return err
		}
	}
	p.pending = append(p.pending, v)
	return nil
}

// grow at least doubles a buffer of items of the given size, to fit n more.
func grow[T any](r *vm.Realm, buffer []T, n, size int) ([]T, error) {
	n = max(n, len(buffer))
	if err := r.RequestAlloc(int64(n) * int64(size)); err != nil {
		return buffer, err
	}
	return vm.Regrow(r, buffer, len(buffer), len(buffer)+n)
}

// chargeIfLarge goes before a constructor that counts its memory only once it has it.
func (p *parser) chargeIfLarge(count, size int) error {
	if count < longText {
		return nil
	}
	return p.r.RequestAlloc(int64(count) * int64(size))
}

func isSpace[T byte | uint16](c T) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

// peek skips white space and returns the next byte, or 0 at the end.
func (p *parser) peek() byte {
	if p.pos < len(p.src) && p.src[p.pos] > ' ' {
		return p.src[p.pos]
	}
	return p.peekPastSpace()
}

// peekPastSpace also returns 0 for an abort, which the report of that fault then meets.
func (p *parser) peekPastSpace() byte {
	for i := p.pos; i < len(p.src); i++ {
		if c := p.src[i]; !isSpace(c) {
			p.pos = i
			return c
		}
		if i%scanStride == 0 && p.r.CheckTime() != nil {
			return 0
		}
	}
	p.pos = len(p.src)
	return 0
}

func (p *parser) skip(c byte) bool {
	if p.peek() != c {
		return false
	}
	p.pos++
	return true
}

func (p *parser) unexpected(wanted string) error {
	if err := p.r.Aborted(); err != nil {
		return err
	}
	if p.pos >= len(p.src) {
		return p.r.SyntaxErrorf("unexpected end of JSON input: expected %s", wanted)
	}
	position, line, column := 0, 1, 1
	for rest := p.src[:p.pos]; rest != ""; {
		if err := p.r.Step(1); err != nil {
			return err
		}
		c, size := wtf8.DecodeRune(rest)
		rest = rest[size:]
		position += 1 + size/utf8.UTFMax // in code units, as script would index it
		if column++; c == '\n' {
			line, column = line+1, 1
		}
	}
	found, _ := utf8.DecodeRuneInString(p.src[p.pos:])
	return p.r.SyntaxErrorf("unexpected %q in JSON at position %d (line %d column %d): expected %s",
		found, position, line, column, wanted)
}
