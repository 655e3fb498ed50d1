package debugger

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/google/go-dap"

	"github.com/pith/pith/internal/host/srcmap"
	"github.com/pith/pith/internal/vm"
)

const (
	maxFrames = 1000
	// maxQueued is how many requests may wait for one stopped runtime.
	maxQueued = 1024
	// mainThread is always listed, since a client needs a thread to ask for a pause. Runtimes may
	// come and go by thousands, so each has a thread only while it is stopped.
	mainThread = 1
)

// stop is one stay of a runtime at a stop or a throw. But for queue, only its goroutine uses it.
type stop struct {
	*thread
	r      *vm.Realm
	calls  []vm.Call
	offset int       // of the innermost call, or -1 for that of its instruction
	throw  *vm.Throw // nil unless that is the reason
	queue  chan job
	// The client knows frames and containers by handles; calls have those from firstFrame on.
	firstFrame int
	containers map[int]*container
	resumed    bool
}

type job struct {
	*request
	do func() (body any, err error)
}

var errRunning = errors.New("script is not stopped there now")

// stop waits until the client lets script go on, the session ends or an entry is cancelled.
func (t *thread) stop(r *vm.Realm, why dap.StoppedEventBody, offset int, throw *vm.Throw) {
	p := &stop{thread: t, r: r, calls: r.Calls(maxFrames), offset: offset, throw: throw, queue: make(chan job, maxQueued), containers: map[int]*container{}}
	// A library's throw is shown where script called the library.
	p.calls = p.calls[max(slices.IndexFunc(p.calls, isDebugged), 0):]
	ctx, cancel := context.WithCancel(t.s.ctx)
	defer cancel()
	defer whenEnded(r, cancel)()
	t.stepping = nil
	p.register(why)
	for !p.resumed {
		select {
		case j := <-p.queue:
			p.do(j)
		case <-ctx.Done():
			p.unregister(func() { t.s.wire.event("continued", dap.ContinuedEventBody{ThreadId: t.id}) })
		}
	}
	for len(p.queue) > 0 {
		t.s.wire.reply((<-p.queue).request, nil, errRunning)
	}
}

func isDebugged(call vm.Call) bool { return call.Function != nil && call.Function.Source.Debug != nil }

func (p *stop) do(j job) {
	var body any
	err := p.aside(p.r, func() (err error) {
		body, err = j.do()
		return err
	})
	if reply := func() { p.s.wire.reply(j.request, body, err) }; p.resumed {
		p.unregister(reply)
	} else {
		reply()
	}
}

func (p *stop) register(why dap.StoppedEventBody) {
	s := p.s
	s.mu.Lock()
	defer s.mu.Unlock()
	if p.id == 0 || s.stops[p.id] != nil {
		for p.id = mainThread; s.stops[p.id] != nil; {
			p.id++
		}
	}
	s.stops[p.id], p.firstFrame = p, s.lastHandle+1
	for range p.calls {
		s.lastHandle++
		s.owners[s.lastHandle] = p
	}
	if p.id != mainThread {
		s.wire.event("thread", dap.ThreadEventBody{Reason: "started", ThreadId: p.id})
	}
	why.ThreadId = p.id
	s.wire.event("stopped", why)
}

// unregister ends the stop. announce comes before any other runtime can take its thread.
func (p *stop) unregister(announce func()) {
	s := p.s
	s.mu.Lock()
	defer s.mu.Unlock()
	p.resumed = true
	delete(s.stops, p.id)
	maps.DeleteFunc(s.owners, func(_ int, owner *stop) bool { return owner == p })
	if announce(); p.id != mainThread {
		s.wire.event("thread", dap.ThreadEventBody{Reason: "exited", ThreadId: p.id})
	}
}

func (s *Session) threads() []dap.Thread {
	s.mu.Lock()
	defer s.mu.Unlock()
	list := []dap.Thread{{Id: mainThread, Name: "script"}}
	for _, id := range slices.Sorted(maps.Keys(s.stops)) {
		if id != mainThread {
			list = append(list, dap.Thread{Id: id, Name: fmt.Sprint("script ", id)})
		}
	}
	return list
}

