package devtools_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"net"
	"slices"
	"testing"
	"time"

	"github.com/google/go-dap"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/devtools"
)

type args = map[string]any

// client is a debugger's client. It does not buffer, so it shows up a debugger that waits for it.
type client struct {
	t      *testing.T
	d      *devtools.Debugger
	conn   net.Conn
	reader *bufio.Reader
	seq    int
	unread []dap.Message
	// at is the last stop.
	at dap.StoppedEventBody
}

// attach connects a client to d, which may be nil for a new one, and has configure set its breakpoints.
func attach(t *testing.T, d *devtools.Debugger, configure func(*client)) *client {
	t.Helper()
	return attachWith(t, d, args{"adapterID": "pith"}, "/project", configure)
}

func attachWith(t *testing.T, d *devtools.Debugger, initialize args, root string, configure func(*client)) *client {
	t.Helper()
	if d == nil {
		d = devtools.NewDebugger()
	}
	near, far := net.Pipe()
	require.NoError(t, near.SetDeadline(time.Now().Add(2*time.Minute)))
	t.Cleanup(func() { _ = near.Close() })
	attached := make(chan error, 1)
	go func() { attached <- d.Attach(t.Context(), far) }()
	c := &client{t: t, d: d, conn: near, reader: bufio.NewReader(near)}
	c.ask("initialize", initialize)
	c.ask("attach", args{"root": root})
	if configure != nil {
		configure(c)
	}
	c.ask("configurationDone", nil)
	require.NoError(t, <-attached)
	return c
}

// expect returns the first message that is an M.
func expect[M dap.Message](c *client) M {
	c.t.Helper()
	for i := 0; ; i++ {
		if i == len(c.unread) {
			m, err := dap.ReadProtocolMessage(c.reader)
			require.NoError(c.t, err)
			c.unread = append(c.unread, m)
		}
		if m, ok := c.unread[i].(M); ok {
			c.unread = slices.Delete(c.unread, i, i+1)
			return m
		}
	}
}

func (c *client) try(command string, arguments any) dap.ResponseMessage {
	c.t.Helper()
	c.seq++
	text, err := json.Marshal(args{"seq": c.seq, "type": "request", "command": command, "arguments": arguments})
	require.NoError(c.t, err)
	require.NoError(c.t, dap.WriteBaseMessage(c.conn, text))
	return expect[dap.ResponseMessage](c)
}

func (c *client) ask(command string, arguments any) dap.ResponseMessage {
	c.t.Helper()
	answer := c.try(command, arguments)
	require.True(c.t, answer.GetResponse().Success, "%s: %s", command, answer.GetResponse().Message)
	return answer
}

func (c *client) breakAt(file string, lines ...int) []dap.Breakpoint {
	c.t.Helper()
	return c.ask("setBreakpoints", args{"source": args{"path": "/project/" + file}, "lines": lines}).(*dap.SetBreakpointsResponse).Body.Breakpoints
}

func (c *client) frames() []dap.StackFrame {
	c.t.Helper()
	return c.ask("stackTrace", args{"threadId": c.at.ThreadId}).(*dap.StackTraceResponse).Body.StackFrames
}

// stopped waits for a stop, and returns its reason and place.
func (c *client) stopped() string {
	c.t.Helper()
	c.at = expect[*dap.StoppedEvent](c).Body
	top := c.frames()[0]
	return fmt.Sprintf("%s %s:%d", c.at.Reason, top.Source.Name, top.Line)
}

func (c *client) resume(command string) {
	c.t.Helper()
	c.ask(command, args{"threadId": c.at.ThreadId})
}

// evaluate returns the result in the innermost frame, or "!" and the error.
func (c *client) evaluate(expression string) string {
	c.t.Helper()
	answer := c.try("evaluate", args{"expression": expression, "frameId": c.frames()[0].Id})
	if result, ok := answer.(*dap.EvaluateResponse); ok {
		return result.Body.Result
	}
	return "!" + answer.GetResponse().Message
}

// open returns the variables at a path that starts with the name of a scope of the innermost frame.
func (c *client) open(path ...string) (reference int, variables []dap.Variable) {
	c.t.Helper()
	for _, s := range c.ask("scopes", args{"frameId": c.frames()[0].Id}).(*dap.ScopesResponse).Body.Scopes {
		variables = append(variables, dap.Variable{Name: s.Name, VariablesReference: s.VariablesReference})
	}
	for _, name := range path {
		i := slices.IndexFunc(variables, func(v dap.Variable) bool { return v.Name == name })
		require.GreaterOrEqual(c.t, i, 0, "no %s in %+v", name, variables)
		reference = variables[i].VariablesReference
		variables = c.ask("variables", args{"variablesReference": reference}).(*dap.VariablesResponse).Body.Variables
	}
	return reference, variables
}

func (c *client) values(path ...string) map[string]string {
	c.t.Helper()
	values := map[string]string{}
	_, variables := c.open(path...)
	for _, v := range variables {
		values[v.Name] = v.Value
	}
	return values
}

type ending struct {
	value string
	err   error
}

// start runs script on another goroutine.
func start(run func() (pith.Value, error)) <-chan ending {
	ended := make(chan ending, 1)
	go func() {
		v, err := run()
		ended <- ending{v.String(), err}
	}()
	return ended
}

// run starts src as main.ts, and then its timers.
func (c *client) run(rt *pith.Runtime, src string) <-chan ending {
	c.t.Helper()
	program, err := pith.Compile("main.ts", src)
	require.NoError(c.t, err)
	return start(func() (v pith.Value, err error) {
		if v, err = rt.Run(c.t.Context(), program); err == nil {
			err = rt.Wait(c.t.Context())
		}
		return v, err
	})
}

// trail runs src, repeats a request at each stop, and returns the stops.
func (c *client) trail(src, command string) (stops []string) {
	c.t.Helper()
	rt := pith.New(c.d.Option(), pith.WithTimers())
	ended := c.run(rt, src)
	go func() {
		<-ended
		_, _ = rt.Eval("debugger") // which has no name
	}()
	for {
		stop := c.stopped()
		if c.frames()[0].Source.Path == "" {
			c.resume("continue")
			return stops
		}
		stops = append(stops, stop)
		c.resume(command)
	}
}
