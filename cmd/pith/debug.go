package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host/debugger"
	"github.com/pith/pith/internal/host/textfile"
	"github.com/pith/pith/internal/syntax"
)

// launcher is the command as a debugger's client sees it.
type launcher struct {
	*command
	file      string
	noDebug   bool
	terminate context.CancelFunc
}

type streams struct {
	io.Reader
	io.Writer
}

func (streams) Close() error { return nil }

// debug runs a file for the client on the standard streams, which gets its output and its errors.
func (c *command) debug(ctx context.Context) error {
	if _, ok := terminalOf(c.stdin); ok {
		return usageErrorf("debug is for an editor to start: it speaks the Debug Adapter Protocol on standard input and output")
	}
	ignoreBrokenPipes() // or a client that goes away would end the script
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	d, l := new(debugger.Debugger), &launcher{command: c, terminate: cancel}
	if len(c.operands) > 0 {
		l.file = c.operands[0]
	}
	session, err := d.Attach(context.WithoutCancel(ctx), streams{c.stdin, c.stdout}, l)
	if err != nil {
		if ctx.Err() != nil { // the client has thought better of it
			return nil
		}
		return err
	}
	if !l.noDebug {
		c.limits = append(c.limits, bridge.ConfigOption(d.Configure).(pith.Option))
	}
	c.stdout, c.stderr = session.Output("stdout", c.stderr), session.Output("stderr", c.stderr)
	if err = c.run(ctx, l.file); ctx.Err() != nil {
		err = nil
	}
	c.process.ExitCode = c.status(err)
	session.Exit(c.process.ExitCode)
	<-session.Closed()
	return nil
}

// Launch implements debugger.Launcher.
func (l *launcher) Launch(arguments json.RawMessage) (string, error) {
	var a struct {
		Program, Root, Cwd string
		NoDebug            bool
	}
	if len(arguments) > 0 {
		if err := json.Unmarshal(arguments, &a); err != nil {
			return "", err
		}
	}
	inCwd := func(name string) string {
		if name == "" || filepath.IsAbs(name) {
			return name
		}
		return filepath.Join(a.Cwd, name)
	}
	c, file := l.command, cmp.Or(inCwd(a.Program), l.file)
	if file == "" || file == standardInput {
		return "", errors.New(`say which file to run, as "program" in the launch request`)
	}
	if _, err := c.readText(file, file, textfile.Decode); err != nil {
		return "", err
	}
	root := cmp.Or(inCwd(a.Root), c.root)
	if _, within := pathWithin(a.Cwd, file); root == "" && within {
		root = a.Cwd
	}
	dir, _, err := locateIn(root, file)
	if err != nil {
		return "", err
	}
	l.file, l.noDebug, c.root = file, a.NoDebug, dir
	return filepath.Abs(dir)
}

// Terminate implements debugger.Launcher.
func (l *launcher) Terminate() { l.terminate() }

// HasFile implements debugger.Launcher.
func (*launcher) HasFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && info.Size() <= syntax.MaxSourceSize
}

// ReadFile implements debugger.Launcher.
func (l *launcher) ReadFile(path string) (string, bool) {
	if !l.HasFile(path) || path == standardInput {
		return "", false
	}
	text, err := l.readText(path, path, textfile.Decode)
	return text, err == nil
}
