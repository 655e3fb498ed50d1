package devtools

import (
	"encoding/binary"
	"reflect"
	"sync"
	"time"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/host/srcmap"
	"github.com/pith/pith/internal/lib/lines"
	"github.com/pith/pith/internal/vm"
)

// Profiler finds where script spends its time. It takes a sample for each millisecond of
// wall time that a runtime is running script or a host function; waiting for a timer or a
// promise does not count. Each entry costs it two readings of the clock, which shows in
// entries shorter than a few microseconds. It has no goroutine, and keeps no runtime alive.
// Any goroutine may use it.
type Profiler struct {
	start time.Time

	mu sync.Mutex
	// samples has a count for each stack, whose key is its lines' numbers as varints.
	samples map[string]*int64
	lines   []line
	numbers map[line]int
	known   map[position]int // saves finding a line again
	key     []byte
}

// function is a function of script, of the engine or of the host, or a task of the engine.
type function struct {
	name, file string
	start      int // its first line
}

type line struct {
	function
	number int
}

// position is an instruction, in a form that does not keep its code alive. The function's
// address may be used again, but not at the same place in the same source.
type position struct {
	source    *lines.Index
	function  uintptr
	start, pc int32
}

// These bound the memory of a profiler that runs for months.
const (
	maxStacks    = 1 << 17
	maxPositions = 1 << 14
	maxName      = 200
)

// NewProfiler returns a Profiler that has no samples.
func NewProfiler() *Profiler { return &Profiler{start: time.Now()} }

// Option makes a runtime give its samples to p. It serves any number of runtimes at once,
// and the copies of their snapshots. An Expr does not take it.
func (p *Profiler) Option() pith.Option {
	return bridge.ConfigOption(func(c *host.Config) { c.Tools = c.Tools.With((*sampler)(p), nil) }).(pith.Option)
}

// sampler keeps its method out of the API.
type sampler Profiler

// Sample implements vm.Profiler.
func (p *sampler) Sample(calls []vm.Call, task string, n int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.samples == nil {
		p.samples, p.numbers, p.known = map[string]*int64{}, map[line]int{}, map[position]int{}
	}
	if task == "" && len(calls) == 0 {
		task = "(no script)"
	}
	key := p.key[:0]
	if task != "" {
		key = binary.AppendUvarint(key, uint64(p.number(line{function: function{name: task}})))
	}
	for _, call := range calls {
		key = binary.AppendUvarint(key, uint64(p.numberOf(call)))
	}
	if p.key = key; p.samples[string(key)] == nil {
		if len(p.samples) >= maxStacks {
			_, innermost := binary.Uvarint(key)
			key = key[:innermost]
		}
		if p.samples[string(key)] == nil {
			p.samples[string(key)] = new(int64)
		}
	}
	*p.samples[string(key)] += n
}

func (p *sampler) number(l line) int {
	n, ok := p.numbers[l]
	if !ok {
		l = l.detached()
		n, p.lines = len(p.lines), append(p.lines, l)
		p.numbers[l] = n
	}
	return n
}

func (p *sampler) numberOf(call vm.Call) int {
	if call.Native != nil {
		return p.number(nativeLine(call.Native))
	}
	fn := call.Function
	at := position{fn.Source.Lines(), reflect.ValueOf(fn).Pointer(), fn.Start, call.PC}
	n, ok := p.known[at]
	if !ok {
		if len(p.known) >= maxPositions {
			clear(p.known)
		}
		n = p.number(scriptLine(call))
		p.known[at] = n
	}
	return n
}

func nativeLine(fn *vm.Object) line {
	if declared, ok := fn.Payload().(vm.HostFunction); ok {
		name, file, start := declared.Declaration()
		return line{function{name, file, start}, start}
	}
	name := fn.Native().Name
	return line{function: function{name: name[:min(len(name), maxName)], file: builtIn}}
}

func scriptLine(call vm.Call) line {
	fn := call.Function
	_, start, _ := srcmap.Find(fn.Source, int(fn.Start))
	_, at, _ := srcmap.Find(fn.Source, call.Offset())
	l := line{function{name: fn.Name[:min(len(fn.Name), maxName)], file: at.File}, int(at.Line) + 1}
	if srcmap.IsTopLevel(fn) {
		l.name = topLevel
	} else if start.File == at.File { // or a bundler has inlined another file's code
		l.start = int(start.Line) + 1
	}
	return l
}
