# Loaded first by every Bats file. Each test starts in an empty folder of its own, and setup_file in
# $BATS_FILE_TMPDIR. The assertions are in common.sh.

bats_require_minimum_version 1.5.0

ROOT=$(cd "${BASH_SOURCE[0]%/*}/.." && pwd)
# shellcheck source=tests/common.sh
source "$ROOT/tests/common.sh"
cd "${BATS_TEST_TMPDIR:-${BATS_FILE_TMPDIR:-.}}" || exit 1
FAULTS=$PWD.faults
TEST_ID=${BATS_TEST_TMPDIR:+$BATS_TEST_NUMBER}

# need_data FILE...: skips the test unless DATA has those files.
need_data() {
    local reason wanted
    reason=$(missing_data "${1:?name the files}" "${@:2}") || return
    [[ -z $reason ]] || skip "$reason"
}

# Bats's own `run`, where -N also lets the tools exit with N.
eval "bats_own_$(declare -f run)"
run() {
    local word allowed=$MAY_EXIT
    for word; do
        [[ $word == -* ]] || break
        [[ $word != -[0-9]* ]] || allowed+=" ${word#-}"
    done
    MAY_EXIT=$allowed bats_own_run "$@"
}

command_not_found_handle() {
    complain "$1: command not found" || return 127
}

# A file with a teardown of its own ends it with this.
end_test() {
    no_faults "$BATS_FILE_TMPDIR.faults" "$FAULTS"
}

teardown() {
    end_test
}
