package expr

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/expr/check"
	"github.com/pith/pith/internal/syntax"
)

const (
	// maxDiagnosed bounds the faults of one rule, and maxMended its faults of syntax.
	maxDiagnosed = 1000
	maxMended    = 32
)

// Diagnose returns the faults of src, in source order. The error is the host's own, or
// a *syntax.Error for one of the compiler's limits.
func Diagnose[E, R any](src string, options *Options) ([]check.Fault, error) {
	world, err := worldOf[E, R](options)
	if err != nil {
		return nil, err
	}
	tree, mended, faults := mend(src)
	if tree != nil {
		world.Warnings, world.MaxFaults = true, maxDiagnosed
		report := check.Expression(mended, tree, world)
		faults = append(faults, report.Faults...)
		if !slices.ContainsFunc(faults, func(f check.Fault) bool { return !f.Warning }) {
			if _, err := compileChecked[E, R](src, tree, report, world, options); err != nil {
				return nil, err
			}
		}
	}
	slices.SortStableFunc(faults, func(a, b check.Fault) int { return cmp.Compare(a.Start, b.Start) })
	return faults, nil
}

// mend parses src, going on past each fault whose fix can take its place without
// moving what follows. The tree is nil if there was another.
func mend(src string) (tree ast.Expression, mended string, faults []check.Fault) {
	for len(faults) < maxMended {
		tree, err := syntax.ParseExpr("", src, nil)
		if err == nil {
			return tree, src, faults
		}
		f := syntaxFault(src, err.(*syntax.Error))
		faults = append(faults, f)
		patch := strings.Replace(f.Fix, "!==", "!=", 1)
		if f.Fix == "" || len(patch) > f.End-f.Start {
			break
		}
		src = src[:f.Start] + patch + strings.Repeat(" ", f.End-f.Start-len(patch)) + src[f.End:]
	}
	return nil, src, faults
}
