# Sourced by every script here. It leaves them in the repository's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# tracked lists the files that are in git or could be added, and match a pattern.
tracked() {
	git ls-files --cached --others --exclude-standard -- "$@"
}

# modules lists the folder of every Go module.
modules() {
	tracked go.mod '*/go.mod' | xargs -n 1 dirname
}
