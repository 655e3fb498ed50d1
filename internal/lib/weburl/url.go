// Package weburl parses and changes URLs as the WHATWG URL Standard says.
//
// Every function takes time and memory in proportion to its input, which is UTF-8.
package weburl

import "strings"

// URL is a URL record. Its components are as they are serialized.
type URL struct {
	Scheme, Username, Password string
	Host, Port                 string
	Path                       string // an opaque path, or a "/" before each segment
	Query, Fragment            string // with the leading "?" or "#", and empty if null
	HasHost, Opaque            bool
}

// defaultPort also says whether the scheme is special.
func defaultPort(scheme string) (port string, special bool) {
	switch scheme {
	case "http", "ws":
		return "80", true
	case "https", "wss":
		return "443", true
	case "ftp":
		return "21", true
	}
	return "", scheme == "file"
}

func (u *URL) special() bool {
	_, special := defaultPort(u.Scheme)
	return special
}

// String serializes u.
func (u *URL) String() string {
	if !u.HasHost {
		if !u.Opaque && strings.HasPrefix(u.Path, "//") { // which would read as a host
			return u.Scheme + ":/." + u.Path + u.Query + u.Fragment
		}
		return u.Scheme + ":" + u.Path + u.Query + u.Fragment
	}
	credentials := ""
	if u.Password != "" {
		credentials = u.Username + ":" + u.Password + "@"
	} else if u.Username != "" {
		credentials = u.Username + "@"
	}
	return u.Scheme + "://" + credentials + u.hostAndPort() + u.Path + u.Query + u.Fragment
}

func (u *URL) hostAndPort() string {
	if u.Port == "" {
		return u.Host
	}
	return u.Host + ":" + u.Port
}

// Split is the inverse of [URL.String]. It checks nothing, and does not allocate.
func Split(href string) (u URL) {
	href, u.Query, u.Fragment = cutSuffixes(href)
	u.Scheme, u.Path, _ = strings.Cut(href, ":")
	rest, ok := strings.CutPrefix(u.Path, "//")
	if !ok {
		u.Opaque = !strings.HasPrefix(u.Path, "/")
		if strings.HasPrefix(u.Path, "/.//") {
			u.Path = u.Path[2:]
		}
		return u
	}
	u.HasHost = true
	rest, u.Path = cutBefore(rest, "/")
	if credentials, host, ok := strings.Cut(rest, "@"); ok {
		u.Username, u.Password, _ = strings.Cut(credentials, ":")
		rest = host
	}
	u.Host, u.Port, _ = cutPort(rest)
	return u
}

// cutBefore splits s in front of the first of chars.
func cutBefore(s, chars string) (before, rest string) {
	if i := strings.IndexAny(s, chars); i >= 0 {
		return s[:i], s[i:]
	}
	return s, ""
}

func cutSuffixes(s string) (rest, query, fragment string) {
	rest, fragment = cutBefore(s, "#")
	rest, query = cutBefore(rest, "?")
	return rest, query, fragment
}

// cutPort splits s at the first colon outside brackets.
func cutPort(s string) (host, port string, found bool) {
	inside := false
	for i := range len(s) {
		switch {
		case s[i] == '[' || s[i] == ']':
			inside = s[i] == '['
		case s[i] == ':' && !inside:
			return s[:i], s[i+1:], true
		}
	}
	return s, "", false
}

// Get returns the attribute of the URL interface that has the name.
func (u *URL) Get(name string) string {
	switch name {
	case "origin":
		return u.origin()
	case "protocol":
		return u.Scheme + ":"
	case "username":
		return u.Username
	case "password":
		return u.Password
	case "host":
		return u.hostAndPort()
	case "hostname":
		return u.Host
	case "port":
		return u.Port
	case "pathname":
		return u.Path
	case "search":
		return unlessBare(u.Query)
	case "hash":
		return unlessBare(u.Fragment)
	}
	return u.String()
}

func unlessBare(suffix string) string {
	if len(suffix) == 1 {
		return ""
	}
	return suffix
}

func (u *URL) origin() string {
	if u.Scheme == "blob" {
		if inner, ok := Parse(u.Path, nil); ok && (inner.Scheme == "http" || inner.Scheme == "https") {
			return inner.origin()
		}
	}
	if !u.special() || u.Scheme == "file" {
		return "null"
	}
	return u.Scheme + "://" + u.hostAndPort()
}
