# The module builds for the platforms that its tests do not run on.
source "$(dirname "$0")/common.sh"

for platform in linux/arm64 windows/amd64 darwin/arm64 js/wasm wasip1/wasm; do
	echo "$platform"
	CGO_ENABLED=0 GOOS=${platform%/*} GOARCH=${platform#*/} go build -gcflags='all=-N -l -dwarf=false' ./... # in half the time, as nothing runs
done
