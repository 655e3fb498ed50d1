package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// screen stands in for a terminal with a REPL on it.
type screen struct {
	t        *testing.T
	keyboard io.Writer
	mutex    sync.Mutex
	unseen   string
}

func startREPL(t *testing.T, historyFile string, args ...string) *screen {
	var c command
	require.NoError(t, c.parse(args))
	in, keyboard := io.Pipe()
	s := &screen{t: t, keyboard: keyboard}
	done := make(chan error)
	go func() { done <- c.repl(t.Context(), newEditor(in, s, openHistory(historyFile)), false) }()
	t.Cleanup(func() {
		assert.NoError(t, keyboard.Close())
		assert.NoError(t, <-done)
	})
	s.press("", "> ")
	return s
}

func (s *screen) Write(p []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.unseen += strings.ReplaceAll(string(p), "\r", "")
	return len(p), nil
}

// press types keys, and waits until want appears after what has been seen.
func (s *screen) press(keys, want string) {
	s.t.Helper()
	_, err := io.WriteString(s.keyboard, keys)
	require.NoError(s.t, err)
	require.EventuallyWithT(s.t, func(t *assert.CollectT) {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		require.Contains(t, s.unseen, want, "after %q", keys)
		_, s.unseen, _ = strings.Cut(s.unseen, want)
	}, 2*time.Minute, time.Millisecond)
}

// enter types a line and waits for its result.
func (s *screen) enter(line, result string) {
	s.t.Helper()
	s.press(line+"\r", "\n"+result+"\n> ")
}

func TestREPLShowsResults(t *testing.T) {
	s := startREPL(t, "")
	s.enter("let n = 6", "undefined")
	s.enter("n * 7", "42")
	s.enter("_ + 1", "43")
	s.enter("{a: 'x', b: [1n]}", "{ a: 'x', b: [ 1n ] }")
	s.enter("{ let y = 2; y * 2 }", "4")
	s.enter("'text'", "'text'")
	s.press("null.x\r", "TypeError")
	s.press("1 +* 2\r", "SyntaxError")
	s.press("Promise.reject(new Error('lost')), 0\r", "Error: lost")
	s.enter("_ = 'mine'; 5", "5")
	s.enter("_", "'mine'")
	s.press(".help\r", "Ctrl-D")
}

func TestREPLReadsSeveralLines(t *testing.T) {
	s := startREPL(t, "")
	s.press("function f(a,\r", "... ")
	s.press("b) { return `${a}\r", "... ")
	s.enter("${b}` }", "undefined")
	s.enter("f(1, 2)", `'1\n2'`)
	s.press("[1,\r", "... ")
	s.press("2\x03", "^C\n> ")
	s.enter("3", "3")
}

func TestREPLAwaitsAndImports(t *testing.T) {
	files{"lib.js": "export const k = 7"}.enter(t)
	s := startREPL(t, "")
	s.enter("const { a, b: [c = 2] } = await new Promise((r) => setTimeout(r, 1, { a: 1, b: [] })); a + c;", "3")
	s.enter("import { k as seven } from './lib.js'", "undefined")
	s.enter("await (seven + a + c)", "10")
	s.press("await null.x\r", "TypeError")
}

func TestREPLRunsTimersAtThePrompt(t *testing.T) {
	s := startREPL(t, "")
	s.enter("let go = false; const id = setInterval(() => go && (clearInterval(id), console.log(6 * 7)), 1)", "undefined")
	s.enter("1", "1")
	s.press("go = true\r", "42")
}

func TestREPLOutlivesInterruptsAndLimits(t *testing.T) {
	s := startREPL(t, "")
	s.press("let kept = 1; console.log(6 * 7); for (;;);\r", "42\n")
	s.press("\x03", "pith: interrupted\n> ")
	s.press("setTimeout(() => { console.log(6 * 8); for (;;); })\r", "48\n")
	s.press("\x03", "^C\n> ")
	s.enter("kept", "1")

	s = startREPL(t, "", "--max-steps=10000")
	s.enter("for (;;);", "pith: stopped at the step limit (--max-steps)\n    at 1:1")
	s.enter("2", "2")
}

