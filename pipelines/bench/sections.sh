# shellcheck shell=sh disable=SC2154 # run sets the variables
# The sections of the benchmark that time mtv alone, each with its targets. Scores are in bits, times in U.

# each FUNCTION: calls it with the words of each line of standard input, whose first names a data set.
each() {
    while read -r line; do
        prepare "${line%% *}" || continue
        # shellcheck disable=SC2086 # the line's words are the arguments
        "$1" $line </dev/null
    done
}

# ---- Values that follow from the data alone

background_row() {
    timed --runs 1 --into "$model" -- mtv-fit -q -d "$work/$1.bin" -b "$2" /dev/null
    row "bits, -b $2" "$1" "$(fact bits "$model")" "=$3" "$units" - "$megabytes" -
}

candidates_row() {
    name=$1 expected=$2
    shift 2
    count=$(mtv-cands -q -d "$work/$name.bin" "$@" | grep -cv '^#')
    row "candidates, $*" "$name" "$count" "=$expected" - - - -
}

section_exact() {
    each background_row <<END
mushroom       items             441129.89
mushroom       items,sizes       415796.02
mushroom       sizes             656800.37
chess-krk      items             786650.25
chess-krk      items,sizes       713640.50
chess-krk      sizes             790158.67
plants         items            1271949.96
plants         items,sizes       882311.58
plants         sizes             948895.75
dna            items             183120.61
retail         items            8437117.27
groceries      items             242454.32
groceries      items,sizes       234720.61
groceries      sizes             283036.68
mushrooms.csv  items,attributes  266050.76
chess-krk.csv  items,attributes  531704.41
END
    each candidates_row <<END
mushroom   66076585  -s 100
mushroom      45944  -s 100 --closed
mushroom       5776  -s 100 --maximal
chess-krk    114147  -s 5
plants       913440  -s 2000
retail       189400  -s 10
groceries     13492  -s 10
END
}

# ---- The searches

# The target is 0.3% above the score of an independent exact implementation.
paper_row() {
    search "$1" --paper -s "$2" --score "$3" -k "$4"
    row "--paper -s $2 -k $4, $3" "$1" "$(fact "$3" "$model")" "$(calculate "int($5 * 1.003)")" \
        "$units" "$6" "$megabytes" -
}

section_paper() {
    each paper_row <<END
mushroom    100  mdl   74   342372  0.25
mushroom    100  bic   80   337883  0.25
chess-krk     5  mdl   54   767379  0.25
chess-krk     5  bic   67   765685  0.25
plants     2000  mdl   91   735216  0.25
plants     2000  bic   94   731672  0.25
dna           5  mdl  120    98304  0.25
dna           5  bic  204    76927  0.25
retail       10  mdl   57  8357126  1.5
retail       10  bic   62  8352159  1.5
END
}

default_row() {
    name=$1 score_target=$2 time_target=$3 memory_target=$4
    shift 4
    search "$name" "$@"
    row "$* ($(itemsets_in "$model") itemsets)" "$name" "$(fact mdl "$model")" "$score_target" \
        "$units" "$time_target" "$megabytes" "$memory_target"
}

section_default() {
    each default_row <<END
mushroom     275000    -    -  -k 74
mushroom     232000  2.5    -  -k all
mushroom     231000    -    -  -k all --prune
chess-krk    761200    -    -  -k 54
chess-krk    754000  1.2    -  -k all
chess-krk    753500    -    -  -k all --prune
plants       600000    -    -  -k 91
plants       556000  1.5    -  -k all
plants       553000    -    -  -k all --prune
dna           91000    -    -  -k 120
dna           73500  0.8    -  -k all
dna           72200    -    -  -k all --prune
groceries    240100  0.3    -  -k all
groceries    240050    -    -  -k all --prune
nltcs        143300  0.3    -  -k all
nltcs        142700    -    -  -k all --prune
chess-krkp   100800  1.5    -  -k all
chess-krkp   100000    -    -  -k all --prune
retail      8356500    -    -  -s 10 -k 57
END
}

# passes NAME SCORE K: the search scores below SCORE after K steps.
passes() {
    mtv-step -q -d "$work/$1.bin" -k "$3" >"$model" || exit
    [ "$(calculate "($(fact mdl "$model") < $2)")" -eq 1 ]
}

