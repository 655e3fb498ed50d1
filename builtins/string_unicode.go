package builtins

import (
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/transform"

	"github.com/pith/pith/internal/ecma402"
	"github.com/pith/pith/internal/vm"
)

func defineStringUnicode(lib *vm.Library) {
	lib.Add(&vm.StringPrototype,
		stringMethod("isWellFormed", 0, stringIsWellFormed),
		stringMethod("toWellFormed", 0, stringToWellFormed),
	)
}

// stringLoneSurrogate returns the index of the first one from i on, or the length of s.
func stringLoneSurrogate(r *vm.Realm, s *vm.String, i int) (int, error) {
	if _, narrow := s.ASCII(); narrow {
		return s.Len(), nil
	}
	for count := 0; i < s.Len(); count++ {
		c, size := s.CodePointAt(i)
		if err := stringPace(r, count); err != nil || utf16.IsSurrogate(c) {
			return i, err
		}
		i += size
	}
	return i, nil
}

func stringIsWellFormed(r *vm.Realm, s *vm.String, _ vm.Args) (vm.Value, error) {
	i, err := stringLoneSurrogate(r, s, 0)
	return vm.Bool(i == s.Len()), err
}

func stringToWellFormed(r *vm.Realm, s *vm.String, _ vm.Args) (vm.Value, error) {
	b := r.NewBuilder()
	for start := 0; start < s.Len() && b.Err() == nil; {
		end, err := stringLoneSurrogate(r, s, start)
		if err == nil {
			err = r.Step(1)
		}
		if err != nil || end-start == s.Len() {
			return s.Value(), err
		}
		if b.WriteSlice(s, start, end); end < s.Len() {
			b.WriteUnit(utf8.RuneError)
		}
		start = end + 1
	}
	return b.Value()
}

// stringSink receives UTF-8 from a transformer, which writes whole characters.
type stringSink struct{ vm.Builder }

func (w *stringSink) Write(text []byte) (int, error) {
	w.WriteText(string(text))
	return len(text), w.Err()
}

// stringTransform passes s through t. Lone surrogates, which UTF-8 cannot hold
// and no mapping looks across, stay as they are.
func stringTransform(r *vm.Realm, s *vm.String, t transform.Transformer) (*vm.String, error) {
	sink := &stringSink{r.NewBuilder()}
	for start := 0; start < s.Len() && sink.Err() == nil; {
		end, err := stringLoneSurrogate(r, s, start)
		if err == nil {
			err = stringTransformRun(r, sink, r.Substring(s, start, end), t)
		}
		if err != nil {
			return nil, err
		}
		if end < s.Len() {
			sink.WriteUnit(s.At(end))
		}
		start = end + 1
	}
	return sink.Finish()
}

func stringTransformRun(r *vm.Realm, sink *stringSink, s *vm.String, t transform.Transformer) error {
	const piece = 2048
	if s.Len() <= piece {
		text, _, err := transform.String(t, s.WTF8())
		if err != nil {
			return r.RangeErrorf("cannot convert the string: %v", err)
		}
		sink.WriteText(text)
		return r.Step(4 + s.Len())
	}
	t.Reset()
	w := transform.NewWriter(sink, t)
	var err error
	for start := 0; start < s.Len() && err == nil; {
		end := ecma402.Cut(s, start+piece)
		if err := r.Step(end - start); err != nil {
			return err
		}
		_, err = w.Write([]byte(r.Substring(s, start, end).WTF8()))
		start = end
	}
	if err == nil {
		err = w.Close()
	}
	if err != nil && sink.Err() == nil {
		return r.RangeErrorf("cannot convert the string: %v", err)
	}
	return sink.Err()
}
