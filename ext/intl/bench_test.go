package intl_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/intl"
)

// BenchmarkFormatNumber is for profiles. bench/intl has the comparison with Node.js.
func BenchmarkFormatNumber(b *testing.B) {
	for name, options := range map[string]string{"price": `{style: "currency", currency: "EUR"}`, "compact": `{notation: "compact"}`} {
		b.Run(name, func(b *testing.B) {
			_, err := pith.New(intl.Enable()).Eval(fmt.Sprintf(`(() => {
				const all = ["en-US", "de-DE", "fr", "ja", "pt-BR", "ru", "hi", "ar"].map(l => new Intl.NumberFormat(l, %s));
				for (let i = 0; i < %d; i++) all[i %% 8].format(i * 1.37);
			})()`, options, b.N))
			require.NoError(b, err)
		})
	}
}
