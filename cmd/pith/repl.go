package main

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/pith/pith"
)

const replHelp = `Type JavaScript. Input that is not complete goes on over more lines.
  Tab           complete a global or a property
  Up, Down      history
  Ctrl-C        stop the running script and its timers, or drop the input
  Ctrl-D, .exit leave
  _             the last result
`

// interact runs the REPL on the terminal fd.
func (c *command) interact(ctx context.Context, fd int) (err error) {
	state, err := term.MakeRaw(fd)
	if err != nil {
		return err
	}
	defer func() {
		if restoreErr := term.Restore(fd, state); err == nil {
			err = restoreErr
		}
	}()
	e := newEditor(c.stdin, c.stdout, openHistory(historyFile()))
	e.size = func() (width, height int, err error) { return term.GetSize(int(os.Stdout.Fd())) }
	e.printf("\x1b[?2004h") // the terminal brackets a paste, so that a tab in it does not complete
	defer e.printf("\x1b[?2004l")
	return c.repl(ctx, e, wantsColour(c.stdout))
}

// session is a REPL's state.
type session struct {
	*command
	editor *editor
	colour bool

	rt        *pith.Runtime
	log       pith.Value // console.log, whatever script does to it
	last      pith.Value // what _ was set to
	completer *completer
	pending   string // the lines of input that is not complete yet
}

func (c *command) repl(ctx context.Context, e *editor, colour bool) error {
	root, _, err := c.locate(standardInput)
	if err != nil {
		return err
	}
	s := session{command: c, editor: e, colour: colour}
	if s.rt, err = c.newRuntime(root, e, e); err != nil {
		return err
	}
	defer s.rt.Close()
	if s.log, err = s.rt.Eval("console.log"); err != nil {
		return err
	}
	if s.completer, err = newCompleter(s.rt); err != nil {
		return err
	}
	e.candidates = s.completer.candidatesFromAnyGoroutine
	e.printf("pith %s. Type .help for help, Ctrl-D to leave.\n", version())
	for err == nil {
		err = s.turn(ctx)
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// turn reads a line and acts on it. An error ends the session.
func (s *session) turn(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s.editor.expectLine(cancel)

	line, err := s.readLine(ctx)
	switch {
	case errors.Is(err, errInterrupted):
		s.pending = ""
		return nil
	case err != nil:
		return err
	case s.pending == "" && strings.TrimSpace(line) == "":
		return nil
	}
	switch strings.TrimSpace(line) {
	case ".exit":
		return io.EOF
	case ".help":
		s.editor.printf("%s", replHelp)
		return nil
	}
	s.pending += line + "\n"
	in, complete := parseInput(s.pending)
	if !complete {
		return nil
	}
	s.pending = ""
	if err := s.evaluate(ctx, in); err != nil {
		s.report(s.editor, s.colour, err)
	}
	return nil
}

// errLineRead ends a Wait early. Cancelling its context would too, but would drop the timers.
var errLineRead = errors.New("a line was read")

// readLine turns the event loop, so that timers fire, until a line is typed.
func (s *session) readLine(ctx context.Context) (line string, err error) {
	prompt := "> "
	if s.pending != "" {
		prompt = "... "
	}
	_, settle := s.rt.NewPromise()
	read := make(chan struct{})
	go func() {
		line, err = s.editor.readLine(prompt)
		close(read)
		settle(nil, errLineRead)
	}()
	for {
		failure := s.rt.Wait(ctx)
		if failure == nil || ctx.Err() != nil {
			<-read
			return line, err
		}
		if !errors.Is(failure, errLineRead) {
			s.report(s.editor, s.colour, failure)
		}
		select {
		case <-read:
			return line, err
		default:
		}
	}
}

func (s *session) evaluate(ctx context.Context, in input) error {
	ctx, cancel := s.withTimeout(ctx)
	defer cancel()
	run := s.rt.EvalContext
	if in.isModule {
		run = s.evalModule
	}
	result, err := run(ctx, in.source)
	s.completer.declare(in.names)
	if err != nil {
		return err
	}
	if result.Kind() != pith.KindUndefined {
		if err := s.remember(result); err != nil {
			return err
		}
	}
	_, err = s.log.Call(ctx, "%O", result)
	return err
}

// remember makes result the value of _, unless script has a _ of its own.
func (s *session) remember(result pith.Value) error {
	current, _ := s.rt.Global().Get("_")
	if current.Kind() != pith.KindUndefined && !sameValue(current, s.last) {
		return nil
	}
	s.last = result
	return s.rt.Global().Set("_", result)
}

func sameValue(a, b pith.Value) bool {
	return a.StrictEquals(b) || !a.StrictEquals(a) && !b.StrictEquals(b) // NaN
}

// evalModule runs a module, copies its exports to globals and returns the default one.
func (s *session) evalModule(ctx context.Context, src string) (result pith.Value, err error) {
	program, err := pith.CompileModule("<repl>", src)
	if err != nil {
		return result, err
	}
	namespace, err := s.rt.Run(ctx, program)
	if err != nil {
		return result, err
	}
	names, err := namespace.Object().Keys()
	if err != nil {
		return result, err
	}
	for _, name := range names {
		v, err := namespace.Object().Get(name)
		if name == "default" {
			result = v
		} else if err == nil {
			err = s.rt.Set(name, v)
		}
		if err != nil {
			return result, err
		}
	}
	return result, nil
}
