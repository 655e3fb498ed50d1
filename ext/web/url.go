package web

import (
	"strings"

	"golang.org/x/text/encoding/unicode"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/lib/weburl"
)

// urlFunctions work on a serialized URL, which is all the state that script's URL has.
var urlFunctions = map[string]any{
	"parse": parseURL, "get": getURLPart, "set": setURLPart, "encodeForm": encodeForm, "decodeForm": decodeForm,
}

// chargeURL pays for parsing or encoding texts.
func chargeURL(b *pith.Budget, texts ...string) error {
	var size, steps int64
	for _, text := range texts {
		n := int64(len(text))
		size, steps = size+n, steps+n/2
		if strings.ContainsFunc(text, func(c rune) bool { return c == '%' || c > '~' }) {
			steps += 8 * min(n, 2048) // it may be a domain, for Punycode
		}
	}
	if err := b.Step(steps); err != nil {
		return err
	}
	return b.Alloc(8 * size) // a byte may become three, in a component and then in the whole
}

// parseURL returns "" for a failure. base is "" or a serialized URL.
func parseURL(b *pith.Budget, input, base string) (string, error) {
	if err := chargeURL(b, input, base); err != nil {
		return "", err
	}
	var against *weburl.URL
	if base != "" {
		against = new(weburl.Split(base))
	}
	if u, ok := weburl.Parse(input, against); ok {
		return u.String(), nil
	}
	return "", nil
}

func getURLPart(b *pith.Budget, href, name string) (string, error) {
	err := b.Step(int64(len(href)) / 16)
	u := weburl.Split(href)
	if err == nil && u.Scheme == "blob" { // its origin is parsed from its path
		err = chargeURL(b, href)
	}
	if err != nil {
		return "", err
	}
	return u.Get(name), nil
}

func setURLPart(b *pith.Budget, href, name, value string) (string, error) {
	if err := chargeURL(b, href, value); err != nil {
		return "", err
	}
	u := weburl.Split(href)
	u.Set(name, value)
	return u.String(), nil
}

func encodeForm(b *pith.Budget, s string) (string, error) {
	if err := b.Alloc(8 * int64(len(s))); err != nil {
		return "", err
	}
	return weburl.EncodeForm(s), b.Step(int64(len(s)) / 4)
}

func decodeForm(b *pith.Budget, s string) (string, error) {
	if !strings.ContainsAny(s, "%+") {
		return s, b.Step(int64(len(s)) / 16)
	}
	if err := b.Alloc(8 * int64(len(s))); err != nil {
		return "", err
	}
	if err := b.Step(int64(len(s)) / 4); err != nil {
		return "", err
	}
	// The decoder writes U+FFFD as often as the Encoding Standard says.
	return unicode.UTF8.NewDecoder().String(weburl.DecodeForm(s))
}
