# The tests where an int has 32 bits.
source "$(dirname "$0")/common.sh"

GOARCH=386 go test -count=1 -timeout=30m ./...
