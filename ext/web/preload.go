package web

import (
	"context"
	"maps"
	"slices"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host"
)

// minPreloadLimit is the least memory limit beside which the whole library, about 1 MiB, is a small part.
const minPreloadLimit = 16 << 20

// preloaded returns s with the rest of the library loaded, or s itself if its limits are too tight for that.
func preloaded(s *pith.Snapshot) *pith.Snapshot {
	var limit int64
	rt := s.New(bridge.ConfigOption(func(c *host.Config) { limit = c.Limits.Memory }).(pith.Option))
	defer rt.Close()
	if limit > 0 && limit < minPreloadLimit {
		return s
	}
	_, class, err := instanceAndClass(rt, new(server))
	if err == nil {
		_, err = class.Invoke(context.Background(), "preload", pith.Plain(slices.Sorted(maps.Keys(fromModules(globals)))))
	}
	if err != nil {
		return s
	}
	if whole, err := rt.Snapshot(); err == nil {
		return whole
	}
	return s
}
