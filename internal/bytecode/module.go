package bytecode

// Module is a compiled module. Its top-level bindings live in one scope of
// Slots variables, which the linker makes and both functions close over.
type Module struct {
	Source *Source
	Slots  int
	// Init makes the hoisted functions and variables. It runs once, at linking.
	Init *Function
	// Body is the module's statements; its Kind is Async if it awaits.
	Body *Function
	// MetaSlot is where the linker stores import.meta, or -1 if it is not used.
	MetaSlot int32

	// Requests is in source order, without duplicates.
	Requests []Request
	Imports  []Import
	// Exports are the module's own bindings, and Reexports those of others.
	Exports   []Export
	Reexports []Reexport
	// Stars are the requests of the "export * from" declarations.
	Stars []int
}

// Request is a module that another one names.
type Request struct {
	Specifier  string
	Attributes map[string]string
	// Offset is where in the source it is first named.
	Offset int32
}

// Import is a binding that the linker fills: with a namespace object, or else
// with a reference to the exporter's variable.
type Import struct {
	Request   int
	Name      string // unless Namespace
	Namespace bool
	Slot      int32
	Offset    int32
}

// Export makes the variable in Slot visible as Name.
type Export struct {
	Name string
	Slot int32
}

// Reexport makes another module's binding, or its namespace, visible as Name.
type Reexport struct {
	Name       string
	Request    int
	ImportName string // unless Namespace
	Namespace  bool
	Offset     int32
}
