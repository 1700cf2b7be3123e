# Tables with known kinds of row, and the segments that were found in them.

# kinds RECIPE SEED [VARIABLE=VALUE...]: prints the rows of a recipe of made_up_kinds.awk, and their kinds to ./truth.
kinds() {
    local setting settings=()
    for setting in "recipe=$1" "seed=$2" truth=truth "${@:3}"; do settings+=(-v "$setting"); done
    awk "${settings[@]}" -f "$ROOT/tests/support/made_up_kinds.awk"
}

# labels: the segment of each row of the labelled data on standard input.
labels() {
    show_rows | grep -o 'segment=[0-9]*'
}

# agreement DATA [OPTION...]: the adjusted Rand index of the rows' segments and ./truth.
agreement() {
    mtv-segments -q --label -d "$@" | labels | paste - truth | awk -f "$ROOT/tests/support/rand_index.awk"
}

# segment_count [OPTION...]
segment_count() {
    mtv-segments -q "$@" | body | awk 'END { print NR }'
}

# 300 made-up members, of whom the first 200 are mostly older people who swim in the morning, and the others young
# people who lift in the evening. formats/samples/segments/v1.segments was made from them.
members() {
    awk 'BEGIN {
        print "member,age,hour,sport"
        for (i = 1; i <= 300; i++) {
            is_old = i <= 200
            print "m" i "," (is_old ? 45 + i * 7 % 31 : 18 + i * 7 % 27) "," \
                (is_old == (i % 10 > 0) ? "morning" : "evening") "," (is_old == (i % 7 > 0) ? "swim" : "lift")
        }
    }'
}
