// Command limits measures how soon a cancelled context is noticed, what setting
// limits costs, and how time grows with size. It prints Markdown tables.
//
//	cd bench && go run ./limits
package main

import (
	"flag"
	"fmt"
	"log"
	"strings"

	"github.com/pith/pith"
)

func main() {
	parts := flag.String("parts", "latency,cost,growth", "what to measure")
	rounds := flag.Int("rounds", 7, "measurements of each script")
	flag.IntVar(&usualSize, "size", usualSize, "the size of the workloads")
	flag.Parse()
	measures := map[string]func(rounds int){"latency": printLatency, "cost": printCost, "growth": printGrowth}
	for part := range strings.SplitSeq(*parts, ",") {
		if measures[part] == nil || *rounds < 1 {
			log.Fatalf("cannot measure %q in %d rounds", part, *rounds)
		}
		measures[part](*rounds)
		fmt.Println()
	}
}

func mustEval(rt *pith.Runtime, src string) {
	if _, err := rt.Eval(src); err != nil {
		log.Fatalf("%.80s: %v", src, err)
	}
}
