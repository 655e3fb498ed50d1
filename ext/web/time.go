package web

import (
	"time"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/bridge"
)

var processStart = time.Now()

var timeFunctions = map[string]any{
	// monotonic returns milliseconds in steps of 0.1, as coarse as a browser makes them.
	"monotonic": func() float64 { return float64(time.Since(processStart)/(100*time.Microsecond)) / 10 },
	// unref keeps Wait from waiting for a timer.
	"unref": func(c *pith.Call, id int64) { bridge.HostOf(c).SetTimerRef(id, false) },
}
