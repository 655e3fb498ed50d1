# Formatting, the type checker and the linter, on every module with its tests.
source "$(dirname "$0")/common.sh"

version=v2.15.0
bin=${XDG_CACHE_HOME:-$HOME/.cache}/pith/golangci-lint-$version
if [[ ! -x $bin/golangci-lint ]]; then
	GOBIN=$bin go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$version"
fi

status=0
unformatted=$(tracked '*.go' | xargs gofmt -l)
if [[ $unformatted ]]; then
	printf 'gofmt would change:\n%s\n' "$unformatted"
	status=1
fi

for module in $(modules); do
	echo "module $module"
	packages=(./...)
	# ./... passes over folders whose names start with a dot.
	[[ $module != . ]] || packages+=(./.ci/*/)
	(
		cd "$module" &&
			go build -o /dev/null "${packages[@]}" &&
			go vet "${packages[@]}" &&
			"$bin/golangci-lint" run --allow-parallel-runners "${packages[@]}"
	) || status=1
done
exit $status
