package cldrgen

import (
	"bytes"
	"compress/flate"
	"fmt"
	"log"
	"maps"
	"os"
	"slices"
	"strings"
)

// Entries are the keys and values of a table. Neither may hold a tab or a newline.
type Entries map[string]string

// Set adds an entry, unless its value is empty.
func (e Entries) Set(key, value string) {
	if value != "" {
		e[key] = value
	}
}

func (e Entries) text() []byte {
	var b bytes.Buffer
	for _, key := range slices.Sorted(maps.Keys(e)) {
		if strings.ContainsAny(key+e[key], "\t\n\x00") {
			log.Fatalf("a table cannot hold %q: %q", key, e[key])
		}
		b.WriteString(key + "\t" + e[key] + "\n")
	}
	return b.Bytes()
}

// Writer makes the file of a cldr.Store. Its zero value is ready.
type Writer struct {
	directory Entries
	tables    []byte
	places    map[string]string // by contents, so that equal tables are stored once
}

// Add adds a table that is searched where it lies.
func (w *Writer) Add(name string, e Entries) { w.add(name, e.text(), "") }

// addDeflated adds a table that is inflated when first used, unless it is small.
func (w *Writer) addDeflated(name string, e Entries) {
	const smallest = 512
	text := e.text()
	if len(text) < smallest {
		w.add(name, text, "")
		return
	}
	var b bytes.Buffer
	z, err := flate.NewWriter(&b, flate.BestCompression)
	check(err)
	_, err = z.Write(text)
	check(err)
	check(z.Close())
	w.add(name, b.Bytes(), "z")
}

func (w *Writer) add(name string, data []byte, mark string) {
	if len(data) == 0 {
		return
	}
	if w.directory == nil {
		w.directory, w.places = Entries{}, map[string]string{}
	}
	if w.places[string(data)] == "" {
		w.places[string(data)] = fmt.Sprintf("%d %d%s", len(w.tables), len(data), mark)
		w.tables = append(w.tables, data...)
	}
	w.directory[name] = w.places[string(data)]
}

// deflatedSections are the long lists of names, which few formats need. They would take 8.5 MiB, and take 2.3.
var deflatedSections = []string{"calendars", "currencies", "names", "zones"}

// AddSection adds the tables that cldr.Store.Bundle finds. read returns all the
// entries of a locale, and is called for "und" too.
func (w *Writer) AddSection(s Source, section string, read func(locale string) Entries) {
	parents, _ := s.Parents()
	all := map[string]Entries{"und": read("und")}
	for locale := range parents {
		all[locale] = read(locale)
	}
	for _, locale := range slices.Sorted(maps.Keys(all)) {
		own := maps.Clone(all[locale])
		for key, inherited := range all[parents[locale]] {
			if value := own[key]; value == inherited {
				delete(own, key)
			} else {
				own[key] = value
			}
		}
		if slices.Contains(deflatedSections, section) {
			w.addDeflated(section+"/"+locale, own)
		} else {
			w.Add(section+"/"+locale, own)
		}
	}
}

// Save writes the file.
func (w *Writer) Save(path string) {
	check(os.WriteFile(path, slices.Concat(w.directory.text(), []byte{0}, w.tables), 0o644))
}
