package rules_test

import (
	"context"
	"fmt"
	"net/netip"
	"time"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/rules"
)

func ExampleEnable() {
	type Request struct {
		Addr    netip.Addr    `json:"addr"`
		Path    string        `json:"path"`
		Version string        `json:"version"`
		Latency time.Duration `json:"latency"`
	}
	rule, err := pith.CompileExpr[*Request, bool](`
		inCIDR(addr, "10.0.0.0/8") && glob("/api/*/pay", path) &&
		semver(version).satisfies(">=1.9.0 <2") && latency > duration("1.5s")`, rules.Enable())
	if err != nil {
		panic(err)
	}
	fmt.Println(rule.Eval(context.Background(), &Request{netip.MustParseAddr("10.1.2.3"), "/api/v2/pay", "1.10.0", 2 * time.Second}))
	// Output: true <nil>
}
