# shellcheck shell=sh disable=SC2154 # run sets the variables
# The section of the benchmark that times the search for unusual rows in a large table.

# A made-up table of 500,000 rows. Each of its 30 columns follows the one before, and every second is a number.
drifting_table() {
    awk 'function unit() { state = state * 48271 % 2147483647; return state / 2147483647 }
    BEGIN {
        state = 1
        for (row = 0; row <= 500000; row++) {
            level = unit()
            for (column = 1; column <= 30; column++) {
                level = 0.7 * level + 0.3 * unit()
                cell = row == 0 ? "c" column : column % 2 ? int(1000 * level * level) : "v" int(8 * level)
                printf "%s%s", cell, column < 30 ? "," : "\n"
            }
        }
    }'
}

section_unusual() {
    is_chosen made-up || return 0
    drifting_table | fimi2bin -q -o "$work/drifting.bin"
    mtv-step -q -d "$work/drifting.bin" -k 300 >"$model"
    timed -- mtv-score -m "$model" -d "$work/drifting.bin" --unusual 10
    row 'mtv-score --unusual 10, 500,000 x 30' made-up - - "$units" 4 "$megabytes" -
    rm "$work/drifting.bin"
}
