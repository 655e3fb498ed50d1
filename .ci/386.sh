# The tests where an int has 32 bits.
source "$(dirname "$0")/common.sh"

run_tests() {
	go test -count=1 -timeout=40m "$@" ./...
}

if GOARCH=386 go run ./.ci/apilist -h >/dev/null 2>&1; then
	GOARCH=386 run_tests
	exit
fi

# ARM stands in, because Go's 386 runtime crashes at start under Debian 12's qemu-i386.
echo "this kernel runs no 386 programs: type-checking for 386, then testing on emulated 32-bit ARM"
GOARCH=386 go vet ./...
if ! command -v qemu-arm >/dev/null; then
	apt-get update
	apt-get install --yes --no-install-recommends qemu-user
fi

# A test that starts its own binary again has to put this in front of it.
export PITH_TEST_EMULATOR=qemu-arm
# Emulation is slow, so only the folders in which lengths, indexes and integers go past 32 bits.
folders=(
	built-ins/{Array,ArrayBuffer,BigInt,DataView,Date,JSON,Math,Number,String,TypedArrayConstructors,parseInt}
	language/expressions/{left-shift,modulus,multiplication,unsigned-right-shift}
)
export TEST262_DIR=$(IFS=,; echo "${folders[*]}") TEST262_TIMEOUT=5m
# Without GOARCH, the programs that tests build are ones that the kernel can run.
GOARCH=arm run_tests -short -skip '^TestLibraries$' -exec "env -u GOARCH $PITH_TEST_EMULATOR"
