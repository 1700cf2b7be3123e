# What the tests of links share.

# table RECIPE SEED [SETTING=VALUE...]: a made-up table; see made_up_tables.awk.
table() {
    local settings=(-v "recipe=$1" -v "seed=$2") setting
    for setting in "${@:3}"; do
        settings+=(-v "$setting")
    done
    awk "${settings[@]}" -f "$ROOT/tests/support/made_up_tables.awk"
}

# pairs KIND [FILE]: the pairs of that kind, in their order. Each is "a|b", with a before b.
pairs() {
    awk -F '\t' -v kind="$1" '!/^#/ && $3 == kind { print $1 < $2 ? $1 "|" $2 : $2 "|" $1 }' "${2:--}"
}

# f1 TRUTH: the F1 score of the result on standard input.
f1() {
    awk -f "$ROOT/tests/support/f1.awk" "$1" -
}

# fits_screen FILE: it has at most 50 lines of 100 characters.
fits_screen() {
    at_most "$(wc -l <"$1")" 50
    at_most "$(awk 'length > most { most = length } END { print most }' "$1")" 100
}
