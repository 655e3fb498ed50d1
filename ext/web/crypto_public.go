package web

import (
	"crypto"
	"crypto/ecdh"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/rsa"
	"errors"
	"math/big"

	"github.com/pith/pith"
)

// signed returns what a key signs: the digest of data, or for Ed25519, which has no name for its hash, data itself.
func signed(b *pith.Budget, name hashName, data []byte) (crypto.Hash, []byte, error) {
	if name != "" {
		return name.sum(b, data)
	}
	if len(data) > maxCipherText {
		return 0, nil, errors.New("at most 64 MiB can be signed with Ed25519")
	}
	return 0, data, b.Step(2 * int64(len(data)) / hashBytesPerStep)
}

// sign uses PSS with an RSA key if saltLength is not 0.
func sign(b *pith.Budget, der []byte, name hashName, saltLength uint16, data []byte) (any, error) {
	key, keyErr := parseKey(b, der, true)
	kind, message, err := signed(b, name, data)
	if err = errors.Join(keyErr, err); err != nil {
		return nil, err
	}
	switch key := key.(type) {
	case ed25519.PrivateKey:
		return plain(ed25519.Sign(key, message), nil)
	case *ecdsa.PrivateKey:
		r, s, err := ecdsa.Sign(rand.Reader, key, message)
		if err != nil {
			return nil, err
		}
		size := (key.Params().BitSize + 7) / 8
		return plain(append(r.FillBytes(make([]byte, size)), s.FillBytes(make([]byte, size))...), nil)
	case *rsa.PrivateKey:
		if saltLength > 0 {
			return plain(rsa.SignPSS(rand.Reader, key, kind, message, &rsa.PSSOptions{SaltLength: int(saltLength)}))
		}
		return plain(rsa.SignPKCS1v15(nil, key, kind, message))
	}
	return nil, errKeyType
}

func verify(b *pith.Budget, der []byte, name hashName, saltLength uint16, signature, data []byte) (bool, error) {
	key, keyErr := parseKey(b, der, false)
	kind, message, err := signed(b, name, data)
	if err = errors.Join(keyErr, err); err != nil {
		return false, err
	}
	switch key := key.(type) {
	case ed25519.PublicKey:
		return ed25519.Verify(key, message, signature), nil
	case *ecdsa.PublicKey:
		size := (key.Params().BitSize + 7) / 8
		return len(signature) == 2*size &&
			ecdsa.Verify(key, message, new(big.Int).SetBytes(signature[:size]), new(big.Int).SetBytes(signature[size:])), nil
	case *rsa.PublicKey:
		if saltLength > 0 {
			return rsa.VerifyPSS(key, kind, message, signature, &rsa.PSSOptions{SaltLength: int(saltLength)}) == nil, nil
		}
		return rsa.VerifyPKCS1v15(key, kind, message, signature) == nil, nil
	}
	return false, errKeyType
}

// oaepKey returns an RSA key of the type K, with its hash.
func oaepKey[K any](b *pith.Budget, der []byte, private bool, name hashName, label []byte) (K, crypto.Hash, error) {
	parsed, keyErr := parseKey(b, der, private)
	kind, err := name.hash()
	key, ok := parsed.(K)
	if err = errors.Join(keyErr, err, payForSecrets(b, label)); err == nil && !ok {
		err = errKeyType
	}
	return key, kind, err
}

func rsaEncrypt(b *pith.Budget, der []byte, name hashName, label, data []byte) (any, error) {
	key, kind, err := oaepKey[*rsa.PublicKey](b, der, false, name, label)
	if err != nil {
		return nil, err
	}
	return plain(rsa.EncryptOAEP(kind.New(), rand.Reader, key, data, label))
}

func rsaDecrypt(b *pith.Budget, der []byte, name hashName, label, data []byte) (any, error) {
	key, kind, err := oaepKey[*rsa.PrivateKey](b, der, true, name, label)
	if err != nil {
		return nil, err
	}
	return plain(rsa.DecryptOAEP(kind.New(), nil, key, data, label))
}

func sharedSecret(b *pith.Budget, privateDER, publicDER []byte) (any, error) {
	own, ownErr := parseKey(b, privateDER, true)
	other, otherErr := parseKey(b, publicDER, false)
	// Package x509 gives the NIST curves' keys as ECDSA's.
	if key, ok := own.(*ecdsa.PrivateKey); ok {
		own, ownErr = key.ECDH()
	}
	if key, ok := other.(*ecdsa.PublicKey); ok {
		other, otherErr = key.ECDH()
	}
	if err := errors.Join(ownErr, otherErr); err != nil {
		return nil, err
	}
	private, isPrivate := own.(*ecdh.PrivateKey)
	public, isPublic := other.(*ecdh.PublicKey)
	if !isPrivate || !isPublic {
		return nil, errKeyType
	}
	return plain(private.ECDH(public))
}
