// Pith runs JavaScript as the pith library does, so that a rule or a script can
// be tried before it is deployed.
//
//	pith eval [--env data.json] [--schema schema.json] [--strict] [--explain] EXPR
//	pith run [--cpuprofile FILE] FILE
//	pith debug [FILE]
//	pith eval --lines [--filter] EXPR
//	pith check [--rules PATH] FILE...
//	pith
//
// With no command it is a REPL, or runs its input if that is piped. The exit
// status is 0, 1 for an error in a script, or 2 for wrong usage. Run pith --help
// for the options.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"

	"golang.org/x/term"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/host"
)

const (
	exitOK = iota
	exitFailure
	exitUsage
)

// command is one invocation: its streams and what its arguments ask for.
type command struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	options
	// rt is nil until a script needs it.
	rt *pith.Runtime
	// process is what script's process object reads and sets.
	process host.Command
}

func main() {
	c := command{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}
	os.Exit(c.main(context.Background(), os.Args[1:]))
}

func (c *command) main(ctx context.Context, args []string) (status int) {
	err := c.parse(args)
	if err == nil {
		err = c.dispatch(ctx)
	}
	return c.status(err)
}

// status reports err, if it is a failure, and returns the exit status.
func (c *command) status(err error) int {
	if err == nil {
		return c.process.ExitCode
	}
	if code, ok := exitCodeOf(err); ok {
		return code
	}
	return c.report(c.stderr, wantsColour(c.stderr), err)
}

func (c *command) dispatch(ctx context.Context) error {
	switch {
	case c.help:
		_, err := io.WriteString(c.stdout, usage)
		return err
	case c.version:
		_, err := fmt.Fprintf(c.stdout, "pith %s (%s, %s/%s)\n", version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
		return err
	case c.lines:
		return c.evalLines(ctx, c.operands[0])
	case c.checksRules():
		return c.checkRules(c.operands)
	case c.verb == "eval":
		return c.eval(ctx, c.operands[0])
	case c.cpuProfile != "":
		return c.profile(ctx, c.operands[0])
	case c.verb == "debug":
		return c.debug(ctx)
	case c.verb == "run":
		return c.run(ctx, c.operands[0])
	case c.verb == "check":
		return c.check(c.operands)
	}
	if fd, ok := terminalOf(c.stdin); ok {
		return c.interact(ctx, fd)
	}
	return c.run(ctx, standardInput)
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// terminalOf returns the descriptor of a stream that is a terminal.
func terminalOf(stream any) (fd int, ok bool) {
	file, ok := stream.(*os.File)
	if !ok {
		return 0, false
	}
	return int(file.Fd()), term.IsTerminal(int(file.Fd()))
}

func wantsColour(w io.Writer) bool {
	_, ok := terminalOf(w)
	return ok && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
}
