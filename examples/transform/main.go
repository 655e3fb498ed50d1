// Transform passes each record of a JSON Lines stream through a script function,
// and writes what that returns. Returning undefined drops the record:
//
//	echo '{"id": 9007199254740993, "name": "Ada"}' |
//		go run ./examples/transform 'r => ({...r, name: r.name.toUpperCase()})'
package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"time"
	"unicode/utf8"

	"github.com/pith/pith"
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: transform 'record => result' < in.jsonl > out.jsonl")
		os.Exit(2)
	}
	if err := run(context.Background(), os.Args[1], os.Stdin, os.Stdout); err != nil {
		fmt.Fprintf(os.Stderr, "%+v\n", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, src string, in io.Reader, out io.Writer) error {
	// The timeout holds for each call, and so for each record.
	rt := pith.New(pith.WithTimeout(time.Second), pith.WithMemoryLimit(64<<20))
	transform, err := rt.EvalContext(ctx, src)
	if err != nil {
		return located(rt, err)
	}
	if !transform.IsFunction() {
		return fmt.Errorf("the script gives %v, and not a function such as r => r", transform)
	}

	lines := bufio.NewScanner(in)
	lines.Buffer(nil, 16<<20)
	for n := 1; lines.Scan(); n++ {
		record := bytes.TrimSpace(bytes.TrimPrefix(lines.Bytes(), []byte("\uFEFF")))
		if len(record) == 0 {
			continue
		}
		if !utf8.Valid(record) {
			return fmt.Errorf("line %d: the input is not UTF-8", n)
		}
		if err := apply(ctx, transform, record, out); err != nil {
			return fmt.Errorf("line %d: %w", n, located(rt, err))
		}
	}
	return lines.Err()
}

// located adds to a limit or a timeout the place where it stopped script.
func located(rt *pith.Runtime, err error) error {
	for _, frame := range rt.AbortStack() {
		err = fmt.Errorf("%w\n    at %v", err, frame)
	}
	return err
}

func apply(ctx context.Context, transform pith.Value, record json.RawMessage, out io.Writer) error {
	// A RawMessage arrives parsed, with its keys in order and its 64-bit ids whole.
	result, err := transform.Call(ctx, record)
	if err != nil || result.Kind() == pith.KindUndefined {
		return err
	}
	text, err := result.MarshalJSON()
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, "%s\n", text)
	return err
}
