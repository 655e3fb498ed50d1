package vm

import (
	"bytes"
	"math"
)

// MaxByteLength is the size beyond which a buffer is a RangeError, whatever the
// memory limit.
const MaxByteLength = 1 << 40

// BulkChunk is how many bytes a bulk operation handles between two steps. Every
// element size divides it.
const BulkChunk = 1 << 18

// The prototypes of buffers and views. Package builtins defines them.
var (
	ArrayBufferPrototype       = known()
	SharedArrayBufferPrototype = known()
	DataViewPrototype          = known()
)

// ArrayBuffer is the payload of an ArrayBuffer or a SharedArrayBuffer.
type ArrayBuffer struct {
	data      []byte
	object    *Object
	maxLength int64 // if resizable
	resizable bool
	shared    bool
	detached  bool
	host      bool // data belongs to the host
	// payer is set while data is shared with other buffers, until the first write.
	payer *Realm
	// Holds traces the part of a host buffer that script made. It may be nil.
	Holds   Tracer
	aliases *bufferAliases // nil unless b or its original has been cloned
}

// BufferSpec describes a new buffer. The zero value is an empty ArrayBuffer.
type BufferSpec struct {
	Length int64
	// MaxLength counts only if Resizable. It reserves nothing.
	MaxLength int64
	Resizable bool
	Shared    bool
	// Proto may be nil for the built-in prototype.
	Proto *Object
}

// NewArrayBuffer returns a buffer of zeros, having charged for it.
func (r *Realm) NewArrayBuffer(spec BufferSpec) (*ArrayBuffer, error) {
	if spec.Resizable && spec.Length > spec.MaxLength {
		return nil, r.RangeErrorf("the length %d exceeds the buffer's maxByteLength, %d", spec.Length, spec.MaxLength)
	}
	if n := max(spec.Length, spec.MaxLength); n > MaxByteLength {
		return nil, r.RangeErrorf("cannot allocate a buffer of %d bytes", n)
	}
	if err := r.RequestAlloc(spec.Length); err != nil {
		return nil, err
	}
	data, err := Make[byte](r, 0, int(spec.Length))
	if err != nil {
		return nil, err
	}
	return r.newArrayBuffer(spec, data[:spec.Length]), nil
}

func (r *Realm) newArrayBuffer(spec BufferSpec, data []byte) *ArrayBuffer {
	switch {
	case spec.Proto != nil:
	case spec.Shared:
		spec.Proto = r.Intrinsic(&SharedArrayBufferPrototype)
	default:
		spec.Proto = r.Intrinsic(&ArrayBufferPrototype)
	}
	o, b := NewWith[ArrayBuffer](r, spec.Proto)
	*b = ArrayBuffer{data: data, object: o, maxLength: spec.MaxLength, resizable: spec.Resizable, shared: spec.Shared}
	return b
}

// AdoptBytes returns an ArrayBuffer that owns data, for which the caller has charged.
func (r *Realm) AdoptBytes(data []byte) *ArrayBuffer { return r.newArrayBuffer(BufferSpec{}, data) }

// NewHostBuffer returns an ArrayBuffer over the host's memory. Script can
// neither detach nor resize it, and the census does not count data.
func (r *Realm) NewHostBuffer(data []byte) *ArrayBuffer {
	b := r.AdoptBytes(data)
	b.host = true
	return b
}

// CopyToBuffer returns an ArrayBuffer with a copy of data.
func (r *Realm) CopyToBuffer(data []byte) (*ArrayBuffer, error) {
	b, err := r.NewArrayBuffer(BufferSpec{Length: int64(len(data))})
	if err != nil {
		return nil, err
	}
	return b, r.CopyBytes(b.data, data)
}

// ShareBytes returns an ArrayBuffer that behaves as a copy of data, and makes that
// copy only when it must. data, for which the caller has charged, must never change.
func (r *Realm) ShareBytes(data []byte) *ArrayBuffer {
	b := r.AdoptBytes(data)
	if len(data) > 0 {
		b.payer = r
	}
	return b
}

