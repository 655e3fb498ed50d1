package vm

import "unsafe"

// dormantImport stands for an import that a copy has not read yet. Without it, a call
// of one function would copy the scope of every module that its own leads to.
//
// The scope's slot refers to a dormant Empty that all copies share, so the read takes
// the slow path of a variable that is not initialised.
type dormantImport struct {
	reference Value // first, where Wake looks
	scope     *block
	slot      int32
}

// deferImports makes the imports among the values of a scope's block dormant.
func deferImports(scope *block) {
	for i, v := range scope.values {
		if v.n == tagReference {
			scope.values[i] = Value{unsafe.Pointer(&dormantImport{v, scope, int32(i)}), tagEmpty}
		}
	}
}

func (c *copying) linkScope(s *Scope, b *block) {
	variables := s.variables()
	c.fill(variables, b.values)
	for i := range b.values {
		if b.values[i].isDormant() {
			variables[i] = Value{unsafe.Pointer(&b.values[i]), tagReference}
		}
	}
}

// wakeImport gives a scope its real reference, and returns the imported variable's value.
func (c *copying) wakeImport(v Value) Value {
	d := (*dormantImport)(v.p)
	reference := c.r.Wake(v)
	*(*Scope)(c.wake(d.scope)).Slot(d.slot) = reference
	return *reference.referent()
}

func (c *copying) completeScope(b *block) {
	for _, v := range b.values {
		if v.isDormant() {
			c.wakeImport(v)
		}
	}
}
