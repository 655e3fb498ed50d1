// Library uses the library in stats.go, from a module and from a rule:
//
//	go run ./examples/library
package main

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/pith/pith"
)

const script = `
import { Sample, ratio } from "stats";

class Latencies extends Sample {
  get tail() { return this.quantile(0.9); }
}

const before = new Latencies([120, 80, 100, 400]);
const after = Sample.of(50, 40).add(60);
console.log(summary(before), "tail", before.tail);
console.log([...after], "is", ratio(before, after), "times as fast");
`

// Service is what the rule is about. A *Sample is an instance of the class.
type Service struct {
	Latency *Sample `json:"latency"`
	Target  float64 `json:"target"`
}

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		fmt.Fprintf(os.Stderr, "%+v\n", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, out io.Writer) error {
	program, err := pith.CompileModule("main.js", script)
	if err != nil {
		return err
	}
	rt := pith.New(Enable(), pith.WithConsole(out))
	if _, err := rt.Run(ctx, program); err != nil {
		if stack := rt.AbortStack(); stack != nil { // a limit's error has no position of its own
			return fmt.Errorf("%w at %v", err, stack)
		}
		return err
	}

	rule, err := pith.CompileExpr[Service, bool](`latency?.quantile(0.9) > target`, Enable())
	if err != nil {
		return err
	}
	latency, err := NewSample(nil, []float64{90, 310})
	if err != nil {
		return err
	}
	slow, err := rule.Eval(ctx, Service{latency, 300})
	if err != nil {
		return err
	}
	_, err = fmt.Fprintln(out, rule, "=>", slow)
	return err
}
