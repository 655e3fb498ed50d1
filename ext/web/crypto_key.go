package web

import (
	"bytes"
	"context"
	"crypto"
	"crypto/ecdh"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"math/big"
	"runtime"

	"github.com/pith/pith"
)

// Go cannot interrupt RSA, so its sizes are bounded: an operation takes under 0.2 s.
const (
	minRSABits          = 1024
	maxRSABits          = 8192
	maxGeneratedRSABits = 4096
	maxKeyDER           = 5000 // a private key of maxRSABits has about 4,700 bytes
	curveSteps          = 20_000
)

var (
	curves = map[string]elliptic.Curve{"P-256": elliptic.P256(), "P-384": elliptic.P384(), "P-521": elliptic.P521()}

	errKeyType = errors.New("the key is of the wrong type")
	errRSASize = errors.New("an RSA key must have from 1,024 to 8,192 bits")
)

// parseKey also pays for one operation with the key.
func parseKey(b *pith.Budget, der []byte, private bool) (key any, err error) {
	n := int64(len(der))
	if n > maxKeyDER {
		return nil, errors.New("the key is too large")
	}
	if err := b.Step(curveSteps + n*n*n/10_000); err != nil {
		return nil, err
	}
	if private {
		key, err = x509.ParsePKCS8PrivateKey(der)
	} else {
		key, err = x509.ParsePKIXPublicKey(der)
	}
	if err != nil {
		return nil, errors.New("the key's data is not valid")
	}
	switch public := publicPart(key).(type) {
	case *rsa.PublicKey:
		if bits := public.N.BitLen(); bits < minRSABits || bits > maxRSABits {
			return nil, errRSASize
		}
	case *ecdsa.PublicKey:
		bits := int64(public.Params().BitSize - 256) // the larger curves are much slower
		err = b.Step(2 * bits * bits)
	}
	return key, err
}

func publicPart(key any) crypto.PublicKey {
	if private, ok := key.(interface{ Public() crypto.PublicKey }); ok {
		return private.Public()
	}
	return key
}

// describeKey returns the key's DER as Go writes it, its kind, which is "RSA" or a curve, and for RSA its size and exponent.
func describeKey(b *pith.Budget, der []byte, private bool) (any, error) {
	key, err := parseKey(b, der, private)
	if err != nil {
		return nil, err
	}
	description := map[string]any{}
	switch public := publicPart(key).(type) {
	case *rsa.PublicKey:
		description = map[string]any{"kind": "RSA", "bits": public.N.BitLen(), "exponent": big.NewInt(int64(public.E)).Bytes()}
	case *ecdsa.PublicKey:
		description["kind"] = public.Params().Name
	case ed25519.PublicKey:
		description["kind"] = "Ed25519"
	case *ecdh.PublicKey:
		description["kind"] = "X25519"
	default:
		return nil, errKeyType
	}
	description["der"], err = marshalKey(key, private)
	return pith.Plain(description), err
}

func marshalKey(key any, private bool) ([]byte, error) {
	if private {
		return x509.MarshalPKCS8PrivateKey(key)
	}
	return x509.MarshalPKIXPublicKey(key)
}

func publicKeyOf(b *pith.Budget, der []byte) (any, error) {
	key, err := parseKey(b, der, true)
	if err != nil {
		return nil, err
	}
	return plain(marshalKey(publicPart(key), false))
}

func generateCurveKey(b *pith.Budget, kind string) (any, error) {
	err := b.Step(curveSteps)
	var key any
	switch {
	case err != nil:
	case curves[kind] != nil:
		key, err = ecdsa.GenerateKey(curves[kind], rand.Reader)
	case kind == "Ed25519":
		_, key, err = ed25519.GenerateKey(rand.Reader)
	default:
		key, err = ecdh.X25519().GenerateKey(rand.Reader)
	}
	if err != nil {
		return nil, err
	}
	return plain(marshalKey(key, true))
}

func payForRSAKey(b *pith.Budget, bits uint32) error {
	if bits < minRSABits || bits > maxGeneratedRSABits {
		return errors.New("modulusLength must be from 1,024 to 4,096")
	}
	n := int64(bits)
	return b.Step(n * n * n / 1000)
}

// rsaTurns keeps keys in the making from taking all the processors. One that has not
// begun when its entry ends never does.
var rsaTurns = make(chan struct{}, max(runtime.GOMAXPROCS(0)/2, 1))

