package builtins

import (
	"container/list"

	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/lib/regexp"
	"github.com/pith/pith/internal/vm"
)

// This file has the payloads that reflection alone cannot copy into a snapshot.

// BeforeCapture implements vm.CaptureListener. It spares each copy ten getters, and compiling what the cache has.
func (st *regexpState) BeforeCapture() {
	if len(st.cache) > 0 {
		st.imaged = make(map[bytecode.PatternText]*regexp.Program, len(st.cache))
		for text, pattern := range st.cache {
			st.imaged[text] = pattern.Program
		}
	}
	probe := st.r.NewRegExp(vm.RegExp{}, nil)
	regexpExecSite.Peek(st.r, probe)
	st.checkGetters(probe)
}

// PrepareCopy implements vm.Copyable. Each copy has a matcher of its own.
func (st *regexpState) PrepareCopy(im *vm.Imager) {
	*st = regexpState{intactAt: st.intactAt, input: st.input, subject: st.subject, bounds: st.bounds, imaged: st.imaged}
	im.Share(&st.imaged)
	vm.Finish(im, st, func(r *vm.Realm, st *regexpState) { st.r, st.matcher = r, regexp.NewMatcher(st) })
}

// PrepareCopy implements vm.Copyable.
func (h *iteratorHelper) PrepareCopy(im *vm.Imager) { im.Share(&h.advance, &h.open) }

// PrepareCopy implements vm.Copyable.
func (f *fromAsync) PrepareCopy(im *vm.Imager) { im.Share(&f.resume) }

// PrepareCopy implements vm.Copyable.
func (d *textDecoder) PrepareCopy(im *vm.Imager) { im.Share(&d.encoding) }

// PrepareCopy implements vm.Copyable.
func (ws *atomicsWaiters) PrepareCopy(im *vm.Imager) {
	for _, waiting := range ws.byOffset {
		if waiting.Len() > 0 {
			im.Refuse("a list of pending calls of Atomics.waitAsync", "notify them first")
		}
	}
	ws.byOffset = nil
	vm.Finish(im, ws, func(_ *vm.Realm, ws *atomicsWaiters) { ws.byOffset = map[int]*list.List{} })
}
