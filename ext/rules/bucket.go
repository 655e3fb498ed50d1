package rules

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"math/big"
	"strconv"

	"github.com/pith/pith"
)

const (
	maxSafeInteger = 1<<53 - 1
	maxKeyBits     = 4096
)

// bucket is the first 8 bytes of the SHA-256 of name + ":" + key, as a big-endian
// number, modulo 100. Who is in a rollout depends on it, so it must never change.
func bucket(b *pith.Budget, key any, name string) (int32, error) {
	text, ok := keyText(key)
	if !ok {
		return 0, pith.TypeErrorf("bucket: the key must be text or an exact integer, not %s", describe(key))
	}
	hash := sha256.New()
	for _, part := range [...]string{name, ":", text} {
		for len(part) > 0 {
			var chunk [512]byte
			n := copy(chunk[:], part)
			if err := b.Step(2 + int64(n)/16); err != nil {
				return 0, err
			}
			hash.Write(chunk[:n])
			part = part[n:]
		}
	}
	var sum [sha256.Size]byte
	return int32(binary.BigEndian.Uint64(hash.Sum(sum[:0])) % 100), nil
}

func keyText(key any) (text string, ok bool) {
	switch key := key.(type) {
	case float64:
		return strconv.FormatInt(int64(key), 10), key == math.Trunc(key) && math.Abs(key) <= maxSafeInteger
	case *big.Int:
		if key.BitLen() > maxKeyBits {
			return "", false
		}
		return key.String(), true
	case []byte:
		return string(key), true
	}
	return textOf(key)
}
