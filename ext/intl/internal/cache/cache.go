// Package cache keeps immutable values for the whole process, up to a number.
package cache

import "sync"

// Cache is safe for concurrent use, and its zero value is ready. It keeps at least
// the last 256 values that were asked for, and at most twice as many.
type Cache[K comparable, V any] struct {
	lock        sync.RWMutex
	recent, old map[K]V
}

const generation = 256

// Get returns the value for key, which compute makes if there is none.
func (c *Cache[K, V]) Get(key K, compute func() V) V {
	v, ok := c.Find(key)
	if !ok {
		v = compute()
		c.Put(key, v)
	}
	return v
}

// Find returns the value for key, if there is one.
func (c *Cache[K, V]) Find(key K) (V, bool) {
	c.lock.RLock()
	v, ok := c.recent[key]
	if ok {
		c.lock.RUnlock()
		return v, true
	}
	v, ok = c.old[key]
	c.lock.RUnlock()
	if ok {
		c.Put(key, v)
	}
	return v, ok
}

// Put keeps v, and with it key.
func (c *Cache[K, V]) Put(key K, v V) {
	c.lock.Lock()
	defer c.lock.Unlock()
	if c.recent == nil || len(c.recent) == generation {
		c.recent, c.old = map[K]V{}, c.recent
	}
	c.recent[key] = v
}
