# shellcheck shell=sh disable=SC2154 # run sets the variables
# The section of the benchmark that times links, and compares them with known ones.

# links_rows NAME TRUTH TIME MEGABYTES [F1]: TRUTH has a pair of columns a line.
links_rows() {
    timed --into "$model" -- mtv-links -q -d "$work/$1.bin"
    row "mtv-links, links and structure" "$1" "$(itemsets_in "$model")" - "$units" "$3" "$megabytes" "$4"
    [ $# -gt 4 ] || return 0
    row "  F1" "$1" "$(awk -f "$here/../../tests/support/f1.awk" "$2" "$model")" ">=$5" - - - -
}

# tree_rows NAME ROWS COLUMNS TIME MEGABYTES [F1]: every column follows an earlier one, and half are numbers.
tree_rows() {
    is_chosen "$1" || return 0
    awk -v recipe=wide -v seed=1 -v rows="$2" -v columns="$3" -v truth="$work/truth" \
        -f "$here/../../tests/support/made_up_tables.awk" | fimi2bin -q --format table --header -o "$work/$1.bin"
    links_rows "$1" "$work/truth" "$4" "$5" ${6:+"$6"}
}

section_links() {
    ! { has_data alarm.links && prepare alarm.csv.gz; } || links_rows alarm.csv.gz "$DATA/alarm.links" 0.2 - 0.93
    for table in alarm.csv.gz ames.csv.gz chess-krk.csv flying.csv.gz mushrooms.csv taxis.csv.gz telco.csv.gz u2r.arff.gz; do
        if is_chosen "$table" && has_data "$table"; then
            timed -- mtv -q "$DATA/$table"
            row mtv "$table" - - "$units" 1 "$megabytes" -
        fi
    done
    tree_rows 1000000x30 1000000 30    4 400 0.98
    tree_rows 5000x1000  5000    1000  5 -   0.98
    tree_rows 50x20000   50      20000 5 -
}
