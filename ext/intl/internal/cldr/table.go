// Package cldr reads the tables that go generate makes from Unicode's Common Locale
// Data Repository. They are sorted text in the binary, and are searched where they
// lie. Only the names of currencies, languages, regions and zones, and the calendars other
// than the Gregorian, are inflated when first used.
package cldr

import (
	"iter"
	"strings"
)

// Table is lines of a key, a tab and a value, in the order of their keys.
type Table string

// seek returns the lines from the first whose key is not less than key.
func (t Table) seek(key string) string {
	s := string(t)
	low, high := 0, len(s)
	for low < high {
		start := low + strings.LastIndexByte(s[low:(low+high)/2], '\n') + 1
		end := start + strings.IndexByte(s[start:], '\t')
		if s[start:end] < key {
			low = end + strings.IndexByte(s[end:], '\n') + 1
		} else {
			high = start
		}
	}
	return s[low:]
}

// Find returns the value of key, if t has it.
func (t Table) Find(key string) (value string, ok bool) {
	found, rest, ok := strings.Cut(t.seek(key), "\t")
	if !ok || found != key {
		return "", false
	}
	return rest[:strings.IndexByte(rest, '\n')], true
}

// Get returns the value of key, or "".
func (t Table) Get(key string) string {
	value, _ := t.Find(key)
	return value
}

// All gives, in order, the keys that start with prefix, less that, and their values.
func (t Table) All(prefix string) iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		for line := range strings.Lines(t.seek(prefix)) {
			key, value, _ := strings.Cut(line[:len(line)-1], "\t")
			if rest, ok := strings.CutPrefix(key, prefix); !ok || !yield(rest, value) {
				return
			}
		}
	}
}

// Keys returns the keys that All gives.
func (t Table) Keys(prefix string) (keys []string) {
	for key := range t.All(prefix) {
		keys = append(keys, key)
	}
	return keys
}

// Bundle is a locale's table followed by its ancestors'. Each has only what differs
// from the next, and an empty value where it lacks a key that the next has.
type Bundle []Table

// Get returns the value of key, or "".
func (b Bundle) Get(key string) string {
	for _, t := range b {
		if value, ok := t.Find(key); ok {
			return value
		}
	}
	return ""
}

// Map returns the keys that start with prefix, less that, and their values.
func (b Bundle) Map(prefix string) map[string]string {
	all := map[string]string{}
	for i := len(b) - 1; i >= 0; i-- {
		for key, value := range b[i].All(prefix) {
			if all[key] = value; value == "" {
				delete(all, key)
			}
		}
	}
	return all
}