func TestREPLCompletes(t *testing.T) {
	s := startREPL(t, "")
	s.enter("let reads = 0, customer = { address: { city: 'Oslo' }, get lazy() { return reads++, Math } }", "undefined")
	s.enter("cust\t.add\t?.ci\t.toUpp\t()", "'OSLO'")
	s.enter("[...customer.address.ci\t].length + parseF\t('1')", "5")
	s.press("Math.si\t", "sign  sin   sinh\n")
	s.press("\x15customer.lazy.P\t\r", "customer.lazy.P\n")
	s.enter("reads", "1")
}

func TestREPLKeepsHistory(t *testing.T) {
	const up = "\x1b[A"
	file := filepath.Join(t.TempDir(), "history")
	s := startREPL(t, file)
	s.enter("6 * 7", "42")
	s.enter(up, "42")
	s.press("dropped\x03", "^C\n> ")
	startREPL(t, file).enter(up, "42")

	saved, err := os.ReadFile(file)
	require.NoError(t, err)
	assert.Equal(t, "6 * 7\n", string(saved))
}

func TestREPLEditsAsAShellDoes(t *testing.T) {
	s := startREPL(t, "")
	for _, c := range []struct{ keys, result string }{
		{"2\x1b[1~1\x1b[4~3", "123"}, // tmux, screen and the Linux console
		{"2\x1b[7~1\x1b[8~4", "124"}, // rxvt
		{"2\x1bOH1\x1bOF5", "125"},
		{"2\x1b[H1\x1b[F6", "126"},
		{"13\x1bOD2\x1bOC4", "1234"},
		{"192\x02\x02\x1b[3~", "12"},
		{"1 + 22\x1b[1;5D3\x1bb\x1bb4\x1bf5", "737"},
		{"7 junk.more\x17", "7"},
		{"8 junk\x1b\x7f", "8"},
		{"junk 9\x01\x1bd", "9"},
		{"12\x15 3\x19", "312"},
		{"45\x14", "54"},
		{"6\x1b[15~\x1b[[A\x1b[1;2P7", "67"}, // function keys
		{"'e\u0301\x7fx'", "'x'"},
		{"'\uFFFD'.charCodeAt()", "65533"},
		{"'\xff'.length", "1"},
		{"\x1b[200~'a\tb'\x1b[201~", `'a\tb'`},
		{"5\x1b[A\x1b[A\x1b[B\x1b[B5", "55"},
		{"'" + strings.Repeat("x", 6000) + "'.length", "6000"},
	} {
		s.enter(c.keys, c.result)
	}
	for _, unfinished := range []string{"\x1b", "\x1b[", "\x1b[1;", "\x1b[200~", "\xe2"} {
		s.press("dropped"+unfinished+"\x03", "^C\n> ")
		s.enter("Math.PI.toFi\t()", "'3'")
	}
}

func TestPaintingFollowsTheTerminal(t *testing.T) {
	for _, c := range []struct {
		text   string
		cursor int
		want   painting
	}{
		{"abc", 3, painting{"abc", 3}},
		{"abcd", 4, painting{"abcd \r", 4}},
		{"abcdef", 1, painting{"abcdef\r\x1b[1A\x1b[1C", 1}},
		{"abc日x", 4, painting{"abc日x\r\x1b[2C", 6}},
		{"e\u0301x", 2, painting{"e\u0301x\r\x1b[1C", 1}},
		{"aaaabbbbccccd", 13, painting{"ccccd", 5}},
		{"aaaabbbbccccd", 0, painting{"aaaabbbb\r\x1b[1A", 0}},
	} {
		assert.Equal(t, c.want, paint([]rune(c.text), c.cursor, 4, 2), c.text)
	}
}
