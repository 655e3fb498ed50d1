package web

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/subtle"
	"errors"
	"math/big"

	"github.com/pith/pith"
)

// maxCipherText bounds a call that cannot be interrupted to some tens of milliseconds.
const maxCipherText = 64 << 20

var errBlockSize = errors.New("the iv or counter must have 16 bytes")

// newAES pays for a cipher over size bytes.
func newAES(b *pith.Budget, key []byte, size int) (cipher.Block, error) {
	if size > maxCipherText {
		return nil, errors.New("AES takes at most 64 MiB at once")
	}
	if err := errors.Join(b.Step(64+int64(size)/16), b.Alloc(2*int64(size))); err != nil {
		return nil, err
	}
	return aes.NewCipher(key)
}

func aesGCM(b *pith.Budget, encrypt bool, key, data, iv, additional []byte, tagSize uint8) (any, error) {
	block, err := newAES(b, key, len(data)+len(iv)+len(additional))
	if err != nil {
		return nil, err
	}
	var gcm cipher.AEAD
	switch {
	case tagSize == 16:
		gcm, err = cipher.NewGCMWithNonceSize(block, len(iv))
	case len(iv) == 12 && tagSize >= 12:
		gcm, err = cipher.NewGCMWithTagSize(block, int(tagSize))
	default:
		err = errors.New("a tag of less than 128 bits must have at least 96, and an iv of 12 bytes")
	}
	switch {
	case err != nil:
		return nil, err
	case encrypt:
		return plain(gcm.Seal(nil, iv, data, additional), nil)
	}
	return plain(gcm.Open(nil, iv, data, additional))
}

func aesCBC(b *pith.Budget, encrypt bool, key, data, iv []byte) (any, error) {
	block, err := newAES(b, key, len(data))
	if err != nil {
		return nil, err
	}
	if len(iv) != aes.BlockSize {
		return nil, errBlockSize
	}
	if encrypt {
		padding := aes.BlockSize - len(data)%aes.BlockSize
		padded := bytes.Join([][]byte{data, bytes.Repeat([]byte{byte(padding)}, padding)}, nil)
		cipher.NewCBCEncrypter(block, iv).CryptBlocks(padded, padded)
		return plain(padded, nil)
	}
	if len(data) == 0 || len(data)%aes.BlockSize != 0 {
		return nil, errors.New("the data is not whole blocks")
	}
	padded := make([]byte, len(data))
	cipher.NewCBCDecrypter(block, iv).CryptBlocks(padded, data)
	last := padded[len(padded)-1]
	padding := int(last)
	valid := subtle.ConstantTimeLessOrEq(1, padding) & subtle.ConstantTimeLessOrEq(padding, aes.BlockSize)
	for i := 1; i <= aes.BlockSize; i++ {
		valid &= subtle.ConstantTimeByteEq(padded[len(padded)-i], last) | subtle.ConstantTimeLessOrEq(padding+1, i)
	}
	if valid == 0 {
		return nil, errors.New("the padding is wrong")
	}
	return plain(padded[:len(padded)-padding], nil)
}

// aesCTR counts in the last bits of the counter, which wrap around.
func aesCTR(b *pith.Budget, key, data, counter []byte, bits uint8) (any, error) {
	block, err := newAES(b, key, len(data))
	if err != nil {
		return nil, err
	}
	if len(counter) != aes.BlockSize {
		return nil, errBlockSize
	}
	blocks, period := big.NewInt(int64(len(data)+15)/16), new(big.Int).Lsh(big.NewInt(1), uint(bits))
	if bits == 0 || bits > 128 || blocks.Cmp(period) > 0 {
		return nil, errors.New("the counter's length must be from 1 to 128 bits, and enough for the data")
	}
	start := new(big.Int).SetBytes(counter)
	count := new(big.Int).Mod(start, period)
	wrapsAt := len(data)
	if left := period.Sub(period, count); left.Cmp(blocks) < 0 {
		wrapsAt = int(left.Int64()) * aes.BlockSize
	}
	result := make([]byte, len(data))
	cipher.NewCTR(block, counter).XORKeyStream(result, data[:wrapsAt])
	cipher.NewCTR(block, start.Sub(start, count).FillBytes(make([]byte, aes.BlockSize))).XORKeyStream(result[wrapsAt:], data[wrapsAt:])
	return plain(result, nil)
}
