package jsoncodec

import (
	"github.com/pith/pith/internal/lib/wtf8"
	"github.com/pith/pith/internal/vm"
)

// A record is where one value came from, for a reviver's third argument. The
// records of its members follow it.
type record struct {
	value      vm.Value
	key        vm.Key
	start, end int32
	after      int32 // the first record that is not inside this one
}

const (
	recordSize = 48
	noRecord   = -1
)

var sourceContext = vm.NewTemplate("source")

// record is value, and leaves a record.
func (p *parser) record(k vm.Key) (v vm.Value, err error) {
	if len(p.records) == cap(p.records) {
		if p.records, err = grow(p.r, p.records, 8, recordSize); err != nil {
			return v, err
		}
	}
	p.peek()
	at, start := len(p.records), p.pos
	p.records = append(p.records, record{})
	v, err = p.value()
	p.records[at] = record{v, k, int32(start), int32(p.pos), int32(len(p.records))}
	return v, err
}

// revive is InternalizeJSONProperty; at is the record of what holder[k] was parsed as.
func (p *parser) revive(reviver vm.Value, holder *vm.Object, k vm.Key, at int32) (vm.Value, error) {
	r := p.r
	if err := r.Enter(); err != nil {
		return vm.Undefined, err
	}
	defer r.Leave()
	defer r.DropRoots(r.RootMark())
	v, err := r.Get(holder, k)
	if err != nil {
		return vm.Undefined, err
	}
	if at != noRecord && !vm.SameValue(v, p.records[at].value) {
		at = noRecord
	}
	if o := v.Object(); o != nil {
		r.AddRoot(o)
		if err := p.reviveMembers(reviver, o, at); err != nil {
			return vm.Undefined, err
		}
	}
	return r.Call(reviver, holder.Value(), r.KeyValue(k), v, p.context(at).Value())
}

// context returns a reviver's third argument, which has the source of an unchanged primitive.
func (p *parser) context(at int32) *vm.Object {
	if at == noRecord || p.records[at].value.IsObject() {
		return p.r.NewObject()
	}
	return sourceContext.New(p.r, copyText(p.r, p.src[p.records[at].start:p.records[at].end]).Value())
}

func (p *parser) reviveMembers(reviver vm.Value, o *vm.Object, at int32) error {
	r := p.r
	next, end := int32(0), int32(0)
	if at != noRecord {
		next, end = at+1, p.records[at].after
	}
	isArray, err := r.IsArray(o.Value())
	if err != nil {
		return err
	}
	if isArray {
		length, err := r.LengthOfArrayLike(o)
		for i := int64(0); i < length && err == nil; i++ {
			element := int32(noRecord)
			if next < end {
				element, next = next, p.records[next].after
			}
			err = p.reviveMember(reviver, o, r.IntKey(i), element)
		}
		return err
	}
	keys, err := r.EnumerableKeys(o)
	if err == nil {
		err = r.RequestScratch(int64(len(keys)) * recordSize)
	}
	if err != nil {
		return err
	}
	members := map[vm.Key]int32{}
	for ; next < end; next = p.records[next].after {
		members[p.records[next].key] = next
	}
	for _, k := range keys {
		member, ok := members[k]
		if !ok {
			member = noRecord
		}
		if err := p.reviveMember(reviver, o, k, member); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) reviveMember(reviver vm.Value, o *vm.Object, k vm.Key, at int32) error {
	v, err := p.revive(reviver, o, k, at)
	switch {
	case err != nil:
	case v.IsUndefined():
		_, err = o.Delete(p.r, k)
	default:
		_, err = o.DefineOwnProperty(p.r, k, vm.DataDescriptor(v, vm.Plain))
	}
	return err
}

// copyText returns the string for WTF-8 text, without keeping text.
func copyText(r *vm.Realm, text string) *vm.String {
	if wtf8.IsASCII(text) {
		return r.CopyASCII([]byte(text))
	}
	return r.NewUTF16(wtf8.Decode(text))
}
