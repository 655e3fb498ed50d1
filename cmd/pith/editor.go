package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
)

// typeAhead is how many reads of the keyboard may wait while script runs.
const typeAhead = 1024

var errInterrupted = errors.New("interrupted")

// editor reads lines from a terminal in raw mode. What is written to it appears
// above the line being typed. It is not x/term's, which cuts a line at 4,096
// characters and takes each for one column.
type editor struct {
	history *history
	// candidates returns the property names of a dotted path, or the globals for an empty one.
	candidates func(path []string) []string
	// size may be nil.
	size func() (width, height int, err error)
	// onInterrupt is called at Ctrl-C, whether or not a line is being read.
	onInterrupt atomic.Pointer[context.CancelFunc]
	reading     atomic.Bool

	keys     chan []byte
	unread   []byte
	in       *bufio.Reader
	previous key
	pasting  bool
	age      int    // of the line taken from the history; 0 for a new one
	draft    string // the new line, while an old one is shown

	mutex   sync.Mutex // for the rest
	out     io.Writer
	prompt  string // empty between lines
	line    line
	painted painting
}

func newEditor(in io.Reader, out io.Writer, h *history) *editor {
	e := &editor{history: h, keys: make(chan []byte, typeAhead), out: out}
	e.in = bufio.NewReader(readerFunc(e.readKeys))
	go e.watchKeyboard(in)
	return e
}

type readerFunc func(p []byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// watchKeyboard reads all the time, since in raw mode Ctrl-C is a key and not a signal.
func (e *editor) watchKeyboard(in io.Reader) {
	defer close(e.keys)
	for {
		keys := make([]byte, 1024)
		n, err := in.Read(keys)
		keys = keys[:n]
		if bytes.IndexByte(keys, byte(keyInterrupt)) >= 0 {
			if cancel := e.onInterrupt.Load(); cancel != nil {
				(*cancel)()
			}
			if !e.reading.Load() { // it was for the script, and not for the next line
				keys = bytes.ReplaceAll(keys, []byte{byte(keyInterrupt)}, []byte{byte(keyNone)})
			}
		}
		e.keys <- keys
		if err != nil {
			return
		}
	}
}

// readKeys paints only before it waits, so that a long paste is painted a few times.
func (e *editor) readKeys(p []byte) (int, error) {
	for len(e.unread) == 0 {
		if len(e.keys) == 0 {
			e.printf("")
		}
		var open bool
		if e.unread, open = <-e.keys; !open {
			return 0, io.EOF
		}
	}
	n := copy(p, e.unread)
	e.unread = e.unread[n:]
	return n, nil
}

func (e *editor) dimensions() (width, height int) {
	if e.size != nil {
		if width, height, err := e.size(); err == nil && width > 1 && height > 0 {
			return width, height
		}
	}
	return 80, 24
}

// Write puts p above the line being typed, which it paints anew.
func (e *editor) Write(p []byte) (int, error) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	width, height := e.dimensions()
	codes := e.painted.erasure(width) + strings.ReplaceAll(string(p), "\n", "\r\n")
	e.painted = painting{}
	if prompt := []rune(e.prompt); len(prompt) > 0 {
		e.painted = paint(slices.Concat(prompt, e.line.text), len(prompt)+e.line.cursor, width, height)
	}
	if _, err := io.WriteString(e.out, codes+e.painted.codes); err != nil {
		return 0, err
	}
	return len(p), nil
}

func (e *editor) printf(format string, args ...any) {
	_, _ = fmt.Fprintf(e, format, args...) // a terminal that is gone fails the next read
}

// change is for the goroutine that reads keys, which alone changes the prompt and the line.
func (e *editor) change(edit func()) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	edit()
}

// expectLine comes before readLine. From now on Ctrl-C calls cancel and, until
// the line is read, drops it: in that order, so that no line outlives its context.
func (e *editor) expectLine(cancel context.CancelFunc) {
	e.reading.Store(true)
	e.onInterrupt.Store(&cancel)
}

// readLine returns errInterrupted at Ctrl-C, and io.EOF at Ctrl-D.
func (e *editor) readLine(prompt string) (string, error) {
	defer e.reading.Store(false)
	e.age = 0
	e.change(func() { e.prompt = prompt })
	e.printf("")
	for {
		k, err := readKey(e.in)
		secondHalf := k == '\n' && e.previous == '\r'
		e.previous = k
		switch {
		case err != nil:
			e.finish("")
			return "", err
		case secondHalf:
		case k == '\r' || k == '\n':
			text := e.finish("")
			e.history.record(text)
			return text, nil
		case k == keyInterrupt:
			e.pasting = false
			e.finish("^C")
			return "", errInterrupted
		case k == keyEOF && len(e.line.text) == 0 && !e.pasting:
			e.finish("")
			return "", io.EOF
		default:
			e.press(k)
		}
	}
}

// finish leaves the whole line on the screen, and returns it.
func (e *editor) finish(mark string) string {
	prompt, text := e.prompt, string(e.line.text)
	e.change(func() {
		e.prompt = ""
		e.line.set("")
	})
	e.printf("%s%s%s\n", prompt, strings.Map(shown, text), mark)
	return text
}

func (e *editor) press(k key) {
	switch {
	case k == keyPasteStart || k == keyPasteEnd:
		e.pasting = k == keyPasteStart
	case e.pasting:
		if k > keyNone {
			e.change(func() { e.line.insert(rune(k)) })
		}
	case k == '\t':
		rest := e.complete(string(e.line.text[:e.line.cursor]))
		e.change(func() { e.line.insert([]rune(rest)...) })
	case k == keyUp:
		e.recall(e.age + 1)
	case k == keyDown:
		e.recall(e.age - 1)
	case k == keyClear:
		e.printf("\x1b[H\x1b[2J")
	default:
		e.change(func() { e.line.edit(k) })
	}
}

// recall shows the line that was entered age lines ago, if there is one.
func (e *editor) recall(age int) {
	lines := e.history.lines
	if age < 0 || age > len(lines) {
		return
	}
	if e.age == 0 {
		e.draft = string(e.line.text)
	}
	text := e.draft
	if e.age = age; age > 0 {
		text = lines[len(lines)-age]
	}
	e.change(func() { e.line.set(text) })
}
