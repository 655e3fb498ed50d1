# What the unsafe code relies on. Run it before raising a build tag for a new Go release.
source "$(dirname "$0")/common.sh"

packages=("$@")
((${#packages[@]})) || packages=(. ./internal/bridge ./internal/expr ./internal/vm ./internal/suite/snapshots ./internal/suite/sharing)
# All three allocate where the plain build does not, and the README's programs are built apart.
run=(go test -short -count=1 -timeout=20m -skip 'Allocat|ReadmePrograms')

echo "the fallbacks"
# reflect copies what an interface holds, so there a rule that reads it twice gets two objects.
"${run[@]}" -skip 'Allocat|ReadmePrograms|GivesWhatARuntimeDoes' -tags pithportable "${packages[@]}"

echo "every conversion of a pointer checked"
"${run[@]}" -gcflags="$(go list -m)/...=-d=checkptr" "${packages[@]}"

# Each collection is verified with the world stopped, and what it frees is overwritten.
echo "the collector checked"
"${run[@]}" -exec 'env GODEBUG=gccheckmark=1,clobberfree=1 GOGC=50' "${packages[@]}"
