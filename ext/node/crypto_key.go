package node

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"math/big"
	"strings"

	"github.com/pith/pith/internal/vm"
)

// Script keeps an asymmetric key as DER: PKCS #8 if it is private, and else SPKI.

const (
	maxKeyText     = 64 << 10
	maxKeyDER      = 8 << 10
	maxRSABits     = 8192
	maxNewRSABits  = 4096
	stepsPerKeyUse = 2000
)

var curves = map[string]func() elliptic.Curve{"P-224": elliptic.P224, "P-256": elliptic.P256, "P-384": elliptic.P384, "P-521": elliptic.P521}

// keyFunctions serve js/crypto-key.js.
func keyFunctions() []vm.Member {
	return []vm.Member{
		// parseKey(PEM or DER) returns what describeKey does.
		function("parseKey", func(c *call) vm.Value { return c.describeKey(c.key(0)) }),
		function("publicKey", func(c *call) vm.Value { return c.describeKey(publicOf(c.key(0))) }),
		function("exportKey", exportKey),
		function("generateKey", generateKey),
		function("keyParts", keyParts),
		function("keyFromParts", keyFromParts),
	}
}

func publicOf(key any) any {
	if private, ok := key.(crypto.Signer); ok {
		return private.Public()
	}
	return key
}

func (c *call) badKey(reason string) {
	c.throw(&vm.ErrorPrototype, "ERR_OSSL_UNSUPPORTED", nil, "cannot read the key: %.200s", reason)
}

// key parses an argument that is a key or a certificate, in PEM or DER.
func (c *call) key(i int) any {
	der := c.bytes(i)
	if len(der) > maxKeyText {
		c.badKey("it is too long")
	}
	c.step(stepsPerKeyUse + len(der)*len(der)/1024)
	for block, rest := pem.Decode(der); block != nil; block, rest = pem.Decode(rest) {
		if strings.Contains(block.Type+block.Headers["Proc-Type"], "ENCRYPTED") {
			c.badKey("encrypted keys are not supported")
		}
		if der = block.Bytes; block.Type != "EC PARAMETERS" {
			break
		}
	}
	if len(der) > maxKeyDER {
		c.badKey("it is too long")
	}
	key := parseDER(der)
	switch public := publicOf(key).(type) {
	case *rsa.PublicKey:
		if public.N.BitLen() > maxRSABits {
			c.badKey("it has more than 8192 bits")
		}
	case *ecdsa.PublicKey, ed25519.PublicKey:
	default:
		c.badKey("it is not an RSA, EC or Ed25519 key in PEM or DER")
	}
	return key
}

// parseDER returns nil if der is in none of the formats.
func parseDER(der []byte) any {
	if key, err := x509.ParsePKIXPublicKey(der); err == nil {
		return key
	}
	if key, err := x509.ParsePKCS8PrivateKey(der); err == nil {
		return key
	}
	if key, err := x509.ParsePKCS1PrivateKey(der); err == nil {
		return key
	}
	if key, err := x509.ParseECPrivateKey(der); err == nil {
		return key
	}
	if key, err := x509.ParsePKCS1PublicKey(der); err == nil {
		return key
	}
	if certificate, err := x509.ParseCertificate(der); err == nil {
		return certificate.PublicKey
	}
	return nil
}

// describeKey is [DER, is private, type, bits or curve, exponent].
func (c *call) describeKey(key any) vm.Value {
	marshal := x509.MarshalPKIXPublicKey
	_, isPrivate := key.(crypto.Signer)
	if isPrivate {
		marshal = x509.MarshalPKCS8PrivateKey
	}
	list := []vm.Value{c.newBytes(unlessFailed(c, "ERR_CRYPTO_INVALID_JWK")(marshal(key))), vm.Bool(isPrivate)}
	switch public := publicOf(key).(type) {
	case *rsa.PublicKey:
		list = append(list, c.newText("rsa"), vm.Int(int64(public.N.BitLen())), vm.Int(int64(public.E)))
	case *ecdsa.PublicKey:
		list = append(list, c.newText("ec"), c.newText(public.Params().Name))
	default:
		list = append(list, c.newText("ed25519"))
	}
	return c.newList(list...)
}

// exportKey(key, type) returns DER of the type "pkcs1" or "sec1".
func exportKey(c *call) vm.Value {
	der, err := []byte(nil), errors.New("The selected key encoding "+c.name(1)+" does not suit the key") //nolint:staticcheck // worded as Node.js's
	switch key := c.key(0).(type) {
	case *rsa.PrivateKey:
		if c.name(1) == "pkcs1" {
			der, err = x509.MarshalPKCS1PrivateKey(key), nil
		}
	case *rsa.PublicKey:
		if c.name(1) == "pkcs1" {
			der, err = x509.MarshalPKCS1PublicKey(key), nil
		}
	case *ecdsa.PrivateKey:
		if c.name(1) == "sec1" {
			der, err = x509.MarshalECPrivateKey(key)
		}
	}
	return c.newBytes(unlessFailed(c, "ERR_CRYPTO_INCOMPATIBLE_KEY_OPTIONS")(der, err))
}

