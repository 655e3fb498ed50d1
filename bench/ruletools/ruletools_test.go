// Package ruletools measures the tools for rules beside text/template and jq. In the folder bench:
//
//	go test ./ruletools -bench . -benchmem
package ruletools

import (
	"bytes"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"text/template"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

type customer struct{ Name, Tier string }

type order struct {
	ID       int
	Total    float64
	Customer *customer
}

func BenchmarkTemplate(b *testing.B) {
	const want = "Order 1042 of Ada (gold) comes to 120.5."
	env := &order{1042, 120.5, &customer{"Ada", "gold"}}
	ours, err := pith.CompileTemplate[*order]("Order ${{ id }} of ${{ customer.name }} (${{ customer.tier }}) comes to ${{ total }}.")
	require.NoError(b, err)
	theirs := template.Must(template.New("").Parse("Order {{.ID}} of {{.Customer.Name}} ({{.Customer.Tier}}) comes to {{.Total}}."))
	measure := func(name string, render func() (string, error)) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if text, err := render(); text != want {
					b.Fatal(text, err)
				}
			}
		})
	}
	ctx := b.Context()
	measure("pith", func() (string, error) { return ours.Render(ctx, env) })
	var buffer bytes.Buffer
	measure("text-template", func() (string, error) {
		buffer.Reset()
		err := theirs.Execute(&buffer, env)
		return buffer.String(), err
	})
}

// BenchmarkComplete lists every name of an env of 1,000 fields.
func BenchmarkComplete(b *testing.B) {
	var fields []string
	for i := range 1000 {
		fields = append(fields, fmt.Sprintf(`"field%d": {"type": "number"}`, i))
	}
	schema := pith.WithSchema([]byte(`{"properties": {` + strings.Join(fields, ",") + `}}`))
	const src = "field1 > 1 && Math.max(field2, "
	for b.Loop() {
		if len(pith.Complete[map[string]any](src, len(src), schema)) < 1000 {
			b.Fatal("some fields are missing")
		}
	}
}

func BenchmarkLines(b *testing.B) {
	program := filepath.Join(b.TempDir(), "pith")
	build := exec.Command("go", "build", "-o", program, "./cmd/pith")
	build.Dir = "../.."
	output, err := build.CombinedOutput()
	require.NoError(b, err, "%s", output)
	const count = 100_000
	var records bytes.Buffer
	for i := range count {
		fmt.Fprintf(&records, `{"id":%d,"total":%d,"country":"SE","customer":{"name":"Ada","tier":"%s"},"items":[{"sku":"pen","qty":2}]}`+"\n",
			i, i%200, [...]string{"gold", "silver"}[i%2])
	}
	for _, command := range [][]string{
		{program, "eval", "--filter", `total >= 100 && customer.tier === "gold"`},
		{"jq", "-c", `select(.total >= 100 and .customer.tier == "gold")`},
	} {
		b.Run(filepath.Base(command[0]), func(b *testing.B) {
			if _, err := exec.LookPath(command[0]); err != nil {
				b.Skip(err)
			}
			b.SetBytes(int64(records.Len()))
			for b.Loop() {
				run := exec.Command(command[0], command[1:]...)
				run.Stdin = bytes.NewReader(records.Bytes())
				output, err := run.Output()
				require.NoError(b, err)
				require.Equal(b, count/4, bytes.Count(output, []byte("\n")))
			}
		})
	}
}
