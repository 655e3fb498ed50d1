package locale

import (
	"strings"
	"sync"

	"github.com/pith/pith/ext/intl/internal/cldr"
	"github.com/pith/pith/internal/lib/langtag"
)

// IsAvailable reports whether a locale has data.
func IsAvailable(name string) bool { return available()[name] }

var available = sync.OnceValue(func() map[string]bool {
	names := map[string]bool{}
	for name := range cldr.Locales().All("") {
		names[name] = true
	}
	return names
})

// Match returns the longest prefix of id that is available, or "".
func Match(id langtag.ID, available func(name string) bool) string {
	for name := id.String(); ; {
		if available(name) {
			return name
		}
		i := strings.LastIndexByte(name, '-')
		if i < 0 {
			return ""
		}
		name = name[:i]
	}
}

// Key is a keyword that a service heeds, such as "nu".
type Key struct {
	Name string
	// Option is the value that the service's options give it, or "".
	Option string
	// Supports reports whether a locale can have that value. A bare keyword's is "true".
	Supports func(locale, value string) bool
}

// Resolved is the locale that a service uses. It is comparable.
type Resolved struct {
	// Data is the available locale, and Name that with the keywords that were heeded.
	Data, Name string
	// Values has one for each Key, which is "" where the locale's default applies.
	Values [3]string
}

// Resolve is ResolveLocale. fallback is the default locale, and has the keywords that
// apply if nothing requested is available.
func Resolve(requested []*langtag.Tag, fallback *langtag.Tag, available func(name string) bool, keys ...Key) (r Resolved) {
	var tag *langtag.Tag
	for i := 0; i < len(requested) && r.Data == ""; i++ {
		tag = requested[i]
		r.Data = Match(tag.ID, available)
	}
	if r.Data == "" {
		tag, r.Data = fallback, Match(fallback.ID, available)
	}
	// The result is to keep no long tag alive.
	if r.Data = strings.Clone(r.Data); r.Data == "" {
		r.Data = "en-US"
	}
	var heeded langtag.Tag
	for i, key := range keys {
		value, inTag := tag.Keyword(key.Name)
		if value == "" {
			value = "true"
		}
		if inTag = inTag && key.Supports(r.Data, value); inTag {
			r.Values[i] = strings.Clone(value)
		}
		if key.Option != "" {
			if option := CanonicalType(key.Name, key.Option); option != r.Values[i] && key.Supports(r.Data, option) {
				r.Values[i], inTag = option, false
			}
		}
		if inTag {
			heeded.SetKeyword(key.Name, value)
		}
	}
	heeded.Language = r.Data
	r.Name = heeded.String()
	return r
}

// NumberingSystemKey is the Key "nu".
func NumberingSystemKey(option string) Key {
	return Key{"nu", option, func(_, system string) bool { return cldr.Digits().Get(system) != "" }}
}
