# Loaded first by every Bats file. Each test starts in an empty folder of its own, and setup_file in
# $BATS_FILE_TMPDIR. The assertions are in common.sh.

bats_require_minimum_version 1.5.0

ROOT=$(cd "${BASH_SOURCE[0]%/*}/.." && pwd)
# shellcheck source=tests/common.sh
source "$ROOT/tests/common.sh"
cd "${BATS_TEST_TMPDIR:-${BATS_FILE_TMPDIR:-.}}" || exit 1

# Skips a test that reads the public data sets when they are absent.
need_data() {
    [[ -d $DATA ]] || skip "no public data in $DATA"
}

# fails_with STATUS MESSAGE COMMAND...: COMMAND exits with STATUS, and its standard error holds MESSAGE.
fails_with() {
    local expected=$1 part=$2 message actual=0
    shift 2
    message=$("$@" 2>&1 >/dev/null) || actual=$?
    ((actual == expected)) || complain "expected status $expected, got $actual from: $*" "$message" || return
    contains "$message" "$part"
}
