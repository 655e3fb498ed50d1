package vm

// Most objects and arrays that start from a literal grow, and growing costs a second
// allocation. So a literal now and then has one of its results looked at, a little later,
// and makes room for as much. Its cache has the room plus one in index, and a count in misses.

type sizeSample struct {
	site   *cache
	object *Object
	most   int
}

const (
	maxSizeSamples = 32
	// sampleInterval is how many results of a literal pass for each that is looked at.
	sampleInterval = 32
)

// roomAt returns the room that the literal of c has learnt to make, or else usual.
func (c *cache) roomAt(usual int) int {
	if c.index == 0 {
		return usual
	}
	return int(c.index - 1)
}

// sampleSize notes that the literal of c has made o. It skips the first, which is often the only one.
func (r *Realm) sampleSize(c *cache, o *Object, most int) {
	if c.misses++; c.misses%sampleInterval == 2 {
		r.addSizeSample(sizeSample{c, o, most})
	}
}

func (r *Realm) addSizeSample(s sizeSample) {
	if r.mayLearn() && len(r.spare().samples) < maxSizeSamples {
		r.spares.samples = append(r.spares.samples, s)
	}
}

// learnSizes looks at the samples and lets go of them.
func (r *Realm) learnSizes() {
	if r.spares != nil && len(r.spares.samples) > 0 {
		r.spares.learnSizes()
	}
}

func (sp *spares) learnSizes() {
	for _, s := range sp.samples {
		size := len(s.object.shape.props)
		if s.object.IsRealArray() {
			size = int(s.object.count)
		}
		// Too little room costs more than too much, so the room shrinks by halves.
		size = min(size, s.most)
		s.site.index = uint32(max(size, (size+s.site.roomAt(size))/2)) + 1
	}
	clear(sp.samples)
	sp.samples = sp.samples[:0]
}
