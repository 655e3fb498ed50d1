package protobuf

import "github.com/pith/pith/internal/vm"

// PrepareCopy implements vm.Copyable.
func (c *collection) PrepareCopy(im *vm.Imager) {
	if !c.readOnly {
		im.Refuse("a writable Go value ("+string(c.fd.FullName())+")", "wrap its message in pith.ReadOnly, or set it in each copy")
	}
	im.Share(&c.m, &c.fd)
}

// PrepareCopy implements vm.Copyable. Only a write needs read.
func (l *list) PrepareCopy(*vm.Imager) { l.read = nil }
