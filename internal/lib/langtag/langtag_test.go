package langtag_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/internal/lib/langtag"
)

var canonical = map[string]string{
	"EN":                                 "en",
	"zh-hANT-tw":                         "zh-Hant-TW",
	"sl-rozaj-biske-1994":                "sl-1994-biske-rozaj",
	"de-u-nu-latn-kn-true-nu-arab":       "de-u-kn-nu-latn",
	"en-z-aa-u-foo-bar-t-EN-us-m0-names": "en-t-en-us-m0-names-u-bar-foo-z-aa",
	"es-419-X-u-A":                       "es-419-x-u-a",
	"default":                            "default",
}

func TestParse(t *testing.T) {
	for text, want := range canonical {
		tag, ok := langtag.Parse(text)
		assert.True(t, ok, text)
		assert.Equal(t, want, tag.String())
	}
	for text := range strings.SplitSeq(" e en_US en- -en en--US root x-a i-klingon de-1996-1996 en-u en-x en-u-a1 en-t-m0 en-a-bb-A-cc zh-cmn én en-t-de-1996-1996", " ") {
		_, ok := langtag.Parse(text)
		assert.False(t, ok, text)
	}
}

func FuzzParse(f *testing.F) {
	for text := range canonical {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		tag, ok := langtag.Parse(text)
		if !ok {
			return
		}
		again, ok := langtag.Parse(tag.String())
		require.True(t, ok)
		assert.Equal(t, tag, again)
	})
}
