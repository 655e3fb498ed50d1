package vm

// This file makes and finds the built-in objects of one realm.

// intrinsics is the built-in objects that a realm has made.
type intrinsics struct {
	made []*Object // nil, and then the objects
	// places has each one's index in made, by its id. A realm searches the list
	// until that has cost as much as making this table.
	places   *intrinsicPlaces
	searched int32
}

type intrinsicPlaces [maxIntrinsics + 1]uint8

// noPlaces is never written.
var noPlaces intrinsicPlaces

const maxIntrinsicSearch = 128

// Intrinsic returns r's own object for in.
func (r *Realm) Intrinsic(in *Intrinsic) *Object {
	if o := r.made[r.places[in.id]]; o != nil {
		return o
	}
	return r.findIntrinsic(in)
}

// Is reports whether v is r's object for in, without making that.
func (r *Realm) Is(v Value, in *Intrinsic) bool {
	return v.n == tagObject && v.object().shape.spec == in
}

// madeIntrinsic returns r's object for in, or nil if there is none yet.
func (r *Realm) madeIntrinsic(in *Intrinsic) *Object {
	if r.places != &noPlaces {
		return r.made[r.places[in.id]]
	}
	if r.searched += int32(len(r.made)); r.searched > maxIntrinsicSearch {
		r.places = new(intrinsicPlaces)
		for i, o := range r.made[1:] {
			r.places[o.shape.spec.id] = uint8(i + 1)
		}
	}
	for _, o := range r.made[1:] {
		if o.shape.spec == in {
			return o
		}
	}
	return nil
}

func (r *Realm) findIntrinsic(in *Intrinsic) *Object {
	o := r.madeIntrinsic(in)
	if o == nil {
		if o = r.makeIntrinsic(in); r.places != &noPlaces {
			r.places[in.id] = uint8(len(r.made))
		}
		r.made = append(r.made, o)
	}
	return o
}

func (r *Realm) makeIntrinsic(in *Intrinsic) *Object {
	if in.id == 0 {
		panic("vm: an intrinsic is used but not defined")
	}
	in.once.Do(in.layOut)
	spec := &in.spec
	var proto *Object
	switch {
	case spec.Proto != nil && spec.Proto != &ObjectPrototype:
		proto = r.Intrinsic(spec.Proto)
	case spec.Proto == nil && spec.Call != nil:
		proto = r.Intrinsic(&FunctionPrototype)
	case !spec.NullProto:
		proto = r.plainShape.proto
	}
	o, s := r.allocIntrinsic(in, proto)
	if proto != nil {
		r.makePrototype(proto)
	}
	r.RecordAlloc(ObjectSize + shapeSize)
	o.shape, s.proto, s.spec, s.dictionary, s.partial = s, proto, in, true, true
	o.flags &^= flagUnbuilt
	for _, name := range in.enumerable {
		r.findMember(o, name)
	}
	if r.Isolated {
		o.flags |= flagLocked
	}
	return o
}

// firstMembers is how many slots a plain built-in object starts with.
const firstMembers = 2

// allocIntrinsic returns a bare object for in and an empty shape, in one
// allocation if it can.
func (r *Realm) allocIntrinsic(in *Intrinsic, proto *Object) (*Object, *Shape) {
	switch {
	case in.spec.Make != nil:
		return in.spec.Make(r, proto), new(Shape)
	case in.spec.Call != nil:
		x := new(struct {
			native
			shape Shape
		})
		return newNative(&in.spec.Function, &x.native), &x.shape
	case in == &ObjectPrototype: // every realm has it, and few use a member
		x := new(struct {
			Object
			shape Shape
		})
		return &x.Object, &x.shape
	}
	x := new(struct {
		Object
		shape  Shape
		props  [firstMembers]property
		values [firstMembers]Value
	})
	x.slots, x.slotCap, x.shape.props = &x.values[0], uint8(len(x.values)), x.props[:0]
	return &x.Object, &x.shape
}
