// Package vm is the engine's core: values, objects, conversions, budgets and
// the interpreter. It knows neither the parser nor the standard library: a
// [Realm] is given a [Compiler], a [ModuleLoader] and a [LibrarySet].
//
// A file's name starts with its topic, and the tour below takes the topics in the
// order in which to read them. Most operations are methods of Realm, because they
// may allocate or throw. Each is in the files of the topic that owns it, and each
// field of Realm names the topics that may change it.
//
// # realm
//
// realm.go has the [Realm], its [Config], and [Local], which is how any package
// keeps state in one. realm_storage.go puts what every realm needs in its own
// allocation.
//
// # value
//
// A [Value] (value.go) is two words and never allocates for a number. A [Key] is an
// array index or an interned name (value_key.go, value_intern.go), and belongs to one
// realm unless [StaticKey] made it. value_convert.go, value_compare.go and
// value_operators.go have the specification's abstract operations on values.
//
// # string
//
// A [String] (string.go) is ASCII bytes or UTF-16 units, or a rope until it is read
// (string_rope.go). A [Builder] makes one within the budgets.
//
// # object
//
// An [Object] (object.go, object_layout.go) has a [Shape], which maps names to slots
// (object_shape.go), and indexed elements (object_elements.go, object_sparse.go).
// The specification's internal methods are methods of Object (object_property.go),
// unless an [Exotic] answers them (object_exotic.go); its abstract operations are
// methods of Realm (object_operations.go). object_cache.go has the inline caches.
//
// # payload
//
// Internal slots are a payload allocated with the object ([NewWith], [PayloadOf]).
// The payload files have those that more than one package needs: buffers,
// collections, dates, regular expressions, iterators, weak references.
//
// # function
//
// function.go has closures and built-ins, function_code.go a realm's copy of compiled
// code, and function_call.go the calls. The arguments of a [NativeFunc] lie on the
// register stack: it must copy them to keep them. A built-in that has state is a
// [Callable] (function_payload.go), never a Go closure.
//
// # run
//
// run_loop.go is the interpreter's fast paths, over the frames of run_stack.go. All
// else goes through the table in run_handlers.go, mostly to the run_op files.
// run_global.go has global variables, and run_eval.go eval and with.
//
// # errors
//
// A throw is a returned [*Throw] (errors.go). Any other error is an abort: script
// cannot catch it and no finally block runs. Code that handles errors (closing an
// iterator, rejecting a promise) tells them apart with [AsThrow] and passes an
// abort straight on. Reading a string of megabytes may end the entry by a panic
// with an [Unwind], as a host function may, so cleaning up belongs in a defer.
// errors_stack.go and errors_async.go record where script was.
//
// # budget
//
// budget.go has entries and their limits. A loop whose length script controls calls
// [Realm.Step]. An allocation whose size script controls is preceded by
// [Realm.RequestAlloc] and made by [Make], which a context can end; small ones are
// counted by [Realm.RecordAlloc]. When the count passes the limit a [Census]
// (budget_census.go) measures what is reachable, so a payload traces all that it
// holds, and a built-in that gathers data in Go variables declares it with
// [Realm.AddRoot] or [Realm.RequestScratch]. Recursion in Go is bracketed by
// [Realm.Enter] and [Realm.Leave]. What it reads from objects and gets from calls is
// recorded for the census (budget_operands.go).
//
// # async
//
// async_jobs.go is the queue of jobs, and async_origin.go ties each to the entry that
// started it. Promises (async_promise.go) resume the coroutines (async_coroutine.go)
// that generators and async functions are.
//
// # module
//
// module.go loads a graph of modules, which module_link.go links and
// module_evaluate.go runs.
//
// # library
//
// An [Intrinsic] names a built-in object. A [Library] (library.go) defines some, and
// adds members to those of others; library_known.go has the ones that the engine
// itself refers to. A realm makes the object when it is first touched
// (library_make.go), and each member when that is first used (library_members.go).
//
// # isolation
//
// A realm that runs rules serves one evaluation after another. isolation.go has the
// three rules that keep those apart, and isolation_hooks.go what a rule asks of its host.
//
// # snapshot
//
// An [Image] (snapshot.go) is a picture of a heap, made of the engine's own structures by
// snapshot_heap.go and of payloads by snapshot_reflect.go. A payload that has more than
// values and plain data is [Copyable]. A realm copies from it as it goes (snapshot_copy.go):
// variables (snapshot_variables.go), members (snapshot_stubs.go) and the entries of a [LazyMap] wait
// until they are used. What most copies come to use (snapshot_learn.go), later ones get at once (snapshot_set.go).
// Copies share the tables of code (snapshot_code.go), and borrow their first caches
// and registers (snapshot_loan.go), so nothing may keep a pointer to either past an entry.
// A discarded copy leaves its working set, reset, to the next (snapshot_reuse.go), with
// the caches that still hold (snapshot_reuse_caches.go).
//
// # tools
//
// [Tools] (tools.go) are a profiler, which budget_sampling.go feeds, and a debugger, for
// which budget_tools.go stops the clock. Both see the stack through tools_calls.go.
//
// # Unsafe code
//
// Only value.go, object_layout.go, string_layout.go, run_stack.go, run_place.go, run_link.go
// and the snapshot files use package unsafe. Every pointer is held as a pointer, so the collector sees all of them,
// though run_link.go and snapshot_clone.go store some without telling it.
package vm
