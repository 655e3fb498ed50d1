// Package vm is the engine's core: values, objects, conversions, budgets and
// the interpreter.
//
// # Values
//
// A [Value] is two words and never allocates for a number. A [String] is ASCII
// bytes or UTF-16 units; a [Key] is an array index or an interned name. Both
// belong to one [Realm], except those made by [StaticKey].
//
// # Objects
//
// An [Object] has a [Shape], which maps names to slots, and indexed elements,
// dense or sparse. Internal slots live in a payload allocated with the object
// ([NewWith], [PayloadOf]). An object whose payload is an [Exotic] answers the
// internal methods itself. The specification's internal methods are methods of
// Object; its abstract operations are methods of Realm.
//
// # Built-ins
//
// An [Intrinsic] is a static table, defined once in an init function and made
// into an object when a realm first touches it; each member gets its slot and
// its value when first used. A built-in function is a [NativeFunc]. Its
// arguments lie on the register stack: it must copy them to keep them.
//
// # Errors
//
// A throw is a returned [*Throw]. Any other error is an abort: script cannot
// catch it and no finally block runs. Code that handles errors (closing an
// iterator, rejecting a promise) tells them apart with [AsThrow] and passes an
// abort straight on. Reading a string of megabytes may end the entry by a panic
// with an [Unwind], as a host function may, so cleaning up belongs in a defer.
//
// # Budgets
//
// A loop whose length script controls calls [Realm.Step]. An allocation whose
// size script controls is preceded by [Realm.RequestAlloc] and made by [Make], which a
// context can end; small ones are counted by [Realm.RecordAlloc]. When the count passes
// the limit a [Census] measures what is reachable, so a payload traces all that
// it holds, and a built-in that gathers data in Go variables declares it with
// [Realm.AddRoot] or [Realm.RequestScratch]. Recursion in Go is bracketed by [Realm.Enter]
// and [Realm.Leave]. What it reads from objects and gets from calls is recorded for
// the census (budget_operands.go).
//
// # Unsafe code
//
// Only value.go, object_layout.go, string_layout.go and run_stack.go use package unsafe.
// Every pointer is held as a pointer, so the collector sees all of them.
package vm
