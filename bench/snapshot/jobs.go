package main

import (
	"context"
	"os"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/conformance/workload"
)

// A job is a library, and a script that uses it to define handle(n).
type job struct {
	name string
	// library has no Bundle if it is made of ES modules, and no Package for a plugin that needs none.
	library workload.Library
	src     string
}

func bundled(name, src string) job {
	for _, library := range workload.Libraries {
		if library.Name() == name {
			return job{name, library, src}
		}
	}
	panic("there is no workload for " + name)
}

var jobs = []job{
	{"small plugin", workload.Library{}, `
		const rates = {gold: 0.2, silver: 0.1}, tiers = ["basic", "gold", "silver"];
		class Order { constructor(n) { this.total = n * 10; this.tier = tiers[n % 3] } }
		const discount = order => rates[order.tier] ?? 0;
		function handle(n) { const order = new Order(n); return Math.round(order.total * (1 - discount(order))) }`},
	bundled("acorn", `function handle(n) { return library.parse("price * " + n + " > limit", {ecmaVersion: 2022}).body[0].expression.operator }`),
	bundled("handlebars", `
		const page = library.compile("<h1>{{title}}</h1>{{#each items}}<li>{{this}}</li>{{/each}}");
		page({}); // it compiles at its first call
		function handle(n) { return page({title: "Order " + n, items: ["a", "<b>"]}) }`),
	bundled("js-yaml", `function handle(n) { return library.load("id: " + n + "\ntags: [a, b]").tags[1] }`),
	bundled("lodash", `function handle(n) { return JSON.stringify(library.mapValues(library.groupBy([{k: "a", n}, {k: "b", n}, {k: "a", n}], "k"), g => library.sumBy(g, "n"))) }`),
	bundled("marked", `function handle(n) { return library.marked.parse("# Order " + n + "\n\nIt is *ready*.") }`),
	bundled("typescript", `function handle(n) { return library.createSourceFile("a.ts", "let total: number = " + n, 99).statements[0].kind }`),
	{"zod", workload.Library{Package: "zod@4.6.7"}, `
		import * as z from "./index.js";
		const order = z.object({id: z.number().int().positive(), email: z.email(), tags: z.array(z.string().min(1))});
		globalThis.handle = n => order.parse({id: n, email: "a@example.com", tags: ["x"]}).id`},
}

// compile returns a function that loads j, compiled, into a new runtime.
func (j job) compile() func() *pith.Runtime {
	var programs []*pith.Program
	var opts []pith.Option
	compile := pith.Compile
	if j.library.Package != "" {
		must(0, j.library.Install(context.Background()))
		if j.library.Bundle == "" {
			compile, opts = pith.CompileModule, []pith.Option{pith.WithModules(pith.CacheModules(os.DirFS(must(j.library.Folder()))))}
		} else {
			bundle := must(j.library.Scripts())[0]
			programs = append(programs, must(pith.Compile(bundle.Name, bundle.Source)))
		}
	}
	programs = append(programs, must(compile("job.js", j.src)))
	return func() *pith.Runtime {
		rt := pith.New(opts...)
		for _, p := range programs {
			must(rt.Run(context.Background(), p))
		}
		return rt
	}
}
