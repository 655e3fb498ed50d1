package web

import (
	"crypto"
	"crypto/hkdf"
	"crypto/hmac"
	"crypto/pbkdf2"
	"crypto/rand"
	_ "crypto/sha1" // for crypto.Hash
	_ "crypto/sha256"
	_ "crypto/sha512"
	"encoding"
	"errors"
	"fmt"
	"hash"

	"github.com/pith/pith"
)

// cryptoFunctions keep no state. A key is its bytes, or its DER as SPKI or PKCS #8.
var cryptoFunctions = map[string]any{
	"random": randomBytes, "digest": digest, "hmac": signHMAC, "equal": hmac.Equal, "hkdf": deriveHKDF, "pbkdf2": derivePBKDF2,
	"aesGCM": aesGCM, "aesCBC": aesCBC, "aesCTR": aesCTR,
	"describeKey": describeKey, "keyFromParts": keyFromParts, "partsOfKey": partsOfKey, "publicKeyOf": publicKeyOf,
	"generateCurveKey": generateCurveKey, "payForRSAKey": payForRSAKey, "generateRSAKey": pith.Async(generateRSAKey),
	"sign": sign, "verify": verify, "rsaEncrypt": rsaEncrypt, "rsaDecrypt": rsaDecrypt, "sharedSecret": sharedSecret,
}

// hashName is the name of a hash in Web Crypto.
type hashName string

func (name hashName) hash() (crypto.Hash, error) {
	for _, h := range []crypto.Hash{crypto.SHA256, crypto.SHA384, crypto.SHA512, crypto.SHA1} {
		if h.String() == string(name) {
			return h, nil
		}
	}
	return 0, fmt.Errorf("there is no hash %.20q", name)
}

// hashBytesPerStep is for a processor without instructions for SHA.
const hashBytesPerStep = 16

func (name hashName) sum(b *pith.Budget, data []byte) (crypto.Hash, []byte, error) {
	kind, err := name.hash()
	if err != nil {
		return 0, nil, err
	}
	h := kind.New()
	err = writeInSteps(b, h, data, hashBytesPerStep)
	return kind, h.Sum(nil), err
}

// plain gives script a copy of its own, which it can transfer and a snapshot can copy.
func plain(data []byte, err error) (any, error) {
	if err != nil {
		return nil, err
	}
	if data == nil {
		data = []byte{}
	}
	return pith.Plain(data), nil
}

func randomBytes(b *pith.Budget, n uint32) (any, error) {
	if n > 1<<16 {
		return nil, errors.New("at most 65,536 random bytes can be had at once")
	}
	data := make([]byte, n)
	_, _ = rand.Read(data) // it cannot fail
	return plain(data, b.Step(8+int64(n)/8))
}

func digest(b *pith.Budget, name hashName, data []byte) (any, error) {
	_, sum, err := name.sum(b, data)
	return plain(sum, err)
}

// maxSecret bounds what Go hashes in one piece, where no timeout is noticed: a key, a salt or a label.
const maxSecret = 1 << 20

func payForSecrets(b *pith.Budget, secrets ...[]byte) error {
	steps := int64(64)
	for _, secret := range secrets {
		if len(secret) > maxSecret {
			return errors.New("a key, a salt or a label may have at most 1 MiB")
		}
		steps += int64(len(secret)) / hashBytesPerStep
	}
	return b.Step(steps)
}

func signHMAC(b *pith.Budget, name hashName, key, data []byte) (any, error) {
	kind, err := name.hash()
	if err = errors.Join(err, payForSecrets(b, key)); err != nil {
		return nil, err
	}
	h := hmac.New(kind.New, key)
	err = writeInSteps(b, h, data, hashBytesPerStep)
	return plain(h.Sum(nil), err)
}

func deriveHKDF(b *pith.Budget, name hashName, key, salt, info []byte, size uint32) (any, error) {
	return derive(b, name, size, [][]byte{key, salt, info}, func(newHash func() hash.Hash) ([]byte, error) {
		return hkdf.Key(newHash, key, salt, string(info), int(size))
	})
}

func derivePBKDF2(b *pith.Budget, name hashName, key, salt []byte, rounds int32, size uint32) (any, error) {
	return derive(b, name, size, [][]byte{key, salt}, func(newHash func() hash.Hash) ([]byte, error) {
		return pbkdf2.Key(newHash, string(key), salt, int(rounds), int(size))
	})
}

// derive runs a key derivation with a hash that draws steps, so that the limits stop it between rounds.
func derive(b *pith.Budget, name hashName, size uint32, secrets [][]byte, run func(func() hash.Hash) ([]byte, error)) (key any, err error) {
	kind, err := name.hash()
	if err = errors.Join(err, payForSecrets(b, secrets...), b.Alloc(int64(size))); err != nil || size == 0 {
		return plain(nil, err)
	}
	defer func() {
		switch v := recover().(type) {
		case nil:
		case hashAbort:
			key, err = nil, v.err
		default:
			panic(v)
		}
	}()
	return plain(run(func() hash.Hash { return &steppingHash{kind.New().(resumableHash), b} }))
}

// resumableHash lets package hmac restore a state, which halves the work of a round.
type resumableHash interface {
	hash.Hash
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

// steppingHash panics with a hashAbort, since its callers ignore the errors of a hash.
type steppingHash struct {
	resumableHash
	budget *pith.Budget
}

type hashAbort struct{ err error }

func (h *steppingHash) Write(p []byte) (int, error) {
	if err := h.budget.Step(8 + int64(len(p))/hashBytesPerStep); err != nil {
		panic(hashAbort{err})
	}
	return h.resumableHash.Write(p)
}
