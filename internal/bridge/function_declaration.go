package bridge

import "runtime"

// Declaration implements vm.HostFunction.
func (f *function) Declaration() (name, file string, line int) {
	if code := runtime.FuncForPC(f.value().Pointer()); code != nil {
		file, line = code.FileLine(code.Entry())
	}
	return f.title(), file, line
}
