// Command sql turns an access rule into a WHERE clause. The user is known and the
// row is not, so what Partial leaves of the rule is a test of the row alone.
//
//	go run ./examples/sql
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/pith/pith"
)

// Request is all that a rule can see.
type Request struct {
	User User
	Doc  Doc
}

// User is who asks.
type User struct {
	Name      string
	Admin     bool
	Clearance int
	Teams     []string
}

// Doc is a row. None of its columns is nullable: SQL's NULL does not compare as null does.
type Doc struct {
	Owner, Team string
	Level       int
	Public      bool
}

var columns = map[string]column{
	"doc.owner": {"owner", "string"}, "doc.team": {"team", "string"}, "doc.level": {"level", "number"}, "doc.public": {"public", "boolean"},
}

// filter returns the clause that selects the rows for which src is true.
func filter(ctx context.Context, src string, user User) (clause string, args []any, err error) {
	rule, err := pith.CompileExpr[*Request, bool](src, pith.WithStrictTypes())
	if err != nil {
		return "", nil, err
	}
	rest, err := rule.Partial(ctx, &Request{User: user}, "doc")
	if err != nil {
		return "", nil, err
	}
	return where(rest.String(), columns)
}

func main() {
	const rule = `user.admin || doc.public || doc.owner === user.name || user.teams.includes(doc.team) && doc.level <= user.clearance`
	clause, args, err := filter(context.Background(), rule, User{Name: "ada", Clearance: 2, Teams: []string{"core", "web"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("SELECT * FROM docs WHERE", clause, args)
}
