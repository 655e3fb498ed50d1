# Installs the last commit as a stranger would, outside the checkout: from a git
# URL, and from a module zip behind a proxy. Both are local, and so are the
# dependencies, which come from this machine's module cache.
source "$(dirname "$0")/common.sh"

module=$(go list -m)
version=v0.999.0
checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

go mod download
dependencies=file://$(go env GOMODCACHE)/cache/download

git init --quiet --bare --initial-branch=main "$work/repository"
git -C "$work/repository" fetch --quiet --update-shallow "$checkout" HEAD:refs/heads/main
git -C "$work/repository" tag "$version" main

export GOFLAGS='-modcacherw -trimpath' GOSUMDB=off GOWORK=off GIT_ALLOW_PROTOCOL=file

prints_42() {
	local output
	output=$("$@")
	if [[ $output != 42 ]]; then
		echo "$* printed '$output', want 42" >&2
		return 1
	fi
}

# install_and_run works in the folder named, with a module cache of its own.
install_and_run() (
	export GOMODCACHE=$work/$1/cache GOBIN=$work/$1/bin
	mkdir -p "$work/$1/host"
	cd "$work/$1/host"
	cp "$checkout/.ci/host/main.go" .
	go mod init example.com/host
	go get "$module@$version"
	prints_42 go run .
	go install "$module/cmd/pith@$version"
	prints_42 "$GOBIN/pith" eval '6 * 7'
	echo "installed from $1"
)

GOPROXY=$dependencies GONOPROXY=$module GIT_CONFIG_COUNT=1 \
	GIT_CONFIG_KEY_0="url.file://$work/repository.insteadOf" GIT_CONFIG_VALUE_0="https://$module" \
	install_and_run git

# That left the zip which a public proxy would serve, in a proxy's layout.
GOPROXY=file://$work/git/cache/cache/download GONOPROXY=none install_and_run proxy
