// Package console is the console object, with the output of Node.js.
package console

import (
	"fmt"
	"log/slog"
	"strconv"
	"time"

	"github.com/pith/pith/internal/host/inspect"
	"github.com/pith/pith/internal/vm"
)

// maxGroups is the number of open groups beyond which lines are indented no further.
const maxGroups = 40

var (
	object vm.Intrinsic
	states = vm.NewLocal[state]()

	keyDepth     = vm.StaticKey("depth")
	defaultLabel = vm.StaticKey("default")
)

// Library defines console. Each message is one Write to the realm's Console,
// whose errors script does not see.
var Library = vm.NewLibrary(define)

func define(lib *vm.Library) {
	members := []vm.Member{
		method("assert", assert),
		method("clear", func(*message, vm.Args) error { return nil }), // a writer has no screen
		labelled("count", count),
		labelled("countReset", countReset),
		method("dir", dir),
		method("group", group),
		method("groupCollapsed", group),
		method("groupEnd", groupEnd),
		method("table", table),
		labelled("time", startTimer),
		labelled("timeEnd", timeEnd),
		labelled("timeLog", timeLog),
		method("trace", trace),
		vm.Tag("console"),
	}
	for _, name := range []string{"log", "info", "warn", "error", "debug", "dirxml"} {
		members = append(members, method(name, log))
	}
	lib.Define(&object, vm.Spec{Members: members})
	lib.Add(&vm.GlobalObject, vm.Link("console", &object))
}

// state is a realm's console.
type state struct {
	groups int64
	counts map[vm.Key]int64
	timers map[vm.Key]time.Time
}

// labelSize is about what a count or a timer takes in its map.
const labelSize = 80

// Trace implements vm.Tracer.
func (s *state) Trace(c *vm.Census) {
	c.Add((len(s.counts) + len(s.timers)) * labelSize)
	for label := range s.counts {
		c.Key(label)
	}
	for label := range s.timers {
		c.Key(label)
	}
}

// Reset forgets what an evaluation left.
func (s *state) Reset() { *s = state{} }

func method(name string, run func(m *message, args vm.Args) error) vm.Member {
	level := levels[name]
	return vm.Method(name, 0, func(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
		return vm.Undefined, run(&message{r: r, state: states.Of(r), level: level}, args)
	}).With(vm.Plain)
}

// labelled is a method whose first argument names a count or a timer.
func labelled(name string, run func(m *message, label vm.Key, rest vm.Args) error) vm.Member {
	return method(name, func(m *message, args vm.Args) error {
		if args.At(0).IsUndefined() {
			return run(m, defaultLabel, args.From(1))
		}
		label, err := m.r.ToString(args[0])
		if err != nil {
			return err
		}
		return run(m, m.r.StringKey(label), args.From(1))
	})
}

func log(m *message, args vm.Args) error {
	m.format(args)
	return m.send()
}

func assert(m *message, args vm.Args) error {
	if args.At(0).ToBoolean() {
		return nil
	}
	m.announce("Assertion failed", args.From(1))
	return m.send()
}

func trace(m *message, args vm.Args) error {
	m.announce("Trace", args)
	frames, _ := m.r.StackOutside(nil)
	m.writeString(m.r.FormatStack("", frames))
	return m.send()
}

func dir(m *message, args vm.Args) error {
	depth := int64(inspect.DefaultDepth)
	if args.At(1).IsObject() {
		v, err := m.r.GetV(args[1], keyDepth)
		switch {
		case v.IsNull():
			depth = inspect.MaxDepth
		case v.IsNumber():
			depth, err = m.r.ToClamped(v, -1, inspect.MaxDepth)
		}
		if err != nil {
			return err
		}
	}
	m.inspect(args.At(0), int(depth))
	return m.send()
}

func group(m *message, args vm.Args) error {
	if len(args) > 0 {
		if err := log(m, args); err != nil {
			return err
		}
	}
	m.groups++
	return nil
}

func groupEnd(m *message, _ vm.Args) error {
	m.groups = max(m.groups-1, 0)
	return nil
}

func count(m *message, label vm.Key, _ vm.Args) error {
	if m.counts == nil {
		m.counts = map[vm.Key]int64{}
	}
	m.r.RecordAlloc(labelSize)
	m.counts[label]++
	m.writeLabel("", label, ": "+strconv.FormatInt(m.counts[label], 10))
	return m.send()
}

func countReset(m *message, label vm.Key, _ vm.Args) error {
	if _, ok := m.counts[label]; !ok {
		return m.warn("Count for '", label, "' does not exist")
	}
	m.counts[label] = 0
	return nil
}

// warn sends the console's own complaint about a label.
func (m *message) warn(before string, label vm.Key, after string) error {
	m.level = slog.LevelWarn
	m.writeLabel("Warning: "+before, label, after)
	return m.send()
}

func now(r *vm.Realm) time.Time {
	if r.Now != nil {
		return r.Now()
	}
	return time.Now()
}

func startTimer(m *message, label vm.Key, _ vm.Args) error {
	if _, ok := m.timers[label]; ok {
		return m.warn("Label '", label, "' already exists for console.time()")
	}
	if m.timers == nil {
		m.timers = map[vm.Key]time.Time{}
	}
	m.r.RecordAlloc(labelSize)
	m.timers[label] = now(m.r)
	return nil
}

func timeLog(m *message, label vm.Key, rest vm.Args) error {
	start, ok := m.timers[label]
	if !ok {
		return m.warn("No such label '", label, "' for a console timer")
	}
	m.writeLabel("", label, ": "+durationText(now(m.r).Sub(start)))
	m.writeRest(rest)
	return m.send()
}

func timeEnd(m *message, label vm.Key, _ vm.Args) error {
	defer delete(m.timers, label)
	return timeLog(m, label, nil)
}

func durationText(d time.Duration) string {
	if d >= time.Second {
		return fmt.Sprintf("%.3fs", d.Seconds())
	}
	return strconv.FormatFloat(float64(d.Microseconds())/1000, 'f', -1, 64) + "ms"
}
