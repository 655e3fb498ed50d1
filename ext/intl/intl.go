// Package intl is ECMA-402, the Intl object, with the data of CLDR 48:
//
//	rt := pith.New(intl.Enable())
//	v, err := rt.Eval(`new Intl.ListFormat("de").format(["Tee", "Kaffee"])`)
//
// It also gives every locale and option to the toLocale… methods and localeCompare.
// docs/intl.md says what it covers.
package intl

import (
	"golang.org/x/text/language"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host"
)

// Enable gives Intl to a [pith.Runtime] or a [pith.Expr]. It costs nothing until
// script uses it.
func Enable() pith.Option { return enable }

var enable = bridge.ConfigOption(addLibrary).(pith.Option)

func addLibrary(c *host.Config) { c.Libraries = c.Libraries.With(library) }

// WithLocale is [Enable] with a default locale other than en-US. Its keywords, as in
// "en-GB-u-hc-h12", are defaults too. A locale that has no data falls back to the
// nearest that has, and at last to en-US, as resolvedOptions tells.
func WithLocale(tag language.Tag) pith.Option {
	name := tag.String()
	return bridge.ConfigOption(func(c *host.Config) {
		addLibrary(c)
		c.Locale = &name
	}).(pith.Option)
}
