package node

import (
	"net/http"

	"golang.org/x/net/idna"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// httpFunctions serve js/http.js, js/http-client.js and js/punycode.js.
func httpFunctions() []vm.Member {
	return []vm.Member{
		function("statusText", func(c *call) vm.Value { return c.newText(http.StatusText(c.integer(0, 0, 999))) }),
		// hostFetch() is that of web.Fetch. The global may be a package's, which calls node:http in turn.
		function("hostFetch", func(c *call) vm.Value {
			if h := host.Of(c.r); h.Fetch != nil {
				return must(bridge.ToScript(h, "fetch", h.Fetch))
			}
			return vm.Undefined
		}),
		// punycode(label, encodes)
		function("punycode", func(c *call) vm.Value {
			label, convert := c.name(0), idna.Punycode.ToUnicode
			if c.flag(1) {
				convert = idna.Punycode.ToASCII
			}
			c.step(len(label) * len(label) / 16) // each distinct character is a pass over the label
			text, err := convert(label)
			if err != nil {
				c.throw(&vm.RangeErrorPrototype, "ERR_INVALID_ARG_VALUE", nil, "Invalid input")
			}
			return c.newText(text)
		}),
	}
}
