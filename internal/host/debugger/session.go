package debugger

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/google/go-dap"
)

// Launcher is a program that runs script for a client, and on the same machine.
type Launcher interface {
	// Launch takes the arguments of the request, and returns the folder that names of sources start from.
	Launch(arguments json.RawMessage) (root string, err error)
	// Terminate stops the script for good.
	Terminate()
	// ReadFile returns the text of a file, if there is one.
	ReadFile(path string) (text string, ok bool)
	HasFile(path string) bool
}

// Session is the stay of one client.
type Session struct {
	d        *Debugger
	wire     *wire
	launcher Launcher // may be nil
	ctx      context.Context
	cancel   context.CancelCauseFunc
	ready    chan struct{}

	// Only the reading goroutine uses these.
	started, configured bool
	lastBreakpoint      int

	settings atomic.Pointer[settings]
	// announcing keeps an event from naming a breakpoint before the answer that does.
	announcing sync.RWMutex
	// pausing is the reason for which the next script that runs is to stop, if there is one.
	pausing atomic.Pointer[string]

	mu         sync.Mutex
	stops      map[int]*stop // by thread
	owners     map[int]*stop // of each frame and each container of variables
	lastHandle int
	texts      []text // by source reference, from 1
	references map[text]int
}

// settings is what the client has asked for. A change makes a new one.
type settings struct {
	root string
	// These are the numbers that the client gives the first line and column.
	firstLine, firstColumn int
	files                  []*file
	// These say which throws stop script.
	caught, uncaught bool
}

func newSession(d *Debugger, conn io.ReadWriteCloser, launcher Launcher) *Session {
	s := &Session{
		d: d, launcher: launcher, ready: make(chan struct{}),
		stops: map[int]*stop{}, owners: map[int]*stop{}, references: map[text]int{},
	}
	s.ctx, s.cancel = context.WithCancelCause(context.Background())
	s.wire = newWire(conn, s.end)
	s.settings.Store(&settings{firstLine: 1, firstColumn: 1})
	return s
}

func (s *Session) change(edit func(*settings)) {
	changed := *s.settings.Load()
	edit(&changed)
	s.settings.Store(&changed)
}

// end lets all script go on.
func (s *Session) end(why error) {
	s.d.forget(s)
	s.cancel(why)
	s.wire.finish()
}

// Closed is closed once the session has ended and its connection is closed.
func (s *Session) Closed() <-chan struct{} { return s.wire.closed }

// Output returns a writer to the client's console, whose category is "stdout" or "stderr".
// It waits for a client that is slow, and writes to fallback once that has gone.
func (s *Session) Output(category string, fallback io.Writer) io.Writer {
	return output{s.wire, category, fallback}
}

type output struct {
	wire     *wire
	category string
	fallback io.Writer
}

func (o output) Write(p []byte) (int, error) {
	o.wire.awaitRoom()
	if !o.wire.event("output", dap.OutputEventBody{Category: o.category, Output: string(p)}) {
		return o.fallback.Write(p)
	}
	return len(p), nil
}

// Exit tells the client that a launched program has ended.
func (s *Session) Exit(status int) {
	s.wire.event("exited", dap.ExitedEventBody{ExitCode: status})
	s.wire.event("terminated", nil)
}

// say writes a line of the debugger's own to the client's console.
func (s *Session) say(line string) {
	s.wire.event("output", dap.OutputEventBody{Category: "console", Output: line + "\n"})
}

func (s *Session) serve() {
	go s.wire.write()
	for s.ctx.Err() == nil {
		q, err := s.wire.read()
		if err != nil {
			s.end(err)
			return
		}
		if err := s.handle(q); err != nil {
			s.wire.reply(q, nil, err)
		}
	}
}

// with decodes the arguments of q for a handler.
func with[A any](q *request, handle func(*request, A) error) error {
	var arguments A
	if len(q.Arguments) > 0 {
		if err := json.Unmarshal(q.Arguments, &arguments); err != nil {
			return fmt.Errorf("bad arguments for %s: %w", q.Command, err)
		}
	}
	return handle(q, arguments)
}

