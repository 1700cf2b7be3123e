# shellcheck shell=sh
# The environment and the assertions that Bats and shunit2 tests share. Needs ROOT, the source tree.
# An assertion that does not hold says why on standard error and returns 1.
#
# A test fails if an assertion fails or a tool exits with a status that the test did not name, even in a pipe,
# a substitution, a script or Make: both are noted in the file $FAULTS, which is read when the test ends.
# Name a status with `exits`, `fails_with` or Bats's `run -N`, and further ones in MAY_EXIT.

BUILD=${BUILD:-$ROOT/build}
DATA=${DATA:-$ROOT/../shared/data}
WATCHED=$BUILD/tests/watched
PATH=$WATCHED:$PATH
LC_ALL=C
MAY_EXIT=
export ROOT BUILD DATA WATCHED PATH LC_ALL MAY_EXIT FAULTS TEST_ID
# A test that runs Make must not inherit the settings and the job server of `make test`.
unset MAKEFLAGS MAKELEVEL MFLAGS

complain() {
    printf '%s\n' "$@" >&2
    case " $MAY_EXIT " in
    *' 1 '*) ;;
    *) printf '%s\n' "$@" >>"$FAULTS" ;;
    esac
    return 1
}

# no_faults FILE...: shows the faults that were noted there, and fails if there are any.
no_faults() {
    for faults; do
        if [ -e "$faults" ]; then
            sed 's/^/fault: /' "$faults" >&2
            return 1
        fi
    done
}

# missing_data FILE...: prints why a test that reads those files of DATA must skip, or nothing. It fails if
# tests/data.tsv does not list one.
missing_data() {
    for wanted; do
        cut -f 1 "$ROOT/tests/data.tsv" | grep -xF -e "$wanted" >/dev/null ||
            complain "tests/data.tsv does not list '$wanted'" || return
    done
    for wanted; do
        [ -f "$DATA/$wanted" ] || { echo "no $wanted in DATA" && break; }
    done
}

run_rest() (
    shift
    "$@"
)

# exits STATUS COMMAND...: COMMAND exits with STATUS, as may any tool that it runs.
exits() {
    if MAY_EXIT="$MAY_EXIT $1" run_rest "$@"; then set -- 0 "$@"; else set -- $? "$@"; fi
    [ "$1" = "$2" ] || complain "expected status $2, got $1 from: $(shift 2 && echo "$*")"
}

# fails_with STATUS MESSAGE COMMAND...: COMMAND exits with STATUS, and its standard error holds MESSAGE.
fails_with() {
    refusal=$(wanted=$1 && shift 2 && exits "$wanted" "$@" 2>&1 >/dev/null) || complain "$refusal" || return
    contains "$refusal" "$2"
}

# equal ACTUAL EXPECTED
equal() {
    [ "$1" = "$2" ] || complain "expected: $2" "     got: $1"
}

# contains TEXT PART
contains() {
    case $1 in
    *"$2"*) ;;
    *) complain "expected to find: $2" "in: $1" ;;
    esac
}

# lacks TEXT PART
lacks() {
    case $1 in
    *"$2"*) complain "expected not to find: $2" "in: $1" ;;
    esac
}

# numbers_satisfy CONDITION A B [C]: A, B and C are finite numbers for which the awk CONDITION holds.
numbers_satisfy() {
    awk -v a="$2" -v b="$3" -v c="${4-0}" '
        function number(text) { return text ~ /^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$/ }
        BEGIN {
            if (!number(a) || !number(b) || !number(c)) exit 1
            a += 0; b += 0; c += 0
            exit !('"$1"')
        }'
}

# near ACTUAL EXPECTED TOLERANCE: the tolerance is absolute.
near() {
    numbers_satisfy 'a - b <= c && b - a <= c' "$1" "$2" "$3" || complain "expected $2 within $3, got '$1'"
}

# at_most ACTUAL LIMIT
at_most() {
    numbers_satisfy 'a <= b' "$1" "$2" || complain "expected at most $2, got '$1'"
}

# below ACTUAL LIMIT
below() {
    numbers_satisfy 'a < b' "$1" "$2" || complain "expected less than $2, got '$1'"
}

# header KEY [FILE]: prints the value of the first line "#KEY<TAB>value", and fails if there is none.
header() {
    awk -F '\t' -v key="#$1" '
        $1 == key && !found++ { print substr($0, length(key) + 2) }
        END { exit !found }' "${2:--}" || complain "no #$1 line in ${2:-the input}"
}

# body [FILE]: prints the lines that do not start with #.
body() {
    awk '!/^#/' "${1:--}"
}

# itemsets [FILE]: prints the first field of those lines.
itemsets() {
    awk -F '\t' '!/^#/ { print $1 }' "${1:--}"
}
