package intl

import "github.com/pith/pith/internal/vm"

// PrepareCopy implements vm.Copyable. A service's state never changes once it is made.
func (i *instance[T]) PrepareCopy(im *vm.Imager) { im.Share(&i.state) }

// PrepareCopy implements vm.Copyable.
func (f *boundFunction[T]) PrepareCopy(im *vm.Imager) { im.Share(&f.state, &f.body) }
