package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/pith/pith"
	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/host/diagnostic"
	"github.com/pith/pith/internal/host/textfile"
	"github.com/pith/pith/parser"
)

// longestLine bounds what one record may take.
const longestLine = 256 << 20

// evalLines prints the result for each record or, with --filter, the records that pass.
func (c *command) evalLines(ctx context.Context, src string) error {
	c.limits = append(c.limits, pith.WithTimeout(c.timeout))
	if c.filter {
		return eachRecord(ctx, c, src, func(line []byte, passes bool) []byte {
			if !passes {
				return nil
			}
			return line
		})
	}
	return eachRecord(ctx, c, src, func(_ []byte, result json.RawMessage) []byte {
		if len(result) == 0 {
			return []byte("null") // undefined
		}
		return result
	})
}

// eachRecord prints what answer gives, unless that is nil. It goes on after a record that fails.
func eachRecord[R any](ctx context.Context, c *command, src string, answer func(line []byte, result R) []byte) (failure error) {
	rule, err := compileRule[R](c, src)
	if err != nil {
		return err
	}
	file, input := cmp.Or(c.env, standardInput), c.stdin
	if file != standardInput {
		opened, err := os.Open(file)
		if err != nil {
			return usageErrorf("cannot read %s: %w", file, withoutPath(err))
		}
		defer func() { _ = opened.Close() }() // it was only read
		input = opened
	}
	out := bufio.NewWriterSize(c.stdout, 64<<10)
	lines := bufio.NewScanner(withoutMark(flushing{input, out}))
	lines.Buffer(make([]byte, 64<<10), longestLine)
	names, env, number := namesIn(src), map[string]any{}, 0
	for lines.Scan() {
		number++
		line := bytes.TrimPrefix(lines.Bytes(), []byte("\uFEFF")) // also where files were joined
		if len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		var result R
		if err = readRecord(line, names, env); err == nil {
			result, err = rule.Eval(ctx, env)
		}
		if err != nil {
			text, _ := c.describe(err)
			text, _, _ = strings.Cut(strings.TrimPrefix(text, "pith: "), "\n")
			if _, thrown := errors.AsType[*pith.Exception](err); thrown {
				text = "in the expression at " + text
			}
			_ = out.Flush() // an error stays, and ends the next read
			_, _ = fmt.Fprintln(c.stderr, diagnostic.Headline(fmt.Sprintf("%s:%d", displayName(file), number), text))
			if failure = errReported; ctx.Err() != nil {
				break
			}
		} else if text := answer(line, result); text != nil {
			_, _ = out.Write(text) // likewise
			_ = out.WriteByte('\n')
		}
	}
	if err := out.Flush(); err != nil {
		return err
	} else if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("%s:%d: the line is longer than 256 MiB", displayName(file), number+1)
	} else if lines.Err() != nil {
		return usageErrorf("cannot read %s: %w", displayName(file), withoutPath(lines.Err()))
	}
	return failure
}

// flushing writes what has gathered before it waits for more, as a pipe from tail -f needs.
type flushing struct {
	io.Reader
	out *bufio.Writer
}

func (f flushing) Read(p []byte) (int, error) {
	if err := f.out.Flush(); err != nil {
		return 0, err
	}
	return f.Reader.Read(p)
}

// withoutMark decodes UTF-16 that has a byte order mark, and leaves all else as it is.
func withoutMark(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	if mark, _ := buffered.Peek(2); string(mark) == "\xff\xfe" || string(mark) == "\xfe\xff" {
		return transform.NewReader(buffered, unicode.BOMOverride(transform.Nop))
	}
	return buffered
}

// namesIn returns every name in src, and so every key that it can read of a record.
func namesIn(src string) map[string]string {
	names := map[string]string{}
	tree, _ := parser.ParseExpr("", src) // it has been compiled
	ast.Inspect(tree, func(node ast.Node) bool {
		if id, ok := node.(*ast.Identifier); ok {
			names[id.Name] = id.Name
		}
		return true
	})
	return names
}

// readRecord makes env those entries of the object in line that have one of the names.
func readRecord(line []byte, names map[string]string, env map[string]any) error {
	if bytes.HasPrefix(line, []byte("\x1f\x8b")) {
		return errors.New("the file is compressed; pipe it through gunzip")
	}
	if !utf8.Valid(line) {
		return errors.New("the line is not UTF-8; save the file as UTF-8")
	}
	if !json.Valid(line) {
		if bytes.Contains(line, []byte("}\r{")) {
			return errors.New("the lines end in CR alone; save the file with LF or CRLF")
		}
		if fault := textfile.CheckJSON("", string(line)); fault != nil {
			return fmt.Errorf("at column %d: %s; --lines needs one whole object on each line", fault.Column, fault.Message)
		}
		return errors.New("invalid JSON")
	}
	rest, isObject := bytes.CutPrefix(bytes.TrimSpace(line), []byte("{"))
	if !isObject {
		return errors.New(`--lines needs a JSON object on each line, such as {"total": 120}`)
	}
	clear(env)
	for {
		var key, value []byte
		if key, rest = cutJSON(rest); len(key) == 0 {
			return nil
		}
		value, rest = cutJSON(rest)
		name, wanted := names[string(key[1:len(key)-1])]
		if bytes.IndexByte(key, '\\') >= 0 {
			name, wanted = names[decodeJSON(key, 0).(string)]
		}
		if wanted {
			env[name] = decodeJSON(value, 0)
		}
	}
}

// cutJSON returns the next key or value within a valid object or list, and what follows its separator.
func cutJSON(text []byte) (first, rest []byte) {
	depth := 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '"':
			for i++; text[i] != '"'; i++ {
				if text[i] == '\\' {
					i++
				}
			}
		case '{', '[':
			depth++
		case '}', ']':
			if depth--; depth < 0 {
				return bytes.TrimSpace(text[:i]), nil
			}
		case ':', ',':
			if depth == 0 {
				return bytes.TrimSpace(text[:i]), text[i+1:]
			}
		}
	}
	return nil, nil
}

// decodeJSON decodes valid text as readEnv does. A Decoder for each value would take most of the time.
func decodeJSON(text []byte, depth int) any {
	const deepest = 4 // since each level scans the text again
	switch text[0] {
	case 't', 'f':
		return text[0] == 't'
	case 'n':
		return nil
	case '"':
		if bytes.IndexByte(text, '\\') < 0 {
			return string(text[1 : len(text)-1])
		}
	case '{':
		if depth < deepest {
			object := map[string]any{}
			for key, rest := cutJSON(text[1:]); len(key) > 0; key, rest = cutJSON(rest) {
				var value []byte
				value, rest = cutJSON(rest)
				object[decodeJSON(key, 0).(string)] = decodeJSON(value, depth+1)
			}
			return object
		}
	case '[':
		if depth < deepest {
			list := []any{}
			for value, rest := cutJSON(text[1:]); len(value) > 0; value, rest = cutJSON(rest) {
				list = append(list, decodeJSON(value, depth+1))
			}
			return list
		}
	default:
		return dropZeroFractions(json.Number(text))
	}
	var v any
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	_ = decoder.Decode(&v) // it is valid
	return dropZeroFractions(v)
}
