package ecma402

import (
	"strings"

	"github.com/pith/pith/internal/lib/langtag"
	"github.com/pith/pith/internal/vm"
)

// Locale is the payload of an Intl.Locale.
type Locale struct{ Tag *langtag.Tag }

// Trace implements vm.Tracer.
func (l *Locale) Trace(c *vm.Census) { c.Add(TagSize(l.Tag)) }

// TagSize bounds the memory of a tag.
func TagSize(t *langtag.Tag) int {
	size := 256 + 64*(len(t.Variants)+len(t.Attributes)+len(t.Keywords)+len(t.From.Variants)+len(t.Fields)) + 2*len(t.Private)
	for _, list := range [][]langtag.Keyword{t.Keywords, t.Fields} {
		for _, k := range list {
			size += 2 * len(k.Value)
		}
	}
	for _, extension := range t.Others {
		size += 32 + 2*len(extension)
	}
	return size
}

// A TagParser returns nil unless text is a language tag. The tag does not keep text alive.
type TagParser func(text string) *langtag.Tag

// Tag reads a string or an Intl.Locale. It returns nil on failure.
func (c *Call) Tag(v vm.Value, parse TagParser) *langtag.Tag {
	if l := vm.PayloadOf[Locale](v); l != nil {
		return l.Tag
	}
	if !v.IsString() && !v.IsObject() {
		c.TypeErrorf("a locale is a string such as \"en-GB\", not %s", vm.Describe(v))
	}
	text := c.Text(v, "a language tag")
	if !c.Step(8 + 2*len(text)) {
		return nil
	}
	tag := parse(text)
	if hyphenated := strings.ReplaceAll(text, "_", "-"); tag == nil && parse(hyphenated) != nil {
		c.RangeErrorf("%q is not a language tag: write %q", text, hyphenated)
	} else if tag == nil {
		c.RangeErrorf("%q is not a language tag", text)
	}
	return tag
}

// IsHostName reports whether v is a Go value that stands for its text, such as a language.Tag
// or a *time.Location. As an object, the first would be an empty list of locales.
func IsHostName(v vm.Value) bool {
	if !v.IsObject() {
		return false
	}
	host, ok := v.Object().Payload().(interface{ IsName() bool })
	return ok && host.IsName()
}

// Locales is CanonicalizeLocaleList.
func (c *Call) Locales(v vm.Value, parse TagParser) (tags []*langtag.Tag) {
	switch {
	case c.Err != nil || v.IsUndefined():
		return nil
	case v.IsString() || vm.PayloadOf[Locale](v) != nil || IsHostName(v):
		if tag := c.Tag(v, parse); tag != nil {
			return []*langtag.Tag{tag}
		}
		return nil
	}
	list, err := c.R.ToObject(v)
	var length int64
	if c.Err = err; err == nil {
		length, c.Err = c.R.LengthOfArrayLike(list)
	}
	seen, mark := map[string]bool{}, c.R.HoldMark()
	for i := int64(0); i < length && c.Step(2); i++ {
		c.R.DropHeld(mark)
		present, err := list.HasProperty(c.R, c.R.IntKey(i))
		if c.Err = err; err != nil || !present {
			continue
		}
		if v, c.Err = c.R.GetIndex(list, i); c.Err != nil {
			break
		}
		if tag := c.Tag(v, parse); tag != nil && c.Step(TagSize(tag)/16) && !seen[tag.String()] {
			seen[tag.String()], tags = true, append(tags, tag)
			c.Check(c.R.RequestScratch(int64(2 * TagSize(tag))))
		}
	}
	return tags
}
