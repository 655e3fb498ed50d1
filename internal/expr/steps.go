package expr

import (
	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/expr/check"
	"github.com/pith/pith/internal/expr/cost"
)

// MaxSteps bounds the steps of p on an env in which nothing is longer than maxLen.
func (p *Program[E, R]) MaxSteps(maxLen int) (steps int64, bounded bool) {
	// Both were made once before.
	world, _ := worldOf[E, R](p.options)
	tree, _ := parse(p.Source())
	if world.Level == check.Loose { // which knows less of the types
		world.Level, world.MaxFaults = check.Default, len(p.Source())+1
	}
	facts := check.Analyse(p.Source(), tree, world)
	rule := cost.Rule{Tree: tree, Code: p.fn, World: world, Facts: facts, Guards: facts.Guards, Adapted: p.options.Adapters != nil}
	again := code{options: p.options, env: p.env}
	if again.compile(compiler.Expression{Source: p.fn.Source, Tree: tree, Tested: p.result == nil, OnTest: rule.NoteTest}, facts.Guards) != nil {
		return 0, false
	}
	return rule.MaxSteps(maxLen)
}
