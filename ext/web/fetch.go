package web

import (
	"net/http"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host"
)

// Fetch is [Enable] and the global fetch, which reaches the network only through client;
// nil means [http.DefaultClient].
//
// allow is asked before each request and each redirect, on a goroutine of its own, and
// an error refuses it. A nil allow allows nothing. It may add headers, which script
// does not see and a redirect does not inherit. It sees names and not the addresses
// behind them: to keep script from private ones, check in the client's dialer too.
//
// A copy of a snapshot can be given a Fetch of its own, which also rules a fetch that script has kept.
func Fetch(client *http.Client, allow func(*http.Request) error) pith.Option {
	if client == nil {
		client = http.DefaultClient
	}
	n := &network{client, allow}
	grant := bridge.ConfigOption(func(c *host.Config) { c.Fetch = n.fetch })
	// A global, since a library for each call of Fetch would cost far more.
	return bridge.JoinOptions(Enable(), grant, pith.WithGlobals(map[string]any{"fetch": fetch})).(pith.Option)
}

// fetch looks for the network at each call, since script may have kept the function from before a snapshot.
func fetch(c *pith.Call) (pith.Value, error) {
	granted, ok := bridge.HostOf(c).Fetch.(func(*pith.Call) (pith.Value, error))
	if !ok {
		return pith.Value{}, pith.TypeErrorf("the host allows no requests")
	}
	return granted(c)
}

// network is the authority that a host grants.
type network struct {
	client *http.Client
	allow  func(*http.Request) error
}

func (n *network) fetch(c *pith.Call) (pith.Value, error) {
	t, err := newTransfer(c, n)
	if err != nil {
		return pith.Value{}, err
	}
	instance, class, err := instanceAndClass(c.Runtime(), t)
	if err != nil {
		t.release()
		return pith.Value{}, err
	}
	return class.Invoke(c.Context(), "fetch", instance, c.Len(), c.Arg(0), c.Arg(1))
}

// instanceAndClass returns x as script sees it, and its constructor, whose statics are
// how Go code reaches the library's private modules.
func instanceAndClass(rt *pith.Runtime, x any) (instance pith.Value, class *pith.Object, err error) {
	if instance, err = rt.ValueOf(x); err != nil {
		return instance, nil, err
	}
	constructor, err := instance.Object().Get("constructor")
	return instance, constructor.Object(), err
}
