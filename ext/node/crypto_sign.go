package node

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/rsa"
	"math/big"

	"github.com/pith/pith/internal/vm"
)

// signFunctions serve js/crypto-hash.js. Both take a hash's name, the data, a key, the
// length of a PSS salt or else undefined, and whether an EC signature is r and s side
// by side. verify then takes the signature.
func signFunctions() []vm.Member {
	return []vm.Member{function("sign", sign), function("verify", verify)}
}

// signed returns what a key signs, and counts the steps of doing so.
func (c *call) signed(key any) (h crypto.Hash, message []byte) {
	switch public := publicOf(key).(type) {
	case ed25519.PublicKey:
		c.step(len(c.bytes(1)) / 8)
		return 0, c.bytes(1)
	case *rsa.PublicKey:
		c.step(public.Size() * public.Size() / 512 * public.Size())
	case *ecdsa.PublicKey:
		c.step(public.Params().BitSize * public.Params().BitSize / 8)
	}
	h = c.hash(0)
	return h, c.digest(h.New(), c.bytes(1))
}

// pss returns nil for PKCS #1 v1.5.
func (c *call) pss(h crypto.Hash) *rsa.PSSOptions {
	if c.args.At(3).IsUndefined() {
		return nil
	}
	length := c.integer(3, -2, maxRSABits/8)
	switch length {
	case -2:
		length = rsa.PSSSaltLengthAuto
	case 0: // which Go would take for the longest
		c.throw(&vm.ErrorPrototype, "ERR_CRYPTO_UNSUPPORTED_OPERATION", nil, "a PSS salt of no bytes is not supported")
	}
	return &rsa.PSSOptions{SaltLength: length, Hash: h}
}

func scalarSize(key *ecdsa.PublicKey) int { return (key.Params().BitSize + 7) / 8 }

func sign(c *call) vm.Value {
	key, ok := c.key(2).(crypto.Signer)
	if !ok {
		c.badKey("it is not a private key")
	}
	checked := unlessFailed(c, "ERR_CRYPTO_OPERATION_FAILED")
	h, message := c.signed(key)
	var options crypto.SignerOpts = h
	switch key := key.(type) {
	case *rsa.PrivateKey:
		if pss := c.pss(h); pss != nil {
			options = pss
		}
	case *ecdsa.PrivateKey:
		if c.flag(4) {
			r, s, err := ecdsa.Sign(rand.Reader, key, message)
			size := scalarSize(&key.PublicKey)
			signature := checked(make([]byte, 2*size), err)
			r.FillBytes(signature[:size])
			s.FillBytes(signature[size:])
			return c.newBytes(signature)
		}
	}
	return c.newBytes(checked(key.Sign(rand.Reader, message, options)))
}

func verify(c *call) vm.Value {
	key, signature := publicOf(c.key(2)), c.secret(5)
	h, message := c.signed(key)
	switch key := key.(type) {
	case *rsa.PublicKey:
		if pss := c.pss(h); pss != nil {
			return vm.Bool(rsa.VerifyPSS(key, h, message, signature, pss) == nil)
		}
		return vm.Bool(rsa.VerifyPKCS1v15(key, h, message, signature) == nil)
	case *ecdsa.PublicKey:
		if size := scalarSize(key); c.flag(4) {
			return vm.Bool(len(signature) == 2*size &&
				ecdsa.Verify(key, message, new(big.Int).SetBytes(signature[:size]), new(big.Int).SetBytes(signature[size:])))
		}
		return vm.Bool(ecdsa.VerifyASN1(key, message, signature))
	}
	return vm.Bool(ed25519.Verify(key.(ed25519.PublicKey), message, signature))
}
