package bridge

import (
	"reflect"
	"sync"
	"time"
)

// block is one piece of Go memory that a value refers to.
type block struct {
	at address
	// t is the type of the pointer, slice or map, and n a slice's length.
	t reflect.Type
	n int
}

// surveyor hears of what a Go value holds.
type surveyor interface {
	// enter meets a block of about size bytes, and reports whether to go into it. The
	// box of a value in an interface has no address.
	enter(b block, size int64) bool
	text(s string)
	// opaque meets what the survey cannot go into. visible says that script could.
	opaque(v reflect.Value, visible bool)
	// stopped says that the survey may end. It was then still within each block of unfinished.
	stopped() bool
	unfinished(b block)
}

// survey walks a Go value. It keeps to what script could read, and to private
// parts that no other goroutine can make it crash on.
type survey struct {
	surveyor
	// asScript says to go where script could: into structs that have a lock, and no private field.
	asScript bool
	depth    int
	// deep has the values that wait for the recursion to unwind.
	deep []reflect.Value
}

const maxSurveyDepth = 200

func (s *survey) value(v reflect.Value) {
	plan := planSurvey(v.Type())
	if plan.scalar || s.stopped() {
		return
	}
	if plan.handle || plan.hasLock && !s.asScript {
		s.opaque(v, true)
		return
	}
	if s.depth >= maxSurveyDepth && v.CanInterface() {
		s.deep = append(s.deep, reflect.ValueOf(v.Interface())) // v may be a variable that a map's walk reuses
		return
	}
	s.depth++
	switch v.Kind() {
	case reflect.String:
		s.text(v.String())
	case reflect.Struct:
		for _, i := range plan.fields {
			s.value(v.Field(i))
		}
		for i := 0; i < len(plan.private) && !s.asScript; i++ {
			s.value(v.Field(plan.private[i]))
		}
		if plan.hasHidden {
			s.opaque(v, false)
		}
	case reflect.Array:
		s.elements(v)
	case reflect.Interface:
		if v = v.Elem(); v.IsValid() && s.enter(block{}, int64(v.Type().Size())) {
			s.value(v)
		}
	case reflect.Pointer, reflect.Slice, reflect.Map:
		if !v.IsNil() {
			s.reference(v)
		}
	default:
		if !v.IsNil() {
			s.opaque(v, true)
		}
	}
	for s.depth == 1 && len(s.deep) > 0 {
		last := len(s.deep) - 1
		v, s.deep = s.deep[last], s.deep[:last]
		if v.IsValid() {
			s.value(v)
		}
	}
	s.depth--
}

func (s *survey) reference(v reflect.Value) {
	t := v.Type()
	b, size := block{at: v.UnsafePointer(), t: t}, int64(t.Elem().Size())
	switch v.Kind() {
	case reflect.Slice:
		b.n, size = v.Len(), size*int64(v.Cap())
	case reflect.Map:
		size = mapSize(v.Len(), size+int64(t.Key().Size()))
	}
	if size == 0 || !s.enter(b, size) {
		return
	}
	switch v.Kind() {
	case reflect.Pointer:
		s.value(v.Elem())
	case reflect.Slice:
		s.elements(v)
	default:
		s.entries(v)
	}
	if s.stopped() {
		s.unfinished(b)
	}
}

// mapSize is about what a Go map takes. A small one has room for eight entries.
func mapSize(entries int, each int64) int64 {
	switch {
	case entries == 0:
		return emptyMapSize
	case entries <= 8:
		return emptyMapSize + 8*(each+1)
	}
	return emptyMapSize + int64(entries)*(each+1)*7/4
}

func (s *survey) elements(v reflect.Value) {
	if planSurvey(v.Type().Elem()).scalar {
		return
	}
	for i := 0; i < v.Len() && !s.stopped(); i++ {
		s.value(v.Index(i))
	}
}

func (s *survey) entries(m reflect.Value) {
	t := m.Type()
	if planSurvey(t.Key()).scalar && planSurvey(t.Elem()).scalar {
		return
	}
	key, elem := reflect.New(t.Key()).Elem(), reflect.New(t.Elem()).Elem()
	for it := m.MapRange(); !s.stopped() && it.Next(); {
		key.SetIterKey(it)
		elem.SetIterValue(it)
		s.value(key)
		s.value(elem)
	}
}

// surveyPlan is what a survey needs to know of a type.
type surveyPlan struct {
	// scalar says that it holds nothing, and handle that it is a Value or an Object.
	scalar, handle bool
	// fields are those of a struct that script can read, and private the others to go into.
	fields, private    []int
	hasLock, hasHidden bool
}

var (
	surveyPlans sync.Map // reflect.Type to *surveyPlan

	scalarPlan, otherPlan = &surveyPlan{scalar: true}, &surveyPlan{}
)

func planSurvey(t reflect.Type) *surveyPlan {
	switch k := t.Kind(); {
	case k <= reflect.Complex128 || k == reflect.UnsafePointer:
		return scalarPlan
	case k == reflect.Array && planSurvey(t.Elem()).scalar:
		return scalarPlan
	case k != reflect.Struct:
		return otherPlan
	}
	plan, ok := surveyPlans.Load(t)
	if !ok {
		plan, _ = surveyPlans.LoadOrStore(t, planStructSurvey(t))
	}
	return plan.(*surveyPlan)
}

func planStructSurvey(t reflect.Type) *surveyPlan {
	plan := &surveyPlan{handle: t == public.Value || t == public.Object}
	if t.ConvertibleTo(reflect.TypeFor[time.Time]()) {
		return scalarPlan
	}
	for i := range t.NumField() {
		f := t.Field(i)
		target := f.Type
		if target.Kind() == reflect.Pointer {
			target = target.Elem()
		}
		hiddenByTag := f.Tag.Get("pith") == "-" || f.Tag.Get("pith") == "" && f.Tag.Get("json") == "-"
		switch {
		case isSync(target):
			plan.hasLock = true
		case planSurvey(f.Type).scalar:
		case !hiddenByTag && (f.IsExported() || f.Anonymous && target.Kind() == reflect.Struct):
			plan.fields = append(plan.fields, i)
		case isShallow(f.Type, true):
			plan.private = append(plan.private, i)
		default:
			plan.hasHidden = true
		}
	}
	plan.scalar = len(plan.fields)+len(plan.private) == 0 && !plan.hasHidden
	return plan
}

// isShallow reports whether a t can be measured by following, at most, one plain
// pointer. A slice or an interface might be read in the middle of a change.
func isShallow(t reflect.Type, mayPoint bool) bool {
	switch t.Kind() {
	case reflect.Slice:
		return t.Elem().Kind() <= reflect.Complex128
	case reflect.Pointer:
		return mayPoint && isShallow(t.Elem(), false)
	case reflect.Array:
		return isShallow(t.Elem(), mayPoint)
	case reflect.Struct:
		for f := range t.Fields() {
			if !isShallow(f.Type, mayPoint) {
				return false
			}
		}
		return true
	}
	return t.Kind() <= reflect.Complex128 || t.Kind() == reflect.String
}

// surveyed returns w's value as a survey should start from it.
func (w *wrapper) surveyed() reflect.Value {
	if w.pointedTo {
		return reflect.NewAt(w.class.Go, w.p)
	}
	return w.class.value(w.p)
}
