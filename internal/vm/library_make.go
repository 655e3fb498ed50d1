package vm

// This file makes and finds the built-in objects of one realm.

// intrinsics is the built-in objects that a realm has made.
type intrinsics struct {
	made []*Object // nil, and then the core's objects
	// places has each one's index in made, by its id. A realm searches the list
	// until that has cost as much as making this table.
	places   *intrinsicPlaces
	searched int32
	tables   *libraryTable
}

// libraryTable has a realm's objects of one library other than the core.
type libraryTable struct {
	library *Library
	objects []*Object // by Intrinsic.index
	next    *libraryTable
}

func (all *intrinsics) trace(c *Census) {
	c.Add(len(all.made) * 8)
	for _, o := range all.made {
		c.Object(o)
	}
	for t := all.tables; t != nil; t = t.next {
		c.Add(sizeOf(t) + len(t.objects)*8)
		for _, o := range t.objects {
			c.Object(o)
		}
	}
}

func (r *Realm) tableOf(lib *Library) *libraryTable {
	for t := r.tables; t != nil; t = t.next {
		if t.library == lib {
			return t
		}
	}
	r.RecordAlloc(len(lib.definitions) * 8)
	r.tables = &libraryTable{lib, make([]*Object, len(lib.definitions)), r.tables}
	return r.tables
}

type intrinsicPlaces [maxCoreIntrinsics + 1]uint8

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
	return v.n == tagObject && v.object().shape.spec != nil && v.object().shape.spec.of == in
}

// madeIntrinsic returns r's object for in, which is the core's, or nil if there is none yet.
func (all *intrinsics) madeIntrinsic(in *Intrinsic) *Object {
	if all.places != &noPlaces {
		return all.made[all.places[in.id]]
	}
	if all.searched += int32(len(all.made)); all.searched > maxIntrinsicSearch {
		all.places = new(intrinsicPlaces)
		for i, o := range all.made[1:] {
			all.places[o.shape.spec.of.id] = uint8(i + 1)
		}
	}
	for _, o := range all.made[1:] {
		if o.shape.spec.of == in {
			return o
		}
	}
	return nil
}

func (r *Realm) findIntrinsic(in *Intrinsic) *Object {
	if in.library != nil {
		o := &r.tableOf(in.library).objects[in.index]
		if *o == nil {
			*o = r.makeIntrinsic(in)
		}
		return *o
	}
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
	if o := r.copying.intrinsic(in); o != nil {
		return o
	}
	spec := r.Libraries.definition(in)
	spec.once.Do(spec.layOut)
	var proto *Object
	switch {
	case spec.Proto != nil && spec.Proto != &ObjectPrototype:
		proto = r.Intrinsic(spec.Proto)
	case spec.Proto == nil && spec.Call != nil:
		proto = r.Intrinsic(&FunctionPrototype)
	case !spec.NullProto:
		proto = r.plainShape.proto
	}
	o, s := r.allocIntrinsic(spec, proto)
	if proto != nil {
		r.makePrototype(proto)
	}
	r.RecordAlloc(ObjectSize + shapeSize)
	o.shape, s.proto, s.spec, s.dictionary, s.partial = s, proto, spec, true, true
	o.flags &^= flagUnbuilt
	for _, i := range spec.enumerable {
		r.findMember(o, spec.members[i].nameIn(r))
	}
	r.Share(o)
	return o
}

// firstMembers is how many slots a plain built-in object starts with.
const firstMembers = 2

// allocIntrinsic returns a bare object for spec and an empty shape, in one
// allocation if it can.
func (r *Realm) allocIntrinsic(spec *definition, proto *Object) (*Object, *Shape) {
	switch {
	case spec.Make != nil:
		return spec.Make(r, proto), new(Shape)
	case spec.Call != nil:
		x := new(struct {
			native
			shape Shape
		})
		return newNative(&spec.Function, &x.native), &x.shape
	case spec.of == &ObjectPrototype: // every realm has it, and few use a member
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
