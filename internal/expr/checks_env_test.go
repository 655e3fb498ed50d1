package expr_test

import (
	"cmp"
	"database/sql"
	"encoding/json"
	"errors"
	"iter"
	"math/big"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strconv"
	"time"

	"github.com/shopspring/decimal"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// The envs of the tables in testdata: a shop's order, and a fleet's job.

type severity int

func (s severity) String() string { return [...]string{"info", "warning", "critical"}[s] }

type shopItem struct {
	Qty   int
	Price decimal.Decimal
}

type shopCustomer struct{ Age *int }

func (*shopCustomer) IsVIP() bool { return false }

type shop struct {
	Total            float64
	Count            int
	Country, Role    string
	Msg              string
	Active           bool
	Tags             []string
	Ports            []int
	Items            []shopItem
	Customer         *shopCustomer
	Created, Updated time.Time
	Latency          time.Duration
	Addr, Addr2      netip.Addr
	Price, Fee       decimal.Decimal
	Sev              severity
	Banned           sql.NullBool
	Coupon           sql.NullString
	Credit           sql.NullInt64
	Big              int64 `pith:"big,bigint"`
	ID, Perms        int64
	Score            float32
	Header           http.Header
	Allowed          map[string]bool
	Labels           map[string]string
	Attrs, A, B      map[string]any
}

func (*shop) ExprOptions() []pith.Option { return []pith.Option{pith.WithLocation(time.UTC)} }

func newShop() *shop {
	addr := netip.MustParseAddr("10.0.0.1")
	return &shop{
		Total: 120, Count: 7, Country: "SE", Role: "constructor", Msg: "root", Active: true, Tags: []string{"prod", "eu"}, Ports: []int{80, 443},
		Items:    []shopItem{{2, decimal.RequireFromString("100.10")}, {1, decimal.RequireFromString("9.20")}},
		Customer: new(shopCustomer), Created: ruleTime, Updated: ruleTime, Latency: 1500 * time.Millisecond, Addr: addr, Addr2: addr,
		Price: decimal.RequireFromString("100.10"), Fee: decimal.RequireFromString("9.20"), Sev: 2,
		Banned: sql.NullBool{Valid: true}, Credit: sql.NullInt64{Int64: 500, Valid: true}, Big: 5, ID: 1<<60 + 1, Perms: 1 << 40, Score: 0.1,
		Header: http.Header{"Accept": {"*/*"}}, Allowed: map[string]bool{"admin": true}, Labels: map[string]string{"x": "1"},
		Attrs: map[string]any{"status": "503", "ratio": float32(0.1), "mask": int64(1 << 40)},
		A:     map[string]any{"selector": map[string]any{"app": "web"}}, B: map[string]any{"selector": map[string]any{"app": "web"}},
	}
}

// day is a date whose text sorts as it does.
type day struct{ Year, Month, Day int }

func (d day) time() time.Time {
	return time.Date(d.Year, time.Month(d.Month), d.Day, 0, 0, 0, 0, time.UTC)
}
func (d day) String() string    { return d.time().Format(time.DateOnly) }
func (d day) Compare(e day) int { return d.time().Compare(e.time()) }

type release struct{ Major, Minor int }

func (r release) String() string        { return strconv.Itoa(r.Major) + "." + strconv.Itoa(r.Minor) + ".0" }
func (r release) Compare(s release) int { return (r.Major-s.Major)*1000 + r.Minor - s.Minor }

// tag is a string whose order is not that of its text.
type tag string

func (a tag) Compare(b tag) int { return cmp.Or(len(a)-len(b), cmp.Compare(a, b)) }

// cents is a number with a text form and no order of its own.
type cents struct{ N int }

func (c cents) String() string { return strconv.FormatFloat(float64(c.N)/100, 'f', -1, 64) }

// celsius chooses what it converts to.
type celsius struct{ Degrees float64 }

func (c celsius) ToPrimitive(pith.Hint) (any, error) { return c.Degrees, nil }

type point struct{ X, Y int }

type engineer struct {
	Name    string
	Level   *int
	Teams   []string
	Desk    point
	Manager *engineer
}

func (e *engineer) String() string { return e.Name }
func (e *engineer) OnCall() bool   { return e.Name == "Ada" }

type task struct {
	Name    string
	CPU     float64
	Retries uint8
	Limit   *int
	Cost    cents
	Due     time.Time
	Needs   []string
}

var errQuota = errors.New("quota")

type job struct {
	Name, Zone, Build string
	Tag               tag
	Comment           *string
	Replicas          int
	Priority          uint8
	Flags             uint32
	Load              float64
	Ratio             float32
	Dry               bool
	Paused            *bool
	Snowflake         int64 `json:"snowflake,string"`
	Quota             *big.Int
	Share             *big.Rat
	Weight, Cap       *big.Float
	Amount            json.Number
	Started           time.Time
	Ended             *time.Time
	Timeout, Elapsed  time.Duration
	Weekday           time.Weekday
	Today, Launch     day
	Version, Least    release
	Budget, Spent     cents
	Heat              celsius
	Here, Home        point
	Owner, Reviewer   *engineer
	Team              []*engineer
	Tasks             []task
	Zones             []string
	Codes             []int
	Windows           []time.Time
	Path              []point
	Grid              [2]int
	Peer              net.IP
	Subnet            netip.Prefix
	Subnets           []netip.Prefix
	Link, Origin      *url.URL
	Query             url.Values
	Token, Secret     []byte
	Limits            map[string]int
	Features          map[string]bool
	Env, Wanted       map[string]string
	ByHour            map[int]string
	Weights           map[float64]string
	Extra             map[string]any
	Raw               json.RawMessage
	Deleted           sql.NullTime
	Rating            sql.Null[float64]
	Err               error
	Ready             func() bool
	Notify            func()
	Shards            iter.Seq[int]
}

func (j *job) Healthy() bool           { return true }
func (j *job) Validate() error         { return nil }
func (j *job) Log(any)                 {}
func (j *job) Near(p point) bool       { return p == j.Here }
func (j *job) Known(name *string) bool { return name != nil }

func (*job) ExprOptions() []pith.Option {
	return []pith.Option{pith.WithLocation(time.UTC), pith.WithGlobals(map[string]any{
		"errQuota": errQuota, "isHoliday": func() bool { return false }, "debug": false, "blocked": []string{"x"},
	})}
}

func newJob() *job {
	ada, link := &engineer{Name: "Ada", Level: new(5), Teams: []string{"core"}}, pithtest.Must(url.Parse("https://example.com/a?b=1"))
	subnet := netip.MustParsePrefix("10.0.0.0/8")
	return &job{
		Name: "Build-7", Zone: "eu-1", Build: "42", Replicas: 3, Priority: 9, Flags: 0b101, Load: 0.75, Ratio: 0.5, Snowflake: 900,
		Quota: big.NewInt(10), Share: big.NewRat(1, 3), Weight: big.NewFloat(100.5), Cap: big.NewFloat(9), Amount: "12",
		Started: ruleTime, Timeout: time.Minute, Elapsed: time.Second, Weekday: time.Wednesday,
		Today: day{2026, 3, 4}, Launch: day{2026, 11, 1}, Version: release{1, 10}, Least: release{1, 9}, Budget: cents{10010}, Spent: cents{920},
		Heat: celsius{21}, Here: point{1, 2}, Home: point{1, 2}, Owner: ada, Team: []*engineer{ada, {Name: "Bo", Manager: ada}},
		Tasks: []task{{Name: "lint", CPU: 0.5, Limit: new(2), Cost: cents{100}, Due: ruleTime}, {Name: "test", CPU: 2, Retries: 1, Needs: []string{"lint"}}},
		Zones: []string{"eu-1", "us-2"}, Codes: []int{200, 1000}, Windows: []time.Time{ruleTime}, Path: []point{{1, 2}}, Grid: [2]int{3, 4},
		Peer: net.ParseIP("10.0.0.9"), Subnet: subnet, Subnets: []netip.Prefix{subnet}, Link: link, Origin: new(*link), Query: link.Query(),
		Token: []byte("hi"), Secret: []byte("hi"), Limits: map[string]int{"cpu": 4, "size": 2}, Env: map[string]string{"tier": "gold"},
		Features: map[string]bool{"eu-1": true},
		Wanted:   map[string]string{"tier": "gold"}, ByHour: map[int]string{9: "open"}, Weights: map[float64]string{0.5: "half"},
		Extra: map[string]any{
			"n": 7, "digits": "503", "word": "auto", "yes": true, "spelt": "true", "list": []any{1, "a"}, "other": []any{1, "a"}, "none": nil,
			"when": ruleTime, "map": map[string]any{"a": 1}, "subnet": subnet, "cost": cents{250}, "weight": big.NewFloat(2), "huge": int64(1 << 40),
			"empty": []int{}, "flag": sql.NullBool{},
		},
		Raw: json.RawMessage(`{"a": [1, 2]}`), Rating: sql.Null[float64]{V: 4.5, Valid: true}, Err: errQuota,
		Ready: func() bool { return false }, Shards: slices.Values([]int{1, 2}),
	}
}
