package console

import (
	"bytes"
	"cmp"
	"log/slog"
	"strings"

	"github.com/pith/pith/internal/host/inspect"
	"github.com/pith/pith/internal/lib/numtext"
	"github.com/pith/pith/internal/vm"
)

const (
	// valueLimit is about how many bytes one object may take.
	valueLimit = 1 << 20
	// stepsPerWrite stands for the system call that a message usually costs.
	stepsPerWrite = 64
)

// message is the output of one call, charged as it grows. After a failure it
// ignores writes, and send reports why.
type message struct {
	*state
	r     *vm.Realm
	level slog.Level
	text  []byte
	err   error
}

// reserve charges for text about to be made, and reports whether that may go on.
func (m *message) reserve(bytes int64) bool {
	if m.err == nil {
		m.err = m.r.RequestScratch(bytes)
	}
	if m.err == nil {
		m.err = m.r.Step(1)
	}
	return m.err == nil
}

func (m *message) write(text string) {
	need := int64(len(m.text)) + int64(len(text))
	if m.err == nil && need > vm.MaxStringLength {
		m.err = m.r.RangeErrorf("the console message is too long")
	}
	if need > int64(cap(m.text)) {
		capacity := max(need+2, 2*int64(len(m.text)), 64)
		if m.reserve(capacity - int64(cap(m.text))) {
			m.text, m.err = vm.Regrow(m.r, m.text, int(need), int(capacity))
		}
	}
	if m.reserve(0) {
		m.text = append(m.text, text...)
	}
}

// goText returns s as Go text, or "" if there is no room for that.
func (m *message) goText(s *vm.String) string {
	if text, ok := s.ASCII(); ok || !m.reserve(3*int64(s.Len())) {
		return text
	}
	var text string
	text, m.err = m.r.Text(s, (*vm.String).String)
	return text
}

func (m *message) writeString(s *vm.String) { m.write(m.goText(s)) }

func (m *message) writeLabel(before string, label vm.Key, after string) {
	m.write(before)
	m.writeString(m.r.KeyValue(label).Str())
	m.write(after)
}

// show returns v as the console has it.
func (m *message) show(v vm.Value, depth int) string {
	if m.err != nil {
		return ""
	}
	var text string
	if v.IsObject() {
		text = m.showObject(v, depth)
	} else {
		text = inspect.Format(m.r, v, inspect.Options{Depth: depth, Limit: valueLimit})
	}
	m.err = cmp.Or(m.err, m.r.Step(len(text)/16)) // and learn of an abort that cut it short
	return text
}

func (m *message) inspect(v vm.Value, depth int) { m.write(m.show(v, depth)) }

// writeValue is inspect, but leaves a string unquoted.
func (m *message) writeValue(v vm.Value) {
	if v.IsString() {
		m.writeString(v.Str())
	} else {
		m.inspect(v, inspect.DefaultDepth)
	}
}

func (m *message) writeRest(args vm.Args) {
	for _, v := range args {
		m.write(" ")
		m.writeValue(v)
	}
}

// announce writes a heading and then, if there are any, args.
func (m *message) announce(heading string, args vm.Args) {
	m.write(heading)
	if len(args) > 0 {
		m.write(": ")
		m.format(args)
	}
}

// format writes args, of which the first may be a string with specifiers for the others.
func (m *message) format(args vm.Args) {
	if len(args) == 0 {
		return
	}
	if len(args) == 1 || !args[0].IsString() {
		m.writeValue(args[0])
		m.writeRest(args[1:])
		return
	}
	pattern, rest := m.goText(args[0].Str()), args[1:]
	for m.err == nil {
		at := strings.IndexByte(pattern, '%')
		if at < 0 || at == len(pattern)-1 {
			break
		}
		m.write(pattern[:at])
		switch verb := pattern[at+1]; {
		case verb == '%':
			m.write("%")
		case len(rest) > 0 && strings.IndexByte("sdifjoOc", verb) >= 0:
			m.substitute(verb, rest[0])
			rest = rest[1:]
		default:
			m.write(pattern[at : at+2])
		}
		pattern = pattern[at+2:]
	}
	m.write(pattern)
	m.writeRest(rest)
}

// substitute writes v as a specifier asks. Unlike inspection, a conversion may run script.
func (m *message) substitute(verb byte, v vm.Value) {
	if m.err != nil {
		return
	}
	const detailedDepth = 4
	switch verb {
	case 's':
		if v, m.err = m.asString(v); v.IsString() {
			m.writeString(v.Str())
		} else {
			m.inspect(v, 0)
		}
	case 'd', 'i', 'f':
		v, m.err = m.asNumber(verb, v)
		m.inspect(v, 0)
	case 'j':
		v, m.err = m.asJSON(v)
		m.writeValue(v)
	case 'o':
		m.inspect(v, detailedDepth)
	case 'O':
		m.inspect(v, inspect.DefaultDepth)
	}
}

// asString converts a function, or an object to which script or its Go type gave a conversion.
func (m *message) asString(v vm.Value) (vm.Value, error) {
	if !v.IsObject() {
		return v, nil
	}
	for _, k := range [...]vm.Key{vm.SymbolToPrimitive.Key(), vm.KeyToString} {
		method, err := m.r.GetV(v, k)
		if err != nil {
			return vm.Undefined, err
		}
		_, isHost := v.Object().Payload().(vm.HostValue)
		if v.IsCallable() || method.IsObject() && (method.Object().Compiled() != nil || isHost && k.IsSymbol()) {
			return vm.StringResult(m.r.ToString(v))
		}
	}
	return v, nil
}

func (m *message) asNumber(verb byte, v vm.Value) (vm.Value, error) {
	switch {
	case v.IsSymbol():
		return vm.NaN, nil
	case v.IsBigInt() && verb != 'f':
		return v, nil
	case verb == 'd':
		f, err := m.r.ToNumber(v)
		return vm.Number(f), err
	}
	s, err := m.r.ToString(v)
	if err != nil {
		return vm.Undefined, err
	}
	m.r.RecordSteps(s.Len() / 8)
	if verb == 'i' {
		return vm.Number(numtext.ParseInt(m.goText(s), 0)), m.err
	}
	return vm.Number(numtext.ParseFloat(m.goText(s))), m.err
}

var (
	keyJSON      = vm.StaticKey("JSON")
	keyStringify = vm.StaticKey("stringify")
)

func (m *message) asJSON(v vm.Value) (vm.Value, error) {
	json, err := m.r.Get(m.r.Global(), keyJSON)
	if err != nil {
		return vm.Undefined, err
	}
	text, err := m.r.Invoke(json, keyStringify, v)
	if thrown := vm.AsThrow(err); thrown != nil && strings.Contains(thrown.Error(), "circular structure") {
		return m.r.NewASCII("[Circular]").Value(), nil
	}
	return text, err
}

// send writes the message as a line, indented for the open groups.
func (m *message) send() error {
	m.write("\n")
	if indent := strings.Repeat("  ", int(min(m.groups, maxGroups))); indent != "" {
		lines := m.text
		m.text = nil
		for line := range bytes.Lines(lines) {
			m.write(indent)
			if m.write(string(line)); m.err != nil {
				break
			}
		}
	}
	if m.err == nil {
		m.err = m.r.Step(stepsPerWrite)
	}
	if m.err != nil {
		return m.err
	}
	if l, ok := loggerOf(m.r); ok {
		return m.log(l)
	}
	_, _ = m.r.Console.Write(m.text) // logging must not make a script fail
	return nil
}
