package main

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith/internal/suite/tsc"
)

func TestDeclarations(t *testing.T) {
	s := newServer(files)
	require.NoError(t, s.load(t.Context(), "plugins/discount.js"))
	rt := s.current.Load().snapshot.New()
	defer rt.Close()
	tsc.Check(t, rt, `
import {lookup} from "host:rates"
const total: number = 100 * await lookup("EUR")
//! 100 * lookup("EUR")
//! await lookup(1)
//! import {convert} from "host:rates"
`)
}
