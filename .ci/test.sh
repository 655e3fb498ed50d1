# The README's test command in every module, with test262 and the npm libraries required.
source "$(dirname "$0")/common.sh"

if ! command -v node >/dev/null || ! command -v npm >/dev/null; then
	apt-get update
	apt-get install --yes nodejs npm
fi

export PITH_TEST_ALL=1
[[ ! -d ../shared/wpt-url ]] || export WPT_URL=${WPT_URL:-$PWD/../shared/wpt-url}
[[ ! -d ../shared/npm ]] || export NPM_PROGRAMS=${NPM_PROGRAMS:-$PWD/../shared/npm}
export GOFLAGS="$(go env GOFLAGS) -count=1 -timeout=30m"

status=0
for module in $(modules); do
	(cd "$module" && go test ./...) || status=1
done

# The benchmark programs check their own results. The figures mean nothing here.
(cd bench && go run . -suites v8,modern,json,compile,startup -engines pith -rounds 1 -time 1ms >/dev/null) || status=1
(cd bench && go run . -suites server -engines pith,node -rounds 1 -time 1ms >/dev/null) || status=1
exit $status
