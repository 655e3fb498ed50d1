package main

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestServesDecisions(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	output, out := io.Pipe()
	done := make(chan error, 1)
	go func() {
		err := run(ctx, "rules.yaml", 0, out)
		out.CloseWithError(err)
		done <- err
	}()
	line, err := bufio.NewReader(output).ReadString('\n')
	require.NoError(t, err)
	url := strings.TrimSpace(strings.TrimPrefix(line, "2 rules on "))
	require.True(t, strings.HasPrefix(url, "http://127.0.0.1:"), line)

	for _, test := range []struct {
		path, order, want string
		status            int
	}{
		{"/decide", `{"total": 250, "customer": {"tier": "gold"}}`, `{"rule":"gold","discount":25,"message":"Thanks for spending 250 with us"}`, http.StatusOK},
		{"/decide", `{"total": 250, "items": [{"sku": "pen", "qty": 10}]}`, `{"rule":"bulk","discount":5,"message":"For 10 or more of one item"}`, http.StatusOK},
		{"/decide", `{"items": [{"sku": "gift-1", "qty": 10}]}`, `{"rule":"","discount":0}`, http.StatusOK},
		{"/decide", `{"totl": 1}`, `unknown field "totl"`, http.StatusBadRequest},
		{"/offers", `{"customer": {"tier": "gold"}}`, "gold: total > 100\nbulk: items.some(item => item.qty >= 10 &&", http.StatusOK},
		{"/explain", `{"total": 80}`, "    total → 80\n  customer?.tier === \"gold\" → skipped", http.StatusOK},
	} {
		response, err := http.Post(url+test.path, "application/json", strings.NewReader(test.order))
		require.NoError(t, err)
		body, err := io.ReadAll(response.Body)
		require.NoError(t, err)
		require.NoError(t, response.Body.Close())
		assert.Equal(t, test.status, response.StatusCode)
		assert.Contains(t, string(body), test.want)
	}
	stop()
	assert.NoError(t, <-done)
}

func TestABadRuleStopsTheStart(t *testing.T) {
	for config, want := range map[string]string{
		"rules:\n  - name: a\n    when: total > 1 && custmer.tier\n": `rules.yaml: 1:14: unknown name "custmer"; did you mean "customer"?
    total > 1 && custmer.tier
                 ^`,
		"rules:\n  - discount: total > 1\n":     "1:1: the result must be float64",
		"rules:\n  - name: a\n    when: true\n": "rule 1 needs a name, a when, a discount and a message",
		"rules:\n  - {name: a, when: 'items.some(a => items.some(b => a.sku > b.sku))', discount: 1, message: a}\n": `rule "a" may take more than`,
		"rules:\n  - test: true\n": "field test not found",
	} {
		path := filepath.Join(t.TempDir(), "rules.yaml")
		require.NoError(t, os.WriteFile(path, []byte(config), 0o600))
		assert.ErrorContains(t, run(t.Context(), path, 0, io.Discard), want)
	}
}
