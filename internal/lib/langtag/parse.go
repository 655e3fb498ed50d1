package langtag

import (
	"slices"
	"strings"
)

func isLetter(c byte) bool       { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isDigit(c byte) bool        { return '0' <= c && c <= '9' }
func isAlphanumeric(c byte) bool { return isLetter(c) || isDigit(c) }

func is(s string, shortest, longest int, class func(byte) bool) bool {
	if len(s) < shortest || len(s) > longest {
		return false
	}
	for i := range len(s) {
		if !class(s[i]) {
			return false
		}
	}
	return true
}

// IsLanguage reports whether s, in any case, has the form of a language subtag.
func IsLanguage(s string) bool { return len(s) != 4 && is(s, 2, 8, isLetter) }

// IsScript is IsLanguage for a script.
func IsScript(s string) bool { return is(s, 4, 4, isLetter) }

// IsRegion is IsLanguage for a region.
func IsRegion(s string) bool { return is(s, 2, 2, isLetter) || is(s, 3, 3, isDigit) }

// IsVariant is IsLanguage for a variant.
func IsVariant(s string) bool {
	return is(s, 4, 8, isAlphanumeric) && (len(s) > 4 || isDigit(s[0]))
}

// IsCurrency is IsLanguage for a currency's code.
func IsCurrency(s string) bool { return is(s, 3, 3, isLetter) }

// IsType is IsLanguage for a keyword's value, such as "islamic-civil".
func IsType(s string) bool {
	for subtag := range strings.SplitSeq(s, "-") {
		if !isTypeSubtag(subtag) {
			return false
		}
	}
	return true
}

func isTypeSubtag(s string) bool { return is(s, 3, 8, isAlphanumeric) }
func isKey(s string) bool        { return is(s, 2, 2, isAlphanumeric) && isLetter(s[1]) }
func isFieldKey(s string) bool   { return len(s) == 2 && isLetter(s[0]) && isDigit(s[1]) }

// TitleCase gives a script its canonical case.
func TitleCase(script string) string {
	return strings.ToUpper(script[:1]) + strings.ToLower(script[1:])
}

// subtags is what is left of a tag.
type subtags []string

// take returns the next subtag if it is of that kind, and otherwise "".
func (s *subtags) take(kind func(string) bool) string {
	if len(*s) == 0 || !kind((*s)[0]) {
		return ""
	}
	next := (*s)[0]
	*s = (*s)[1:]
	return next
}

func (s *subtags) takeAll(kind func(string) bool) (all []string) {
	for next := s.take(kind); next != ""; next = s.take(kind) {
		all = append(all, next)
	}
	return all
}

func (s *subtags) takeID() (id ID, ok bool) {
	if id.Language = s.take(IsLanguage); id.Language == "" {
		return id, false
	}
	if script := s.take(IsScript); script != "" {
		id.Script = TitleCase(script)
	}
	id.Region = strings.ToUpper(s.take(IsRegion))
	variants := s.takeAll(IsVariant)
	slices.Sort(variants)
	id.Variants = slices.Compact(variants)
	return id, len(id.Variants) == len(variants)
}

func (s *subtags) takeKeywords(kind func(string) bool) (list []Keyword) {
	for key := s.take(kind); key != ""; key = s.take(kind) {
		list = append(list, Keyword{key, strings.Join(s.takeAll(isTypeSubtag), "-")})
	}
	return list
}

// Parse reads text if it is a structurally valid language tag.
func Parse(text string) (t Tag, ok bool) {
	if !is(text, 2, MaxLength, func(c byte) bool { return c == '-' || isAlphanumeric(c) }) {
		return t, false
	}
	s := subtags(strings.Split(strings.ToLower(text), "-"))
	t.ID, ok = s.takeID()
	for seen := ""; ok && len(s) > 0; {
		singleton := s[0]
		ok = len(singleton) == 1 && !strings.Contains(seen, singleton)
		seen, s = seen+singleton, s[1:]
		left := len(s)
		ok = ok && t.takeExtension(singleton, &s) && len(s) < left
	}
	return t, ok
}

func (t *Tag) takeExtension(singleton string, s *subtags) (ok bool) {
	switch singleton {
	case "u":
		t.Attributes = s.takeAll(isTypeSubtag)
		slices.Sort(t.Attributes)
		t.Attributes, t.Keywords = slices.Compact(t.Attributes), sortKeywords(s.takeKeywords(isKey))
		for i, k := range t.Keywords {
			if k.Value == "true" {
				t.Keywords[i].Value = ""
			}
		}
	case "t":
		if t.From, ok = s.takeID(); !ok && t.From.Language != "" {
			return false
		}
		fields := s.takeKeywords(isFieldKey)
		if slices.ContainsFunc(fields, func(k Keyword) bool { return k.Value == "" }) {
			return false
		}
		t.Fields = sortKeywords(fields)
	case "x":
		t.Private = "x-" + strings.Join(s.takeAll(func(s string) bool { return is(s, 1, 8, isAlphanumeric) }), "-")
		return len(*s) == 0
	default:
		rest := s.takeAll(func(s string) bool { return is(s, 2, 8, isAlphanumeric) })
		t.Others = append(t.Others, singleton+"-"+strings.Join(rest, "-"))
		slices.Sort(t.Others)
	}
	return true
}
