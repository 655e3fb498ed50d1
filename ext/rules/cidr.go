package rules

import (
	"net/netip"
	"reflect"

	"github.com/pith/pith"
)

// maxAddressText is more than any address takes, with a zone and a port.
const maxAddressText = 256

// inCIDR reports whether addr lies in a network, or in any of a list of them.
func inCIDR(b *pith.Budget, addr, networks any, more ...any) (bool, error) {
	if len(more) > 0 { // the checker does not see it where env is a map
		return false, pith.TypeErrorf("inCIDR takes 2 arguments; put several networks in a list")
	}
	a, err := toAddress(addr)
	if err != nil {
		return false, err
	}
	list := target(reflect.ValueOf(networks))
	if list.Kind() != reflect.Slice && list.Kind() != reflect.Array {
		list = reflect.ValueOf([]any{networks})
	}
	found := false
	for i := range list.Len() { // all of them, so that a bad one fails for every address
		if err := b.Step(8); err != nil {
			return false, err
		}
		network, err := toNetwork(list.Index(i).Interface())
		if err != nil {
			return false, err
		}
		found = found || network.Contains(a)
	}
	return found, nil
}

// toAddress drops a zone, a port and the IPv6 form of an IPv4 address. With the first or
// the last, an address would slip past a list of networks to deny.
func toAddress(x any) (netip.Addr, error) {
	a, _ := x.(netip.Addr)
	if !a.IsValid() {
		text, ok := textOf(x)
		if !ok {
			return a, pith.TypeErrorf("inCIDR: the address must be text or a Go address, not %s", describe(x))
		}
		if a = parseAddress(text); !a.IsValid() {
			return a, pith.RangeErrorf(`inCIDR: %s is not an IP address; write inCIDR(address, "10.0.0.0/8")`, describe(text))
		}
	}
	return a.Unmap().WithZone(""), nil
}

func parseAddress(text string) netip.Addr {
	if len(text) > maxAddressText {
		return netip.Addr{}
	}
	a, err := netip.ParseAddr(text)
	if err != nil {
		withPort, _ := netip.ParseAddrPort(text) // else it is zero
		return withPort.Addr()
	}
	return a
}

// toNetwork takes an address as the network of only that.
func toNetwork(x any) (netip.Prefix, error) {
	network, _ := x.(netip.Prefix)
	if !network.IsValid() {
		text, ok := textOf(x)
		if !ok {
			return network, pith.TypeErrorf("inCIDR: a network must be text or a Go prefix, not %s", describe(x))
		}
		if network = parseNetwork(text); !network.IsValid() {
			return network, pith.RangeErrorf(`inCIDR: %s is not a network, such as "10.0.0.0/8" or "fd00::/8"`, describe(text))
		}
	}
	const mappedBits = 96
	if network.Addr().Is4In6() && network.Bits() >= mappedBits {
		return netip.PrefixFrom(network.Addr().Unmap(), network.Bits()-mappedBits), nil
	}
	return network, nil
}

func parseNetwork(text string) netip.Prefix {
	if len(text) > maxAddressText {
		return netip.Prefix{}
	}
	network, err := netip.ParsePrefix(text)
	if err != nil {
		a, _ := netip.ParseAddr(text) // else it is zero, and so is its prefix
		return netip.PrefixFrom(a, a.BitLen())
	}
	return network
}
