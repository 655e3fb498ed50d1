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
	Name     string           `yaml:"name"`
	When     located[bool]    `yaml:"when"`
	Discount located[float64] `yaml:"discount"`
}

type ruleSet []rule

// located adds the line in the file to the error of an Expr, whose own position
// counts from the start of the expression. A plain Expr field decodes just as well.
type located[R any] struct{ pith.Expr[*Order, R] }

func (l *located[R]) UnmarshalYAML(node *yaml.Node) error {
	if err := node.Decode(&l.Expr); err != nil {
		return fmt.Errorf("line %d: in the expression at %+w", node.Line, err)
	}
	return nil
}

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
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for i, rule := range config.Rules {
		if rule.Name == "" || rule.When.IsZero() || rule.Discount.IsZero() {
			return nil, fmt.Errorf("%s: rule %d needs a name, a when and a discount", path, i+1)
		}
	}
	return config.Rules, nil
}
