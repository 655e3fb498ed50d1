package locale

import (
	"cmp"

	"github.com/pith/pith/ext/intl/internal/cldr"
	"github.com/pith/pith/internal/lib/langtag"
)

// Maximize is the Add Likely Subtags algorithm. It returns id itself if nothing is
// known of its language.
func Maximize(id langtag.ID) langtag.ID {
	known := id
	if known.Script == "Zzzz" {
		known.Script = ""
	}
	if known.Region == "ZZ" {
		known.Region = ""
	}
	for _, key := range [][2]string{{known.Script, known.Region}, {known.Script, ""}, {"", known.Region}, {}} {
		likely, ok := langtag.Parse(cldr.Likely().Get(langtag.ID{Language: id.Language, Script: key[0], Region: key[1]}.String()))
		if !ok {
			continue
		}
		if known.Language == "und" {
			known.Language = likely.Language
		}
		known.Script, known.Region = cmp.Or(known.Script, likely.Script), cmp.Or(known.Region, likely.Region)
		return known
	}
	return id
}

// Minimize is the Remove Likely Subtags algorithm, favouring the region.
func Minimize(id langtag.ID) langtag.ID {
	full := Maximize(id)
	for _, kept := range [][2]string{{}, {"", full.Region}, {full.Script, ""}} {
		trial := langtag.ID{Language: full.Language, Script: kept[0], Region: kept[1], Variants: id.Variants}
		if m := Maximize(trial); m.Language == full.Language && m.Script == full.Script && m.Region == full.Region {
			return trial
		}
	}
	return full
}
