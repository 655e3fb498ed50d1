package web

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func FuzzDataURL(f *testing.F) {
	f.Add("data:text/plain;base64,YQ==")
	f.Add("data:;charset=x,%zz%41#a")
	f.Fuzz(func(t *testing.T, href string) {
		_, err := decodeDataURL(nil, href)
		require.NoError(t, err)
	})
}

func FuzzMultipart(f *testing.F) {
	f.Add([]byte("--b\r\nContent-Disposition: form-data; name=\"a\"; filename=\"\"\r\n\r\nx\r\n--b--"), "multipart/form-data; boundary=b")
	f.Fuzz(func(t *testing.T, body []byte, contentType string) {
		if _, err := parseMultipart(nil, body, contentType); err != nil {
			require.Equal(t, errNotFormData, err)
		}
	})
}
