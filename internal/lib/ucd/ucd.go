// Package ucd holds the parts of the Unicode 17 Character Database that
// ECMAScript refers to: identifier characters, the properties of \p{…}, case
// mappings and normalization.
//
// The tables are string constants, decoded on first use. Everything that the
// package returns is shared between goroutines and must not be modified.
package ucd

import (
	"slices"
	"strings"
	"sync"
)

//go:generate node generate.mjs

// IsIDStart reports whether r has the property ID_Start.
func IsIDStart(r rune) bool { return idStart.Set().Contains(r) }

// IsIDContinue reports whether r has the property ID_Continue.
func IsIDContinue(r rune) bool { return idContinue.Set().Contains(r) }

// A Property is a binary property, a property of strings, or one value of an
// enumerated property.
type Property uint16

type namedProperty struct {
	name     string
	property Property
}

// Lookup finds the property that \p{name=value} means, or \p{value} if name is
// empty. Names must be spelled exactly as ECMAScript lists them.
func Lookup(name, value string) (Property, bool) {
	switch name {
	case "":
		if p, ok := find(binaryNames[:], value); ok {
			return p, true
		}
		return find(categoryNames[:], value)
	case "General_Category", "gc":
		return find(categoryNames[:], value)
	case "Script", "sc":
		return find(scriptNames[:], value)
	case "Script_Extensions", "scx":
		return find(scriptExtensionNames[:], value)
	}
	return 0, false
}

func find(table []namedProperty, name string) (Property, bool) {
	i, ok := slices.BinarySearchFunc(table, name, func(p namedProperty, name string) int {
		return strings.Compare(p.name, name)
	})
	if !ok {
		return 0, false
	}
	return table[i].property, true
}

type decodedProperty struct {
	once    sync.Once
	set     Set
	strings [][]rune
}

var decodedProperties [len(encodedProperties)]decodedProperty

// Set returns the code points that have the property.
func (p Property) Set() Set { return p.decode().set }

// HasStrings reports whether p is a property of strings.
func (p Property) HasStrings() bool { return encodedProperties[p].strings != "" }

// Strings returns the sequences of two or more code points that have the property.
func (p Property) Strings() [][]rune { return p.decode().strings }

func (p Property) decode() *decodedProperty {
	d := &decodedProperties[p]
	d.once.Do(func() {
		d.set = decodeNumbers(encodedProperties[p].set)
		for i := 1; i < len(d.set); i++ {
			d.set[i] += d.set[i-1]
		}
		// Each string is its length, then the differences between its code points.
		for rest := decodeNumbers(encodedProperties[p].strings); len(rest) > 0; {
			end := 1 + rest[0]
			s, previous := rest[1:end:end], rune(0)
			for i := range s {
				previous += unzigzag(s[i])
				s[i] = previous
			}
			d.strings, rest = append(d.strings, s), rest[end:]
		}
	})
	return d
}

// decodeNumbers reads numbers written in base 32, lowest digit first. The last
// digit of a number counts from '0' and the others from ']'.
func decodeNumbers(text string) []rune {
	var numbers []rune
	var n, shift rune
	for _, c := range text {
		if c >= ']' {
			n |= (c - ']') << shift
			shift += 5
			continue
		}
		numbers = append(numbers, n|(c-'0')<<shift)
		n, shift = 0, 0
	}
	return slices.Clip(numbers)
}

func unzigzag(n rune) rune { return n>>1 ^ -(n & 1) }
