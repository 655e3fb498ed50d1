package vm

// parsedBit is the bit of an Object's mark that no census uses. The flags have none to spare.
const parsedBit = 1 << 7

// MarkParsed records that o, an object or an array, was made from JSON.
func (o *Object) MarkParsed() { o.mark |= parsedBit }

// IsParsed reports whether o was made from JSON. Script cannot tell, but to a Go
// type with JSON methods its members are in that form, and not in script's.
func (o *Object) IsParsed() bool { return o.mark&parsedBit != 0 }
