package main

import (
	"context"

	"github.com/pith/pith"
	"github.com/pith/pith/bench/server"
)

const smallPlugin = "small plugin"

// smallPluginSource has the form of the server suite's scripts.
const smallPluginSource = `
	const rates = {gold: 0.2, silver: 0.1}, tiers = ["basic", "gold", "silver"];
	class Order { constructor(n) { this.total = n * 10; this.tier = tiers[n % 3] } }
	const discount = order => rates[order.tier] ?? 0;
	var job = {run(n) { const order = new Order(n); return Math.round(order.total * (1 - discount(order))) }}`

// loader returns a function that loads the named job, compiled, into a new runtime.
func loader(name string) func() *pith.Runtime {
	src := smallPluginSource
	if name != smallPlugin {
		must(0, server.Install(context.Background()))
		src = must(server.Script(name, false))
	}
	program := must(pith.Compile(name+".js", src))
	return func() *pith.Runtime {
		rt := pith.New()
		must(rt.Run(context.Background(), program))
		return rt
	}
}

// request has the job in rt handle one record.
func request(rt *pith.Runtime) string {
	ctx := context.Background()
	result := must(must(rt.Get("job")).Object().Invoke(ctx, "run", 1))
	if result.Object() != nil {
		result = must(rt.Await(ctx, result))
	}
	return result.String()
}
