#!/usr/bin/env bats
# fimi2bin on the public data sets.

load ../helpers
load ../support/inputs

# has_size ROWS ITEMS [OPTION...] FILE
has_size() {
    equal "$(rows "${@:3}" | wc -l) $(items | wc -l)" "$1 $2" && noticed "$1 rows, $2 items"
}

# The sum of the attributes' entropies, with a missing value as one more.
entropy() {
    items | awk -F '\t' -v rows="$1" '
        { bits -= $2 * log($2 / rows); filled[$3] += $2 }
        END {
            for (a in filled) if (filled[a] < rows) bits -= (rows - filled[a]) * log(1 - filled[a] / rows)
            printf "%.4f\n", bits / log(2)
        }'
}

@test "the data sets have their published sizes, without options" {
    need_data groceries.csv bakery.csv house-votes-84.data chess-krk.csv nltcs.train.csv.gz dna.dat.gz retail.dat.gz
    has_size 9835 169 "$DATA/groceries.csv"
    has_size 9531 95 "$DATA/bakery.csv"
    has_size 435 34 "$DATA/house-votes-84.data"
    has_size 28056 58 "$DATA/chess-krk.csv"
    has_size 16181 16 "$DATA/nltcs.train.csv.gz"
    has_size 4590 391 "$DATA/dna.dat.gz"
    has_size 88162 16470 "$DATA/retail.dat.gz"
}

@test "a table of counts and a till export with returns give their rows, without options" {
    need_data titanic.csv online-retail.csv.gz
    has_size 2201 10 "$DATA/titanic.csv"
    equal "$(items | grep Survived=Yes | cut -f 2)" 711
    has_size 1565 2740 "$DATA/online-retail.csv.gz"
}

@test "plants without its first field has 34781 rows and 70 items" {
    need_data plants.csv.gz
    has_size 34781 70 --drop 1 "$DATA/plants.csv.gz"
}

@test "each CSV gives the rows of its FIMI version with labels" {
    need_data {groceries,chess-krk,plants}.{labels,dat.gz} groceries.csv chess-krk.csv plants.csv.gz
    for csv in groceries.csv chess-krk.csv plants.csv.gz; do
        rows --labels "$DATA/${csv%%.*}.labels" "$DATA/${csv%%.*}.dat.gz" >expected
        gives expected "$DATA/$csv"
    done
}

@test "the attributes of tables have the entropies of their columns" {
    need_data mushrooms.csv chess-krk.csv
    rows "$DATA/mushrooms.csv" >/dev/null
    near "$(entropy 8124)" 266050.76 0.005
    rows "$DATA/chess-krk.csv" >/dev/null
    near "$(entropy 28056)" 531704.41 0.005
}

# capped FILE: converts FILE with its rows 100 times over, in less memory than those take as binary data.
capped() (
    ulimit -v 16000
    { head -n 1 "$1" && for _ in {1..100}; do tail -n +2 "$1"; done; } | { fimi2bin >/dev/null; } 2>&1
)

@test "memory does not grow with the rows" {
    need_data chess-krk.csv mushrooms.csv
    contains "$(capped "$DATA/chess-krk.csv")" '2805600 rows, 58 items'
    contains "$(capped "$DATA/mushrooms.csv")" '812400 rows, 118 items'
}