// unshare gives b the copy that ShareBytes put off.
//
//go:noinline
func (b *ArrayBuffer) unshare() {
	b.payer.recordCopy(len(b.data))
	b.data, b.payer = bytes.Clone(b.data), nil
}

// Trace implements Tracer.
func (b *ArrayBuffer) Trace(c *Census) {
	if b.aliases != nil {
		c.Visit(b.aliases)
	}
	if c.Visit(b.Holds); !b.host && b.Original() == b && (b.payer == nil || c.Once(&b.data[0])) {
		c.Add(cap(b.data))
	}
}

// Object returns the object whose payload b is.
func (b *ArrayBuffer) Object() *Object { return b.object }

// Bytes returns b's memory. Any script that runs may resize or detach it.
func (b *ArrayBuffer) Bytes() []byte {
	if b.payer != nil {
		b.unshare()
	}
	return b.data
}

// Spec describes a buffer like b, but with the built-in prototype.
func (b *ArrayBuffer) Spec() BufferSpec {
	return BufferSpec{Length: int64(len(b.data)), MaxLength: b.maxLength, Resizable: b.resizable, Shared: b.shared}
}

// IsShared reports whether b is a SharedArrayBuffer.
func (b *ArrayBuffer) IsShared() bool { return b.shared }

// IsDetached reports whether b's memory has been transferred away.
func (b *ArrayBuffer) IsDetached() bool { return b.detached }

// RequireAttached throws if b is detached.
func (b *ArrayBuffer) RequireAttached(r *Realm) error {
	if b.detached {
		return r.TypeErrorf("the ArrayBuffer is detached")
	}
	return nil
}

// IsHost reports whether b came from [Realm.NewHostBuffer].
func (b *ArrayBuffer) IsHost() bool { return b.host }

// Resize sets b's length to n; new bytes are zero. The caller has checked that
// b may have that length.
func (b *ArrayBuffer) Resize(r *Realm, n int64) error {
	capacity := int64(cap(b.data))
	if n <= capacity && n >= capacity/4 {
		gained := b.data[min(len(b.data), int(n)):n]
		if err := r.InChunks(len(gained), func(from, to int) { clear(gained[from:to]) }); err != nil {
			return err
		}
		b.setData(r, b.data[:n])
		return nil
	}
	// Spare room keeps growth by small steps linear, but must not be what
	// passes the memory limit.
	capacity = max(n, min(int64(len(b.data))*3/2, 2*n, b.maxLength, r.bytesLeft))
	if err := r.RequestAlloc(capacity); err != nil {
		return err
	}
	data, err := Make[byte](r, 0, int(capacity))
	if err == nil {
		err = r.CopyBytes(data[:n], b.data)
	}
	if err == nil {
		b.setData(r, data[:n])
	}
	return err
}

// Transfer detaches b and returns a new ArrayBuffer with its contents, cut or
// padded to length. With keepResizable it is resizable if b was.
func (b *ArrayBuffer) Transfer(r *Realm, length int64, keepResizable bool) (*ArrayBuffer, error) {
	switch {
	case b.detached:
		return nil, r.TypeErrorf("cannot transfer a detached ArrayBuffer")
	case b.shared:
		return nil, r.TypeErrorf("cannot transfer a SharedArrayBuffer")
	case b.host:
		return nil, r.TypeErrorf("cannot transfer an ArrayBuffer that belongs to the host")
	}
	spec := BufferSpec{Length: length}
	if keepResizable {
		spec.Resizable, spec.MaxLength = b.resizable, b.maxLength
	}
	var moved *ArrayBuffer
	if length == int64(len(b.data)) {
		moved = r.newArrayBuffer(spec, b.Bytes())
	} else {
		var err error
		if moved, err = r.NewArrayBuffer(spec); err != nil {
			return nil, err
		}
		if err := r.CopyBytes(moved.data, b.data); err != nil {
			return nil, err
		}
	}
	b.data, b.maxLength, b.detached, b.payer = nil, 0, true, nil
	return moved, nil
}

