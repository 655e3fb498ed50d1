# The exported API must be the one in .ci/api.txt.
source "$(dirname "$0")/common.sh"

go run ./.ci/apilist
