package builtins

import "github.com/pith/pith/internal/vm"

// ecmaScript is the core library. The order is that of the keys of the global
// object and of shared prototypes.
var ecmaScript = vm.NewCore(
	defineArray,
	defineArrayFromAsync,
	defineArrayIterator,
	defineArrayBuffer,
	defineAsync,
	defineAtomics,
	defineAtomicsWait,
	defineBigInt,
	defineBoolean,
	defineDataView,
	defineDate,
	defineDisposableStack,
	defineError,
	defineFunction,
	defineGenerator,
	defineIterator,
	defineIteratorHelper,
	defineJSON,
	defineMap,
	defineMath,
	defineNumber,
	defineObject,
	definePromise,
	defineProxy,
	defineReflect,
	defineRegExp,
	defineRegExpLegacy,
	defineRegExpMatch,
	defineSet,
	defineString,
	defineStringBuild,
	defineStringCase,
	defineStringCompare,
	defineStringNormalize,
	defineStringPattern,
	defineStringSearch,
	defineStringSlice,
	defineStringUnicode,
	defineStringURI,
	defineStructuredClone,
	defineSymbol,
	defineTemporal,
	defineTypedArray,
	defineTypedArrayPrototype,
	defineUint8Array,
	defineWeak,
)

// textCodecs is not ECMAScript's, but every runtime has it.
var textCodecs = vm.NewLibrary(defineBase64, defineTextDecoder, defineTextEncoder)

var standard = ecmaScript.With(textCodecs)

// Libraries returns the libraries that every realm has. It serves package pith.
func Libraries() *vm.LibrarySet { return standard }

// NewRealm returns a realm that has those libraries, unless config names others.
// It serves package pith; hosts call pith.New.
func NewRealm(config vm.Config) *vm.Realm {
	if config.Libraries == nil {
		config.Libraries = standard
	}
	return vm.NewRealm(config)
}
