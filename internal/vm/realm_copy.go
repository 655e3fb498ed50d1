package vm

// This file has the first and the last of what makes a realm a copy of an [Image].

// NewRealm returns a copy of the realm that image was made from. config must have
// the same libraries, and may have more after them. attach is given the copy of the host's state, before any
// finisher runs.
func (image *Image) NewRealm(config Config, attach func(r *Realm, hostState Tracer)) *Realm {
	r := new(Realm)
	r.Config, r.epoch, r.indexedPrototypes = config, image.epoch, image.indexedPrototypes
	r.initBudget()
	r.initStack()
	r.chunks[0].values = r.inline.registers[:rootRegisters]
	r.bytesLeft -= image.live
	r.polledBytesLeft = r.bytesLeft

	c := image.startCopying(r)
	r.names.frozen = image.lessons.latest() // only now, so that it has the names of the working set
	roots := (*realmRoots)(c.get(image.roots))
	for _, b := range image.eager {
		c.get(b)
	}
	c.link()
	r.global, r.plainShape, r.arrayShape = roots.global, roots.plainShape, roots.arrayShape
	r.functionShapes, r.argumentShapes = roots.functionShapes, roots.argumentShapes
	if n := len(image.lexicals); n > 0 {
		all := make([]lexical, n)
		r.lexicals = make(map[*String]*lexical, n)
		for i, l := range image.lexicals {
			all[i], r.lexicals[l.name] = l.lexical, &all[i]
		}
	}
	attach(r, roots.hostState)
	c.settle()
	if r.Libraries != image.libraries {
		c.addLibraries()
	}
	return r
}

// startCopying gives r the working set, if there is one.
func (image *Image) startCopying(r *Realm) *copying {
	sample, set := image.learner.next()
	c := set.reuse()
	if c == nil {
		c = &copying{sample: sample}
		c.pages = c.firstPages[:]
	}
	r.copying, c.image, c.r, c.unlinked = c, image, r, c.firstUnlinked[:0]
	*c.place(image.blocks[realmBlock]), *c.place(image.blocks[hostBlock]) = pointerIn(r), pointerIn(r.Host)
	if c.reused != nil {
		r.inherit(c.reused)
		set.finish(c)
	} else if set != nil {
		set.copyTo(c)
	}
	return c
}

// inherit gives r the caches and the spares that a discarded copy left.
func (r *Realm) inherit(from *reusedSet) {
	k := &from.caches
	r.sites, r.keyed, r.keyedLookups, r.spares = k.sites, k.keyed, k.keyedLookups, from.spares
}

// complete copies what r can still reach of its image, and lets go of that.
func (c *copying) complete() {
	r := c.r
	c.sample = nil // the census needs every block
	for in := range c.image.intrinsics {
		r.Intrinsic(in)
	}
	if r.locals == nil {
		r.locals = make([]Tracer, localCount)
	}
	for id, local := range r.locals {
		if local == nil {
			r.locals[id] = c.local(id)
		}
	}
	for _, l := range r.lexicals {
		l.value = r.Wake(l.value)
	}
	for _, b := range c.image.blocks {
		switch b.kind {
		case blockObject:
			c.completeObject((*Object)(c.wake(b)))
		case blockScope:
			r.wakeScope((*Scope)(c.wake(b)))
		case blockCode:
			c.completeCode((*Code)(c.wake(b)))
		}
	}
	for _, b := range c.image.blocks {
		for p := range b.transitions {
			s := (*Shape)(c.wake(b))
			if next := c.transition(s, p); next != s.next {
				s.addTransition(p, next)
			}
		}
	}
	for len(c.partial) > 0 {
		pop(&c.partial).complete()
	}
	if c.loan != nil { // which the instructions in progress may still be using
		c.recall()
		c.loan = nil
	}
	c.loanCount = maxLoans
	r.copying = nil
}

// IsCopy reports whether r was made from an [Image].
func (r *Realm) IsCopy() bool { return r.names.frozen != nil }

// CanReplaceGlobal reports whether script would see a value that the global object is given for k.
func (r *Realm) CanReplaceGlobal(k Key) bool {
	if r.lexicals[k.name] != nil {
		return false
	}
	if k.IsIndex() {
		return r.global.flags&flagFixed == 0
	}
	if i := r.findSlot(r.global, k.name); i >= 0 {
		return r.global.shape.props[i].flags&(Writable|Configurable) != 0
	}
	return r.global.flags&flagFixed == 0
}
