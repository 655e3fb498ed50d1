package main

import (
	"os"
	"path/filepath"
	"strings"
)

const historyLength = 1000

// history is the lines typed in this session and earlier ones. Its file has one
// to a line, oldest first. The REPL works without it, so failures are ignored.
type history struct {
	file  string // empty to keep none
	lines []string
}

func historyFile() string {
	if file, ok := os.LookupEnv("PITH_HISTORY"); ok {
		return file
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return ""
	}
	return filepath.Join(home, ".pith_history")
}

func openHistory(file string) *history {
	data, _ := os.ReadFile(file)
	lines := strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' || r == '\r' })
	return &history{file, lines[max(len(lines)-historyLength, 0):]}
}

// record adds a line that is not blank and not the same as the last.
func (h *history) record(line string) {
	if strings.TrimSpace(line) == "" || len(h.lines) > 0 && h.lines[len(h.lines)-1] == line {
		return
	}
	h.lines = append(h.lines, line)
	// Appending lets several sessions share the file.
	if file, err := os.OpenFile(h.file, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600); err == nil {
		_, _ = file.WriteString(line + "\n")
		_ = file.Close()
	}
}
