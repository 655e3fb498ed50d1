package limits

import (
	_ "embed"
	"fmt"
	"io"
	"runtime"
	"testing"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/builtins"
	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/host/console"
	"github.com/pith/pith/internal/vm"
)

//go:embed testdata/hide.js
var hideScript string

// auditor compares what Go's collector finds alive with what a census reaches.
type auditor struct {
	tracked []trackedValue
	audited int
	hidden  []string
}

type trackedValue struct {
	object weak.Pointer[vm.Object]
	text   weak.Pointer[vm.String]
	label  string
}

func (v trackedValue) value() vm.Value {
	if s := v.text.Value(); s != nil {
		return s.Value()
	}
	return vm.ObjectOr(v.object.Value(), vm.Undefined)
}

func (a *auditor) track(_ *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	switch v, label := args[0], args[1].Str().String(); {
	case v.IsObject():
		a.tracked = append(a.tracked, trackedValue{object: weak.Make(v.Object()), label: label})
	case v.IsString() && v.Str().Len() > vm.MaxCopiedSlice:
		a.tracked = append(a.tracked, trackedValue{text: weak.Make(v.Str()), label: label})
	}
	return args[0], nil
}

func (a *auditor) audit(r *vm.Realm, _ vm.Value, _ vm.Args) (vm.Value, error) {
	alive := make(vm.Values, len(a.tracked))
	r.AddRoot(alive)
	counted := r.Measure() // which also empties the caches
	runtime.GC()
	for i, v := range a.tracked {
		alive[i] = v.value()
	}
	if r.Measure() > counted {
		a.blame(r, alive)
	}
	a.audited += len(a.tracked)
	a.tracked = nil
	return vm.Undefined, nil
}

// blame finds by bisection the values that add to the census when they are roots.
func (a *auditor) blame(r *vm.Realm, roots vm.Values) {
	alive := append(vm.Values(nil), roots...)
	clear(roots)
	counted := r.Measure()
	var search func(from, to int)
	search = func(from, to int) {
		copy(roots[from:], alive[from:to])
		hides := len(a.hidden) < 40 && r.Measure() > counted
		clear(roots)
		if hides && to-from == 1 {
			a.hidden = append(a.hidden, a.tracked[from].label+": "+vm.Describe(alive[from]))
		} else if hides {
			search(from, (from+to)/2)
			search((from+to)/2, to)
		}
	}
	search(0, len(alive))
}

// auditCalls runs hide.js on the functions that the expression lists.
func auditCalls(t *testing.T, functions string, afterCensus bool) *auditor {
	const limit = 1 << 30
	r := builtins.NewRealm(vm.Config{
		Limits: vm.Limits{Memory: limit}, Compiler: compiler.Dynamic{},
		Libraries: builtins.Libraries().With(console.Library), Console: io.Discard,
	})
	defer r.End(r.Begin(t.Context()))
	if afterCensus {
		require.NoError(t, r.RequestAlloc(limit/2))
		require.NoError(t, r.RequestAlloc(limit/2))
	}
	a := new(auditor)
	src := fmt.Sprintf(`const all = (() => { %s; return builtIns() })(); %s;
		(track, audit) => hider(track, audit)(%s)`, sweepScript, hideScript, functions)
	run, err := r.Invoke(r.Global().Value(), r.TextKey("eval"), r.NewString(src).Value())
	require.NoError(t, err)
	_, err = r.Call(run, vm.Undefined,
		r.NewFunction(vm.Function{Call: a.track}, nil).Value(), r.NewFunction(vm.Function{Call: a.audit}, nil).Value())
	require.NoError(t, err)
	return a
}

func TestNoBuiltInHidesAnOperand(t *testing.T) {
	stride := 1
	if slowBuild() {
		stride = 40
	}
	a := auditCalls(t, fmt.Sprintf("[...instructions, ...all].filter((_, i) => i %% %d === 0)", stride), true)
	t.Logf("%d values audited", a.audited)
	assert.Greater(t, a.audited, 20_000/stride)
	for _, hidden := range a.hidden {
		t.Error(hidden)
	}
}

// Operands are recorded only from an entry's first census on, and Measure is not one.
func TestTheAuditFindsWhatIsNotRecorded(t *testing.T) {
	assert.NotEmpty(t, auditCalls(t, "instructions.slice(0, 1)", false).hidden)
}

func TestTheHostsHeapIsNotTheScripts(t *testing.T) {
	rt := pith.New(pith.WithMemoryLimit(16 * mib))
	var kept [][]byte
	require.NoError(t, rt.Set("keep", func() { kept = append(kept, make([]byte, 4*mib)) }))
	forced := metric("/gc/cycles/forced:gc-cycles")
	eval(t, rt, `(function down(depth) {
		[0].forEach(() => {
			keep();
			for (let i = 0; i < 4; i++) new ArrayBuffer(1 << 20);
			if (depth) down(depth - 1);
		});
	})(39)`)
	assert.Len(t, kept, 40)
	assert.Equal(t, forced, metric("/gc/cycles/forced:gc-cycles"), "script must not force a collection")
}

func TestWhatALoopHasFinishedWithIsGarbage(t *testing.T) {
	for _, loop := range []string{
		"turns.forEach(large)", "turns.every(large)", "turns.findLast(() => !large())", "turns.reduce(large)", "turns.filter(large)",
		"new Set(turns).forEach(large)", "new Uint8Array(turns).map(() => ({large: large(), valueOf: () => 1}))",
		"[...turns].sort(() => ({large: large(), valueOf: () => 1}))", "Map.groupBy(stream().map(Boolean), Boolean)",
		"for (const x of stream());", "stream().forEach(isFinite)", "stream().some(x => !x)", "stream().reduce((_, x) => x)",
		"stream().filter(x => !x).next()", "stream().drop(99).next()", "stream().flatMap(() => []).next()", "Array.from(stream(), Boolean)",
		"turns.map(() => ({get toString() { const x = large(); return () => typeof x }})).join()",
		"'x'.repeat(40).replace(/x/g, () => ({large: large(), toString: () => ''}))",
		"JSON.stringify(turns.map(() => ({toJSON: () => Object.defineProperty({}, 'large', {value: large()})})))",
		"for (const _ of turns) queueMicrotask(large)", "for (const _ of turns) setTimeout(large)",
		"(async () => { for (const _ of turns) await large() })()", "turns.reduce(p => p.then(large), Promise.resolve())",
		"for (const _ of turns) [0].map(large)", "for (const _ of turns) ({get x() { return large() }}) ['x' + '']",
	} {
		rt := pith.New(pith.WithMemoryLimit(mib), pith.WithTimers())
		_, err := rt.Eval(`
			const large = () => new ArrayBuffer(160 << 10), turns = Array(40).fill(0);
			function* stream() { for (const _ of turns) yield large() }` + loop)
		assert.NoError(t, err, loop)
		assert.NoError(t, rt.Wait(t.Context()), loop)
	}
}
