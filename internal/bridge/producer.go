package bridge

import (
	"reflect"
	"runtime"
	"runtime/debug"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// producer runs a Go sequence on a goroutine of its own, in turns with its consumer.
// iter.Pull switches faster, but ends the process if the two ever differ in how
// they are locked to a thread: in a package's init, or under LockOSThread.
//
// While it waits it refers to nothing of the runtime, which can thus be collected.
type producer struct {
	// resume asks for the next values. Closing it makes yield return false.
	resume chan struct{}
	out    chan handover
	// realm is set during a step, and entries is how many it had at the start.
	realm   *vm.Realm
	entries int
	// yieldedFromScript says that the sequence was stopped for that.
	yieldedFromScript bool
}

// handover is what a sequence yields or, without values, how it ended.
type handover struct {
	values   []reflect.Value
	panicked *host.Panic
	exited   bool // by runtime.Goexit
}

func newProducer(sequence reflect.Value) *producer {
	pr := &producer{resume: make(chan struct{}), out: make(chan handover, 1)}
	go pr.run(sequence)
	return pr
}

func (pr *producer) run(sequence reflect.Value) {
	end, wanted := handover{exited: true}, false
	defer func() {
		if p := recover(); p != nil {
			end = handover{panicked: &host.Panic{Value: p, Stack: debug.Stack()}}
		}
		wanted = false // for a yield that outlives its sequence
		pr.out <- end
	}()
	if _, wanted = <-pr.resume; wanted && !sequence.IsNil() {
		yield := sequence.Type().In(0)
		no := []reflect.Value{reflect.Zero(yield.Out(0))}
		yes := []reflect.Value{reflect.ValueOf(true).Convert(yield.Out(0))}
		sequence.Call([]reflect.Value{reflect.MakeFunc(yield, func(values []reflect.Value) []reflect.Value {
			if wanted = wanted && pr.yield(values); wanted {
				return yes
			}
			return no
		})})
	}
	end = handover{}
}

func (pr *producer) yield(values []reflect.Value) bool {
	// The realm has one stack, so a call into it cannot be suspended. Nor can the
	// sequence yield outside its turn, if script has kept the yield.
	if pr.realm == nil || pr.realm.Entries() != pr.entries {
		pr.yieldedFromScript = true
		return false
	}
	if values == nil {
		values = []reflect.Value{}
	}
	pr.out <- handover{values: values}
	_, wanted := <-pr.resume
	return wanted
}

func (pr *producer) next(r *vm.Realm) handover {
	pr.realm, pr.entries = r, r.Entries()
	pr.resume <- struct{}{}
	h := <-pr.out
	pr.realm = nil
	return h
}

// cancel is stop without waiting.
func (pr *producer) cancel() { close(pr.resume) }

// stop returns once the sequence has.
func (pr *producer) stop() handover {
	pr.cancel()
	return <-pr.out
}

// propagate does to this goroutine what ended the sequence's.
func (h handover) propagate() {
	if h.panicked != nil {
		panic(h.panicked.Value)
	}
	if h.exited {
		runtime.Goexit()
	}
}

// report is propagate where no script is waiting.
func (h handover) report(to *host.Host) {
	if h.panicked != nil {
		to.Report(to.Front.Publish(h.panicked))
	}
}
