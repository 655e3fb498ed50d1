package web

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pith/pith"
)

func TestEveryGlobalLoadsFirst(t *testing.T) {
	assert.NoError(t, library().Check())
	for name := range library().Globals {
		v, err := pith.New(Enable()).Eval(name)
		if assert.NoError(t, err, name) {
			assert.NotNil(t, v.Object(), name)
		}
	}
}
