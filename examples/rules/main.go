// Command rules loads pricing rules from a YAML file, and serves decisions over
// HTTP on loopback. A bad rule or a costly one stops it at start-up.
//
//	go run ./examples/rules -rules examples/rules/rules.yaml
//	curl -d '{"total": 250, "customer": {"tier": "gold"}}' localhost:8080/decide
//	curl -d '{"total": 80, "customer": {"tier": "gold"}}' localhost:8080/explain
//	curl -d '{"customer": {"tier": "gold"}}' localhost:8080/offers
//
// To see every fault at its line in the file, before the service does:
//
//	pith check rules.yaml --rules 'rules.*.when' --values 'rules.*.discount' --templates 'rules.*.message'
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"os/signal"
	"strconv"
	"strings"
	"time"
)

func main() {
	path := flag.String("rules", "rules.yaml", "the file of rules")
	port := flag.Int("port", 8080, "the port on 127.0.0.1; 0 picks a free one")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, *path, *port, os.Stdout)
	stop()
	if err != nil {
		log.New(os.Stderr, "", 0).Fatal(err)
	}
}

// run serves until ctx ends. It writes the address to out.
func run(ctx context.Context, path string, port int, out io.Writer) error {
	rules, err := load(path)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
	if err != nil {
		return err
	}
	mux := http.NewServeMux()
	mux.Handle("POST /decide", withOrder(rules.decide))
	mux.Handle("POST /explain", withOrder(rules.explain))
	mux.Handle("POST /offers", withOrder(rules.offers))
	server := &http.Server{Handler: mux, ReadTimeout: 10 * time.Second}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	_, _ = fmt.Fprintf(out, "%d rules on http://%s\n", len(rules), listener.Addr())
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// withOrder decodes a request's order, and sends the answer that respond gives.
func withOrder(respond func(ctx context.Context, order *Order) (string, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var order Order
		decoder := json.NewDecoder(http.MaxBytesReader(w, r.Body, 1<<20))
		decoder.DisallowUnknownFields()
		if err := decoder.Decode(&order); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		answer, err := respond(r.Context(), &order)
		if err != nil {
			http.Error(w, err.Error(), http.StatusUnprocessableEntity)
			return
		}
		_, _ = fmt.Fprintln(w, answer) // the client may have gone
	}
}

// decide answers with the first rule that matches, as JSON.
func (rules ruleSet) decide(ctx context.Context, order *Order) (string, error) {
	var decision struct {
		Rule     string  `json:"rule"`
		Discount float64 `json:"discount"`
		Message  string  `json:"message,omitempty"`
	}
	for _, rule := range rules {
		matches, err := rule.When.Eval(ctx, order)
		if matches {
			decision.Rule = rule.Name
			decision.Discount, err = rule.Discount.Eval(ctx, order)
		}
		if matches && err == nil {
			decision.Message, err = rule.Message.Render(ctx, order)
		}
		if err != nil {
			return "", fmt.Errorf("rule %q: %w", rule.Name, err)
		}
		if matches {
			break
		}
	}
	text, err := json.Marshal(decision)
	return string(text), err
}

// offers tells what each rule asks of a customer's basket, which is not yet known.
func (rules ruleSet) offers(ctx context.Context, order *Order) (string, error) {
	var lines []string
	for _, rule := range rules {
		rest, err := rule.When.Partial(ctx, order, "total", "items")
		if err != nil {
			return "", fmt.Errorf("rule %q: %w", rule.Name, err)
		}
		lines = append(lines, rule.Name+": "+rest.String())
	}
	return strings.Join(lines, "\n"), nil
}

// explain tells why each rule matches or does not.
func (rules ruleSet) explain(ctx context.Context, order *Order) (string, error) {
	var parts []string
	for _, rule := range rules {
		trace, err := rule.When.Explain(ctx, order)
		part := "# " + rule.Name + "\n" + trace.String()
		if err != nil {
			part += "\n" + err.Error()
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, "\n\n"), nil
}
