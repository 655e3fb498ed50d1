// Package strlit writes string literals.
package strlit

import (
	"encoding/json"
	"strings"
)

// Quote returns text as a string of JSON and JavaScript alike. Unlike [json.Marshal], it leaves <, > and & readable.
func Quote(text string) string {
	var b strings.Builder
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // a string always encodes
	return strings.TrimSuffix(b.String(), "\n")
}
