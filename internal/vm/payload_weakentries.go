package vm

import (
	"slices"
	"weak"
)

// weakEntries is what the weak tables have stored on one key.
type weakEntries struct {
	first weakEntry // most keys are in only one table
	// few has the next, since a Go map is slow to make. Compilers turn each private field into a table.
	few   []weakEntry
	many  map[weak.Pointer[WeakTable]]Value
	swept uint32 // the collection after which the entries were last swept
	seen  Seen
}

type weakEntry struct {
	table weak.Pointer[WeakTable]
	value Value
}

const maxFewWeakEntries = 8

// others counts the entries after the first.
func (e *weakEntries) others() int { return len(e.few) + len(e.many) }

// listed returns table's entry, or nil if it has none or that is in many.
func (e *weakEntries) listed(table weak.Pointer[WeakTable]) *weakEntry {
	if e.first.table == table {
		return &e.first
	}
	for i := range e.few {
		if e.few[i].table == table {
			return &e.few[i]
		}
	}
	return nil
}

func (e *weakEntries) get(table weak.Pointer[WeakTable]) (Value, bool) {
	if entry := e.listed(table); entry != nil {
		return entry.value, true
	}
	v, ok := e.many[table]
	return v, ok
}

func (e *weakEntries) put(table weak.Pointer[WeakTable], value Value) {
	_, inMany := e.many[table]
	switch entry := e.listed(table); {
	case entry != nil:
		entry.value = value
	case inMany:
		e.many[table] = value
	case e.first.table == weak.Pointer[WeakTable]{}:
		e.first = weakEntry{table, value}
	case len(e.few) < maxFewWeakEntries:
		e.few = append(e.few, weakEntry{table, value})
	case e.many == nil:
		e.many = map[weak.Pointer[WeakTable]]Value{table: value}
	default:
		e.many[table] = value
	}
}

func (e *weakEntries) remove(table weak.Pointer[WeakTable]) {
	if e.first.table == table {
		e.first = weakEntry{}
		return
	}
	e.few = slices.DeleteFunc(e.few, func(entry weakEntry) bool { return entry.table == table })
	delete(e.many, table)
}

// each calls f with the entries of living tables.
func (e *weakEntries) each(f func(t *WeakTable, value Value)) {
	visit := func(table weak.Pointer[WeakTable], value Value) {
		if t := table.Value(); t != nil {
			f(t, value)
		}
	}
	visit(e.first.table, e.first.value)
	for _, entry := range e.few {
		visit(entry.table, entry.value)
	}
	for table, value := range e.many {
		visit(table, value)
	}
}

// retain keeps the entries of living tables for which keep is true. It starts
// afresh, since a Go map never shrinks.
func (e *weakEntries) retain(keep func(t *WeakTable, value Value) bool) {
	old := *e
	*e = weakEntries{swept: e.swept, seen: e.seen}
	old.each(func(t *WeakTable, value Value) {
		if keep(t, value) {
			e.put(t.self, value)
		}
	})
}

// sweep drops the entries of collected tables, once for each collection.
func (e *weakEntries) sweep() {
	if n := collections(); n != e.swept {
		e.swept = n
		e.retain(func(*WeakTable, Value) bool { return true })
	}
}

// Trace implements Tracer.
func (e *weakEntries) Trace(c *Census) {
	e.seen = Seen(c.mark)
	c.Add(weakEntriesSize - weakEntrySize)
	e.retain(func(t *WeakTable, value Value) bool {
		if t.seen != e.seen {
			t.parked = append(t.parked, parkedEntry{e, value})
			return false
		}
		c.weakEntry(value)
		return true
	})
}
