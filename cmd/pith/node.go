package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/http"
	"net/url"
	"strings"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/node"
	"github.com/pith/pith/ext/web"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host"
)

// access is what --allow-read and --allow-net grant.
type access struct {
	read  bool
	hosts []url.URL
}

// addHost takes a name or an address, with or without a port.
func (a *access) addHost(text string) error {
	u, err := url.Parse("//" + text)
	if err != nil || u.Host != text || u.Hostname() == "" || strings.ContainsAny(text, "*,") {
		return errors.New("want one host, such as example.com or localhost:8080")
	}
	a.hosts = append(a.hosts, *u)
	return nil
}

func (a *access) allow(request *http.Request) error {
	name, port := request.URL.Hostname(), request.URL.Port()
	if port == "" {
		port = map[string]string{"http": "80", "https": "443"}[request.URL.Scheme]
	}
	for _, allowed := range a.hosts {
		if strings.EqualFold(allowed.Hostname(), name) && (allowed.Port() == "" || allowed.Port() == port) {
			return nil
		}
	}
	return fmt.Errorf("run with --allow-net %s", net.JoinHostPort(name, port))
}

// nodeOptions gives script the APIs of Node.js and the web, with the access that the arguments grant.
func (c *command) nodeOptions(root fs.FS, stderr io.Writer) []pith.Option {
	c.process.Stderr, c.process.AllowRead = stderr, c.access.read
	return []pith.Option{
		web.Fetch(nil, c.access.allow),
		node.Enable(root),
		bridge.ConfigOption(func(config *host.Config) { config.Process = &host.Process{Command: &c.process} }).(pith.Option),
	}
}

// exitCodeOf returns what script gave to process.exit, if err is that.
func exitCodeOf(err error) (code int, ok bool) {
	var exit interface{ ExitCode() int }
	if !errors.As(err, &exit) {
		return 0, false
	}
	return exit.ExitCode(), true
}
