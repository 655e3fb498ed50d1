package weburl

import (
	"net/netip"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/idna"
	"golang.org/x/text/unicode/norm"
)

const forbiddenInHost = "\x00\t\n\r #/:<>?@[\\]^|"

// maxInternationalDomain bounds Punycode, which takes quadratic time. DNS allows 253 bytes.
const maxInternationalDomain = 2048

func parseHost(s string, special bool) (string, bool) {
	if strings.HasPrefix(s, "[") {
		address, closed := strings.CutSuffix(s[1:], "]")
		host, ok := parseIPv6(address)
		return host, ok && closed
	}
	if !special {
		return encode(s, controlSet), !strings.ContainsAny(s, forbiddenInHost)
	}
	domain, ok := domainToASCII(Decode(s))
	if !ok || domain == "" || strings.ContainsAny(domain, forbiddenInHost+"%") || strings.ContainsFunc(domain, unicode.IsControl) {
		return "", false
	}
	if endsInNumber(domain) {
		return parseIPv4(domain)
	}
	return domain, true
}

var profile = idna.New(idna.MapForLookup(), idna.BidiRule(), idna.StrictDomainName(false), idna.CheckHyphens(false))

func domainToASCII(domain string) (string, bool) {
	if !strings.ContainsFunc(domain, func(c rune) bool { return c >= utf8.RuneSelf }) {
		return strings.ToLower(domain), true
	}
	if len(domain) > maxInternationalDomain || !utf8.ValidString(domain) {
		return "", false
	}
	ascii, err := profile.ToASCII(norm.NFC.String(strings.Map(mapAsUnicode16, domain)))
	return ascii, err == nil
}

// mapAsUnicode16 has the mappings of UTS 46 that changed after Unicode 15.0, whose
// tables package idna uses before Go 1.27.
func mapAsUnicode16(c rune) rune {
	switch {
	case c == 0x1E9E, c == 0x04C0, c == 0x2132, c == 0x2183, 0x10A0 <= c && c <= 0x10C5:
		return unicode.ToLower(c)
	case c == 0x115F, c == 0x1160, c == 0x17B4, c == 0x17B5, c == 0x180E, c == 0x3164, c == 0xFFA0,
		0x2061 <= c && c <= 0x2063, 0x206A <= c && c <= 0x206F, 0x1D173 <= c && c <= 0x1D17A:
		return -1
	}
	return c
}

func endsInNumber(domain string) bool {
	domain = strings.TrimSuffix(domain, ".")
	last := domain[strings.LastIndexByte(domain, '.')+1:]
	if hex, ok := strings.CutPrefix(last, "0x"); ok {
		return strings.TrimLeft(hex, digits+"abcdef") == ""
	}
	return last != "" && leadingDigits(last) == last
}

func parseIPv4(domain string) (string, bool) {
	parts := strings.SplitN(strings.TrimSuffix(domain, "."), ".", 5)
	if len(parts) > 4 {
		return "", false
	}
	var address uint64
	for i, part := range parts {
		base, bits, shift := 10, 8, 24-8*i
		if i == len(parts)-1 { // the last number fills what is left
			bits, shift = 32-8*i, 0
		}
		if hex, ok := strings.CutPrefix(part, "0x"); ok {
			part, base = "0"+hex, 16
		} else if strings.HasPrefix(part, "0") {
			base = 8
		}
		n, err := strconv.ParseUint(part, base, bits)
		if err != nil {
			return "", false
		}
		address |= n << shift
	}
	return netip.AddrFrom4([4]byte{byte(address >> 24), byte(address >> 16), byte(address >> 8), byte(address)}).String(), true
}

func parseIPv6(s string) (string, bool) {
	address, err := netip.ParseAddr(s)
	if err != nil || !address.Is6() || address.Zone() != "" {
		return "", false
	}
	if address.Is4In6() { // which netip would write with dots
		b := address.As4()
		piece := func(high, low byte) string { return strconv.FormatUint(uint64(high)<<8|uint64(low), 16) }
		return "[::ffff:" + piece(b[0], b[1]) + ":" + piece(b[2], b[3]) + "]", true
	}
	return "[" + address.String() + "]", true
}
