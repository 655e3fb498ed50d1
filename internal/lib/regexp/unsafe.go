package regexp

import "unsafe"

// viewBytes lets one generic machine index both forms of subject without a
// copy. Invariant: nothing in this package writes to a subject.
func viewBytes(s string) []byte { return unsafe.Slice(unsafe.StringData(s), len(s)) }
