// Package sharing tests that nothing which the engine shares or uses again shows in a result, in steps or in memory.
package sharing
