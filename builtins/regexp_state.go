package builtins

import (
	"errors"
	"strings"

	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/lib/regexp"
	"github.com/pith/pith/internal/vm"
)

const (
	// A full cache is emptied, which is as good as any order for a script that
	// reuses its patterns.
	regexpCacheEntries = 512
	regexpCacheBytes   = 4 << 20
	// regexpAsideBytes is the length from which a pattern may take milliseconds to compile.
	regexpAsideBytes = 2 << 10
	// regexpSharedPerByte bounds what compiled code keeps of its own, for each byte of a pattern.
	regexpSharedPerByte = 256
	// regexpWorkPerStep is how many of the matcher's instructions take about as long as a step.
	regexpWorkPerStep = 4
)

// regexpState is what a realm keeps for all its regular expressions.
type regexpState struct {
	r       *vm.Realm
	matcher *regexp.Matcher

	cache      map[bytecode.PatternText]*vm.Pattern
	cacheBytes int
	// imaged has the programs that were in the cache when a snapshot was taken. All its copies share it.
	imaged map[bytecode.PatternText]*regexp.Program
	// intactAt is the last epoch in which the flag getters were found to be the built-in ones.
	intactAt uint64

	// The last successful match, for RegExp.$1 and its kin.
	input, subject *vm.String
	bounds         []int32
}

var regexpStates = vm.NewLocal[regexpState]()

func regexpStateOf(r *vm.Realm) *regexpState {
	st := regexpStates.Of(r)
	if st.r == nil {
		st.r, st.matcher = r, regexp.NewMatcher(st)
	}
	return st
}

// Trace implements vm.Tracer. It empties the cache, which must not count against the script.
func (st *regexpState) Trace(c *vm.Census) {
	st.cache, st.cacheBytes = nil, 0
	c.Add(st.matcher.Size() + 4*cap(st.bounds))
	c.String(st.input)
	c.String(st.subject)
}

// Reset forgets the last match.
func (st *regexpState) Reset() { st.input, st.subject, st.bounds = nil, nil, st.bounds[:0] }

// Step implements regexp.Meter.
func (st *regexpState) Step(n int) error { return st.r.Step(1 + n/regexpWorkPerStep) }

// RequestAlloc implements regexp.Meter. Scratch that outlives a match costs no steps,
// or a run's steps would depend on the runs before it.
func (st *regexpState) RequestAlloc(bytes int) error {
	if bytes > regexp.KeptBytes {
		return st.r.RequestAlloc(int64(bytes))
	}
	st.r.RecordAlloc(bytes)
	return nil
}

// compile returns the pattern for source in WTF-8. It keeps neither argument,
// since their memory may be the host's. loading, which may be nil, shares programs between realms.
func (st *regexpState) compile(source, flags string, loading *bytecode.Source) (*vm.Pattern, error) {
	if pattern := st.cache[bytecode.PatternText{Source: source, Flags: flags}]; pattern != nil {
		return pattern, nil
	}
	r := st.r
	key := bytecode.PatternText{Source: strings.Clone(source), Flags: strings.Clone(flags)}
	program := st.imaged[key]
	if program == nil && loading != nil {
		program = loading.Pattern(key)
	}
	if program == nil {
		var err error
		if program, err = regexpProgram(r, source, flags); err != nil {
			return nil, err
		}
		if loading != nil {
			loading.KeepPattern(key, program)
		}
	}
	pattern := newPattern(r, key.Source, program)
	if st.cache == nil || len(st.cache) == regexpCacheEntries || st.cacheBytes > regexpCacheBytes {
		st.cache, st.cacheBytes = map[bytecode.PatternText]*vm.Pattern{}, 0
	}
	if size := program.Size() + 3*len(source); size <= regexpCacheBytes {
		st.cache[key] = pattern
		st.cacheBytes += size
	}
	return pattern, nil
}

