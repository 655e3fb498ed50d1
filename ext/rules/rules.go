// Package rules gives rules the helpers that JavaScript lacks:
//
//	equal(labels, old.labels)
//	latency > duration("1.5s")
//	decimal(price).plus("0.2").equals("100.3")
//	semver(version).satisfies(">=1.9.0 <2")
//	inCIDR(addr, "10.0.0.0/8") || glob("/api/*/pay", path)
//	bucket(user.id, "new-checkout") < 25
//
// Each takes Go values as well as text, throws on what it cannot use, and works
// within the limits. docs/rule-helpers.md describes them.
package rules

import (
	"time"

	"github.com/pith/pith"
)

// Enable defines equal, duration, decimal, semver, inCIDR, glob and bucket, for
// [pith.CompileExpr] or [pith.New]. A name of the env, or a global of the host,
// hides the helper of that name.
func Enable() pith.Option { return pith.WithLibrary(library) }

var library = &pith.Library{
	Globals: map[string]any{
		"equal": equal, "duration": duration, "inCIDR": inCIDR, "glob": glob, "bucket": bucket,
		"decimal": func(b *pith.Budget, x any) (decimal, error) { return byValue(newDecimal(b, x)) },
		"semver":  func(b *pith.Budget, x any) (version, error) { return byValue(newVersion(b, x)) },
	},
	Classes: []any{decimalClass, versionClass},
}

// byValue tells the checker that a result is never null.
func byValue[T any](p *T, err error) (v T, _ error) {
	if err == nil {
		v = *p
	}
	return v, err
}

// duration leaves it to the bridge to read text, and to give milliseconds.
func duration(d time.Duration) time.Duration { return d }

// bytesPerStep is what [pith.Budget.Step] says of scanning.
const bytesPerStep = 64
