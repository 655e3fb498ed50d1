package dts

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pith/pith/internal/bridge"
)

// This file has the types of functions.

type signature struct{ params, result string }

func (s signature) arrow() string { return "(" + s.params + ") => " + s.result }

// member is what follows the name of a function or a method.
func (s signature) member() string { return "(" + s.params + "): " + s.result + ";" }

// parameter is one that script passes or gets.
type parameter struct {
	name   string
	t      *bridge.Type // of an element, if it is the rest
	at     site
	isRest bool
}

func parametersOf(s *bridge.Signature, at site) (params []parameter) {
	positions, count := s.Positions()
	declared := at.source.Params(count)
	for i, t := range s.Params {
		source := declared[positions[i]]
		p := parameter{name: source.Name, t: t, isRest: s.Variadic && i == len(s.Params)-1}
		if p.isRest {
			p.t = t.Elem
		}
		if !isName(p.name) || p.name == "_" {
			p.name = "arg" + strconv.Itoa(i+1)
		}
		p.at = site{at.readOnly, at.hint + " " + p.name, source}
		for !isVariable(p.name) || slices.ContainsFunc(params, func(other parameter) bool { return other.name == p.name }) {
			p.name += "_"
		}
		params = append(params, p)
	}
	return params
}

func (p parameter) declare(u union, optional bool) string {
	switch {
	case p.isRest:
		return "..." + p.name + ": " + arrayOf(u, false)
	case optional:
		return p.name + "?: " + u.String()
	}
	return p.name + ": " + u.String()
}

// withRawArguments lets a function that takes a *Call have any more.
func withRawArguments(params []string, s *bridge.Signature) string {
	if s.IsRaw() && !s.Variadic {
		params = append(params, "...$args: any[]")
	}
	return strings.Join(params, ", ")
}

// signature returns how script calls a Go function.
func (w *writer) signature(s *bridge.Signature, at site, async bool) signature {
	var params []string
	for i, p := range parametersOf(s, at) {
		u := w.write(p.t, p.at)
		if p.t.Decoding().Null && (i < s.Required || p.isRest) {
			u = u.with("undefined")
		}
		params = append(params, p.declare(u, i >= s.Required))
	}
	result := w.results(s, at, w.given, false).String()
	if async {
		result = "Promise<" + result + ">"
	}
	return signature{withRawArguments(params, s), result}
}

// results returns what convert makes of the results: nothing, one or an array.
func (w *writer) results(s *bridge.Signature, at site, convert func(*bridge.Type, site) union, readOnly bool) union {
	var elems []string
	for i, source := range at.source.Results(len(s.Results)) {
		u := convert(s.Results[i], site{at.readOnly, at.hint + " Result", source})
		if len(s.Results) == 1 {
			return u
		}
		elems = append(elems, u.String())
	}
	if elems == nil {
		return union{"void"}
	}
	return union{tupleOf(elems, readOnly)}
}

// callback returns the script functions that fill a Go func.
func (w *writer) callback(s *bridge.Signature, at site) string {
	var params []string
	for _, p := range parametersOf(s, at) {
		params = append(params, p.declare(w.given(p.t, p.at), false))
	}
	result := w.results(s, at, w.write, true)
	if len(s.Results) == 1 && s.Results[0].Decoding().Null {
		result = result.with("void")
	}
	if len(s.Results) > 0 {
		result = result.with("PromiseLike<" + result.String() + ">")
	}
	return signature{withRawArguments(params, s), result.String()}.arrow()
}
