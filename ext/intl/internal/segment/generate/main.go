// Generate copies the word lists of package segment out of ICU 78's data, as CLDR has
// none. PITH_ICU_DATA is a file that holds it: libicudata, icudt78l.dat, or a node with ICU built in.
package main

import (
	"bytes"
	"encoding/binary"
	"log"
	"os"
	"strings"
)

func main() {
	file, err := os.ReadFile(os.Getenv("PITH_ICU_DATA"))
	if err != nil {
		log.Fatal("PITH_ICU_DATA must name ICU's data: ", err)
	}
	// Each piece of ICU's data starts with a header: its length, and from byte 12 its format.
	const formatAt = 12
	start := bytes.Index(file, []byte("\x00\x00\x02\x00CmnD")) + 4 - formatAt
	if start < 0 {
		log.Fatal("PITH_ICU_DATA holds no little-endian data of ICU")
	}
	body := func(piece []byte) []byte { return piece[binary.LittleEndian.Uint16(piece):] }
	word := func(b []byte, i uint32) uint32 { return binary.LittleEndian.Uint32(b[4*i:]) }
	archive, found := body(file[start:]), 0
	for i := range word(archive, 0) {
		path, _, _ := bytes.Cut(archive[word(archive, 1+2*i):], []byte{0})
		if name, ok := strings.CutPrefix(string(path), "icudt78l/brkitr/"); ok && strings.HasSuffix(name, "dict.dict") {
			dictionary := body(archive[word(archive, 2+2*i):])
			trie := dictionary[word(dictionary, 0):word(dictionary, 1)]
			if err := os.WriteFile("dictionaries/"+strings.TrimSuffix(name, "dict.dict")+".bin", trie, 0o644); err != nil {
				log.Fatal(err)
			}
			found++
		}
	}
	if found == 0 {
		log.Fatal("PITH_ICU_DATA has no dictionaries of ICU 78")
	}
}
