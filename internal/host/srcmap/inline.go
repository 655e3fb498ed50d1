package srcmap

import (
	"encoding/base64"
	"io/fs"
	"net/url"
	"path"
	"strings"
)

// Inline returns text with the map that lies beside the file called name put
// into its sourceMappingURL comment, for a caller that can only pass source on.
// Without such a map it returns text as it is.
func Inline(name, text string, files fs.FS) string {
	link := findLink(text)
	file, err := url.PathUnescape(link)
	// The paths in an inline map start from the source's folder, so it must be the map's too.
	if err != nil || link == "" || strings.ContainsAny(path.Clean(file), "/:") {
		return text
	}
	file = relativeTo(name, file)
	if info, err := fs.Stat(files, file); err != nil || !info.Mode().IsRegular() || info.Size() > MaxSize/2 {
		return text
	}
	data, err := fs.ReadFile(files, file)
	if err != nil {
		return text
	}
	at := strings.LastIndex(text, "="+link) + 1
	return text[:at] + "data:application/json;base64," + base64.StdEncoding.EncodeToString(data) + text[at+len(link):]
}
