package builtins_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/nodetest"
)

func TestTextDecoderAgreesWithNode(t *testing.T) {
	// Decodes every sequence of up to four bytes from the edges of the byte classes.
	const decodeAll = `label => {
		const edges = label === "utf-8"
			? [0x41, 0x80, 0x8f, 0x90, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5]
			: [0x41, 0xd8, 0xdc, 0xfe, 0xff];
		const decoder = new TextDecoder(label), lines = [];
		(function visit(bytes) {
			lines.push(bytes + " " + escape(decoder.decode(new Uint8Array(bytes))));
			if (bytes.length < 4) for (const b of edges) visit([...bytes, b]);
		})([]);
		return lines.join("\n");
	}`
	labels := []string{"utf-8", "utf-16le", "utf-16be"}
	for i, want := range nodetest.Map[string](t, "UTC", decodeAll, labels) {
		got, err := pith.New().Eval(fmt.Sprintf("(%s)(%q)", decodeAll, labels[i]))
		require.NoError(t, err)
		require.Equal(t, want, got.String(), labels[i])
	}
}