# Prints the smallest k that passes, by doubling and then halving; or all, if none does.
steps_to_pass() {
    too_few=0 enough=1
    until passes "$1" "$2" "$enough"; do
        [ "$(fact stop "$model")" = steps ] || { echo all && return; }
        too_few=$enough enough=$((enough * 2))
    done
    while [ $((enough - too_few)) -gt 1 ]; do
        middle=$(((too_few + enough) / 2))
        if passes "$1" "$2" "$middle"; then enough=$middle; else too_few=$middle; fi
    done
    echo "$enough"
}

# pass_row NAME SCORE TIME_TARGET [WHOSE]
pass_row() {
    k=$(steps_to_pass "$1" "$2")
    search "$1" -k "$k"
    row "to pass ${4:-DESC}: -k $k" "$1" "$(fact mdl "$model")" "<$2" "$units" "$3" "$megabytes" -
}

section_pass() {
    each pass_row <<END
mushroom   343471  0.1
chess-krk  770828  0.06
plants     714307  0.2
dna         75911  0.5
groceries  241968  0.04
nltcs      163951  0.04
END
}

holdout_row() {
    search "$1" -k all
    fimi2bin -q "$DATA/$1.test.csv.gz" >"$work/test.bin"
    mtv-score -q -m "$model" -d "$work/test.bin" >"$work/scores"
    row 'bits per held-out row, -k all' "$1" \
        "$(calculate "$(fact bits "$work/scores") / $(fact rows "$work/scores")")" "$2" "$units" - "$megabytes" -
}

section_holdout() {
    if prepare nltcs && has_data nltcs.train.csv.gz nltcs.test.csv.gz; then
        # The test rows name their columns as the training matrix does, and unlike nltcs.dat.
        fimi2bin -q "$DATA/nltcs.train.csv.gz" >"$work/nltcs.bin"
        holdout_row nltcs 8.75
        rm "$work/nltcs.bin"
    fi
    if prepare plants69 && has_data plants69.test.csv.gz; then
        holdout_row plants69 20.4
    fi
}

# ---- The other tools

# cost_row WORK NAME TIME_TARGET MEMORY_TARGET: what was timed last, which is the base of later ratios.
cost_row() {
    row "$1" "$2" - - "$units" "$3" "$megabytes" "$4"
    base_seconds=$seconds base_megabytes=$megabytes
}

# growth_row WORK NAME TIME_TARGET MEMORY_TARGET: the same, as ratios to the last cost_row.
growth_row() {
    row "  $1" "$2" - - "$(ratio "$seconds" "$base_seconds")" "$3" "$(ratio "$megabytes" "$base_megabytes")" "$4"
}

sizes_row() {
    search "$1" -b items,sizes -k 30
    row '-b items,sizes -k 30' "$1" "$(fact mdl "$model")" - "$units" 10 "$megabytes" -
}

# Memory that does not grow may still differ by some pages between runs.
steady=1.2x

retail_tool_rows() {
    mine retail 10
    cost_row 'fimi2bin, then mtv-cands -s 10' retail 0.3 -
    timed -- wc -w "$work/retail.dat"
    cost_row 'wc -w' retail - -
    timed -- fimi2bin -q "$work/retail.dat"
    cost_row fimi2bin retail - -
    repeated 11 "$work/retail.dat" >"$work/long.dat"
    timed -- fimi2bin -q "$work/long.dat"
    growth_row 'on 11 times the rows' retail - "$steady"

    fimi2bin -q "$work/long.dat" >"$work/long.bin"
    search retail -s 10 -k 57
    cost_row '-s 10 -k 57' retail - -
    search long -s 110 -k 57
    row '  on 11 times the rows, -s 110' retail - - "$(ratio "$seconds" "$base_seconds")" 11x "$megabytes" 500
}

query_rows() {
    mtv-step -q -d "$work/plants.bin" -k all >"$model"
    mtv-cands -q -d "$work/plants.bin" -s 2000 >"$work/queries"
    timed -- mtv-query -m "$model" "$work/queries"
    cost_row "mtv-query, $(itemsets_in "$work/queries") itemsets" plants 4 -
    timed --runs 1 -- mtv-query -m "$model" "$work/queries" "$work/queries"
    growth_row 'on twice the itemsets' plants - "$steady"
}

