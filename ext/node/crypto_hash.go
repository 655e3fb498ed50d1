package node

import (
	"crypto"
	"crypto/hkdf"
	"crypto/hmac"
	_ "crypto/md5" // each hash registers itself
	"crypto/pbkdf2"
	"crypto/rand"
	_ "crypto/sha1"
	_ "crypto/sha256"
	_ "crypto/sha3"
	_ "crypto/sha512"
	"crypto/subtle"
	"hash"
	"maps"
	"math"
	"slices"

	"github.com/pith/pith/internal/vm"
)

var hashes = map[string]crypto.Hash{
	"md5": crypto.MD5, "sha1": crypto.SHA1, "sha224": crypto.SHA224, "sha256": crypto.SHA256,
	"sha384": crypto.SHA384, "sha512": crypto.SHA512, "sha512-224": crypto.SHA512_224, "sha512-256": crypto.SHA512_256,
	"sha3-224": crypto.SHA3_224, "sha3-256": crypto.SHA3_256, "sha3-384": crypto.SHA3_384, "sha3-512": crypto.SHA3_512,
}

const (
	// maxRounds bounds PBKDF2's rounds times the blocks of its key. Nothing can interrupt them.
	maxRounds     = 2_000_000
	stepsPerRound = 16
	// maxSecret bounds a password, a salt or a key that is hashed in one go.
	maxSecret = 1 << 20
)

// hashFunctions serve js/crypto-hash.js and js/crypto.js.
func hashFunctions() []vm.Member {
	return []vm.Member{
		function("hashNames", func(c *call) vm.Value { return c.newTextList(slices.Sorted(maps.Keys(hashes))) }),
		// hash(name, bytes)
		function("hash", func(c *call) vm.Value { return c.newBytes(c.digest(c.hash(0).New(), c.bytes(1))) }),
		// hmac(name, bytes, key)
		function("hmac", func(c *call) vm.Value { return c.newBytes(c.digest(hmac.New(c.hash(0).New, c.secret(2)), c.bytes(1))) }),
		function("pbkdf2", derivePBKDF2),
		// hkdf(name, key, salt, info, length)
		function("hkdf", func(c *call) vm.Value {
			h, info := c.hash(0), c.secret(3)
			length := c.integer(4, 0, 255*h.Size())
			c.step((1 + length/h.Size()) * (stepsPerRound + len(info)/16))
			return c.newBytes(unlessFailed(c, "ERR_CRYPTO_OPERATION_FAILED")(hkdf.Key(h.New, c.secret(1), c.secret(2), string(info), length)))
		}),
		function("fillRandom", func(c *call) vm.Value {
			data := c.bytes(0)
			c.inChunks(len(data), func(from, to int) { _, _ = rand.Read(data[from:to]) }) // it cannot fail
			return vm.Undefined
		}),
		function("timingSafeEqual", func(c *call) vm.Value {
			c.step(len(c.bytes(0)) / 16)
			return vm.Bool(subtle.ConstantTimeCompare(c.bytes(0), c.bytes(1)) == 1)
		}),
	}
}

// unlessFailed returns a function that throws the error of an operation, with a code.
func unlessFailed(c *call, code string) func([]byte, error) []byte {
	return func(data []byte, err error) []byte {
		if err != nil {
			c.throw(&vm.ErrorPrototype, code, nil, "%.200v", err)
		}
		return data
	}
}

func (c *call) hash(i int) crypto.Hash {
	h, ok := hashes[c.name(i)]
	if !ok {
		c.throw(&vm.TypeErrorPrototype, "ERR_CRYPTO_INVALID_DIGEST", nil, "Invalid digest: %.80s", c.name(i))
	}
	c.step(stepsPerRound)
	return h
}

// secret returns a copy of an argument.
func (c *call) secret(i int) []byte {
	data := c.bytes(i)
	if len(data) > maxSecret {
		c.throw(&vm.RangeErrorPrototype, "ERR_OUT_OF_RANGE", nil, "a key, a password or a salt may have %d bytes", maxSecret)
	}
	c.reserve(2 * int64(len(data)))
	c.step(len(data) / 16)
	return slices.Clone(data)
}

func (c *call) digest(h hash.Hash, data []byte) []byte {
	c.inChunks(len(data), func(from, to int) { h.Write(data[from:to]) })
	return h.Sum(nil)
}

// interruptibly runs work that reads only copies, on a goroutine that the entry stops
// waiting for at an abort. Its steps come first, so that a step limit refuses it.
func interruptibly(c *call, steps int, work func() ([]byte, error)) ([]byte, error) {
	type result struct {
		data []byte
		err  error
	}
	c.step(steps)
	done := must(vm.RunInterruptibly(c.r, func() result {
		data, err := work()
		return result{data, err}
	}))
	return done.data, done.err
}

// derivePBKDF2(name, password, salt, rounds, length)
func derivePBKDF2(c *call) vm.Value {
	h, password, salt := c.hash(0), c.secret(1), c.secret(2)
	rounds, length := c.integer(3, 1, math.MaxInt32), c.integer(4, 0, maxSecret)
	work := int64(rounds+len(salt)/h.Size()) * int64((length+h.Size()-1)/h.Size())
	if work > maxRounds || work < 0 {
		c.throw(&vm.RangeErrorPrototype, "ERR_OUT_OF_RANGE", nil, "PBKDF2's rounds times the blocks of its key may be %d, not %d", maxRounds, work)
	}
	if length == 0 {
		return c.newBytes(nil)
	}
	return c.newBytes(unlessFailed(c, "ERR_CRYPTO_OPERATION_FAILED")(interruptibly(c, int(work)*stepsPerRound, func() ([]byte, error) {
		return pbkdf2.Key(h.New, string(password), salt, rounds, length)
	})))
}
