package vm

// HostValue is the payload of an object that stands for a Go value. Reading
// such an object runs no script, though it may fail.
type HostValue interface {
	Exotic
	// TypeName returns the name of the Go type, for showing the value.
	TypeName() string
	// MarshalHost returns the compact JSON of a value that marshals itself, and
	// nil for any other.
	MarshalHost(r *Realm) ([]byte, error)
	// JSONKeys returns the keys that JSON.stringify writes. A BigInt read from
	// a HostValue is written as bare digits.
	JSONKeys(r *Realm, o *Object) ([]Key, error)
	// MarshalMember is MarshalHost for the member k, where that crosses as
	// something other than a HostValue.
	MarshalMember(r *Realm, k Key) ([]byte, error)
}

// HostMap is a HostValue that stands for a Go map and poses as a Map.
type HostMap interface {
	HostValue
	// MapSize returns the number of entries; ok is false if the value is no such map.
	MapSize() (n int, ok bool)
	// EachEntry visits the entries in order, until visit returns false or an error.
	EachEntry(visit func(key, v Value) (more bool, err error)) error
}

// HostList is a HostValue that stands for a slice or an array. It has no holes.
type HostList interface {
	HostValue
	// Len returns the length now; any script or host code that runs may change it.
	Len() int
	// At returns the i'th element, or undefined if there is none.
	At(r *Realm, i int) (Value, error)
	// Mutate hears of each call of an Array method that changes its receiver.
	// Unless done, the generic algorithm is to run.
	Mutate(r *Realm, method string, args Args) (result Value, done bool, err error)
}

// HostTable is a HostValue that may be a table whose keys are data. In a rule, a
// computed key finds only its entries, and nothing that it inherits.
type HostTable interface {
	IsTable() bool
	// Entry returns the entry of a table that k names; ok is false if there is none.
	Entry(k Key) (v Value, ok bool, err error)
	HasEntry(k Key) (bool, error)
}

// keySize is the one name by which a table may inherit what is no object.
var keySize = StaticKey("size")

// tableFor returns base if k can only be the key of one of its entries, or else nil.
func tableFor(base Value, k Key) HostTable {
	if base.IsObject() && !k.IsSymbol() {
		if table, ok := base.object().Payload().(HostTable); ok && table.IsTable() {
			return table
		}
	}
	return nil
}

// HostRecord is a HostValue that Object.assign may fill from parsed JSON.
type HostRecord interface {
	// SetParsed assigns v, which is a member of an object that [Object.IsParsed].
	SetParsed(k Key, v Value) error
}

// HostNames is a HostValue whose names may mean one thing to script and another to JSON.
type HostNames interface {
	// JSONMember returns the member k that JSON.stringify is to write, which may
	// not be what script reads by that name.
	JSONMember(r *Realm, k Key) (Value, error)
	// IsGoMethod reports whether f is a Go method, which is no toJSON whatever its name.
	IsGoMethod(f Value) bool
}

// HostErrors is a [Config.Host] that knows the JSON of the Go errors behind Errors.
type HostErrors interface {
	// ErrorJSON returns what JSON.stringify is to write for err, or undefined.
	ErrorJSON(err error) (Value, error)
}