section_tools() {
    if prepare mushroom; then
        timed -- mtv-cands -d "$work/mushroom.bin" -s 100
        cost_row 'mtv-cands -s 100' mushroom 1.3 50
    fi
    if prepare retail; then retail_tool_rows; fi
    if prepare plants; then query_rows; fi
    each sizes_row <<END
mushroom
groceries
END
}

# ---- Wide data

retail_rows() {
    search retail -k 200
    cost_row '-k 200' retail - -
    search retail -k 2000
    growth_row 'at -k 2000' retail 12x -

    mtv-step -q -d "$work/retail.bin" -k all >"$model"
    awk -F '\t' '!/^#/ { print (NR * 2654435761) % 1000003, $1 }' "$model" | sort -n | cut -d ' ' -f 2 >"$work/shuffled"
    timed -- mtv-fit -q -d "$work/retail.bin" "$work/shuffled"
    cost_row "mtv-fit, its $(itemsets_in "$work/shuffled") itemsets shuffled" retail 1 -
}

# The longest run with any kind of background.
time_limit_row() {
    longest=0
    for kinds in none items sizes items,sizes items,exclusive; do
        timed --runs 1 --into "$model" -- mtv-step -q -d "$work/$1.bin" -b "$kinds" -k all --time-limit 1
        longest=$(calculate "($seconds > $longest ? $seconds : $longest)")
    done
    row '--time-limit 1: seconds, any -b' "$1" "$longest" 1.5 - - - -
}

section_wide() {
    each default_row <<END
online   267400  1.5  200  -k all
lastfm   684800    1  200  -k all
retail  8184000    2  250  -k all
t10     6043000  1.6  200  -k all
END
    if prepare retail; then retail_rows; fi
    each time_limit_row <<END
mushroom
plants
dna
online
lastfm
retail
t10
END
}

# ---- Themes of large tables

# postcodes COUNT: skewed, five to a town, and the towns in 50 states. Eight questions follow the town in 40% of
# the rows.
postcodes() {
    awk -v count="$1" 'function unit() { state = state * 48271 % 2147483647; return state / 2147483647 }
        BEGIN {
            state = 1
            for (i = 0; i < count / 5 * 8; i++) usual[i] = int(4 * unit())
            print "postcode,town,state,q1,q2,q3,q4,q5,q6,q7,q8"
            for (row = 0; row < 50000; row++) {
                postcode = int(count * unit() ^ 2)
                town = int(postcode / 5)
                printf "p%d,t%d,s%d", postcode, town, town % 50
                for (q = 0; q < 8; q++) printf ",a%d", (unit() < 0.4 ? usual[town * 8 + q] : int(4 * unit()))
                print ""
            }
        }'
}

# Columns of four values in chains of five, where each repeats the one before it in half of the rows.
chained_columns() {
    awk 'function unit() { state = state * 48271 % 2147483647; return state / 2147483647 }
        BEGIN {
            state = 1
            for (row = 0; row <= 5000; row++)
                for (column = 1; column <= 1000; column++) {
                    if (column % 5 == 1 || unit() < 0.5) value = int(4 * unit())
                    printf "%s%s", (row == 0 ? "c" column : "v" value), (column < 1000 ? "," : "\n")
                }
        }'
}

# themes_row NAME TIME_TARGET COMMAND...: the command prints the table.
themes_row() {
    name=$1 target=$2
    shift 2
    is_chosen "$name" || return 0
    "$@" >"$work/table.csv"
    timed -- mtv -q --themes "$work/table.csv"
    cost_row 'mtv --themes' "$name" "$target" -
}

section_tables() {
    themes_row 500-postcodes 3 postcodes 500
    themes_row 5000-postcodes 5 postcodes 5000
    themes_row 1000-columns 10 chained_columns
}

# ---- What vector kernels and threads bring

lesser() {
    calculate "($1 < $2 ? $1 : $2)"
}

