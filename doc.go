// Package pith is a JavaScript engine in pure Go, for programs that evaluate
// scripts and config expressions which their own users wrote.
//
//	rt := pith.New(pith.WithTimeout(time.Second))
//	rt.Set("user", &user)
//	rt.Set("discount", func(tier string) float64 { return rates[tier] })
//	v, err := rt.Eval(`user.total * (1 - discount(user.tier))`)
//
// # Running script
//
// A [Runtime] is one JavaScript world with its own globals. [Runtime.Eval] runs
// source in it; [Compile] makes a [Program] that any number of runtimes can
// [Runtime.Run]. A script reaches no file, network, environment or process,
// and has no console or timers, unless the host hands them over with
// [Runtime.Set] or an [Option].
//
// [Runtime.Import] loads a module, from the files of [WithModules] or the Go
// values of [Runtime.DefineModule]. [WithLibrary] adds globals, classes and
// modules, as the packages under ext do. [Runtime.Snapshot] keeps a loaded
// runtime, of which each request can have a copy.
//
// # Values
//
// Go values cross by reflection. Numbers, strings and bools are primitives, a
// time.Time is a Date, and a func is a function whose trailing error is thrown.
// A map, a slice or a pointer to a struct is a live object: script sees its
// exported fields, by their json tags, and its methods, and what script writes
// reaches the Go side. [ReadOnly] forbids the writes, and [WithMethods] hides
// methods.
//
// Results are of type [Value]. [Value.Decode] and [As] turn one into a Go type
// and refuse what does not fit; [Object] reads and writes properties.
//
// # Config expressions
//
// For a rule or a formula in a config file, use an [Expr] and no Runtime. It is
// checked against Go types when it is loaded, has limits by default, changes
// nothing, and may be evaluated from any number of goroutines. [Diagnose]
// lists a rule's faults, and a [Template] is text with rules in it.
//
// # Entries and limits
//
// An entry is any call from Go that can run script: Eval, Run, [Value.Call], a
// script function decoded into a Go func, and also [Value.Export] or
// [Object.Get] meeting a getter. The limits set by [WithTimeout],
// [WithStepLimit], [WithMemoryLimit] and [WithCallDepth] hold for every entry.
// An entry made from a host function, or within [Runtime.Do], is nested: it
// shares the outer one's budget and obeys both contexts. Promise jobs run
// before the outermost entry returns.
//
// The methods that take no context and run script only if they meet some, such
// as Export and Get, stop after 10 million steps where the runtime has neither
// a step limit nor a timeout and they are not nested.
//
// # Errors
//
// Source that does not parse gives a [*SyntaxError], and a throw that script
// does not catch an [*Exception]. An entry is aborted when it passes a limit,
// its context ends or Go code panics in it ([*PanicError]). Script cannot catch
// an abort and no finally block runs; it stays in force until the outermost
// entry returns, and drops pending promise jobs and timers. After any error the
// Runtime is usable.
//
// # Asynchronous script
//
// A Runtime has no goroutine of its own. Timers fire, and the results of
// [Async] functions arrive, while the host is in [Runtime.Await] or
// [Runtime.Wait].
//
// # Goroutines
//
// A Runtime and its objects belong to one goroutine at a time. An entry from a
// second goroutine while script is running gets [ErrBusy]. Programs, options
// and primitive Values may be shared freely. [Runtime.Post], [Runtime.Close]
// and the settle function of [Runtime.NewPromise] are safe from any goroutine.
package pith
