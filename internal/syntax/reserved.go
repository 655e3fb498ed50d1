package syntax

// IsReserved reports whether word cannot name a variable in strict code.
func IsReserved(word string) bool {
	k := wordKind(word)
	return k.isReserved() || k.isStrictReserved()
}
