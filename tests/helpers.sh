# shellcheck shell=sh
# Sourced first by every tests/shunit/*_test.sh, which ends with `. shunit2`. Each test starts in an empty
# folder of its own; a file that has its own setUp calls enter_test_folder there.

ROOT=$(cd "$(dirname "$0")/../.." && pwd)
# shellcheck source=tests/common.sh
. "$ROOT/tests/common.sh"

enter_test_folder() {
    folder=$(mktemp -d "$SHUNIT_TMPDIR/test.XXXXXX") && cd "$folder" || exit 1
    FAULTS=$folder.faults
    TEST_ID=${_shunit_test_-}
}

setUp() {
    enter_test_folder
}

tearDown() {
    no_faults "$FAULTS" || fail 'see the faults above'
    return 0
}

# check COMMAND...: fails the test unless COMMAND succeeds. shunit2 goes on after a plain command that fails.
check() {
    "$@"
    assertEquals "status of: $*;" 0 $?
}
