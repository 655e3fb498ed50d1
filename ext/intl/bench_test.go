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

func BenchmarkCompare(b *testing.B) {
	for name, call := range map[string]string{"collator": `compare(a, b)`, "localeCompare": `a.localeCompare(b, "de")`} {
		b.Run(name, func(b *testing.B) {
			_, err := pith.New(intl.Enable()).Eval(fmt.Sprintf(`(() => {
				const {compare} = new Intl.Collator("de"), names = "Müller Martin Martínez Schäfer Schmidt Иванов Иванова".split(" ");
				for (let i = 0; i < %d; i++) { const a = names[i %% 7], b = names[i %% 5]; %s }
			})()`, b.N, call))
			require.NoError(b, err)
		})
	}
}
