# shellcheck shell=sh disable=SC2154 # run sets the variables
# The section of the benchmark that times segments, and compares them with known kinds.

# planted NAME ROWS COLUMNS: six kinds of row, as NAME.bin and NAME.truth in the work folder.
planted() {
    is_chosen "$1" || return 1
    awk -v recipe=kinds -v kinds=6 -v seed=1 -v rows="$2" -v columns="$3" -v truth="$work/$1.truth" \
        -f "$here/../../tests/support/made_up_kinds.awk" | fimi2bin -q -o "$work/$1.bin"
}

# classless NAME FILE COLUMN OPTION: a table without its class, and the class, in the same two files.
classless() {
    is_chosen "$1" && has_data "$2" || return 1
    fimi2bin -q --format table "$4" --drop "$3" -o "$work/$1.bin" "$DATA/$2"
    awk -F , -v column="$3" -v option="$4" 'NR > (option == "--header") { print $column }' \
        "$DATA/$2" >"$work/$1.truth"
}

# segments_rows NAME COUNT TIME [AGREEMENT]
segments_rows() {
    timed --into "$model" -- mtv-segments -q -d "$work/$1.bin" -k "$2"
    row "mtv-segments -k $2, segments" "$1" "$(itemsets_in "$model")" - "$units" "$3" "$megabytes" -
    [ $# -gt 3 ] || return 0
    mtv-predict -q -m "$model" -d "$work/$1.bin" | awk '!/^#/ { print $2 }' | paste - "$work/$1.truth" >"$work/pairs"
    row "  adjusted Rand index" "$1" "$(awk -f "$here/../../tests/support/rand_index.awk" "$work/pairs")" ">=$4" - - - -
}

section_segments() {
    ! planted six-kinds 3000 20                               || segments_rows six-kinds    auto  0.3  0.94
    ! classless house-votes house-votes-84.data 1 --no-header || segments_rows house-votes  auto  -    0.54
    ! classless zoo zoo.csv 17 --no-header                    || segments_rows zoo          7     -    0.84
    ! classless mushrooms mushrooms.csv 1 --header            || segments_rows mushrooms    2     -    0.58
    ! prepare plants                                          || segments_rows plants       auto  2
    ! prepare retail                                          || segments_rows retail       auto  4
    ! planted million-rows 1000000 30                         || segments_rows million-rows auto  10   0.94
}
