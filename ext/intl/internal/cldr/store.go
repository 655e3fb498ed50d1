package cldr

import (
	"compress/flate"
	"io"
	"strconv"
	"strings"
	"sync"
)

// Store is a file of named tables: a directory, a zero byte, and the tables. The
// directory is a table too, of each one's offset, its length, and a z if it is deflated.
type Store struct {
	// File is the file's contents.
	File string

	once      sync.Once
	directory Table
	inflated  sync.Map // by name; no larger than the data
}

// Table returns the table of that name, or an empty one.
func (s *Store) Table(name string) Table {
	s.once.Do(func() { s.directory = Table(s.File[:strings.IndexByte(s.File, 0)]) })
	place, deflated := strings.CutSuffix(s.directory.Get(name), "z")
	if place == "" {
		return ""
	}
	first, second, _ := strings.Cut(place, " ")
	offset, _ := strconv.Atoi(first)
	length, _ := strconv.Atoi(second)
	data := s.File[len(s.directory)+1+offset:][:length]
	if !deflated {
		return Table(data)
	}
	t, ok := s.inflated.Load(name)
	if !ok {
		text, err := io.ReadAll(flate.NewReader(strings.NewReader(data)))
		if err != nil {
			panic("cldr: the table " + name + " is corrupt: " + err.Error())
		}
		t, _ = s.inflated.LoadOrStore(strings.Clone(name), Table(text))
	}
	return t.(Table)
}

// Bundle returns a locale's tables of one section.
func (s *Store) Bundle(section, locale string) (b Bundle) {
	for ; locale != ""; locale = Parent(locale) {
		if t := s.Table(section + "/" + locale); t != "" {
			b = append(b, t)
		}
	}
	return b
}
