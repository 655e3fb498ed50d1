package vm

import "slices"

// HasPrivateFields reports whether a class has given o a private member.
func (o *Object) HasPrivateFields() bool {
	return slices.ContainsFunc(o.shape.props, func(p property) bool {
		if p.name == nil || p.name.form != formSymbol {
			return false
		}
		s := p.name.symbol()
		return s.private && s.description != nil && s != weakEntriesName
	})
}
