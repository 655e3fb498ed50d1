package web

import "time"

var processStart = time.Now()

var timeFunctions = map[string]any{
	// monotonic returns milliseconds in steps of 0.1, as coarse as a browser makes them.
	"monotonic": func() float64 { return float64(time.Since(processStart)/(100*time.Microsecond)) / 10 },
}
