package builtins

import (
	"github.com/pith/pith/internal/lib/ucd"
	"github.com/pith/pith/internal/vm"
)

func defineStringNormalize(lib *vm.Library) {
	lib.Add(&vm.StringPrototype, stringMethod("normalize", 0, stringNormalize))
}

func stringNormalize(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
	form := ucd.NFC
	if !args.At(0).IsUndefined() {
		name, err := r.ToString(args.At(0))
		if err != nil {
			return vm.Undefined, err
		}
		switch r.Substring(name, 0, min(name.Len(), len("NFKC")+1)).WTF8() {
		case "NFC":
		case "NFD":
			form = ucd.NFD
		case "NFKC":
			form = ucd.NFKC
		case "NFKD":
			form = ucd.NFKD
		default:
			return vm.Undefined, r.RangeErrorf("the normalization form must be NFC, NFD, NFKC or NFKD, not %s", vm.Describe(name.Value()))
		}
	}
	return vm.StringResult(stringNormalized(r, s, form))
}

// stringNormalized returns s in the given form. Package norm of x/text will not
// do: it puts a U+034F after every 30 marks in a row.
func stringNormalized(r *vm.Realm, s *vm.String, form ucd.Form) (*vm.String, error) {
	if _, narrow := s.ASCII(); narrow {
		return s, nil
	}
	n := stringNormalizer{r: r, form: form, out: r.NewBuilder(), starter: noStarter}
	written, previous := 0, 0
	for i, count := 0, 0; i < s.Len(); count++ {
		c, size := s.CodePointAt(i)
		err := stringPace(r, count)
		if form.Settled(c) {
			previous, i = i, i+size
		} else if err == nil {
			// The character before may combine with this one.
			n.out.WriteSlice(s, written, previous)
			i, err = n.segment(s, previous)
			written = i
		}
		if err != nil {
			return nil, err
		}
	}
	if written == 0 {
		return s, nil
	}
	n.out.WriteSlice(s, written, s.Len())
	return n.out.Finish()
}

// stringNormalizer holds back a starter and the marks after it until the next
// starter shows that they are complete.
type stringNormalizer struct {
	r       *vm.Realm
	form    ucd.Form
	out     vm.Builder
	starter rune
	marks   []rune
	scratch []rune // for sorting marks
}

const noStarter = -1

// segment writes the character at i and those after it that are not settled,
// and returns where they end.
func (n *stringNormalizer) segment(s *vm.String, i int) (int, error) {
	var buffer [4]rune
	parts := buffer[:0]
	for start := i; i < s.Len(); {
		c, size := s.CodePointAt(i)
		if i > start && n.form.Settled(c) {
			break
		}
		i += size
		parts = n.form.Decompose(parts[:0], c)
		for _, part := range parts {
			if err := n.add(part); err != nil {
				return 0, err
			}
		}
	}
	if err := n.arrange(); err != nil {
		return 0, err
	}
	return i, n.flush()
}

// add takes the next code point of the decomposed text.
func (n *stringNormalizer) add(c rune) error {
	if err := n.r.Step(1); err != nil {
		return err
	}
	if ucd.MarkRank(c) != 0 {
		var err error
		if n.marks, err = n.grow(n.marks, len(n.marks)+1); err == nil {
			n.marks = append(n.marks, c)
		}
		return err
	}
	if err := n.arrange(); err != nil || len(n.marks) == 0 && n.absorb(c) {
		return err
	}
	err := n.flush()
	n.starter = c
	return err
}

// grow gives list room for at least size items.
func (n *stringNormalizer) grow(list []rune, size int) ([]rune, error) {
	if size <= cap(list) {
		return list, nil
	}
	capacity := max(size, 2*cap(list), 8)
	if err := n.r.RequestScratch(4 * int64(capacity-cap(list))); err != nil {
		return nil, err
	}
	return vm.Regrow(n.r, list, size, capacity)
}

// absorb composes c into the starter, if it can.
func (n *stringNormalizer) absorb(c rune) bool {
	if !n.form.Composes() {
		return false
	}
	composite, ok := ucd.Compose(n.starter, c)
	if ok {
		n.starter = composite
	}
	return ok
}

// arrange puts the marks in canonical order, and drops those that the starter absorbs.
func (n *stringNormalizer) arrange() (err error) {
	if len(n.marks) > mergeSortRun {
		if n.scratch, err = n.grow(n.scratch, len(n.marks)/2); err != nil {
			return err
		}
	}
	if len(n.marks) > 1 {
		r := n.r
		err = mergeSort(n.marks, n.scratch[:cap(n.scratch)], func(a, b rune) (bool, error) {
			return ucd.MarkRank(a) < ucd.MarkRank(b), r.Step(1)
		})
	}
	kept, blocked := n.marks[:0], uint8(0)
	for i := 0; i < len(n.marks) && err == nil; i++ {
		c := n.marks[i]
		if rank := ucd.MarkRank(c); rank == blocked || !n.absorb(c) {
			kept, blocked = append(kept, c), rank
		}
		err = stringPace(n.r, i)
	}
	n.marks = kept
	return err
}

// flush writes what is held back.
func (n *stringNormalizer) flush() error {
	if n.starter != noStarter {
		n.out.WriteRune(n.starter)
	}
	for i, c := range n.marks {
		if err := stringPace(n.r, i); err != nil {
			return err
		}
		n.out.WriteRune(c)
	}
	n.starter, n.marks = noStarter, n.marks[:0]
	return n.out.Err()
}
