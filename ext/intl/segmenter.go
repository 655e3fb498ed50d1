package intl

import (
	"github.com/pith/pith/ext/intl/internal/segment"
	"github.com/pith/pith/internal/vm"
)

type segmenter struct{ locale, granularity string }

// segments is the payload of what the method segment returns.
type segments struct {
	text        *vm.String
	granularity string
	// start and end are those of the segment found last.
	start, end int
}

// Trace implements vm.Tracer.
func (s *segments) Trace(c *vm.Census) { c.String(s.text) }

type segmentIterator struct{ segments }

var (
	segmenters                                  class[segmenter]
	segmentsPrototype, segmentIteratorPrototype vm.Intrinsic

	segmentTemplate = vm.NewTemplate("segment", "index", "input")
)

func defineSegmenter(lib *vm.Library) {
	k := &segmenters
	k.define(lib, classSpec[segmenter]{
		name: "Segmenter", size: 32,
		construct: func(c *call, locales, options vm.Value) *segmenter {
			resolved, o := c.resolvePlain(locales, options)
			return &segmenter{resolved.Name, c.Choice(o, "granularity", "grapheme", "grapheme", "word", "sentence")}
		},
		resolvedOptions: func(s *segmenter, o record) {
			o.setText("locale", s.locale)
			o.setText("granularity", s.granularity)
		},
	},
		k.method("segment", 1, func(c *call, s *segmenter, args vm.Args) vm.Value {
			text := c.ToString(args.At(0))
			o, data := vm.NewWith[segments](c.R, c.R.Intrinsic(&segmentsPrototype))
			*data = segments{text: text, granularity: s.granularity}
			return o.Value()
		}),
	)
	lib.Define(&segmentsPrototype, vm.Spec{Members: []vm.Member{
		segmentsMethod("containing", 1, (*segments).containing),
		segmentsMethod("@@iterator", 0, func(s *segments, c *call, _ vm.Args) vm.Value {
			o, data := vm.NewWith[segmentIterator](c.R, c.R.Intrinsic(&segmentIteratorPrototype))
			data.text, data.granularity = s.text, s.granularity
			return o.Value()
		}),
	}})
	lib.Define(&segmentIteratorPrototype, vm.Spec{
		Proto: &vm.IteratorPrototype, Members: []vm.Member{vm.NextMethod(nextSegment), tag(lib, "Segmenter String Iterator")},
	})
}

func segmentsMethod(name string, length int, body func(s *segments, c *call, args vm.Args) vm.Value) vm.Member {
	return native(name, length, func(c *call, this vm.Value, args vm.Args) vm.Value {
		if s := vm.PayloadOf[segments](this); s != nil {
			return body(s, c, args)
		}
		c.TypeErrorf("a method of Segments cannot be called on %s", vm.Describe(this))
		return vm.Undefined
	})
}

func (s *segments) advance(r *vm.Realm) error {
	end, err := segment.End(r, s.text, s.end, s.granularity)
	if err == nil {
		s.start, s.end = s.end, end
	}
	return err
}

// current is CreateSegmentDataObject.
func (s *segments) current(r *vm.Realm) vm.Value {
	o := record{segmentTemplate.New(r, r.Substring(s.text, s.start, s.end).Value(), vm.Int(s.start), s.text.Value()), r}
	if s.granularity == "word" {
		o.set("isWordLike", vm.Bool(segment.IsWordLike(s.text, s.start, s.end)))
	}
	return o.Value()
}

func (s *segments) containing(c *call, args vm.Args) vm.Value {
	index, err := c.R.ToInteger(args.At(0))
	if c.Check(err); c.Err != nil || index < 0 || index >= float64(s.text.Len()) {
		return vm.Undefined
	}
	if int(index) < s.start {
		line := int(index) // every kind of segment ends with a line
		for line > 0 && s.text.At(line-1) != '\n' && c.Step(1) {
			line--
		}
		if c.Err == nil {
			s.start, s.end = line, line
		}
	}
	for s.end <= int(index) && c.Err == nil {
		c.Err = s.advance(c.R)
	}
	return s.current(c.R)
}

func nextSegment(r *vm.Realm, this vm.Value) (v vm.Value, ok bool, err error) {
	it := vm.PayloadOf[segmentIterator](this)
	if it == nil {
		return vm.Undefined, false, r.TypeErrorf("next of a segment iterator cannot be called on %s", vm.Describe(this))
	}
	if it.end == it.text.Len() {
		return vm.Undefined, false, nil
	}
	if err := it.advance(r); err != nil {
		return vm.Undefined, false, err
	}
	return it.current(r), true, nil
}
