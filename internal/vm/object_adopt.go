package vm

// This file lets a constructor written in Go adopt an object that was made
// before its prototype was known.

// InitPrototype makes proto the prototype of o, which is ordinary and new. Unlike
// [Object.SetPrototypeOf] it keeps o on shared shapes, where it can.
func (r *Realm) InitPrototype(o, proto *Object) bool {
	if o.shape.proto != proto && len(o.shape.props) == 0 && !o.shape.dictionary && o.flags&flagArray == 0 {
		o.shape = r.ShapeFor(proto)
	}
	return r.setPrototype(o, proto)
}

// Reshape gives the exotic object o another shape from [Realm.NewShape], and has e
// answer for it. Its payload stays. It fails if o has a property in its shape, or is a prototype.
func (o *Object) Reshape(shape *Shape, e Exotic) bool {
	if len(o.shape.props) > 0 || o.shape.dictionary {
		return false
	}
	o.shape = shape
	o.setExotic(e)
	return true
}

// Proto returns the prototype of the objects of shape s.
func (s *Shape) Proto() *Object { return s.proto }
