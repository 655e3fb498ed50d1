package main

import (
	"bytes"
	"fmt"
	"os"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/pith/pith"
)

// Order is all that a rule can see.
type Order struct {
	Total    float64   `json:"total"`
	Customer *Customer `json:"customer"`
	Items    []Item    `json:"items"`
}

// Customer is nil for a guest.
type Customer struct {
	Tier string `json:"tier"`
}

// Item is one line of an order.
type Item struct {
	SKU string `json:"sku"`
	Qty int    `json:"qty"`
}

// ExprOptions applies to every rule over an Order.
func (*Order) ExprOptions() []pith.Option {
	return []pith.Option{pith.WithStrictTypes(), pith.WithTimeout(time.Second), pith.WithGlobals(map[string]any{"bulk": 10})}
}

type rule struct {
	Name     string                     `yaml:"name"`
	When     pith.Expr[*Order, bool]    `yaml:"when"`
	Discount pith.Expr[*Order, float64] `yaml:"discount"`
	Message  pith.Template[*Order]      `yaml:"message"`
}

type ruleSet []rule

// A rule may take so many steps on an order with so many items, or bytes in a string.
const maxSteps, maxLen = 1_000_000, 1000

func isCheap(steps int64, bounded bool) bool { return bounded && steps <= maxSteps }

func load(path string) (ruleSet, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var config struct {
		Rules ruleSet `yaml:"rules"`
	}
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	decoder.KnownFields(true)
	if err := decoder.Decode(&config); err != nil {
		return nil, fmt.Errorf("%s: %+w", path, err)
	}
	for i, rule := range config.Rules {
		if rule.Name == "" || rule.When.IsZero() || rule.Discount.IsZero() || rule.Message.IsZero() {
			return nil, fmt.Errorf("%s: rule %d needs a name, a when, a discount and a message", path, i+1)
		}
		if !isCheap(rule.When.MaxSteps(maxLen)) || !isCheap(rule.Discount.MaxSteps(maxLen)) {
			return nil, fmt.Errorf("%s: rule %q may take more than %d steps", path, rule.Name, maxSteps)
		}
	}
	return config.Rules, nil
}
