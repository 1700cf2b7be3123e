# Data and assertions for the Bats tests of the tools that write and read models. Load it after helpers.

# repeat COUNT LINE
repeat() {
    awk -v count="$1" -v line="$2" 'BEGIN { while (count-- > 0) print line }'
}

# to_binary: FIMI text on standard input, as binary data.
to_binary() {
    fimi2bin -q --format fimi
}

# calculate EXPRESSION: an awk expression, to 15 digits; lg is the binary logarithm, h the entropy of a coin.
calculate() {
    awk 'function lg(x) { return log(x) / log(2) }
         function h(p) { return -p * lg(p) - (1 - p) * lg(1 - p) }
         BEGIN { printf "%.15g\n", '"$1"' }'
}

# made_up SEED STATEMENTS: runs awk statements in which unit() draws from (0, 1), alike in every awk.
made_up() {
    awk -v state="$1" 'function unit() { state = state * 48271 % 2147483647; return state / 2147483647 }
                       BEGIN { unit(); unit(); '"$2"' }'
}

# chain_data: 100 rows with the supports a 50, b 50, c 40, d 20, ab 40, bc 25, ac 25, abc 20, and d alone.
# The model of ab and bc is a Markov chain beside d, so its values follow by hand.
chain_data() {
    {
        repeat 20 'a b c'
        repeat 20 'a b'
        repeat 5 'b c'
        repeat 5 'b'
        repeat 5 'a c'
        repeat 5 'a'
        repeat 10 'c'
        repeat 10 ''
        repeat 20 'd'
    } | to_binary
}

# use_chain: writes that data and model to chain.bin and chain.mtv.
use_chain() {
    chain_data >chain.bin
    printf 'a,b\nb,c\n' | mtv-fit -d chain.bin >chain.mtv
}

# table_data: 100 rows of two attributes, in which red goes with round, and blue is never flat.
table_data() {
    {
        echo 'colour,shape'
        repeat 40 'red,round'
        repeat 10 'red,flat'
        repeat 5 'green,round'
        repeat 25 'green,flat'
        repeat 20 'blue,round'
    } | fimi2bin -q --format table --header
}

# use_public NAME...: converts those public data sets to NAME.bin.
use_public() {
    local name
    for name; do
        need_data "$name.dat.gz"
        fimi2bin -q "$DATA/$name.dat.gz" >"$name.bin"
    done
}

# cell KEY COLUMN [FILE]: prints that column, named as in #columns, of the line whose first field is KEY.
cell() {
    KEY=$1 awk -F '\t' -v column="$2" '
        $1 == "#columns" { for (i = 2; i <= NF; i++) if ($i == column) at = i - 1 }
        at && $1 "" == ENVIRON["KEY"] && !found++ { print $at }
        END { exit !found }' "${3:--}" || complain "no $2 of $1 in ${3:-the input}"
}

# joined [FILE]: prints the itemsets on one line, separated by blanks.
joined() {
    itemsets "$@" | paste -s -d ' ' -
}

# count [FILE]: prints how many itemsets there are.
count() {
    itemsets "$@" | awk 'END { print NR }'
}

# estimate MODEL ITEMSET [OPTION...]
estimate() {
    printf '%s\n' "$2" | mtv-query -m "$1" "${@:3}" | body | cut -f 2
}

# near_share ACTUAL EXPECTED SHARE: the tolerance is that share of the expected value.
near_share() {
    near "$1" "$2" "$(calculate "$2 * $3")"
}

# refits MODEL DATA [OPTION...]: the model's score is that of a fresh fit of its itemsets, to a bit per 100,000.
refits() {
    near_share "$(header mdl "$1")" "$(itemsets "$1" | mtv-fit -d "${@:2}" | header mdl)" 1e-5
}

# same_for_any_threads COMMAND...: the output does not depend on -j, or on vector kernels.
same_for_any_threads() {
    "$@" -j 1 >one-thread
    "$@" -j 2 | cmp - one-thread
    "$@" -j 5 | cmp - one-thread
    MTV_SIMD=portable "$@" | cmp - one-thread
}

# refuses_broken_models COMMAND...: with -m added, the command refuses all but the whole chain.mtv.
refuses_broken_models() {
    grep -v '^b,c' chain.mtv >edited.mtv
    sed '$d' chain.mtv >cut.mtv
    itemsets chain.mtv >plain.txt
    fails_with 1 mtv-fit "$@" -m edited.mtv
    fails_with 1 mtv-fit "$@" -m plain.txt
    fails_with 1 cut.mtv "$@" -m cut.mtv
    fails_with 1 missing.mtv "$@" -m missing.mtv
}

# reports_failed_writes COMMAND...: a full disk is an error, and a file that cannot grow is not left behind.
reports_failed_writes() {
    if [[ -c /dev/full ]]; then
        fails_with 1 'No space left' "$@" -o /dev/full
    fi
    mkdir limited
    # Where it has a folder for it, the thread sanitizer writes a file of its own before the tool starts.
    fails_with 1 limited/result env TMPDIR=missing sh -c 'ulimit -f 0 && exec "$@"' sh "$@" -o limited/result
    equal "$(ls -A limited)" ''
}

# steps COUNT OPTION...: that many single steps, through pipes.
steps() {
    if (($1 == 1)); then
        mtv-step "${@:2}"
    else
        steps $(($1 - 1)) "${@:2}" | mtv-step -m - "${@:2}"
    fi
}

# random_rows ROWS ITEMS PROTOTYPES DENSITY NOISE: each row is one of a few prototypes, with cells flipped.
random_rows() {
    awk -v rows="$1" -v items="$2" -v prototypes="$3" -v density="$4" -v noise="$5" '
        function draw() { return (state = state * 16807 % 2147483647) / 2147483647 }
        BEGIN {
            state = 20121
            for (cell = 0; cell < prototypes * items; cell++) has[cell] = draw() < density
            while (rows-- > 0) {
                first = int(draw() * prototypes) * items
                for (item = 0; item < items; item++) if (has[first + item] != (draw() < noise)) printf "%d ", item
                print ""
            }
        }' | to_binary
}

# Data on which a thorough search finds no end in any test's time.
endless_data() {
    random_rows 3000 300 8 0.9 0.1
}

# gains_are_true MODEL DATA: the gains sum to the fall in the score. Each, and each `expected`, is within a bit and
# 3% of what a new fit of the lines above gives.
gains_are_true() {
    near_share "$(body "$1" | awk -F '\t' '{ sum += $5 } END { printf "%.6f", sum }')" \
        "$(calculate "$(header background-bits "$1") + 1 - $(header mdl "$1")")" 0.00001
    mtv-fit -d "$2" "$1" >again.mtv
    equal "$(paste <(body "$1") <(body again.mtv) |
        awk -F '\t' '($5 - $10) ^ 2 > 1 || ($4 - $9) ^ 2 > (0.03 * $9) ^ 2')" ''
}
