package inspect

import "github.com/pith/pith/internal/vm"

func isNumeric(v vm.Value) bool { return v.IsNumber() || v.IsBigInt() }

func (f *formatter) arrayForm(o *vm.Object, c class) form {
	length := int64(o.ArrayLength())
	form := form{opening: "[", square: true, count: length}
	if c != (class{name: "Array"}) {
		form.opening = c.prefix("Array", size(o.ArrayLength())) + "["
	}
	form.items = func() listing {
		list, next := listing{numeric: true}, int64(0)
		full := func() bool { return len(list.entries) >= maxItems || f.exhausted() }
		holesUpTo := func(i int64) {
			if i > next && !full() {
				list.entries = append(list.entries, f.spend("<"+plural(i-next, "empty item")+">"))
				list.numeric, next = false, i
			}
		}
		f.indices(o, func(i uint32) bool {
			if holesUpTo(int64(i)); full() {
				return false
			}
			d, _ := f.stored(o, vm.IndexKey(i))
			list.entries = append(list.entries, f.content(d))
			list.numeric, next = list.numeric && isNumeric(d.Value), next+1
			return true
		})
		holesUpTo(length)
		list.elide(length - next)
		return list
	}
	return form
}

// listForm is for a list that has no holes.
func (f *formatter) listForm(prefix string, length int, at func(i int) (vm.Value, error)) form {
	return form{opening: prefix + "[", square: true, stored: true, count: int64(length), items: func() listing {
		list := listing{numeric: true}
		for i := 0; i < min(length, maxItems) && !f.exhausted(); i++ {
			v, err := at(i)
			if err != nil {
				list.entries = append(list.entries, f.spend("<unreadable>"))
			} else {
				list.entries = append(list.entries, f.value(v))
			}
			list.numeric = list.numeric && isNumeric(v)
		}
		list.elide(int64(length - len(list.entries)))
		return list
	}}
}

// collectionForm is for the kinds Map and Set.
func (f *formatter) collectionForm(c class, kind string, table *vm.Collection) form {
	return form{opening: c.prefix(kind, size(table.Len())) + "{", count: int64(table.Len()), items: func() (list listing) {
		for key, value := range table.All(f.r) {
			if len(list.entries) == maxItems || f.exhausted() {
				break
			}
			text := f.value(key)
			if kind == "Map" {
				text += " => " + f.value(value)
			}
			list.entries = append(list.entries, text)
		}
		list.elide(int64(table.Len() - len(list.entries)))
		return list
	}}
}

func (f *formatter) hostMapForm(c class, m vm.HostMap, n int) form {
	return form{opening: c.prefix("Map", size(n)) + "{", count: int64(n), stored: true, items: func() (list listing) {
		err := m.EachEntry(func(key, value vm.Value) (bool, error) {
			list.entries = append(list.entries, f.value(key)+" => "+f.value(value))
			return len(list.entries) < maxItems && !f.exhausted(), nil
		})
		if err != nil {
			list.entries = append(list.entries, f.spend("<unreadable>"))
		}
		list.elide(int64(max(n-len(list.entries), 0)))
		return list
	}}
}
