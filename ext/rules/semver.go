package rules

import (
	"strings"
	"sync"
	"sync/atomic"

	"github.com/Masterminds/semver/v3"

	"github.com/pith/pith"
)

// version is what semver gives.
type version struct{ v *semver.Version }

var versionClass = &pith.Class[version]{
	Copy: func(*version, func(any)) {}, // it never changes
	Name: "Version",
	Methods: map[string]any{
		"satisfies": (*version).satisfies, "compare": (*version).compare,
		"equals": func(v *version, b *pith.Budget, x any) (bool, error) {
			sign, err := v.compare(b, x)
			return sign == 0, err
		},
		"toString": (*version).String, "toJSON": (*version).String, "[Symbol.toPrimitive]": (*version).toPrimitive,
	},
	Getters: map[string]any{
		"major":      func(v *version) uint64 { return v.v.Major() },
		"minor":      func(v *version) uint64 { return v.v.Minor() },
		"patch":      func(v *version) uint64 { return v.v.Patch() },
		"prerelease": func(v *version) string { return v.v.Prerelease() },
	},
	Holds: func(v *version, _ func(any)) int64 { return 80 + int64(len(v.v.Original())) },
}

func newVersion(b *pith.Budget, x any) (*version, error) {
	if v, ok := x.(version); ok {
		return &v, nil
	}
	text, ok := textOf(x)
	if !ok {
		return nil, pith.TypeErrorf(`semver: a version must be text, such as "1.10.0", not %s`, describe(x))
	}
	if err := b.Step(32 + 2*int64(min(len(text), semver.MaxVersionLen))); err != nil {
		return nil, err
	}
	// A copy, since a part of a long string would keep all of it.
	v, err := semver.NewVersion(strings.Clone(text[:min(len(text), semver.MaxVersionLen+1)]))
	if err != nil {
		return nil, pith.RangeErrorf(`semver: %s is not a version, such as "1.10.0" or "v2.0.0-rc.1"`, describe(text))
	}
	return &version{v}, nil
}

// Compare is how < orders two versions.
func (v *version) Compare(other *version) int { return v.v.Compare(other.v) }

func (v version) String() string { return v.v.String() }

// MarshalText serves a host that gets a version as a result.
func (v version) MarshalText() ([]byte, error) { return []byte(v.String()), nil }

func (v *version) compare(b *pith.Budget, x any) (int32, error) {
	other, err := newVersion(b, x)
	if err != nil {
		return 0, err
	}
	return int32(v.Compare(other)), nil
}

// toPrimitive keeps an operator from comparing versions as text.
func (v *version) toPrimitive(hint string) (string, error) {
	if hint != "string" {
		return "", pith.TypeErrorf("a version compares only with another: write semver(a) < semver(b), semver(a).equals(b) or, for its text, `${semver(a)}`")
	}
	return v.String(), nil
}

func (v *version) satisfies(b *pith.Budget, text string) (bool, error) {
	// The same whether or not it was parsed before, as steps must be.
	if err := b.Step(64 + 32*int64(min(len(text), semver.MaxConstraintLen))); err != nil {
		return false, err
	}
	r, err := parseRange(text)
	return err == nil && r.Check(v.v), err
}

// Parsing a range takes a hundred times as long as testing it, so short ones are
// kept, until there are too many.
const (
	maxKeptRanges    = 4096
	maxKeptRangeText = 48
)

var (
	keptRanges sync.Map // string to *semver.Constraints
	rangeCount atomic.Int32
)

func parseRange(text string) (*semver.Constraints, error) {
	if len(text) > maxKeptRangeText {
		return newRange(text)
	}
	if r, ok := keptRanges.Load(text); ok {
		return r.(*semver.Constraints), nil
	}
	text = strings.Clone(text)
	r, err := newRange(text)
	if err == nil {
		if rangeCount.Add(1)%maxKeptRanges == 0 {
			keptRanges.Clear()
		}
		keptRanges.Store(text, r)
	}
	return r, err
}

func newRange(text string) (*semver.Constraints, error) {
	r, err := semver.NewConstraint(text)
	if err != nil {
		return nil, pith.RangeErrorf(`satisfies: %s is not a range of versions, such as ">=1.9.0 <2" or "^1.2 || ~2.0"`, describe(text))
	}
	return r, nil
}