// handle sees to it that q is answered, unless it returns an error.
func (s *Session) handle(q *request) error {
	switch q.Command {
	case "initialize":
		return with(q, s.initialize)
	case "launch", "attach":
		return with(q, s.start)
	case "configurationDone":
		s.wire.reply(q, nil, nil)
		s.advance(&s.configured)
		return nil
	case "setBreakpoints":
		return with(q, s.setBreakpoints)
	case "setExceptionBreakpoints":
		return with(q, s.setExceptionBreakpoints)
	case "threads":
		s.wire.reply(q, dap.ThreadsResponseBody{Threads: s.threads()}, nil)
		return nil
	case "pause":
		return with(q, s.pause)
	case "source":
		return with(q, s.source)
	case "terminate":
		if s.launcher == nil {
			return errors.New("only the host can end its script")
		}
		s.wire.reply(q, nil, nil)
		s.launcher.Terminate()
		return nil
	case "disconnect":
		return with(q, s.disconnect)
	case "continue", "next", "stepIn", "stepOut":
		return inStop(s, q, (*stop).resume)
	case "stackTrace":
		return inStop(s, q, (*stop).stackTrace)
	case "exceptionInfo":
		return inStop(s, q, (*stop).exceptionInfo)
	case "scopes":
		return inStop(s, q, (*stop).scopes)
	case "variables":
		return inStop(s, q, (*stop).variables)
	case "setVariable":
		return inStop(s, q, (*stop).setVariable)
	case "evaluate":
		return inStop(s, q, (*stop).evaluate)
	}
	return fmt.Errorf("the request %.80q is not supported", q.Command)
}

// initializeArguments has pointers, since both are true unless the client says otherwise.
type initializeArguments struct{ LinesStartAt1, ColumnsStartAt1 *bool }

func (s *Session) initialize(q *request, a initializeArguments) error {
	first := func(startsAt1 *bool) int {
		if startsAt1 != nil && !*startsAt1 {
			return 0
		}
		return 1
	}
	s.change(func(c *settings) { c.firstLine, c.firstColumn = first(a.LinesStartAt1), first(a.ColumnsStartAt1) })
	s.wire.reply(q, dap.Capabilities{
		SupportsConfigurationDoneRequest: true, SupportsConditionalBreakpoints: true, SupportsHitConditionalBreakpoints: true,
		SupportsLogPoints: true, SupportsEvaluateForHovers: true, SupportsSetVariable: true, SupportsExceptionInfoRequest: true,
		SupportsDelayedStackTraceLoading: true, SupportsTerminateRequest: s.launcher != nil, SupportTerminateDebuggee: s.launcher != nil,
		ExceptionBreakpointFilters: []dap.ExceptionBreakpointsFilter{
			{Filter: "all", Label: "All exceptions"},
			{Filter: "uncaught", Label: "Uncaught exceptions", Default: true},
		},
	}, nil)
	s.wire.event("initialized", nil)
	return nil
}

type startArguments struct {
	Root        string
	StopOnEntry bool
}

func (s *Session) start(q *request, a startArguments) (err error) {
	if s.started {
		return errors.New("the session has started already")
	}
	if s.launcher != nil {
		if a.Root, err = s.launcher.Launch(q.Arguments); err != nil {
			return err
		}
	}
	s.change(func(c *settings) { c.root = cleanPath(a.Root) })
	if a.StopOnEntry {
		s.pausing.Store(new("entry"))
	}
	s.wire.reply(q, nil, nil)
	s.advance(&s.started)
	return nil
}

// advance notes one of the two requests that make a session ready, which come in either order.
func (s *Session) advance(done *bool) {
	if *done {
		return
	}
	if *done = true; s.started && s.configured {
		s.wire.event("thread", dap.ThreadEventBody{Reason: "started", ThreadId: mainThread}) // or Helix 25.07 cannot go on from the first stop
		s.d.activate(s)
		close(s.ready)
	}
}

func (s *Session) setExceptionBreakpoints(q *request, a dap.SetExceptionBreakpointsArguments) error {
	for _, filter := range a.Filters {
		if filter != "all" && filter != "uncaught" {
			return fmt.Errorf(`there is no filter %.80q; there are "all" and "uncaught"`, filter)
		}
	}
	s.change(func(c *settings) { c.caught, c.uncaught = slices.Contains(a.Filters, "all"), len(a.Filters) > 0 })
	s.wire.reply(q, nil, nil)
	return nil
}

func (s *Session) pause(q *request, a dap.PauseArguments) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.wire.reply(q, nil, nil); s.stops[a.ThreadId] == nil {
		s.pausing.Store(new("pause"))
	}
	return nil
}

type disconnectArguments struct{ TerminateDebuggee *bool }

func (s *Session) disconnect(q *request, a disconnectArguments) error {
	if s.launcher != nil && (a.TerminateDebuggee == nil || *a.TerminateDebuggee) {
		s.launcher.Terminate()
	}
	s.d.forget(s) // so that a client which has its answer can attach again
	s.wire.reply(q, nil, nil)
	s.end(errors.New("pith: the debugger's client has disconnected"))
	return nil
}