// target is the arguments by which a request says which stop it is for.
type target struct{ ThreadID, FrameID, VariablesReference int }

// inStop has the goroutine of a stopped runtime answer q.
func inStop[A any](s *Session, q *request, answer func(*stop, string, A) (any, error)) error {
	return with(q, func(q *request, to target) error {
		return with(q, func(q *request, arguments A) error {
			s.mu.Lock()
			defer s.mu.Unlock()
			p := s.stops[to.ThreadID]
			if handle := cmp.Or(to.VariablesReference, to.FrameID); handle != 0 {
				p = s.owners[handle]
			} else if to.ThreadID == 0 && len(s.stops) > 0 {
				p = s.stops[slices.Min(slices.Collect(maps.Keys(s.stops)))]
			}
			if p == nil {
				return errRunning
			}
			select {
			case p.queue <- job{q, func() (any, error) { return answer(p, q.Command, arguments) }}:
				return nil
			default:
				return errors.New("too many requests are waiting")
			}
		})
	})
}

var directions = map[string]vm.Direction{"stepIn": vm.StepIn, "next": vm.StepOver, "stepOut": vm.StepOut}

func (p *stop) resume(command string, _ struct{}) (any, error) {
	p.resumed = true
	if direction, steps := directions[command]; steps {
		p.stepping = p.r.NewStepping(direction)
		return nil, nil
	}
	return dap.ContinueResponseBody{}, nil
}

func (p *stop) call(frame int) (vm.Call, error) {
	if i := frame - p.firstFrame; i >= 0 && i < len(p.calls) {
		return p.calls[i], nil
	}
	return vm.Call{}, errors.New("there is no such frame")
}

// page returns the part of n items that a client asks for. A count of 0 means all.
func page(n, start, count int) (from, to int) {
	if from = min(max(start, 0), n); count > 0 && count < n-from {
		return from, from + count
	}
	return from, n
}

func (p *stop) stackTrace(_ string, a dap.StackTraceArguments) (any, error) {
	body := dap.StackTraceResponseBody{StackFrames: []dap.StackFrame{}, TotalFrames: len(p.calls)}
	for i, end := page(len(p.calls), a.StartFrame, a.Levels); i < end; i++ {
		call := p.calls[i]
		frame := dap.StackFrame{Id: p.firstFrame + i, Name: nameOf(call)}
		if !isDebugged(call) {
			frame.PresentationHint = "subtle"
		}
		if call.Native == nil {
			offset := call.Offset()
			if i == 0 && p.offset >= 0 {
				offset = p.offset
			}
			frame.Source, frame.Line, frame.Column = p.s.locate(call, offset)
		}
		body.StackFrames = append(body.StackFrames, frame)
	}
	return body, nil
}

func nameOf(call vm.Call) (name string) {
	switch {
	case call.Native != nil:
		name = call.Native.Native().Name
		if declared, ok := call.Native.Payload().(vm.HostFunction); ok {
			name, _, _ = declared.Declaration()
		}
	case srcmap.IsTopLevel(call.Function):
		name = "(top level)"
	default:
		name = call.Function.Name
	}
	if name = cmp.Or(name, "(anonymous)"); call.Kind == vm.FrameAwaiting {
		return "async " + name
	}
	return name
}

func (p *stop) exceptionInfo(string, struct{}) (any, error) {
	if p.throw == nil {
		return nil, errors.New("script has not stopped for an exception")
	}
	body := dap.ExceptionInfoResponseBody{ExceptionId: "exception", Description: summarise(p.r, p.throw), BreakMode: "always"}
	if !p.r.WillCatch() {
		body.BreakMode = "unhandled"
	}
	body.Details = &dap.ExceptionDetails{StackTrace: p.r.FormatStack(body.Description, p.throw.Stack).String()}
	if vm.PayloadOf[vm.ErrorData](p.throw.Value) != nil {
		body.ExceptionId, body.Details.Message, _ = strings.Cut(body.Description, ": ")
		body.Details.TypeName = body.ExceptionId
	}
	return body, nil
}
