package bridge

import "slices"

// TakesRuntime reports whether the function gets a *Call or a *Budget, and so may take steps.
func (s *Signature) TakesRuntime() bool {
	return slices.ContainsFunc(s.inputs, func(in input) bool { return in.source == fromCall })
}
