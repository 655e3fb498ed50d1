package compiler

import "fmt"

// Most source compiles in time and memory proportional to its size, but what
// lies deep among scopes, with statements or finally blocks costs as many times
// more. These limits keep both linear where no runtime's limits apply.
const (
	// maxScopeDepth is beyond what the parser's nesting allows, and stops the
	// scopes that direct evals stack up.
	maxScopeDepth = 5000

	freeInstructions, instructionsPerByte = 1 << 20, 8
	freeEffort, effortPerByte             = 1 << 25, 256

	// maxSearch is the most effort for one name, which cannot be interrupted.
	maxSearch = 1 << 23
	// effortInterval is the effort between calls of the hook.
	effortInterval = 1 << 16
	// farScopes is how many records an instruction may pass for its own step.
	farScopes = 16
)

// exert counts effort, of which a visit to one scope is the unit.
func (u *unit) exert(effort, offset int) {
	if u.effort += int64(effort); u.effort-u.effortChecked >= effortInterval {
		u.checkEffort(offset)
	}
}

func (u *unit) checkEffort(offset int) {
	if u.effortChecked = u.effort; u.effort > freeEffort+effortPerByte*int64(len(u.source.Text)) {
		u.fail(offset, "too much code is nested too deeply among scopes")
	}
	u.charge(0)
}

// exertIn counts a search for name from s outwards.
func (u *unit) exertIn(s *scope, name string, offset int) {
	if s != nil && s.depth > 0 {
		u.exertThrough(s, name, offset)
	}
}

func (u *unit) exertThrough(s *scope, name string, offset int) {
	effort := int64(s.depth) * int64(1+len(name)/64)
	if effort > maxSearch {
		u.fail(offset, "the name is too long for code that is nested so deeply")
	}
	u.exert(int(effort), offset)
}

func (u *unit) checkDepth(s *scope) {
	if s.depth > maxScopeDepth {
		u.fail(0, fmt.Sprintf("scopes are nested more deeply than the limit of %d", maxScopeDepth))
	}
}

// countInstructions adds n to those of the unit.
func (u *unit) countInstructions(n, offset int) {
	if u.instructions += int64(n); u.instructions > freeInstructions+instructionsPerByte*int64(len(u.source.Text)) {
		u.fail(offset, "too much code is nested too deeply among with statements, scopes or finally blocks")
	}
}
