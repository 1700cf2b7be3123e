# shellcheck shell=sh
# The environment and the assertions that Bats and shunit2 tests share. Needs ROOT, the source tree.
# An assertion that does not hold says why on standard error and returns 1.

BUILD=${BUILD:-$ROOT/build}
DATA=${DATA:-$ROOT/../shared/data}
PATH=$BUILD/bin:$BUILD/tests/tools:$PATH
LC_ALL=C
export ROOT BUILD DATA PATH LC_ALL
# A test that runs Make must not inherit the settings and the job server of `make test`.
unset MAKEFLAGS MAKELEVEL MFLAGS

complain() {
    printf '%s\n' "$@" >&2
    return 1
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
