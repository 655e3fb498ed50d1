package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"sync/atomic"
	"unicode/utf8"

	"golang.org/x/term"
)

const (
	keyCtrlC = 0x03
	// term.Terminal takes Ctrl-C for the end of input, so it is given this key,
	// which it passes to its callback, and then Enter.
	keyInterrupt = 0x1c
	// typeAhead is how many reads of the keyboard may wait while script runs.
	typeAhead = 1024
)

var errInterrupted = errors.New("interrupted")

// editor reads lines from a terminal in raw mode. What is written to it appears
// above the line being typed.
type editor struct {
	*term.Terminal
	history *history

	// candidates returns the property names of a dotted path, or the globals for an empty one.
	candidates func(path []string) []string
	// size may be nil.
	size  func() (width, height int, err error)
	width int
	// onInterrupt is called at Ctrl-C, whether or not a line is being read.
	onInterrupt atomic.Pointer[context.CancelFunc]

	keys        chan []byte
	unread      []byte
	reading     atomic.Bool
	interrupted bool
}

func newEditor(in io.Reader, out io.Writer, h *history) *editor {
	e := &editor{history: h, keys: make(chan []byte, typeAhead), width: 80}
	e.Terminal = term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{readerFunc(e.readKeys), out}, "")
	e.History, e.AutoCompleteCallback = h, e.handleKey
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
		if bytes.IndexByte(keys, keyCtrlC) >= 0 {
			if cancel := e.onInterrupt.Load(); cancel != nil {
				(*cancel)()
			}
			var standIn []byte
			if e.reading.Load() {
				standIn = []byte{keyInterrupt, '\r'}
			}
			keys = bytes.ReplaceAll(keys, []byte{keyCtrlC}, standIn)
		}
		e.keys <- keys
		if err != nil {
			return
		}
	}
}

func (e *editor) readKeys(p []byte) (int, error) {
	for len(e.unread) == 0 {
		var open bool
		if e.unread, open = <-e.keys; !open {
			return 0, io.EOF
		}
	}
	n := copy(p, e.unread)
	e.unread = e.unread[n:]
	return n, nil
}

// expectLine comes before readLine. From now on Ctrl-C calls cancel and, until
// the line is read, drops it: in that order, so that no line outlives its context.
func (e *editor) expectLine(cancel context.CancelFunc) {
	e.reading.Store(true)
	e.onInterrupt.Store(&cancel)
}

// readLine returns errInterrupted at Ctrl-C, and io.EOF at Ctrl-D.
func (e *editor) readLine(prompt string) (string, error) {
	if e.size != nil {
		if width, height, err := e.size(); err == nil && width > 0 && e.SetSize(width, height) == nil {
			e.width = width
		}
	}
	e.SetPrompt(prompt)
	e.interrupted = false
	defer e.reading.Store(false)
	line, err := e.ReadLine()
	switch {
	case e.interrupted:
		return "", errInterrupted
	case err != nil && !errors.Is(err, term.ErrPasteIndicator):
		e.SetPrompt("")
		e.printf("\n")
		return "", err
	}
	e.history.record(line)
	return line, nil
}

func (e *editor) printf(format string, args ...any) {
	_, _ = fmt.Fprintf(e, format, args...) // a terminal that is gone fails the next read
}

func (e *editor) handleKey(line string, pos int, key rune) (newLine string, newPos int, handled bool) {
	var insert string
	switch key {
	case keyInterrupt:
		e.interrupted = true
		pos, insert = len(line), "^C"
	case '\t':
		insert = e.complete(line[:pos])
	default:
		return "", 0, false
	}
	return line[:pos] + insert + line[pos:], pos + len(insert), true
}

const namePattern = `[\pL_$][\pL\pN_$]*`

var (
	identifier = regexp.MustCompile(`^` + namePattern + `$`)
	// dottedPath is a path of names and the start of one more, such as a.b?.c.
	dottedPath = regexp.MustCompile(`(?:^|[^\pL\pN_$.]|\.\.\.)((?:` + namePattern + `\??\.)*)(` + namePattern + `)?$`)
)

// complete returns what Tab inserts after before. If that is nothing because
// several names fit, it lists them.
func (e *editor) complete(before string) string {
	if strings.TrimSpace(before) == "" {
		return "  "
	}
	match := dottedPath.FindStringSubmatch(before)
	if match == nil {
		return ""
	}
	path, prefix := strings.FieldsFunc(match[1], func(r rune) bool { return r == '.' || r == '?' }), match[2]
	var fitting []string
	for _, name := range e.candidates(path) {
		if strings.HasPrefix(name, prefix) && identifier.MatchString(name) {
			fitting = append(fitting, name)
		}
	}
	if len(fitting) == 0 {
		return ""
	}
	common := fitting[0]
	for _, name := range fitting {
		for !strings.HasPrefix(name, common) {
			_, size := utf8.DecodeLastRuneInString(common)
			common = common[:len(common)-size]
		}
	}
	if common == prefix && len(fitting) > 1 {
		e.printf("%s", columns(fitting, e.width))
	}
	return common[len(prefix):]
}

func columns(names []string, width int) string {
	const most = 200
	shown := names[:min(len(names), most)]
	cell := 0
	for _, name := range shown {
		cell = max(cell, utf8.RuneCountInString(name)+2)
	}
	perLine := max(width/cell, 1)
	var b strings.Builder
	for i, name := range shown {
		if (i+1)%perLine == 0 || i == len(shown)-1 {
			b.WriteString(name + "\n")
		} else {
			fmt.Fprintf(&b, "%-*s", cell, name)
		}
	}
	if len(names) > most {
		fmt.Fprintf(&b, "and %d more\n", len(names)-most)
	}
	return b.String()
}
