package weburl

import "strings"

// Set is the setter of the URL interface's attribute that has the name, other than
// href. As there, a value that does not parse changes nothing.
func (u *URL) Set(name, value string) {
	hasAuthority := u.Host != "" && u.Scheme != "file"
	stripped := stripNewlines(value)
	switch {
	case name == "protocol":
		u.changeScheme(stripped)
	case name == "username" && hasAuthority:
		u.Username = encode(value, userinfoSet)
	case name == "password" && hasAuthority:
		u.Password = encode(value, userinfoSet)
	case (name == "host" || name == "hostname") && !u.Opaque:
		u.changeHost(stripped, name == "host")
	case name == "port" && hasAuthority && value == "":
		u.Port = ""
	case name == "port" && hasAuthority:
		u.setPort(leadingDigits(stripped))
	case name == "pathname" && !u.Opaque:
		u.startPath(stripped)
	case name == "search" && value == "":
		u.Query = ""
	case name == "search":
		u.setQuery(stripNewlines(strings.TrimPrefix(value, "?")))
	case name == "hash" && value == "":
		u.Fragment = ""
	case name == "hash":
		u.Fragment = "#" + encode(stripNewlines(strings.TrimPrefix(value, "#")), fragmentSet)
	}
}

const digits = "0123456789"

func leadingDigits(s string) string { return s[:len(s)-len(strings.TrimLeft(s, digits))] }

func (u *URL) hasCredentialsOrPort() bool {
	return u.Username != "" || u.Password != "" || u.Port != ""
}

func (u *URL) changeScheme(s string) {
	scheme, _, ok := cutScheme(s + ":")
	_, special := defaultPort(scheme)
	if !ok || special != u.special() || scheme == "file" && u.hasCredentialsOrPort() || u.Scheme == "file" && u.Host == "" {
		return
	}
	u.Scheme = scheme
	u.dropDefaultPort()
}

func (u *URL) changeHost(s string, withPort bool) {
	s, _ = cutBefore(s, u.slashes()+"?#")
	host, port, hasPort := cutPort(s)
	switch {
	case u.Scheme == "file" && s == "":
		u.Host = ""
	case u.Scheme == "file":
		u.setHost(s)
	case hasPort && !withPort, host == "" && (hasPort || u.special() || u.hasCredentialsOrPort()):
	case u.setHost(host):
		u.setPort(leadingDigits(port))
	}
}
