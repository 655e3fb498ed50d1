package vm

import (
	"reflect"
	"unsafe"
)

// LazyMap is a map of which a copy of an image copies only the entries that it asks
// for. Its keys must be [Key]s, or else never change. The zero LazyMap is empty.
type LazyMap[K comparable, V any] struct {
	own     map[K]V
	dormant map[K]*block // the image's; own hides it
	from    *copying
}

// Get returns the value of k, and whether it has one.
func (m *LazyMap[K, V]) Get(k K) (V, bool) {
	v, ok := m.own[k]
	if !ok && m.dormant != nil {
		if b := m.dormant[k]; b != nil {
			v, ok = *(*V)(m.from.wake(b)), true
			m.Set(k, v)
		}
	}
	return v, ok
}

// Set gives k a value.
func (m *LazyMap[K, V]) Set(k K, v V) {
	if m.own == nil {
		m.own = map[K]V{}
	}
	m.own[k] = v
}

// All returns the whole map, which may be nil. The caller may delete from it.
func (m *LazyMap[K, V]) All() map[K]V {
	if m.dormant != nil {
		m.complete()
	}
	return m.own
}

func (m *LazyMap[K, V]) complete() {
	for k := range m.dormant {
		m.Get(k)
	}
	m.dormant, m.from = nil, nil
}

// PrepareCopy implements Copyable.
func (m *LazyMap[K, V]) PrepareCopy(im *Imager) {
	dormant := make(map[K]*block, len(m.own))
	for k, v := range m.own {
		if key, ok := any(&k).(*Key); ok {
			key.name = im.freeze(key.name)
		}
		dormant[k] = im.dataBlock(unsafe.Pointer(&v), reflect.TypeFor[V]())
	}
	if *m = (LazyMap[K, V]{}); len(dormant) == 0 {
		return
	}
	m.dormant = dormant
	im.Share(&m.dormant)
	// Not a finisher, since those of others may use the map.
	im.current.links = append(im.current.links, blockLink{im.offsetOf(unsafe.Pointer(m)), im.queue[realmBlock].block, attachMap[K, V]})
}

func attachMap[K comparable, V any](at, realm unsafe.Pointer) {
	m, c := (*LazyMap[K, V])(at), (*Realm)(realm).copying
	m.from, c.partial = c, append(c.partial, m)
}