func (c *call) curve(i int) elliptic.Curve {
	curve, ok := curves[c.name(i)]
	if !ok {
		c.throw(&vm.TypeErrorPrototype, "ERR_CRYPTO_INVALID_CURVE", nil, "Invalid EC curve name")
	}
	return curve()
}

// generateKey(type, bits or curve) returns a private key's DER.
func generateKey(c *call) vm.Value {
	steps, generate := stepsPerKeyUse, func() (any, error) {
		_, key, err := ed25519.GenerateKey(rand.Reader)
		return key, err
	}
	switch c.name(0) {
	case "rsa":
		bits := c.integer(1, 1024, maxNewRSABits)
		steps, generate = bits*bits/1024*bits/8, func() (any, error) { return rsa.GenerateKey(rand.Reader, bits) }
	case "ec":
		curve := c.curve(1)
		generate = func() (any, error) { return ecdsa.GenerateKey(curve, rand.Reader) }
	}
	return c.newBytes(unlessFailed(c, "ERR_CRYPTO_OPERATION_FAILED")(interruptibly(c, steps, func() ([]byte, error) {
		key, err := generate()
		if err != nil {
			return nil, err
		}
		return x509.MarshalPKCS8PrivateKey(key)
	})))
}

// keyParts(key) lists the numbers of a JWK: n, e, d, p, q, dp, dq and qi; x, y and d; or x and d.
func keyParts(c *call) vm.Value {
	var parts [][]byte
	key, checked := c.key(0), unlessFailed(c, "ERR_CRYPTO_OPERATION_FAILED")
	switch public := publicOf(key).(type) {
	case *rsa.PublicKey:
		parts = [][]byte{public.N.Bytes(), big.NewInt(int64(public.E)).Bytes()}
	case *ecdsa.PublicKey:
		point := checked(public.Bytes())[1:]
		parts = [][]byte{point[:len(point)/2], point[len(point)/2:]}
	case ed25519.PublicKey:
		parts = [][]byte{public}
	}
	switch private := key.(type) {
	case *rsa.PrivateKey:
		if len(private.Primes) != 2 {
			c.badKey("it has more than two primes")
		}
		known := private.Precomputed
		parts = append(parts, private.D.Bytes(), private.Primes[0].Bytes(), private.Primes[1].Bytes(), known.Dp.Bytes(), known.Dq.Bytes(), known.Qinv.Bytes())
	case *ecdsa.PrivateKey:
		parts = append(parts, checked(private.Bytes()))
	case ed25519.PrivateKey:
		parts = append(parts, private.Seed())
	}
	var list []vm.Value
	for _, part := range parts {
		list = append(list, c.newBytes(part))
	}
	return c.newList(list...)
}

// keyFromParts(type, curve, ...parts) is the reverse of keyParts, and returns what describeKey does.
func keyFromParts(c *call) vm.Value {
	parts := make([][]byte, 5)
	for i := range min(len(parts), len(c.args)-2) {
		if parts[i] = c.secret(2 + i); len(parts[i]) > maxRSABits/8+1 {
			c.badKey("it is too long")
		}
	}
	c.step(stepsPerKeyUse + 16*len(parts[0])*len(parts[0])/1024)
	var key any
	var err error
	switch kind := c.name(0); {
	case kind == "RSA":
		key, err = rsaFromParts(parts)
	case kind == "EC" && parts[2] != nil:
		key, err = ecdsa.ParseRawPrivateKey(c.curve(1), parts[2])
	case kind == "EC":
		key, err = ecdsa.ParseUncompressedPublicKey(c.curve(1), append(append([]byte{4}, parts[0]...), parts[1]...))
	case c.name(1) == "Ed25519" && len(parts[1]) == ed25519.SeedSize:
		key = ed25519.NewKeyFromSeed(parts[1])
	case c.name(1) == "Ed25519" && parts[1] == nil && len(parts[0]) == ed25519.PublicKeySize:
		key = ed25519.PublicKey(parts[0])
	default:
		err = errors.New("the JWK is not that of an RSA, EC or Ed25519 key")
	}
	unlessFailed(c, "ERR_CRYPTO_INVALID_JWK")(nil, err)
	return c.describeKey(key)
}

func rsaFromParts(parts [][]byte) (any, error) {
	number := func(i int) *big.Int { return new(big.Int).SetBytes(parts[i]) }
	if number(0).Sign() == 0 || number(1).Sign() == 0 || number(1).BitLen() > 31 {
		return nil, errors.New("the JWK's modulus or exponent is out of range")
	}
	public := rsa.PublicKey{N: number(0), E: int(number(1).Int64())}
	if parts[2] == nil {
		return &public, nil
	}
	private := &rsa.PrivateKey{PublicKey: public, D: number(2), Primes: []*big.Int{number(3), number(4)}}
	private.Precompute()
	return private, private.Validate()
}
