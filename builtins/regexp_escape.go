package builtins

import (
	"fmt"
	"strings"
	"unicode/utf16"

	"github.com/pith/pith/internal/lib/numtext"
	"github.com/pith/pith/internal/vm"
)

func regexpEscape(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	s := args.At(0).Str()
	if s == nil {
		return vm.Undefined, r.TypeErrorf("RegExp.escape takes a string, not %s", vm.Describe(args.At(0)))
	}
	b := r.NewBuilder()
	for i := 0; i < s.Len() && b.Err() == nil; {
		c, size := s.CodePointAt(i)
		switch {
		case strings.ContainsRune(`^$\.*+?()[]{}|/`, c):
			b.WriteUnit('\\')
			b.WriteRune(c)
		case '\t' <= c && c <= '\r':
			b.WriteUnit('\\')
			b.WriteUnit(uint16("tnvfr"[c-'\t']))
		// A leading letter or digit could continue an escape that comes before it.
		case i == 0 && stringIsAlphanumeric(c), strings.ContainsRune(",-=<>#&!%:;@~'`\"", c),
			numtext.IsSpace(c), utf16.IsSurrogate(c):
			if c <= 0xFF {
				b.WriteASCII(fmt.Sprintf(`\x%02x`, c))
			} else {
				b.WriteASCII(fmt.Sprintf(`\u%04x`, c))
			}
		default:
			b.WriteRune(c)
		}
		if err := r.Step(1); err != nil {
			return vm.Undefined, err
		}
		i += size
	}
	return b.Value()
}
