# The package tests under the race detector, which also checks unsafe pointers.
# The conformance tests and the sweeps, each of whose cases has one goroutine, would
# take too long, and -short thins the largest others.
source "$(dirname "$0")/common.sh"

go test -race -short -count=1 -timeout=30m -skip '^(Test262|TestLibraries|TestNoBuiltInHidesAnOperand)$|WithExtremeValues$' ./...
