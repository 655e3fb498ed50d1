package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith/internal/suite/tsc"
)

func TestDeclarations(t *testing.T) {
	rt, err := newRuntime()
	require.NoError(t, err)
	tsc.Check(t, rt, strings.Join(samples[:3], ";\n")+`
//! user.address
//! discount(user.total)
//! user.joined.toUpperCase()
`)
}