func generateRSAKey(ctx context.Context, bits uint16) (any, error) {
	select {
	case rsaTurns <- struct{}{}:
		defer func() { <-rsaTurns }()
	case <-ctx.Done():
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	key, err := rsa.GenerateKey(rand.Reader, min(int(bits), maxGeneratedRSABits))
	if err != nil {
		return nil, err
	}
	return plain(marshalKey(key, true))
}

// keyParts are the members of a JSON Web Key, decoded, and "raw", the public key of a curve.
type keyParts map[string][]byte

func partsOfKey(b *pith.Budget, der []byte, private bool) (any, error) {
	key, err := parseKey(b, der, private)
	if err != nil {
		return nil, err
	}
	parts := keyParts{}
	switch public := publicPart(key).(type) {
	case *rsa.PublicKey:
		parts["n"], parts["e"] = public.N.Bytes(), big.NewInt(int64(public.E)).Bytes()
	case *ecdsa.PublicKey:
		raw, err := public.Bytes()
		if err != nil {
			return nil, err
		}
		parts["raw"], parts["x"], parts["y"] = raw, raw[1:1+len(raw)/2], raw[1+len(raw)/2:]
	case ed25519.PublicKey:
		parts["raw"], parts["x"] = public, public
	case *ecdh.PublicKey:
		parts["raw"], parts["x"] = public.Bytes(), public.Bytes()
	}
	switch key := key.(type) {
	case *rsa.PrivateKey:
		if len(key.Primes) != 2 {
			return nil, errors.New("an RSA key with more than two primes has no JWK here")
		}
		parts["d"], parts["p"], parts["q"] = key.D.Bytes(), key.Primes[0].Bytes(), key.Primes[1].Bytes()
		parts["dp"], parts["dq"], parts["qi"] = key.Precomputed.Dp.Bytes(), key.Precomputed.Dq.Bytes(), key.Precomputed.Qinv.Bytes()
	case *ecdsa.PrivateKey:
		parts["d"], err = key.Bytes()
	case ed25519.PrivateKey:
		parts["d"] = key.Seed()
	case *ecdh.PrivateKey:
		parts["d"] = key.Bytes()
	}
	return pith.Plain(parts), err
}

// keyFromParts returns DER, of a private key if there is a "d".
func keyFromParts(b *pith.Budget, kind string, parts keyParts) (any, error) {
	for _, part := range parts {
		if len(part) > maxRSABits/8+1 {
			return nil, errors.New("the key is too large")
		}
	}
	n := int64(max(len(parts["n"]), len(parts["p"]), len(parts["q"])))
	if err := b.Step(curveSteps + n*n*n/100); err != nil {
		return nil, err
	}
	build := parts.curveKey
	if kind == "RSA" {
		build = parts.rsaKey
	}
	key, err := build(kind)
	if err != nil {
		return nil, err
	}
	return plain(marshalKey(key, parts["d"] != nil))
}

func (parts keyParts) rsaKey(string) (any, error) {
	number := func(name string) *big.Int { return new(big.Int).SetBytes(parts[name]) }
	if e := number("e"); e.BitLen() < 2 || e.BitLen() > 31 {
		return nil, errors.New("the public exponent is out of range")
	}
	public := rsa.PublicKey{N: number("n"), E: int(number("e").Int64())}
	if parts["d"] == nil {
		return &public, nil
	}
	key := &rsa.PrivateKey{PublicKey: public, D: number("d"), Primes: []*big.Int{number("p"), number("q")}}
	key.Precompute()
	return key, key.Validate()
}

func (parts keyParts) curveKey(kind string) (any, error) {
	curve, raw, d := curves[kind], parts["raw"], parts["d"]
	switch {
	case raw == nil && curve != nil && len(parts["x"]) == len(parts["y"]):
		raw = bytes.Join([][]byte{{4}, parts["x"], parts["y"]}, nil)
	case raw == nil:
		raw = parts["x"]
	case curve != nil:
		if x, y := elliptic.UnmarshalCompressed(curve, raw); x != nil {
			size := len(raw) - 1
			raw = bytes.Join([][]byte{{4}, x.FillBytes(make([]byte, size)), y.FillBytes(make([]byte, size))}, nil)
		}
	}
	var public interface{ Equal(crypto.PublicKey) bool }
	var private any
	var err, privateErr error
	switch {
	case curve != nil:
		if public, err = ecdsa.ParseUncompressedPublicKey(curve, raw); d != nil {
			private, privateErr = ecdsa.ParseRawPrivateKey(curve, d)
		}
	case kind == "X25519":
		if public, err = ecdh.X25519().NewPublicKey(raw); d != nil {
			private, privateErr = ecdh.X25519().NewPrivateKey(d)
		}
	case len(raw) != ed25519.PublicKeySize || d != nil && len(d) != ed25519.SeedSize:
		err = errors.New("an Ed25519 key has 32 bytes")
	default:
		if public = ed25519.PublicKey(raw); d != nil {
			private = ed25519.NewKeyFromSeed(d)
		}
	}
	if err = errors.Join(err, privateErr); err != nil || d == nil {
		return public, err
	}
	if !public.Equal(publicPart(private)) {
		return nil, errors.New("the public and the private key do not match")
	}
	return private, nil
}
