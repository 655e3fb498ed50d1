package bridge

import (
	"reflect"
	"strings"
)

// standardRoots are the first parts of the standard library's import paths. That
// a path has no dot does not tell: a module may be called "shop".
const standardRoots = `archive bufio bytes compress container context crypto database debug embed encoding expvar flag
	fmt go hash html image index internal io log math mime net os reflect regexp runtime sort strings syscall testing text time vendor`

func isStandard(t reflect.Type) bool {
	root, _, _ := strings.Cut(t.PkgPath(), "/")
	return isAmong(root, standardRoots)
}

// These mutate in whichever package they are: methods with such a first word, and with such a name.
const (
	standardMutatorWords = "Close Reset Set Unmarshal Unread Write"
	standardMutatorNames = `Flush GobDecode Grow Init Read ReadByte ReadBytes ReadFrom ReadLine ReadRune ReadSlice
		ReadString Scan Seek Truncate`
)

// standardMutators has the others, by package or by type. A star ends a prefix. It
// was made from the API lists of Go 1.26.
var standardMutators = map[string]string{
	"archive/tar":           "AddFS Next",
	"archive/zip":           "AddFS Copy Create* Register*",
	"bufio":                 "Buffer Discard Peek Split",
	"bytes":                 "Next",
	"compress/gzip":         "Multistream",
	"container/heap":        "Pop Push Swap",
	"container/list":        "Insert* Move* Push* Remove",
	"container/ring":        "Link Unlink",
	"crypto/cipher":         "CryptBlocks XORKeyStream",
	"crypto/hpke":           "Open Seal",
	"crypto/rc4":            "XORKeyStream",
	"crypto/rsa":            "Precompute",
	"crypto/tls":            "BuildNameToCertificate Handle* Handshake* NextEvent Put SendSessionTicket Start StoreSession",
	"crypto/x509":           "Add* AppendCertsFromPEM",
	"crypto/x509/pkix":      "FillFromRDNSequence",
	"database/sql":          "Begin* Commit Conn Exec* Next* Prepare* Raw Rollback Stmt*",
	"database/sql/driver":   "Begin* Commit Exec* Next* Prepare* Rollback",
	"debug/dwarf":           "AddSection AddTypes Next SeekPC SkipChildren",
	"embed.openDir":         "ReadDir",
	"encoding/csv":          "ReadAll",
	"encoding/gob":          "Decode* Encode*",
	"encoding/json":         "Decode DisallowUnknownFields Encode More Token UseNumber",
	"encoding/xml":          "Decode* Encode* Indent RawToken Skip Token",
	"expvar":                "Add* Delete",
	"flag.FlagSet":          "Bool* Duration* Float64* Func Int* Parse String* TextVar Uint* Var",
	"go/ast":                "Insert Update",
	"go/scanner":            "Add RemoveMultiples Sort Swap",
	"go/token":              "Add* MergeLine RemoveFile",
	"go/types":              "AddMethod Complete Files Insert MarkComplete MarkImplicit",
	"html/template":         templateMutators,
	"io/fs.ReadDirFile":     "ReadDir",
	"log.Logger":            "Fatal* Panic*",
	"log/slog":              "Add*",
	"math/big":              "Abs Add And AndNot Binomial Copy Div DivMod Exp GCD Inv Lsh Mod ModInverse ModSqrt Mul MulRange Neg Not Or Parse Quo QuoRem Rand Rem Rsh Sqrt Sub Xor",
	"math/rand":             "*",
	"math/rand/v2":          "Exp* Float* Int* Norm* Perm Seed Shuffle Uint*",
	"mime/multipart":        "Create* Next* ReadForm RemoveAll",
	"net":                   "Accept* ReadFrom* ReadMsg*",
	"net/http":              "Add* CancelRequest Del EnableFullDuplex FormFile FormValue Handle HandleFunc Hijack ListenAndServe* MultipartReader Parse* PostFormValue Push Readdir Register* Release Reserve Serve* Shutdown",
	"net/http/httptest":     "Start*",
	"net/http/httputil":     "Do Hijack Put ServeHTTP",
	"net/rpc":               "Accept HandleHTTP Read* Register* Serve*",
	"net/smtp":              "Auth Data Hello Mail Next Quit Rcpt Start*",
	"net/textproto":         "Add Cmd Del Dot* End* Next PrintfLine Read* Start*",
	"net/url":               "Add Del",
	"os":                    "Chdir Chmod Chown Chtimes Create Kill Lchown Link Mkdir* OpenFile Readdir* Release Remove* Rename Symlink Sync Wait",
	"os.File":               "ReadDir",
	"os.Process":            "Signal",
	"os/exec":               "CombinedOutput Output Run Start Std* Wait",
	"reflect":               "Clear Next Recv Send TryRecv TrySend",
	"regexp":                "Longest",
	"runtime":               "Next Pin Stop Unpin",
	"runtime/pprof":         "Add Remove",
	"runtime/trace":         "Start Stop",
	"sort":                  "Sort Swap",
	"testing/fstest.mapDir": "ReadDir",
	"text/scanner":          "Next",
	"text/template":         templateMutators,
	"text/template/parse":   "Add Parse",
	"time":                  "Stop",
}

const templateMutators = "AddParseTree Delims Funcs New Option Parse*"

func isStandardMutator(t reflect.Type, name string) bool {
	if isAmong(firstWord(name), standardMutatorWords) || isAmong(name, standardMutatorNames) {
		return true
	}
	for pattern := range strings.FieldsSeq(standardMutators[t.PkgPath()] + " " + standardMutators[t.PkgPath()+"."+t.Name()]) {
		if prefix, isPrefix := strings.CutSuffix(pattern, "*"); name == prefix || isPrefix && strings.HasPrefix(name, prefix) {
			return true
		}
	}
	return false
}
