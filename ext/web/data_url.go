package web

import (
	"encoding/base64"
	"strings"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/lib/weburl"
)

var asciiSpace = strings.NewReplacer(" ", "", "\t", "", "\n", "", "\f", "", "\r", "")

// decodeDataURL is the Fetch Standard's data: URL processor. It returns nil for a failure.
func decodeDataURL(b *pith.Budget, href string) (any, error) {
	if err := chargeURL(b, href); err != nil {
		return nil, err
	}
	href, _, _ = strings.Cut(strings.TrimPrefix(href, "data:"), "#")
	mediaType, text, ok := strings.Cut(href, ",")
	if !ok {
		return nil, nil
	}
	mediaType, text = strings.TrimSpace(mediaType), weburl.Decode(text)
	data := []byte(text)
	if i := strings.LastIndexByte(mediaType, ';'); i >= 0 && strings.EqualFold(strings.TrimSpace(mediaType[i+1:]), "base64") {
		encoding := base64.RawStdEncoding
		if text = asciiSpace.Replace(text); len(text)%4 == 0 {
			encoding = base64.StdEncoding
		}
		decoded, err := encoding.DecodeString(text)
		if err != nil {
			return nil, nil
		}
		mediaType, data = mediaType[:i], decoded
	}
	if strings.HasPrefix(mediaType, ";") {
		mediaType = "text/plain" + mediaType
	} else if !strings.Contains(mediaType, "/") {
		mediaType = "text/plain;charset=US-ASCII"
	}
	return pith.Plain(map[string]any{"type": mediaType, "bytes": data}), nil
}
