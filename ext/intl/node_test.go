package intl_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/intl"
)

// comparison runs the script of one service, which is called for each locale and calls
// check(label, function) for each value.
const comparison = `cases => {
	const results = [];
	for (const locale of ("en en-GB en-IN en-AU en-CA en-ZA de de-AT de-CH fr fr-CA fr-CH es es-MX es-AR pt pt-PT it nl sv nb da fi " +
		"pl cs sk hu ro bg hr sr sl lt lv et el tr ru uk he ar ar-EG fa ur hi bn ta th vi id ms fil sw ja ko zh zh-TW zh-HK ca cy").split(" ")) {
		cases(locale, (label, value) => {
			try { value = value() } catch (e) { value = e.name }
			results.push([locale + " " + JSON.stringify(label), JSON.stringify(value) ?? "undefined"]);
		});
	}
	return JSON.stringify(results);
}`

// TestAgreesWithNode needs PITH_NODE26, the path of a node whose data is CLDR 48. With -v
// it lists what differs.
func TestAgreesWithNode(t *testing.T) {
	node := os.Getenv("PITH_NODE26")
	if node == "" {
		t.Skip("set PITH_NODE26 to the path of Node.js 26")
	}
	files, err := filepath.Glob("testdata/compare/*.js")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		t.Run(strings.TrimSuffix(filepath.Base(file), ".js"), func(t *testing.T) {
			cases, err := os.ReadFile(file)
			require.NoError(t, err)
			got, want := resultsOfBoth(t, node, "("+comparison+")((locale, check) => {"+string(cases)+"})")
			agreed := 0
			for i := range want {
				if plainSpaces(got[i][1]) == plainSpaces(want[i][1]) {
					agreed++
				} else {
					t.Logf("%s: got %s, want %s", want[i][0], got[i][1], want[i][1])
				}
			}
			share := 100 * float64(agreed) / float64(len(want))
			t.Logf("%d of %d agree: %.2f%%", agreed, len(want), share)
			assert.GreaterOrEqual(t, share, 99.0)
		})
	}
}

func resultsOfBoth(t *testing.T, node, src string) (got, want [][2]string) {
	cmd := exec.CommandContext(t.Context(), node, "-")
	cmd.Env = append(os.Environ(), "TZ=UTC", "LC_ALL=en_US.UTF-8")
	cmd.Stdin, cmd.Stderr = strings.NewReader("process.stdout.write("+src+")"), os.Stderr
	output, err := cmd.Output()
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(output, &want))

	v, err := pith.New(intl.Enable(), pith.WithLocation(time.UTC)).Eval(src)
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal([]byte(v.String()), &got))
	require.Len(t, got, len(want))
	return got, want
}

func plainSpaces(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.Is(unicode.Zs, c) {
			return ' '
		}
		return c
	}, text)
}
