package expr

import "io"

// Destination implements console.Relay. A logger needs no lock.
func (l lockedWriter) Destination() io.Writer { return l.w.options.Console }
