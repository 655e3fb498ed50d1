package console

import (
	"iter"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pith/pith/internal/vm"
)

// cellSize is about what a cell takes besides its text.
const cellSize = 64

// column is one column of a table. Its cells are by row number.
type column struct {
	heading string
	cells   map[int]string
	width   int
}

func newColumn(heading string) *column {
	return &column{heading, map[int]string{}, utf8.RuneCountInString(heading)}
}

// grid is a table being filled.
type grid struct {
	*message
	index, values *column
	columns       []*column
	byKey         map[vm.Key]*column
	chosen        bool // the caller named the columns
	// unreserved counts small cells, which RequestScratch would not keep one by one.
	unreserved int64
}

// table shows an object's properties as rows, and theirs as columns. A Map or a Set
// has a row for each entry.
func table(m *message, args vm.Args) error {
	data := args.At(0).Object()
	if data == nil || data.IsCallable() {
		return log(m, args)
	}
	g := grid{message: m, index: newColumn("(index)"), values: newColumn("Values"), byKey: map[vm.Key]*column{}}
	if entries, keyed := g.entriesOf(data); entries != nil {
		return g.collection(entries, keyed)
	}
	if args.At(1).IsObject() {
		g.chosen = true
		err := m.r.Iterate(args[1], func(name vm.Value) error {
			k, err := m.r.ToKey(name)
			if err != nil {
				return err
			}
			g.column(k)
			return g.err
		})
		if err != nil {
			return err
		}
	}
	if err := g.each(data, g.addRow); err != nil {
		return err
	}
	if len(g.index.cells) == 0 {
		return log(m, args[:1])
	}
	g.draw()
	return m.send()
}

// entryWalk visits entries until visit wants no more.
type entryWalk = func(visit func(key, v vm.Value) (more bool, err error)) error

// collectionIterator is the payload of an iterator over a Map or a Set.
type collectionIterator interface {
	// Preview returns what is left, without advancing: as keys and values if the
	// iterator gives a Map's entries, and otherwise as keys alone.
	Preview(r *vm.Realm) (entries iter.Seq2[vm.Value, vm.Value], keyed bool)
}

// entriesOf returns nil unless o is a Map, a Set or an iterator over one.
func (g *grid) entriesOf(o *vm.Object) (walk entryWalk, keyed bool) {
	var entries iter.Seq2[vm.Value, vm.Value]
	switch data := o.Payload().(type) {
	case *vm.MapData:
		entries, keyed = data.All(g.r), true
	case *vm.SetData:
		entries = data.All(g.r)
	case collectionIterator:
		entries, keyed = data.Preview(g.r)
	case vm.HostMap:
		if _, ok := data.MapSize(); ok {
			return data.EachEntry, true
		}
	}
	if entries == nil {
		return nil, false
	}
	return func(visit func(key, v vm.Value) (bool, error)) error {
		for key, v := range entries {
			if more, err := visit(key, v); !more || err != nil {
				return err
			}
		}
		return nil
	}, keyed
}

func (g *grid) collection(walk entryWalk, keyed bool) error {
	g.index, g.columns = newColumn("(iteration index)"), []*column{newColumn("Values")}
	if keyed {
		g.columns = []*column{newColumn("Key"), g.columns[0]}
	}
	err := walk(func(key, v vm.Value) (bool, error) {
		row := len(g.index.cells)
		g.put(g.index, row, strconv.Itoa(row))
		for i, cell := range []vm.Value{key, v}[:len(g.columns)] {
			g.put(g.columns[i], row, g.show(cell, 0))
		}
		return true, g.err
	})
	if err != nil {
		return err
	}
	g.draw()
	return g.send()
}

// each calls visit with o's enumerable properties, until the message fails.
func (g *grid) each(o *vm.Object, visit func(k vm.Key, v vm.Value) error) error {
	keys, err := g.r.EnumerableKeys(o)
	if err != nil {
		return err
	}
	g.hold(16 * len(keys))
	for _, k := range keys {
		v, err := g.r.Get(o, k)
		if err == nil {
			err = visit(k, v)
		}
		if err != nil {
			return err
		}
		if g.err != nil {
			break
		}
	}
	return g.err
}

func (g *grid) hold(bytes int) {
	if g.unreserved += int64(bytes); g.unreserved >= 4096 {
		g.reserve(g.unreserved)
		g.unreserved = 0
	}
}

func (g *grid) column(k vm.Key) *column {
	if g.byKey[k] == nil {
		g.byKey[k] = newColumn(k.String())
		g.columns = append(g.columns, g.byKey[k])
		g.hold(4*cellSize + len(g.byKey[k].heading))
	}
	return g.byKey[k]
}

func (g *grid) put(c *column, row int, text string) {
	if strings.Contains(text, "\n") {
		text = strings.Join(strings.Fields(text), " ")
	}
	g.hold(cellSize + len(text))
	c.cells[row], c.width = text, max(c.width, utf8.RuneCountInString(text))
}

func (g *grid) addRow(name vm.Key, v vm.Value) error {
	row := len(g.index.cells)
	g.put(g.index, row, name.String())
	if !v.IsObject() || v.IsCallable() {
		g.put(g.values, row, g.show(v, 0))
		return nil
	}
	return g.each(v.Object(), func(k vm.Key, cell vm.Value) error {
		if !g.chosen || g.byKey[k] != nil {
			g.put(g.column(k), row, g.show(cell, 0))
		}
		return nil
	})
}

func (g *grid) draw() {
	columns := append([]*column{g.index}, g.columns...)
	if len(g.values.cells) > 0 {
		columns = append(columns, g.values)
	}
	line := func(left, middle, right, fill string, text func(c *column) string) {
		for _, c := range columns {
			if g.err != nil {
				return
			}
			cell := text(c)
			g.write(left + fill + cell + strings.Repeat(fill, c.width-utf8.RuneCountInString(cell)+1))
			left = middle
		}
		g.write(right)
	}
	blank := func(*column) string { return "" }
	line("┌", "┬", "┐\n", "─", blank)
	line("│", "│", "│\n", " ", func(c *column) string { return c.heading })
	line("├", "┼", "┤\n", "─", blank)
	for row := range len(g.index.cells) {
		line("│", "│", "│\n", " ", func(c *column) string { return c.cells[row] })
	}
	line("└", "┴", "┘", "─", blank)
}
