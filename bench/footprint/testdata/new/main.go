// This prints the nanoseconds that pith.New takes, in the best of many short rounds. The
// collector runs between them, since its timing varies by more than is to be measured.
package main

import (
	"fmt"
	"runtime"
	"time"

	"github.com/pith/pith"
)

var kept *pith.Runtime

func main() {
	const calls = 500
	best := time.Hour
	for range 100 {
		runtime.GC()
		start := time.Now()
		for range calls {
			kept = pith.New()
		}
		best = min(best, time.Since(start))
	}
	fmt.Print(float64(best) / calls)
}
