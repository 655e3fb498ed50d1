package conformance

import (
	"hash/crc32"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/host/debugger"
	"github.com/pith/pith/internal/vm"
)

// debuggedShare is how many files of test262 there are for each that also runs as a debug variant.
const debuggedShare = 20

func runsDebugged(name string) bool {
	return os.Getenv("TEST262_DEBUG") != "" || crc32.ChecksumIEEE([]byte(name))%debuggedShare == 1
}

// inspector looks at every variable of the innermost calls, as a client could, the first
// time that script is at each stop, and at throws. A variable that is not where the
// compiler says panics.
type inspector struct {
	debugger.Debugger
	seen   map[*bytecode.Stop]bool
	throws int
}

func inspected() pith.Option {
	return bridge.ConfigOption(func(c *host.Config) {
		i := &inspector{seen: map[*bytecode.Stop]bool{}}
		i.Configure(c)
		c.Tools = c.Tools.With(nil, i)
	}).(pith.Option)
}

func (i *inspector) Reached(r *vm.Realm, source *bytecode.Source, number int32, _ bool) {
	if stop := &source.Debug.Stops[number]; !i.seen[stop] {
		i.seen[stop] = true
		i.inspect(r)
	}
}

func (i *inspector) Thrown(r *vm.Realm, _ *vm.Throw, _ bool) {
	if i.throws++; i.throws <= 50 {
		r.WillCatch()
		i.inspect(r)
	}
}

func (*inspector) inspect(r *vm.Realm) {
	for _, call := range r.Calls(3) {
		site, record := call.Scope()
		if site == nil {
			continue
		}
		for _, v := range compiler.Variables(site) {
			if value := r.Binding(record.OuterSlot(v.Level, v.Slot)); !value.IsEmpty() {
				vm.Describe(value)
			}
		}
		if _, err := compiler.InFrame("() => this", site); err != nil {
			panic(err)
		}
	}
}

func TestDebugVariantsRunRandomProgramsAlike(t *testing.T) {
	prelude, err := pith.Compile("prelude.js", programPrelude)
	require.NoError(t, err)
	run := func(scripts []string, opts ...pith.Option) string {
		rt, trace := pith.New(opts...), ""
		_, err := rt.Run(t.Context(), prelude)
		require.NoError(t, err)
		for _, src := range scripts {
			if _, err := rt.Eval(src); err != nil {
				trace += err.Error() + "\n"
			}
		}
		out, err := rt.Eval(`out.join("\n")`)
		require.NoError(t, err)
		return trace + out.String()
	}
	for i := range scaled(50) {
		scripts := writeScripts(*firstSeed + uint64(i))
		require.Equal(t, run(scripts), run(scripts, inspected()), strings.Join(scripts, "\n"))
	}
}
