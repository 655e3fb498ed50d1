package web

import (
	"bytes"
	"crypto/rand"
	"errors"
	"io"
	"mime"
	"mime/multipart"

	"github.com/pith/pith"
)

var multipartFunctions = map[string]any{
	"newBoundary":    func() string { return "----formdata-pith-" + rand.Text() },
	"parseMultipart": parseMultipart,
}

// maxMediaType bounds a header that package mime is to parse.
const maxMediaType = 16 << 10

var errNotFormData = pith.TypeErrorf("Failed to parse body as FormData.")

func mediaParameters(header string) map[string]string {
	if len(header) > maxMediaType {
		return nil
	}
	_, parameters, _ := mime.ParseMediaType(header)
	return parameters
}

func parseMultipart(b *pith.Budget, body []byte, contentType string) (any, error) {
	boundary := mediaParameters(contentType)["boundary"]
	if boundary == "" {
		return nil, errNotFormData
	}
	if err := b.Alloc(4 * int64(len(body))); err != nil {
		return nil, err
	}
	parts := []any{}
	for reader := multipart.NewReader(steppingReader{b, bytes.NewReader(body)}, boundary); ; {
		part, err := reader.NextRawPart()
		if err == io.EOF { // a body that is cut short gives an error that wraps this
			return pith.Plain(parts), nil
		} else if err != nil {
			return nil, errNotFormData
		}
		parameters := mediaParameters(part.Header.Get("Content-Disposition"))
		name, named := parameters["name"]
		data, err := io.ReadAll(part)
		if errors.Join(err, b.Alloc(1<<10)) != nil || !named {
			return nil, errNotFormData
		}
		entry := map[string]any{"name": name, "filename": nil, "type": "text/plain", "data": data}
		if filename, ok := parameters["filename"]; ok {
			entry["filename"] = filename
		}
		if partType := part.Header.Get("Content-Type"); partType != "" {
			entry["type"] = partType
		}
		parts = append(parts, entry)
	}
}

// steppingReader draws steps for what is read. An abort ends the entry whatever becomes of its error.
type steppingReader struct {
	budget *pith.Budget
	from   io.Reader
}

func (r steppingReader) Read(p []byte) (int, error) {
	n, err := r.from.Read(p)
	if abort := r.budget.Step(int64(n) / 8); abort != nil {
		return 0, abort
	}
	return n, err
}
