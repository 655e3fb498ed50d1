package regexp

const (
	// stepBatch is the work that gathers before the meter hears of it.
	stepBatch = 1000
	// scanChunk bounds the code units that a tight loop passes between checks.
	scanChunk = 4096

	frameBytes = 12
	minFrames  = 16
	maxFrames  = 1 << 24
)

// KeptBytes is the largest backtrack stack that a Matcher keeps between matches.
const KeptBytes = 4096 * frameBytes

// A Meter is the budget that matching draws on. Its error ends the match and is
// returned as it is. Its methods must not use the Matcher.
type Meter interface {
	// Step reports n units of work, each about one instruction or one code unit
	// examined. The same match always reports the same work.
	Step(n int) error
	// RequestAlloc announces an allocation.
	RequestAlloc(bytes int) error
}

// A Matcher holds the scratch state of matching, so that a match allocates
// nothing once it has grown. It serves any program, one match at a time.
type Matcher struct {
	meter     Meter
	registers []int32
	stack     []frame
	work      int
	points    bool // the program goes by code points
	err       error
}

// A frame is a choice to return to, or the old value of a register.
type frame struct {
	pc  int32 // where to resume; or, if negative, the complement of a register
	pos int32 // the position there, or the register's value
	// For opGreedy, the position that it cannot go back beyond; for opLazy, how
	// many more characters it may take; otherwise plainChoice.
	limit int32
}

const plainChoice = -1

// NewMatcher returns a matcher that draws on meter.
func NewMatcher(meter Meter) *Matcher { return &Matcher{meter: meter} }

// Size returns the memory that the matcher holds, in bytes.
func (m *Matcher) Size() int { return frameBytes*len(m.stack) + 4*len(m.registers) }

// MatchASCII finds the first match in s, which must be all ASCII, that begins at
// or after start, or exactly there if sticky. The program's own flag y is the
// caller's to pass.
//
// The result is nil if there is no match. Otherwise it holds the start and end
// of each group, or -1 twice for a group that took no part, and is valid until
// the matcher's next use.
func (m *Matcher) MatchASCII(p *Program, s string, start int, sticky bool) ([]int32, error) {
	return m.finish(p, m.prepare(p) && search(m, p, viewBytes(s), start, sticky))
}

// MatchUTF16 is [Matcher.MatchASCII] for any text. If the program goes by code
// points, a start inside a surrogate pair means the start of the pair.
func (m *Matcher) MatchUTF16(p *Program, s []uint16, start int, sticky bool) ([]int32, error) {
	if p.flags&EitherUnicode != 0 && splitsPair(s, start) {
		start--
	}
	return m.finish(p, m.prepare(p) && search(m, p, s, start, sticky))
}

func (m *Matcher) prepare(p *Program) bool {
	m.work, m.points = p.groups, p.flags&EitherUnicode != 0
	if len(m.registers) < p.registers {
		if m.err = m.meter.RequestAlloc(4 * p.registers); m.err != nil {
			return false
		}
		m.registers = make([]int32, p.registers)
	}
	captures := m.registers[:2*p.groups]
	for i := range captures {
		captures[i] = -1
	}
	return true
}

func (m *Matcher) finish(p *Program, matched bool) ([]int32, error) {
	if frameBytes*len(m.stack) > KeptBytes {
		m.stack = nil
	}
	if !m.report() {
		err := m.err
		m.err = nil
		return nil, err
	}
	if !matched {
		return nil, nil
	}
	return m.registers[:2*p.groups], nil
}

// spend counts work, and reports whether matching may go on.
func (m *Matcher) spend(work int) bool {
	m.work += work
	return m.work < stepBatch || m.report()
}

// report passes the gathered work to the meter.
func (m *Matcher) report() bool {
	if m.err == nil {
		m.err = m.meter.Step(m.work)
	}
	if m.err != nil {
		return m.abort(m.err)
	}
	m.work = 0
	return true
}

// abort leaves a full batch of work pending, so that the machine's next routine
// check notices the error and its hot paths need no check of their own.
func (m *Matcher) abort(err error) bool {
	m.err, m.work = err, stepBatch
	return false
}

// reserve makes room for a frame above the height sp.
func (m *Matcher) reserve(sp int) bool { return sp < len(m.stack) || m.grow() }

func (m *Matcher) grow() bool {
	size := max(2*len(m.stack), minFrames)
	if size > maxFrames {
		return m.abort(ErrBacktrackLimit)
	}
	if err := m.meter.RequestAlloc(frameBytes * size); err != nil {
		return m.abort(err)
	}
	stack := make([]frame, size)
	copy(stack, m.stack)
	m.stack = stack
	return true
}
