package vm

// bufferAliases joins the SharedArrayBuffers that have the same memory.
type bufferAliases struct {
	first *ArrayBuffer // which counts the memory
	// growing has them all if they can grow, since each has its own view of the length.
	growing []*ArrayBuffer
	seen    Seen
}

// Trace implements Tracer.
func (a *bufferAliases) Trace(c *Census) {
	if c.First(&a.seen) {
		c.Add(sizeOf(a) + 8*cap(a.growing))
		c.Object(a.first.object)
		for _, b := range a.growing {
			c.Object(b.object)
		}
	}
}

// Alias returns a new SharedArrayBuffer over the memory of b, which is one.
func (b *ArrayBuffer) Alias(r *Realm) *ArrayBuffer {
	if b.aliases == nil {
		b.aliases = &bufferAliases{first: b}
		if b.resizable {
			b.aliases.growing = []*ArrayBuffer{b}
		}
	}
	alias := r.newArrayBuffer(b.Spec(), b.data)
	if alias.aliases = b.aliases; b.resizable {
		b.aliases.growing = append(b.aliases.growing, alias)
	}
	return alias
}

// Original returns the buffer that b is an alias of, or else b. Buffers with the
// same original have the same memory.
func (b *ArrayBuffer) Original() *ArrayBuffer {
	if b.aliases == nil {
		return b
	}
	return b.aliases.first
}

// setData gives b and its aliases their memory after a change of length.
func (b *ArrayBuffer) setData(r *Realm, data []byte) {
	b.data = data
	if b.aliases != nil {
		r.RecordSteps(len(b.aliases.growing) / valuesPerStep)
		for _, alias := range b.aliases.growing {
			alias.data = data
		}
	}
}
