package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/pith/pith/internal/suite/conformance/workload"
)

func measureJSON(ctx context.Context, t task) (sample, error) {
	operation, unicode := strings.CutSuffix(t.Program, "-unicode")
	text := jsonDocument(unicode)
	if t.Engine == goJSON {
		return measureGoJSON(t, operation, []byte(text))
	}
	quoted, err := json.Marshal(text)
	if err != nil {
		return sample{}, err
	}
	input := fmt.Sprintf("var operation = %q, text = %s;", operation, quoted)
	return timeScripts(ctx, t, workload.Script{Name: "input.js", Source: input}, embedded("json.js"))
}

func measureGoJSON(t task, operation string, text []byte) (sample, error) {
	var data any
	run := func() error {
		data = nil
		return json.Unmarshal(text, &data)
	}
	if operation == "stringify" {
		if err := run(); err != nil {
			return sample{}, err
		}
		run = func() error {
			_, err := json.Marshal(data)
			return err
		}
	}
	seconds, err := secondsPerRun(t.Window, run)
	return sample{Value: seconds * 1e3}, err
}

// jsonDocument is 1 MB of records, spelled as JSON.stringify would spell them.
func jsonDocument(unicode bool) string {
	words := []string{"order", "shipped", "warehouse", "pending", "invoice", "customer", "returned", "express"}
	if unicode {
		words = append(words, "Zürich", "東京", "🎁")
	}
	random := rand.New(rand.NewPCG(1, 2))
	word := func() string { return words[random.IntN(len(words))] }
	var records []string
	for size := 0; size < 1e6; {
		record := fmt.Sprintf(`{"id":%d,"name":"%s %s","active":%t,"price":%v,"parent":null,"tags":["%s","%s"],`+
			`"note":"%s \"%s\"\n%s","place":{"lat":%v,"lon":%v},"history":[%d,%d,%d]}`,
			100000+len(records), word(), word(), random.IntN(2) == 0, float64(random.IntN(1e5))/100, word(), word(),
			word(), word(), word(), 1+random.Float64()*80, -1-random.Float64()*170, random.IntN(10), random.IntN(1e3), random.IntN(1e6))
		records = append(records, record)
		size += len(record) + 1
	}
	return "[" + strings.Join(records, ",") + "]"
}