# speedup_rows NAME SLOW-WORK FAST-WORK TARGET COMMAND...: a slow way to search, against the usual one.
# They take turns, so that both meet the same changes in the machine's speed.
speedup_rows() {
    name=$1 slow_work=$2 fast_work=$3 target=$4 slow=1e9 fast=1e9
    shift 4
    for _ in $(seq "$RUNS"); do
        timed --runs 1 --into "$work/slow.mtv" -- "$@" -q -d "$work/$name.bin" -k all
        slow=$(lesser "$slow" "$units") slow_megabytes=$megabytes
        timed --runs 1 --into "$model" -- mtv-step -q -d "$work/$name.bin" -k all
        fast=$(lesser "$fast" "$units")
    done
    speedup=$(ratio "$slow" "$fast")
    cmp -s "$model" "$work/slow.mtv" || speedup='other model'
    row "-k all, $slow_work" "$name" - - "$slow" - "$slow_megabytes" -
    row "  speed-up with $fast_work" "$name" "$speedup" "$target" "$fast" - "$megabytes" -
}

section_kernels() {
    prepare plants || return 0
    speedup_rows plants 'portable kernels' 'vector kernels' '>=2x' env MTV_SIMD=portable mtv-step
}

threads_rows() {
    speedup_rows "$1" 'one thread' "$(nproc) threads" "$2" mtv-step -j 1
}

section_threads() {
    each threads_rows <<END
plants  >=1.5x
online  >=1.6x
retail  >=1.6x
END
}

# ---- Growth

# Ten copies of the items side by side. Each starts at another row, so that the copies are unrelated.
widened() {
    awk '{ rows[NR] = $0 }
        END {
            for (row = 0; row < NR; row++) {
                for (copy = 0; copy < 10; copy++) {
                    count = split(rows[1 + (row + int(NR * copy / 10)) % NR], items)
                    for (i = 1; i <= count; i++)
                        printf "%d%d ", items[i] + 1, copy
                }
                print ""
            }
        }' "$1"
}

# Further rows are drawn from a model, since copies of a row would be merged and cost nothing.
larger_data_rows() {
    mtv-step -q -d "$work/$1.bin" -k 50 >"$model"
    rows=$(fact rows "$model")
    mtv-sample -m "$model" -n "$rows" --seed 1 >"$work/short.bin"
    mtv-sample -m "$model" -n $((rows * 10)) --seed 1 >"$work/long.bin"
    search short -k 20
    cost_row "-k 20 on $rows sampled rows" "$1" - -
    search long -k 20
    growth_row 'on 10 times the rows' "$1" 10x 10x

    widened "$work/$1.dat" | fimi2bin -q --format fimi >"$work/wide.bin"
    search "$1" -k 20
    cost_row '-k 20' "$1" - -
    search wide -k 20
    growth_row 'on 10 times the items' "$1" 10x 10x
}

section_growth() {
    each larger_data_rows <<END
plants
groceries
END
}

# ---- The paper's table of significant itemsets

significance_layout='| %-9s | %9s | %19s | %20s | %7s | %17s |\n'

# Half of the rows are searched, at half of the paper's minimum support.
significance_row() {
    mtv-significance --paper -s "$2" -k "$3" "$work/$1.bin" >"$work/significance"
    awk -F '\t' -v layout="$significance_layout" -v name="$1" -v paper="$4 $5 $6 $7" '!/^#/ {
        split(paper, theirs, " ")
        printf layout, name, $2 " (" theirs[1] ")", $3 " (" theirs[2] ")", $4 " (" theirs[3] ")", $5,
            $6 " (" theirs[4] ")"
    }' "$work/significance"
}

# shellcheck disable=SC2059 # the layout is a format
section_significance() {
    end_table
    printf "Itemsets that are significant on held-out rows. The paper's counts are in brackets.\n\n"
    printf "$significance_layout" data itemsets 'against background' 'against the previous' sampled 'against the model'
    printf "$significance_layout" '' : : : : : | sed 's/ /-/g; s/:-|/-:|/g'
    each significance_row <<END
mushroom     50  all  63  59  63  139
chess-krk     3  all  43  42  42   37
plants     1000  all  87  87  87  998
dna           3  all  87  87  87  990
retail        5   65  65  65  65  302
END
    echo
}
