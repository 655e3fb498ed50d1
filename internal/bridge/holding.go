package bridge

import (
	"math"
	"reflect"
	"strings"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// holding says that a Go value may contain what script gave to Go: by a call that
// returned it, or by a write. A wrapper passes its holding on to what is read from it.
//
// A census surveys the value, and counts what it finds up to what script gave. So the
// host's own data is free, and a small result of large arguments is small.
type holding struct {
	b *Bridge
	// born is the clock at its start. Older wrappers are not of it.
	born uint32
	// limit is the most that script can have put there. Of that, fresh was written in
	// the entry of the given number, until whose end the host counts it.
	limit, fresh int64
	entry        uint32
	// stored says that script has put the value in the host's data in that entry.
	stored bool

	// What counts if a survey meets something that it cannot go into: the bytes of
	// this call or write, and the most of any earlier one.
	own, earlier *hidden
	// values are the functions and Values that the call was given.
	// earlierValues are those of the earlier call that had the most, if it had many.
	values, earlierValues []vm.Value

	spans *spans // may be nil
	guard *guard

	// The state of the latest census.
	seen    vm.Seen
	counted int64
}

// hidden is memory that counts once if any of several values may hide it.
type hidden struct {
	bytes int64
	seen  vm.Seen
	// Go packs pointer-free values of under 16 bytes together, as this would be on 32 bits.
	// It could then keep alive the block whose weak entry holds it.
	_ [4]byte
}

const (
	holdingSize = 160
	// minHeld is the least that is worth a holding. A wrapper counts for more.
	minHeld = 128
	maxHeld = 1 << 50
)

// span is a large string or slice. A part of it keeps all of it alive.
type span struct {
	start, end uintptr
	weight     int64
}

// spans are the heaviest, in no order.
type spans [4]span

const (
	minSpan   = 256
	spansSize = 96
)

func (all *spans) add(s span) {
	lightest := &all[0]
	for i := range all {
		if all[i].start == s.start && all[i].weight >= s.weight {
			return
		}
		if all[i].weight < lightest.weight {
			lightest = &all[i]
		}
	}
	if s.weight > lightest.weight {
		*lightest = s
	}
}

func (all *spans) around(p address) *span {
	if all == nil {
		return nil
	}
	for i := range all {
		if s := &all[i]; numberOf(p) >= s.start && numberOf(p) < s.end {
			return s
		}
	}
	return nil
}

func dataOf(text string) address { return *at[address](addressOf(&text)) }

func dataOfBytes(data []byte) address { return at[sliceHeader](addressOf(&data)).data }

// tick advances the clock, and returns it. It stops at its end, where all is new.
func (b *Bridge) tick() uint32 {
	if b.clock < math.MaxUint32 {
		b.clock++
	}
	return b.clock
}

func (b *Bridge) newHolding(born uint32) *holding {
	b.r.RecordAlloc(holdingSize)
	return &holding{b: b, born: born}
}

// allow raises the limit, with some room for what decoding only estimates.
func (h *holding) allow(bytes int64) { h.limit = min(h.limit+bytes+bytes/2+boxSize, maxHeld) }

func (h *holding) addSpans(more *spans) {
	if more == nil || more[0].weight == 0 {
		return
	}
	if h.spans == nil {
		h.b.r.RecordAlloc(spansSize)
		h.spans = new(spans)
	}
	for _, s := range more {
		h.spans.add(s)
	}
}

// inEntry starts the fields that are about the entry in progress, if they are of another.
func (h *holding) inEntry() {
	if h.b.host.Untidy = true; h.entry != h.b.entry {
		h.entry, h.fresh, h.stored = h.b.entry, 0, false
	}
}

// pass returns v, which has come out of a value with the holding h, for script.
func (h *holding) pass(v vm.Value, err error) (vm.Value, error) {
	switch {
	case h == nil || err != nil:
		return v, err
	case v.IsString():
		return h.b.apart(v, h.spans)
	case !v.IsObject():
		return v, nil
	}
	switch data := v.Object().Payload().(type) {
	case *vm.TypedArray:
		if buffer := data.Buffer(); buffer.IsHost() && len(buffer.Bytes()) > 0 {
			if h.guard.coversBytes(buffer.Bytes()) {
				return h.b.loadBytes(data.Bytes(), accessReadOnly)
			}
			if buffer.Holds == nil {
				buffer.Holds = &heldValue{h, reflect.ValueOf(buffer.Bytes())}
			}
		}
	case *vm.ErrorData:
		if data.Cause != nil && data.Holds == nil {
			data.Holds = &heldValue{h, reflect.ValueOf(data.Cause)}
		}
	case interface{ hold(*holding) }:
		data.hold(h)
	}
	w := wrapperOf(v)
	if w != nil && !w.class.readOnly && h.guard.covers(w) {
		if v, err = w.readOnlyView(); err != nil {
			return v, err
		}
		w = wrapperOf(v)
	}
	switch {
	case w == nil || w.holding == h:
	case w.holding == nil && (w.born >= h.born || h.guard != nil && !w.shared):
		w.holding = h
	case w.holding != nil && !w.class.readOnly:
		w.holding.guard = h.b.unite(w.holding.guard, h.guard)
	}
	return v, nil
}

// apart returns the string v, as a copy if it is a small part of a span.
func (b *Bridge) apart(v vm.Value, spans *spans) (vm.Value, error) {
	s := v.Str()
	if s.Len() < 2 || spans == nil || spans[0].weight == 0 || !s.IsGoText() {
		return v, nil
	}
	text := s.String()
	if whole := spans.around(dataOf(text)); whole == nil || int64(len(text)) > whole.weight/2 {
		return v, nil
	}
	copied, err := b.r.HostString(strings.Clone(text))
	if err == nil && len(text) >= minLong {
		b.long.put(b, longKey{at: dataOf(text), n: len(text)}, longValue{text: copied})
	}
	return vm.StringResult(copied, err)
}

// heldValue is a Go value with a holding that script reaches by no wrapper.
type heldValue struct {
	*holding
	v reflect.Value
}

// Trace implements vm.Tracer.
func (held *heldValue) Trace(c *vm.Census) {
	if c.Once(held) {
		held.measure(c, held.v)
	}
}

// traceHeld counts what script has put into w's value.
func (w *wrapper) traceHeld(c *vm.Census) {
	switch h := w.holding; {
	case h == nil:
		if w.home != nil && !w.attached() && w.class.b.written != nil { // script has taken it out
			(&survey{surveyor: w.class.b.newMeter(c, nil)}).value(w.surveyed())
		}
	case w.attached() && w.home.parent.holding == h:
	case w.class.Kind == KindInstance && w.class.class.holds != nil: // it answers for itself
	case h.stored && h.entry == h.b.entry || !w.isInHostData():
		h.measure(c, w.surveyed())
	}
}

// isInHostData reports whether w's value lies in one that the host holds.
func (w *wrapper) isInHostData() bool {
	for i := 0; w.attached() && i < maxFollow; i++ {
		if w = w.home.parent; w.shared {
			return w.holding == nil
		}
	}
	return false
}

func (h *holding) measure(c *vm.Census, v reflect.Value) {
	if c.First(&h.seen) {
		h.counted = 0
		c.Add(holdingSize)
		if h.spans != nil {
			c.Add(spansSize)
		}
		h.guard.trace(c)
		traceValues(c, h.values)
		traceValues(c, h.earlierValues)
	}
	if !planSurvey(v.Type()).scalar {
		m := h.b.newMeter(c, h)
		m.isError = v.Type().Implements(errorType)
		(&survey{surveyor: m}).value(v)
	}
}

// traceValues counts a list that several holdings may share, if it is long.
func traceValues(c *vm.Census, values []vm.Value) {
	if len(values) <= maxInheritedValues/2 || c.Once(&values[len(values)-1]) {
		vm.Values(values).Trace(c)
	}
}

func (h *holding) measureAll(c *vm.Census, values []reflect.Value) {
	for i, v := range values {
		if h.measure(c, v); i%4096 == 4095 && c.Stopped() {
			return
		}
	}
}

// meter is the surveyor of a census. Without a holding, it counts strings, and looks
// for the blocks that have one.
type meter struct {
	*tally
	b     *Bridge
	c     *vm.Census
	h     *holding
	limit int64
	// paid is what it has counted of spans, and has yet to find in them.
	paid int64
	// isError spares the hidden parts: every error that wraps another has one.
	isError bool
	visits  int
	gaveUp  bool
}

// tally is what the meters of one census share.
type tally struct {
	blocks map[block]struct{}
	// room is how much more they may find. Values in interfaces have no address, so
	// shared ones count again, and script can make that go on for ever.
	room int64
	// tables are those that the census has met.
	tables []interface{ park(*vm.Census) }
}

func (b *Bridge) tallyOf(c *vm.Census) *tally {
	if c.Host == nil {
		const unlimited = 1 << 32
		t := &tally{blocks: map[block]struct{}{}, room: unlimited}
		if limit := b.r.Limits.Memory; limit > 0 {
			t.room = 2 * min(limit, maxHeld)
		}
		c.Host = t
	}
	return c.Host.(*tally)
}

// Finish parks the wrappers that c has not reached.
func (t *tally) Finish(c *vm.Census) {
	for i, table := range t.tables {
		if table.park(c); i%64 == 63 && c.Stopped() {
			return
		}
	}
}

func (b *Bridge) newMeter(c *vm.Census, h *holding) *meter {
	m := &meter{tally: b.tallyOf(c), b: b, c: c, h: h}
	if h != nil {
		if m.limit = h.limit; h.entry == b.entry {
			m.limit -= h.fresh
		}
	}
	return m
}

func (m *meter) add(bytes int64) {
	if m.h != nil {
		bytes = max(min(bytes, m.limit-m.h.counted), 0)
		m.h.counted += bytes
	}
	m.room -= bytes
	m.charge(bytes)
}

func (m *meter) charge(bytes int64) {
	paid := min(bytes, m.paid)
	m.paid -= paid
	host.AddBytes(m.c, bytes-paid)
}

func (m *meter) stopped() bool {
	if m.visits++; m.visits%4096 == 0 && m.c.Stopped() {
		m.gaveUp = true
	}
	return m.gaveUp || m.room <= 0 || m.h != nil && m.h.counted >= m.limit
}

// unfinished leaves the rest of b to a holding that has room for it.
func (m *meter) unfinished(b block) { delete(m.blocks, b) }

func (m *meter) enter(b block, size int64) bool {
	switch {
	case b.at == nil:
	case m.h == nil:
		if h := m.b.written.Get(numberOf(b.at)); h != nil {
			h.measure(m.c, b.value(size))
		}
		return false
	default:
		// A span weighs what was made for it. It may also hold what script gave earlier.
		s, first := m.countSpan(b.at)
		if s != nil && (!first || planSurvey(b.t.Elem()).scalar) {
			return false
		}
		if s != nil {
			m.paid += s.weight
		}
		if _, counted := m.blocks[b]; counted {
			return false
		}
		m.blocks[b] = struct{}{}
		m.addWrite(b.at)
	}
	m.add(size)
	return true
}

// addWrite counts the bridge's record of the block at p, if script wrote that.
func (m *meter) addWrite(p address) {
	if h := m.b.written.Get(numberOf(p)); h == m.h {
		m.c.Add(writeSize)
	} else if h != nil {
		m.c.Add(writeSize + holdingSize)
	}
}

// value returns the reference to b, which has the given size.
func (b block) value(size int64) reflect.Value {
	s := &sliceHeader{data: b.at}
	if b.t.Kind() == reflect.Slice {
		s.len, s.cap = b.n, int(size/int64(b.t.Elem().Size()))
	}
	return reflect.NewAt(b.t, addressOf(s)).Elem()
}

func (m *meter) text(s string) {
	if s == "" {
		return
	}
	if whole, _ := m.countSpan(dataOf(s)); whole == nil {
		m.add(int64(m.c.TextSize(s)))
	}
}

// countSpan returns the span in which p lies, or nil, and counts it the first time.
func (m *meter) countSpan(p address) (s *span, first bool) {
	if m.h == nil {
		return nil, false
	}
	if s = m.h.spans.around(p); s == nil || !m.c.Once(s.start) {
		return s, false
	}
	m.charge(s.weight)
	return s, true
}

func (m *meter) opaque(v reflect.Value, visible bool) {
	if v.Kind() == reflect.Func {
		if c := m.b.storedCallback(v); c != nil {
			m.c.Add(callbackSize)
			m.c.Value(c.fn)
			return
		}
	}
	if planSurvey(v.Type()).handle && v.CanInterface() {
		p := reflect.New(v.Type())
		p.Elem().Set(v)
		if handle := at[host.Handle](p.UnsafePointer()); handle.Host == m.b.host {
			m.c.Value(handle.Raw)
		}
		return
	}
	if m.h == nil || m.isError && !visible {
		return
	}
	for _, h := range [...]*hidden{m.h.own, m.h.earlier} {
		if h != nil && m.c.First(&h.seen) {
			m.add(h.bytes)
		}
	}
}
