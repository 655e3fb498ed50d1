package bridge

import (
	"bytes"
	"hash/maphash"

	"github.com/pith/pith/internal/lib/weakmap"
	"github.com/pith/pith/internal/vm"
)

// Reading a string scans it, and reading read-only bytes copies them. So that
// doc.text[i] in a loop is linear, an entry remembers what it made of long ones.

const (
	minLong = 512
	// The bounds on what an entry keeps alive that way, which a census also drops.
	maxLongEntries = 4096
	maxLongBytes   = 32 << 20
	minLongEntries = 8
)

type longKey struct {
	at      address
	n       int
	isBytes bool
}

type longValue struct {
	text *vm.String
	// bytes is a copy that never changes. It was right when Host.GoRuns was checked.
	bytes   []byte
	checked uint64
}

type longValues struct {
	// The first needs no map, which spares most rules one.
	firstKey longKey
	first    longValue
	rest     map[longKey]longValue
	size     int64
	// The latest long property name, which one operation needs several times.
	name     *vm.String
	nameText string
}

func (l *longValues) get(key longKey) longValue {
	if key == l.firstKey {
		return l.first
	}
	return l.rest[key]
}

func (l *longValues) put(b *Bridge, key longKey, v longValue) {
	if len(l.rest) == maxLongEntries || l.size > maxLongBytes && len(l.rest) >= minLongEntries {
		*l = longValues{}
	}
	l.size += int64(key.n)
	if b.host.Untidy = true; l.firstKey.at == nil || key == l.firstKey {
		l.firstKey, l.first = key, v
		return
	}
	if l.rest == nil {
		l.rest = map[longKey]longValue{}
	}
	l.rest[key] = v
}

func (b *Bridge) longText(text string) (vm.Value, error) {
	key := longKey{at: dataOf(text), n: len(text)}
	if s := b.long.get(key).text; s != nil {
		return s.Value(), nil
	}
	s, err := b.sharedText(text)
	if err == nil {
		b.long.put(b, key, longValue{text: s})
	}
	return vm.StringResult(s, err)
}

// longName is keyText for a long name.
func (b *Bridge) longName(name *vm.String) string {
	if l := &b.long; l.name != name {
		l.name, l.nameText, b.host.Untidy = name, name.String(), true
		if len(l.nameText) != name.Len() {
			b.r.RecordAlloc(len(l.nameText))
			b.r.RecordSteps(len(l.nameText) / unitsPerStep)
		}
	}
	b.r.RecordSteps(len(b.long.nameText) / vm.BytesPerStep)
	return b.long.nameText
}

// decodedKey names Go text that is not ASCII. It has the hash because some libraries
// make strings of a buffer that they fill again for the next request.
type decodedKey struct {
	at   uintptr
	hash uint64
}

var textSeed = maphash.MakeSeed()

// sharedText returns one string for text that has to be decoded, for as long as
// script holds that.
func (b *Bridge) sharedText(text string) (*vm.String, error) {
	const minShared = 4 << 10
	if len(text) < minShared || b.arena != nil {
		return b.r.HostString(text)
	}
	keyOf := func() decodedKey { return decodedKey{numberOf(dataOf(text)), maphash.String(textSeed, text)} }
	if b.decoded != nil {
		if s := b.decoded.Get(keyOf()); s != nil {
			b.r.RecordHostString(s)
			return s, nil
		}
	}
	s, err := b.r.HostString(text)
	if err != nil {
		return nil, err
	}
	if _, isASCII := s.ASCII(); !isASCII {
		if b.decoded == nil {
			b.decoded = new(weakmap.Map[decodedKey, vm.String])
		}
		b.decoded.Put(keyOf(), s)
	}
	return s, nil
}

// longBytes returns a buffer that behaves as a copy of data.
func (b *Bridge) longBytes(data []byte) (*vm.ArrayBuffer, error) {
	key := longKey{addressOf(&data[0]), len(data), true}
	known := b.long.get(key)
	if known.bytes != nil && known.checked == b.host.GoRuns && !b.writableBytes.overlap(data) {
		return b.r.ShareBytes(known.bytes), nil
	}
	b.r.RecordSteps(len(known.bytes) / (4 * vm.BytesPerStep))
	if !bytes.Equal(known.bytes, data) {
		copied, err := b.r.CopyToBuffer(data)
		if err != nil {
			return nil, err
		}
		known.bytes = copied.Bytes()
	}
	known.checked = b.host.GoRuns
	b.long.put(b, key, known)
	return b.r.ShareBytes(known.bytes), nil
}

// byteRanges are the Go bytes that script has been able to write to. Read-only bytes
// that lie among them can change while no Go code runs.
type byteRanges struct {
	ranges [][2]uintptr
	all    bool
}

func rangeOf(data []byte) [2]uintptr {
	start := numberOf(addressOf(&data[0]))
	return [2]uintptr{start, start + uintptr(len(data))}
}

func (br *byteRanges) add(data []byte) {
	const most = 16
	if br.all || len(data) == 0 {
		return
	}
	for _, known := range br.ranges {
		if known == rangeOf(data) {
			return
		}
	}
	br.ranges, br.all = append(br.ranges, rangeOf(data)), len(br.ranges) == most
}

func (br *byteRanges) overlap(data []byte) bool {
	for _, known := range br.ranges {
		if r := rangeOf(data); r[0] < known[1] && known[0] < r[1] {
			return true
		}
	}
	return br.all
}
