package main

import "fmt"

// The env types have no tags, so that every engine sees the Go names.

// Address is the far end of a chain of pointers.
type Address struct{ City, Country string }

// Customer is what an order points to.
type Customer struct {
	Tier    string
	Age     int
	Address *Address
}

// Item is an element of an order's list.
type Item struct {
	SKU   string
	Qty   int
	Price float64
}

// Order is the env of the rules over a struct.
type Order struct {
	Origin, Country, Path, Email string
	Value, Adults                int
	Total, Shipping, Rate        float64
	Customer                     *Customer
	Items                        []Item
}

// Discount is the host method.
func (o *Order) Discount(percent int) float64 { return o.Total * float64(percent) / 100 }

func newOrder() *Order {
	o := &Order{
		Origin: "LHR", Country: "NO", Path: "/api/v2/orders/1234", Email: "kim.lee@example.com",
		Value: 80, Adults: 1, Total: 240.5, Shipping: 12.25, Rate: 0.2,
		Customer: &Customer{Tier: "gold", Age: 41, Address: &Address{City: "Oslo", Country: "NO"}},
	}
	for i := range 100 {
		o.Items = append(o.Items, Item{SKU: fmt.Sprint("sku-", i), Qty: i%7 + 1, Price: float64(i) + 0.5})
	}
	return o
}

func newVariables() map[string]any {
	return map[string]any{"Origin": "LHR", "Country": "NO", "Value": 80, "Adults": 1}
}

// rule is one test in each engine's language. Every rule is true of its env, and
// only after evaluating all of its parts.
type rule struct {
	name string
	// overMap says that the env is newVariables, and not newOrder.
	overMap               bool
	pith, expr, cel, goja string
}

var rules = []rule{
	{
		name: "logic over a map", overMap: true,
		pith: `(Origin === "OSL" || Country === "NO") && (Value >= 100 || Adults === 1)`,
		expr: `(Origin == "OSL" || Country == "NO") && (Value >= 100 || Adults == 1)`,
		cel:  `(Origin == "OSL" || Country == "NO") && (Value >= 100 || Adults == 1)`,
		goja: `(e.Origin === "OSL" || e.Country === "NO") && (e.Value >= 100 || e.Adults === 1)`,
	},
	{
		name: "logic over a struct",
		pith: `(Origin === "OSL" || Country === "NO") && (Value >= 100 || Adults === 1)`,
		expr: `(Origin == "OSL" || Country == "NO") && (Value >= 100 || Adults == 1)`,
		cel:  `(Origin == "OSL" || Country == "NO") && (Value >= 100 || Adults == 1)`,
		goja: `(e.Origin === "OSL" || e.Country === "NO") && (e.Value >= 100 || e.Adults === 1)`,
	},
	{
		name: "nested pointers",
		pith: `Customer.Tier === "gold" && Customer.Address.Country === "NO" && Customer.Age > 18`,
		expr: `Customer.Tier == "gold" && Customer.Address.Country == "NO" && Customer.Age > 18`,
		cel:  `Customer.Tier == "gold" && Customer.Address.Country == "NO" && Customer.Age > 18`,
		goja: `e.Customer.Tier === "gold" && e.Customer.Address.Country === "NO" && e.Customer.Age > 18`,
	},
	{
		name: "arithmetic",
		pith: `(Total * (1 - Rate) + Shipping) / 2 > 100 && (Value + Adults * 4) % 7 === 0`,
		expr: `(Total * (1 - Rate) + Shipping) / 2 > 100 && (Value + Adults * 4) % 7 == 0`,
		cel:  `(Total * (1.0 - Rate) + Shipping) / 2.0 > 100.0 && (Value + Adults * 4) % 7 == 0`,
		goja: `(e.Total * (1 - e.Rate) + e.Shipping) / 2 > 100 && (e.Value + e.Adults * 4) % 7 === 0`,
	},
	{
		name: "string methods, list membership",
		pith: `Path.startsWith("/api/") && Email.endsWith("@example.com") && ["DK", "SE", "FI", "NO"].includes(Country)`,
		expr: `Path startsWith "/api/" && Email endsWith "@example.com" && Country in ["DK", "SE", "FI", "NO"]`,
		cel:  `Path.startsWith("/api/") && Email.endsWith("@example.com") && Country in ["DK", "SE", "FI", "NO"]`,
		goja: `e.Path.startsWith("/api/") && e.Email.endsWith("@example.com") && ["DK", "SE", "FI", "NO"].includes(e.Country)`,
	},
	{
		name: "regexp",
		pith: `/^\/api\/v[0-9]+\/orders\/[0-9]+$/.test(Path)`,
		expr: `Path matches "^/api/v[0-9]+/orders/[0-9]+$"`,
		cel:  `Path.matches("^/api/v[0-9]+/orders/[0-9]+$")`,
		goja: `/^\/api\/v[0-9]+\/orders\/[0-9]+$/.test(e.Path)`,
	},
	{
		name: "host method",
		pith: `Discount(10) > 20`,
		expr: `Discount(10) > 20`,
		cel:  `Order.Discount(10) > 20.0`,
		goja: `e.Discount(10) > 20`,
	},
	{
		name: "field against field",
		pith: `Total > Shipping && Value > Adults && Country === Customer.Address.Country && Origin !== Country`,
		expr: `Total > Shipping && Value > Adults && Country == Customer.Address.Country && Origin != Country`,
		cel:  `Total > Shipping && Value > Adults && Country == Customer.Address.Country && Origin != Country`,
		goja: `e.Total > e.Shipping && e.Value > e.Adults && e.Country === e.Customer.Address.Country && e.Origin !== e.Country`,
	},
	{
		name: "arithmetic over a map", overMap: true,
		pith: `(Value + Adults * 4) % 7 === 0 && Value - Adults > 50`,
		expr: `(Value + Adults * 4) % 7 == 0 && Value - Adults > 50`,
		cel:  `(Value + Adults * 4) % 7 == 0 && Value - Adults > 50`,
		goja: `(e.Value + e.Adults * 4) % 7 === 0 && e.Value - e.Adults > 50`,
	},
	{
		name: "some over 100 structs",
		pith: `Items.some(i => i.Price > 99)`,
		expr: `any(Items, .Price > 99)`,
		cel:  `Items.exists(i, i.Price > 99.0)`,
		goja: `e.Items.some(i => i.Price > 99)`,
	},
	{
		// With > in the place of ==, expr would stop part of the way.
		name: "filter over 100 structs",
		pith: `Items.filter(i => i.Qty > 3 && i.Price < 80).length === 44`,
		expr: `len(filter(Items, .Qty > 3 && .Price < 80)) == 44`,
		cel:  `Items.filter(i, i.Qty > 3 && i.Price < 80.0).size() == 44`,
		goja: `e.Items.filter(i => i.Qty > 3 && i.Price < 80).length === 44`,
	},
	{
		name: "block callback over 100 structs",
		pith: `Items.every(i => { const cost = i.Price * i.Qty; return cost < 700 })`,
		expr: `all(Items, { let cost = .Price * .Qty; cost < 700 })`,
		cel:  `Items.all(i, i.Price * double(i.Qty) < 700.0)`,
		goja: `e.Items.every(i => { const cost = i.Price * i.Qty; return cost < 700 })`,
	},
}
