package weburl

import (
	"bytes"
	"strconv"
	"strings"
)

// Parse is the basic URL parser. base may be nil.
//
// The standard's state machine is followed a component at a time, so that a component
// which needs no change is not copied.
func Parse(input string, base *URL) (URL, bool) {
	input = stripNewlines(strings.TrimFunc(input, func(c rune) bool { return c <= ' ' }))
	rest, query, fragment := cutSuffixes(input)
	var u URL
	scheme, rest, hasScheme := cutScheme(rest)
	switch {
	case hasScheme:
		u.Scheme = scheme
	case base == nil, base.Opaque && (rest != "" || query != "" || fragment == ""):
		return u, false
	default:
		u.Scheme = base.Scheme
	}
	if hasScheme && base != nil && (base.Scheme != scheme || !u.special()) {
		base = nil
	}
	ok := true
	switch {
	case base != nil && rest == "":
		u = *base
	case u.Scheme == "file":
		ok = u.parseFile(rest, base)
	case base == nil && u.special(), u.startsWithSlash(rest) && u.startsWithSlash(rest[1:]):
		ok = u.parseAuthority(rest)
	case base != nil:
		u = *base
		u.Query = ""
		if u.startsWithSlash(rest) {
			u.setPath("", rest[1:])
		} else {
			u.setPath(string(u.shorten([]byte(u.Path))), rest)
		}
	case u.startsWithSlash(rest):
		u.setPath("", rest[1:])
	default:
		u.Opaque, u.Path = true, encode(rest, controlSet)
		if path, cut := strings.CutSuffix(u.Path, " "); cut {
			u.Path = path + "%20"
		}
	}
	if query != "" {
		u.setQuery(query[1:])
	}
	u.Fragment = encode(fragment, fragmentSet)
	return u, ok
}

var newlines = strings.NewReplacer("\t", "", "\n", "", "\r", "")

func stripNewlines(s string) string {
	if !strings.ContainsAny(s, "\t\n\r") {
		return s
	}
	return newlines.Replace(s)
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }

func cutScheme(s string) (scheme, rest string, ok bool) {
	for i := range len(s) {
		switch c := s[i]; {
		case isLetter(c), i > 0 && (isDigit(c) || c == '+' || c == '-' || c == '.'):
		case i > 0 && c == ':':
			return strings.ToLower(s[:i]), s[i+1:], true
		default:
			return "", s, false
		}
	}
	return "", s, false
}

// slashes returns what separates the segments of u's path.
func (u *URL) slashes() string {
	if u.special() {
		return `/\`
	}
	return "/"
}

func (u *URL) startsWithSlash(s string) bool {
	return s != "" && (s[0] == '/' || s[0] == '\\' && u.special())
}

// parseAuthority parses from the slashes before the host to the end of the path.
func (u *URL) parseAuthority(s string) bool {
	if u.special() {
		s = strings.TrimLeft(s, `/\`)
	} else {
		s = s[2:]
	}
	authority, path := cutBefore(s, u.slashes())
	if at := strings.LastIndexByte(authority, '@'); at >= 0 {
		username, password, _ := strings.Cut(authority[:at], ":")
		u.Username, u.Password = encode(username, userinfoSet), encode(password, userinfoSet)
		if authority = authority[at+1:]; authority == "" {
			return false
		}
	}
	host, port, hasPort := cutPort(authority)
	if host == "" && (hasPort || u.special()) || !u.setHost(host) || port != "" && !u.setPort(port) {
		return false
	}
	u.startPath(path)
	return true
}

func (u *URL) parseFile(s string, base *URL) bool {
	u.HasHost = true
	if u.startsWithSlash(s) && u.startsWithSlash(s[1:]) {
		host, path := cutBefore(s[2:], `/\`)
		if isDrive(host) {
			host, path = "", s[2:]
		}
		u.startPath(path)
		return host == "" || u.setHost(host)
	}
	absolute := u.startsWithSlash(s)
	if absolute {
		s = s[1:]
	}
	start := ""
	if base != nil {
		u.Host = base.Host
		first, _ := cutBefore(s, `/\`)
		drive, _ := cutBefore(strings.TrimPrefix(base.Path, "/"), "/")
		switch {
		case isDrive(first):
		case !absolute:
			start = string(u.shorten([]byte(base.Path)))
		case isDrive(drive) && drive[1] == ':':
			start = "/" + drive
		}
	}
	u.setPath(start, s)
	return true
}

func isDrive(s string) bool { return len(s) == 2 && isLetter(s[0]) && (s[1] == ':' || s[1] == '|') }

func (u *URL) setHost(s string) bool {
	host, ok := parseHost(s, u.special())
	if !ok {
		return false
	}
	if u.Scheme == "file" && host == "localhost" {
		host = ""
	}
	u.Host, u.HasHost = host, true
	return true
}

func (u *URL) setPort(digits string) bool {
	n, err := strconv.ParseUint(digits, 10, 16)
	if err != nil {
		return false
	}
	u.Port = strconv.Itoa(int(n))
	u.dropDefaultPort()
	return true
}

func (u *URL) dropDefaultPort() {
	if port, _ := defaultPort(u.Scheme); port == u.Port {
		u.Port = ""
	}
}

// startPath is the path start state.
func (u *URL) startPath(s string) {
	switch {
	case u.startsWithSlash(s):
		u.setPath("", s[1:])
	case s == "" && u.HasHost && !u.special():
		u.Path = ""
	default:
		u.setPath("", s)
	}
}

// setPath sets the path to start and then the segments of s.
func (u *URL) setPath(start, s string) {
	path := append(make([]byte, 0, 128), start...)
	for slashes := u.slashes(); ; {
		segment, rest := cutBefore(s, slashes)
		switch dots := countDots(segment); {
		case dots > 0:
			if dots == 2 {
				path = u.shorten(path)
			}
			if rest == "" {
				path = append(path, '/')
			}
		case u.Scheme == "file" && len(path) == 0 && isDrive(segment):
			path = append(path, '/', segment[0], ':')
		default:
			path = appendEncoded(append(path, '/'), segment, pathSet)
		}
		if rest == "" {
			u.Path = string(path)
			return
		}
		s = rest[1:]
	}
}

// countDots returns 1 for the segment ".", 2 for "..", however they are spelt, and else 0.
func countDots(segment string) (n int) {
	for ; segment != ""; n++ {
		switch {
		case n == 2:
			return 0
		case segment[0] == '.':
			segment = segment[1:]
		case len(segment) >= 3 && strings.EqualFold(segment[:3], "%2e"):
			segment = segment[3:]
		default:
			return 0
		}
	}
	return n
}

func (u *URL) shorten(path []byte) []byte {
	if u.Scheme == "file" && len(path) == 3 && isLetter(path[1]) && path[2] == ':' {
		return path
	}
	return path[:max(bytes.LastIndexByte(path, '/'), 0)]
}

func (u *URL) setQuery(s string) {
	set := querySet
	if u.special() {
		set = specialQuerySet
	}
	u.Query = "?" + encode(s, set)
}