// InChunks calls work on consecutive ranges that cover n bytes, and counts the
// steps of copying them.
func (r *Realm) InChunks(n int, work func(from, to int)) error {
	for from := 0; from < n; {
		size := min(n-from, BulkChunk)
		work(from, from+size)
		if err := r.Step(size / BytesPerStep); err != nil {
			return err
		}
		from += size
	}
	return nil
}

// CopyBytes is copy, counting steps. dst must not start inside src.
func (r *Realm) CopyBytes(dst, src []byte) error {
	return r.InChunks(min(len(dst), len(src)), func(from, to int) { copy(dst[from:to], src[from:to]) })
}

// TrackLength is the length of a view that reaches to the end of a resizable buffer.
const TrackLength = -1

// View is the part of a buffer that a typed array or a DataView covers.
type View struct {
	buffer *ArrayBuffer
	offset int
	size   int // in bytes; MaxInt if it tracks the buffer's length
	// end is the length that the buffer needs for the view to be in bounds.
	end int
}

func newView(buffer *ArrayBuffer, offset, size int) View {
	if size < 0 {
		return View{buffer, offset, math.MaxInt, offset}
	}
	return View{buffer, offset, size, offset + size}
}

// Trace implements Tracer.
func (v *View) Trace(c *Census) { c.Object(v.buffer.object) }

// Buffer returns the buffer that v views.
func (v *View) Buffer() *ArrayBuffer { return v.buffer }

// Offset returns where v starts in its buffer, even if it is out of bounds.
func (v *View) Offset() int { return v.offset }

// TracksLength reports whether v's length follows its buffer's.
func (v *View) TracksLength() bool { return v.size == math.MaxInt }

// OutOfBounds reports whether v's buffer is detached, or has shrunk too far.
func (v *View) OutOfBounds() bool { return v.end > len(v.buffer.data) || v.buffer.detached }

// RequireInBounds throws if v is out of bounds.
func (v *View) RequireInBounds(r *Realm) error {
	if v.OutOfBounds() && !v.buffer.detached {
		return r.TypeErrorf("the view is out of bounds: its ArrayBuffer has shrunk")
	}
	return v.buffer.RequireAttached(r)
}

// Bytes returns the memory that v covers now, which is none if it is out of
// bounds. Any script that runs may resize or detach it.
func (v *View) Bytes() []byte {
	if v.buffer.payer != nil {
		v.buffer.unshare()
	}
	return v.read()
}

// read is Bytes for reading only.
func (v *View) read() []byte {
	data := v.buffer.data
	if v.end > len(data) {
		return nil
	}
	data = data[v.offset:]
	n := min(len(data), v.size)
	return data[:n:n]
}

// DataView is the payload of a DataView.
type DataView struct{ View }

// NewDataView returns a DataView of size bytes, or of TrackLength. The caller
// has checked the range. proto may be nil for the built-in prototype.
func (r *Realm) NewDataView(buffer *ArrayBuffer, offset, size int, proto *Object) *Object {
	if proto == nil {
		proto = r.Intrinsic(&DataViewPrototype)
	}
	o, d := NewWith[DataView](r, proto)
	d.View = newView(buffer, offset, size)
	return o
}

// BytesOf returns the memory of a buffer, a typed array or a DataView, without
// copying; ok is false for any other value.
func BytesOf(v Value) (data []byte, ok bool) {
	if !v.IsObject() {
		return nil, false
	}
	switch p := v.object().Payload().(type) {
	case *ArrayBuffer:
		return p.Bytes(), true
	case *TypedArray:
		return p.Bytes(), true
	case *DataView:
		return p.Bytes(), true
	}
	return nil, false
}
