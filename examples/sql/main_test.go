package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func Example() {
	main()
	// Output: SELECT * FROM docs WHERE ((public OR owner = ?) OR (team IN (?, ?) AND level <= ?)) [ada core web 2]
}

func TestValuesAreOnlyParameters(t *testing.T) {
	clause, args, err := filter(t.Context(), `!(doc.owner === user.name) || user.teams.includes(doc.team)`, User{Name: `O'Neil "Jr"`})
	require.NoError(t, err)
	assert.Equal(t, "(NOT (owner = ?) OR FALSE)", clause)
	assert.Equal(t, []any{`O'Neil "Jr"`}, args)
}

func TestWhatSQLWouldAnswerDifferentlyIsRefused(t *testing.T) {
	for _, src := range []string{`doc.owner.length > 1`, `doc.owner < user.name`, `doc.level / 2 > 1`, `/a/.test(doc.team)`} {
		_, _, err := filter(t.Context(), src, User{Name: "a"})
		assert.ErrorContains(t, err, "cannot translate", src)
	}
}
