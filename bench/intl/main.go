// Intl times ext/intl beside Node.js, which run the same script in turns:
//
//	go run ./intl -node /path/to/node26
package main

import (
	_ "embed"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os/exec"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/intl"
)

//go:embed tasks.js
var tasks string

const rounds = 3

type timing struct {
	Name        string
	Nanoseconds float64
}

func main() {
	node := flag.String("node", "node", "the path of Node.js 26")
	flag.Parse()
	var ours, theirs []timing
	for range rounds {
		output, err := exec.Command(*node, "-p", tasks).Output()
		theirs = keepBest(theirs, output, err)
		v, err := pith.New(intl.Enable()).Eval(tasks)
		ours = keepBest(ours, []byte(v.String()), err)
	}
	fmt.Println("| Task | pith, ns | Node.js, ns | Times as fast |\n| --- | ---: | ---: | ---: |")
	for i, t := range ours {
		fmt.Printf("| %s | %.0f | %.0f | %.1f |\n", t.Name, t.Nanoseconds, theirs[i].Nanoseconds, theirs[i].Nanoseconds/t.Nanoseconds)
	}
}

func keepBest(best []timing, output []byte, err error) (latest []timing) {
	if err == nil {
		err = json.Unmarshal(output, &latest)
	}
	if err != nil {
		log.Fatal(err)
	}
	for i := range best {
		latest[i].Nanoseconds = min(latest[i].Nanoseconds, best[i].Nanoseconds)
	}
	return latest
}
