# Small models for the tests of mtv-report and mtv. Load it after models.

# repeat_rows COUNT ROW...: prints each ROW as often as the COUNT before it.
repeat_rows() {
    while (($# > 0)); do
        repeat "$1" "$2"
        shift 2
    done
}

# 100 rows. a and b are each in 40 and together in 30; c and d are each in 50 and together in 10.
# The two pairs are independent.
print_two_pairs() {
    local both
    for both in 'a b' 'a b' 'a b' a b '' '' '' '' ''; do
        repeat_rows 1 "$both c d" 4 "$both c" 4 "$both d" 1 "$both"
    done
}

# Writes pairs.bin, and pairs.mtv with the summary a,b and c,d.
fit_two_pairs() {
    print_two_pairs | to_binary >pairs.bin
    printf 'a,b\nc,d\n' | mtv-fit -d pairs.bin >pairs.mtv
}

# fit_names NAME...: writes names.bin, where 20 of 40 rows have all the items and the others none, and
# names.mtv with that one itemset. In a NAME, \t, \n and \\ are escapes.
fit_names() {
    local name id=0 row=
    printf '#mtv\tlabels\t1\n' >names.labels
    for name; do
        printf '%d\t%s\n' $((++id)) "$name" >>names.labels
        row+="$id "
    done
    repeat_rows 20 "$row" 20 '' | fimi2bin -q --format fimi --labels names.labels >names.bin
    mtv-cands -d names.bin -s 1 --min-size $# | mtv-fit -d names.bin >names.mtv
}

# Cuts the numbers on standard input to five digits, which every machine agrees on.
round_numbers() {
    awk '{
        for (line = ""; match($0, /[0-9]+\.[0-9]+(e-[0-9]+)?/); $0 = substr($0, RSTART + RLENGTH))
            line = line substr($0, 1, RSTART - 1) sprintf("%.5g", substr($0, RSTART, RLENGTH))
        print line $0
    }'
}

# themes KEY...: for each theme of the JSON on standard input, a line with the values of those lists.
themes() {
    sed -n '/^  "themes": \[$/,/^  \]/p' | awk -v keys="$*" '/"rank"/ {
        line = ""
        for (k = 1; k <= split(keys, key, " "); k++) {
            match($0, "\"" key[k] "\": \\[[^]]*")
            list = substr($0, RSTART + length(key[k]) + 5, RLENGTH - length(key[k]) - 5)
            line = line (line != "" && list != "" ? ", " : "") list
        }
        print line
    }'
}

# recipe NAME SEED [VARIABLE=VALUE...]: prints the rows of a recipe of made_up.awk.
recipe() {
    local setting settings=()
    for setting in "recipe=$1" "seed=$2" "${@:3}"; do
        settings+=(-v "$setting")
    done
    awk "${settings[@]}" -f "$ROOT/tests/support/made_up.awk"
}

# fit ITEMSET...: writes rows.bin from the FIMI text on standard input, and rows.mtv with those itemsets.
fit() {
    to_binary >rows.bin
    printf '%s\n' "$@" | mtv-fit -d rows.bin >rows.mtv
}

# roles: "role theme" for each itemset of the CSV on standard input, joined by commas.
roles() {
    sed -nE 's/.*,([0-9]*),(lead|detail|correction|size),.*/\2 \1/p' | sed 's/ $//' | paste -s -d ,
}

one_line() {
    tr '\n' ' ' | tr -s ' '
}