// compileLiteral is compile for a literal. All the realms that run it share its program,
// unless that is so large that a memory limit should see it.
func (st *regexpState) compileLiteral(literal *bytecode.RegExp) (*vm.Pattern, error) {
	if program := literal.Program.Load(); program != nil {
		return newPattern(st.r, literal.Pattern, program), nil
	}
	pattern, err := st.compile(literal.Pattern, literal.Flags, nil)
	if err == nil && pattern.Program.Size() <= regexpSharedPerByte*(len(literal.Pattern)+4) {
		literal.Program.Store(pattern.Program)
	}
	return pattern, err
}

func newPattern(r *vm.Realm, source string, program *regexp.Program) *vm.Pattern {
	r.RecordAlloc(program.Size())
	pattern := &vm.Pattern{Source: stringFromWTF8(r, source), Program: program}
	for _, group := range program.Names() {
		pattern.Names = append(pattern.Names, r.TextKey(group.Name))
	}
	return pattern
}

func regexpProgram(r *vm.Realm, source, flags string) (*regexp.Program, error) {
	type outcome struct {
		program *regexp.Program
		refusal error
	}
	compile := func() (o outcome) {
		o.program, o.refusal = regexp.Compile(source, flags)
		return o
	}
	var o outcome
	var err error
	if len(source) < regexpAsideBytes {
		o = compile()
	} else {
		o, err = vm.RunInterruptibly(r, compile)
	}
	if err == nil {
		// Compiling may have taken long for its steps. A Poll would move the later ones, in the first realm only.
		err = r.CheckTime()
	}
	if err == nil && o.refusal != nil {
		head := strings.ToValidUTF8(source[:min(len(source), 400)], "\uFFFD")
		err = r.SyntaxErrorf("%v: /%.100s/%s", o.refusal, head, flags)
	}
	return o.program, err
}

// unmodified returns o's pattern if o is a RegExp on which reading flags,
// calling exec and writing lastIndex run no script, so that they can be skipped.
func (st *regexpState) unmodified(o *vm.Object) *vm.Pattern {
	r := st.r
	re := vm.PayloadOf[vm.RegExp](o.Value())
	if re == nil || o.Shape() != r.RegExpShape() || !o.LastIndex().IsNumber() {
		return nil
	}
	if !regexpHas(r, o, regexpExecSite, &regexpExecMember) {
		return nil
	}
	if st.intactAt != r.Epoch() && !st.checkGetters(o) {
		return nil
	}
	return re.Pattern
}

// checkGetters reports whether o, which has the usual shape, has the built-in getters for its flags.
func (st *regexpState) checkGetters(o *vm.Object) bool {
	r := st.r
	if !regexpFlagsMember.Made(regexpFlagsSite.PeekGetter(r, o)) {
		return false
	}
	for i := range regexpFlagProperties {
		if p := &regexpFlagProperties[i]; !p.member.Made(p.site.PeekGetter(r, o)) {
			return false
		}
	}
	st.intactAt = r.Epoch()
	return true
}

// find returns the bounds of the groups of the first match from start on, or
// nil. They are valid until script runs or the next match is tried.
func (st *regexpState) find(pattern *vm.Pattern, s *vm.String, start int, sticky bool) (bounds []int32, err error) {
	if text, ok := s.ASCII(); ok {
		bounds, err = st.matcher.MatchASCII(pattern.Program, text, start, sticky)
	} else {
		bounds, err = st.matcher.MatchUTF16(pattern.Program, s.UTF16(), start, sticky)
	}
	if err != nil && errors.Is(err, regexp.ErrBacktrackLimit) {
		err = st.r.RangeErrorf("%v", err)
	}
	return bounds, err
}

// remember records a match for the legacy static properties.
func (st *regexpState) remember(s *vm.String, bounds []int32) {
	st.input, st.subject = s, s
	st.bounds = append(st.bounds[:0], bounds...)
}
