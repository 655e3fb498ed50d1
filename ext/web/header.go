package web

import (
	"maps"
	"net/http"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pith/pith"
)

var httpFunctions = map[string]any{
	"isToken":     func(b *pith.Budget, s string) (bool, error) { return isToken(s), scan(b, s) },
	"headerName":  headerName,
	"headerValue": headerValue,
}

// scan pays for looking at each character of s.
func scan(b *pith.Budget, s string) error { return b.Step(int64(len(s)) / 8) }

func isToken(s string) bool {
	for _, c := range []byte(s) {
		if letter := c | 0x20; (letter < 'a' || letter > 'z') && (c < '0' || c > '9') && strings.IndexByte("-!#$%&'*+.^_`|~", c) < 0 {
			return false
		}
	}
	return s != ""
}

func headerName(b *pith.Budget, name string) (string, error) {
	if !isToken(name) {
		return "", pith.TypeErrorf("%.100q is not a valid header name", name)
	}
	return strings.ToLower(name), scan(b, name)
}

func headerValue(b *pith.Budget, value string) (string, error) {
	if err := scan(b, value); err != nil {
		return "", err
	}
	value = strings.Trim(value, " \t\r\n")
	if strings.ContainsFunc(value, func(c rune) bool { return c == 0 || c == '\r' || c == '\n' || c > 0xFF }) {
		return "", pith.TypeErrorf("%.100q is not a valid header value", value)
	}
	return value, nil
}

func isASCII(s string) bool {
	return !strings.ContainsFunc(s, func(c rune) bool { return c >= utf8.RuneSelf })
}

// fromWire gives a character for each byte, as script sees a header.
func fromWire(s string) string {
	if isASCII(s) {
		return s
	}
	text := make([]byte, 0, 2*len(s))
	for _, c := range []byte(s) {
		text = utf8.AppendRune(text, rune(c))
	}
	return string(text)
}

func toWire(s string) string {
	if isASCII(s) {
		return s
	}
	wire := make([]byte, 0, len(s))
	for _, c := range s {
		wire = append(wire, byte(c))
	}
	return string(wire)
}

// headerList returns names and values in turn, as js/headers.js keeps them.
func headerList(header http.Header) []string {
	list := make([]string, 0, 2*len(header)+2)
	for _, name := range slices.Sorted(maps.Keys(header)) {
		lower := strings.ToLower(name)
		for _, value := range header[name] {
			list = append(list, lower, fromWire(value))
		}
	}
	return list
}

// checkHeaders refuses a list from script that Headers would not have made.
func checkHeaders(b *pith.Budget, list []string) (err error) {
	for i := 0; i+1 < len(list) && err == nil; i += 2 {
		if list[i], err = headerName(b, list[i]); err == nil {
			list[i+1], err = headerValue(b, list[i+1])
		}
	}
	return err
}

// addHeaders adds a checked list, but for the headers of the connection, which are net/http's to write.
func addHeaders(header http.Header, list []string) {
	for i := 0; i+1 < len(list); i += 2 {
		switch list[i] {
		case "connection", "keep-alive", "proxy-connection", "te", "trailer", "transfer-encoding", "upgrade":
		default:
			header.Add(list[i], toWire(list[i+1]))
		}
	}
}
