package node

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/subtle"

	"github.com/pith/pith/internal/vm"
)

// maxCipherText bounds a call that cannot be interrupted to some tens of milliseconds.
const maxCipherText = 64 << 20

// aesFunctions serve js/crypto-cipher.js. They keep no state.
func aesFunctions() []vm.Member {
	return []vm.Member{
		// cbc(key, iv, blocks, encrypts)
		function("cbc", func(c *call) vm.Value {
			block, data, mode := c.aes(), c.bytes(2), cipher.NewCBCDecrypter
			if c.flag(3) {
				mode = cipher.NewCBCEncrypter
			}
			out := make([]byte, len(data)/aes.BlockSize*aes.BlockSize)
			mode(block, c.blockIV()).CryptBlocks(out, data[:len(out)])
			return c.newBytes(out)
		}),
		// ctr(key, counter, bytes)
		function("ctr", func(c *call) vm.Value {
			block, out := c.aes(), make([]byte, len(c.bytes(2)))
			cipher.NewCTR(block, c.blockIV()).XORKeyStream(out, c.bytes(2))
			return c.newBytes(out)
		}),
		// seal(key, iv, bytes, additional) is GCM's text and then its tag.
		function("seal", func(c *call) vm.Value {
			gcm, err := cipher.NewGCMWithNonceSize(c.aes(), len(c.bytes(1)))
			if err != nil {
				c.throw(&vm.TypeErrorPrototype, "ERR_CRYPTO_INVALID_IV", nil, "Invalid initialization vector")
			}
			return c.newBytes(gcm.Seal(nil, c.bytes(1), c.bytes(2), c.bytes(3)))
		}),
		// xor(a, b) is as long as the shorter.
		function("xor", func(c *call) vm.Value {
			a, b := c.bytes(0), c.bytes(1)
			c.reserve(int64(min(len(a), len(b))))
			out := make([]byte, min(len(a), len(b)))
			c.inChunks(len(out), func(from, to int) { subtle.XORBytes(out[from:to], a[from:to], b[from:to]) })
			return c.newBytes(out)
		}),
	}
}

// aes pays for all the bytes among the arguments, of which the first is the key.
func (c *call) aes() cipher.Block {
	var size int64
	for _, arg := range c.args {
		data, _ := vm.BytesOf(arg)
		size += int64(len(data))
	}
	if size > maxCipherText {
		c.throw(&vm.RangeErrorPrototype, "ERR_OUT_OF_RANGE", nil, "AES takes at most 64 MiB at once")
	}
	c.step(64 + int(size)/16)
	c.reserve(size)
	block, err := aes.NewCipher(c.bytes(0))
	if err != nil {
		c.throw(&vm.RangeErrorPrototype, "ERR_CRYPTO_INVALID_KEYLEN", nil, "Invalid key length")
	}
	return block
}

func (c *call) blockIV() []byte {
	if len(c.bytes(1)) != aes.BlockSize {
		c.throw(&vm.TypeErrorPrototype, "ERR_CRYPTO_INVALID_IV", nil, "Invalid initialization vector")
	}
	return c.bytes(1)
}
