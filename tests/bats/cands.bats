#!/usr/bin/env bats
# mtv-cands on data small enough to count by eye. tests/unit/miner.c checks the miner against brute force.

load ../helpers

setup() {
    printf '%s\n' '1 2 10' '1 2 10' '1 2' '2 3' '2' | fimi2bin -q --format fimi >data.bin
}

# The itemsets and supports of a list, sorted, on one line.
found() {
    body | sort | tr '\t\n' ': '
}

cands() {
    mtv-cands -d data.bin "$@" | found
}

@test "the list has a header, itemsets with their items in order, and margins" {
    mtv-cands -s 2 <data.bin >list
    equal "$(head -n 4 list)" $'#mtv\tcands\t1\n#rows\t5\n#items\t4\n#columns\titemset\tsupport'
    equal "$(found <list)" '1:3 1,10:2 1,2:3 1,2,10:2 10:2 2:5 2,10:2 '
    equal "$(tail -n 4 list)" $'#margin\t3\t1\n#size\t1\t1\n#size\t2\t2\n#size\t3\t2'
}

@test "a fraction or a percentage is rounded up exactly" {
    equal "$(cands -s 41%)" '1:3 1,2:3 2:5 '
    equal "$(cands -s 0.4)" "$(cands -s 2)"
    equal "$(cands -s 1.0)" '2:5 '
}

@test "closed, maximal and the limits on size select among the frequent itemsets" {
    equal "$(cands -s 1 --closed)" '1,2:3 1,2,10:2 2:5 2,3:1 '
    equal "$(cands -s 1 --maximal)" '1,2,10:2 2,3:1 '
    equal "$(cands -s 1 --maximal --max-size 2)" '2,3:1 '
    equal "$(cands -s 2 --min-size 2 --max-size 2)" '1,10:2 1,2:3 2,10:2 '
}

@test "at support 0 every subset of the items is frequent" {
    equal "$(mtv-cands -d data.bin -s 0 | body | wc -l)" 15
    equal "$(cands -s 0 --maximal)" '1,2,3,10:0 '
}

@test "a support above the rows gives no itemset and a notice" {
    run --separate-stderr -0 mtv-cands -d data.bin -s 6
    equal "$(body <<<"$output")" ''
    contains "${stderr-}" 'there are 5 rows'
}

@test "a list of 2^200 itemsets streams, and can be sampled" {
    seq 200 | paste -s -d ' ' - | fimi2bin -q --format fimi >wide.bin
    equal "$(mtv-cands -d wide.bin -s 1 | head -n 1004 | body | sort -u | wc -l)" 1000
    # The size of a uniform subset has mean 100 and variance 50, so the mean of 500 has deviation 0.32.
    near "$(mtv-cands -d wide.bin -s 1 --sample 500 | itemsets | awk -F , '{ n += NF } END { print n / NR }')" 100 1.5
}

@test "a sample has distinct itemsets of the list, and its seed decides which" {
    mtv-cands -d data.bin -s 0 | body | sort >all
    mtv-cands -d data.bin -s 0 --sample 6 --seed 7 | body >sample
    equal "$(sort -u sample | comm -12 - all | wc -l)" 6
    equal "$(mtv-cands -d data.bin -s 0 --sample 6 --seed 7 | body)" "$(cat sample)"
    [[ $(mtv-cands -d data.bin -s 0 --sample 6 --seed 8 | body) != "$(cat sample)" ]]
    equal "$(cands -q -s 0 --sample 99)" "$(cands -s 0)"
    equal "$(mtv-cands -d data.bin -c all --sample 6 | body | sort -u | comm -12 - all | wc -l)" 6
}

@test "a list is counted in its order, whatever numbers it has" {
    printf '%s\n' $'10,1\t99' '3 1' '!1,2' '!2' >list
    equal "$(mtv-cands -d data.bin -c list | body)" $'1,10\t2\n1,3\t0\n!1,2\t2\n!2\t0'
    equal "$(cands -c list -s 1)" '!1,2:2 1,10:2 '
    equal "$(cands -c list --max-size 1)" '!2:0 '
}

@test "counting a long list gives back what was mined, on any number of threads" {
    awk 'BEGIN { for (r = 1; r <= 300; r++) { for (i = 1; i <= 14; i++) if (r * r % (i + 16) > 4) printf "%d ", i; print "" } }' |
        fimi2bin -q --format fimi >dense.bin
    mtv-cands -d dense.bin -s 1 >list
    below 5000 "$(wc -l <list)"
    for threads in 1 2 5; do
        mtv-cands -d dense.bin -c list -j "$threads" | cmp - list
    done
    MTV_SIMD=portable mtv-cands -d dense.bin -s 1 | cmp - list
}

@test "each line of a slow list is answered before the next comes" {
    mkfifo questions answers
    mtv-cands -d data.bin -c questions >answers &
    exec 7<answers 8>questions
    printf '1,2\n# a remark\n' >&8
    equal "$(timeout 20 head -n 5 <&7 | body)" $'1,2\t3'
    exec 8>&-
    wait "$!"
}

@test "an unknown item is an error, or with --allow-unknown in no row" {
    printf '%s\n' 1,2 1,99 '1,!99' '!99' >list
    fails_with 1 "list:2: unknown item '99'" mtv-cands -d data.bin -c list -o out
    [[ ! -e out ]]
    equal "$(cands -c list --allow-unknown)" '!99:5 1,!99:3 1,2:3 1,99:0 '
}

@test "labels name the numbers of another miner" {
    printf '7\t1\n8\t10\n9\tother\n' >labels
    equal "$(echo '8 7 (2)' | cands -c - --labels labels)" '1,10:2 '
    fails_with 1 "'6' has no label in labels" mtv-cands -d data.bin -c - --labels labels <<<'6 7'
    fails_with 1 "unknown item 'other', the label of 9" mtv-cands -d data.bin -c - --labels labels <<<'9'
}

# Mines the shards in $@ for -s 30% as the manual says, and leaves the counts in SHARD.counted.
count_shards() {
    for shard; do mtv-cands -d "$shard" -s 30% -o "$shard.mined"; done
    mtv-cands --unite "${@/%/.mined}" -o united
    for shard; do mtv-cands -d "$shard" -c united --allow-unknown -o "$shard.counted"; done
}

@test "shards with different items add up to the list of all rows" {
    printf '%s\n' 'whole milk,x (3)' 'whole milk,x (3),tea' 'whole milk,tea' 'rare,tea' |
        fimi2bin -q --format baskets --no-header >other.bin
    count_shards data.bin other.bin
    cat data.bin other.bin >all.bin
    equal "$(itemsets united | sort | uniq -d)" ''
    mtv-cands --sum data.bin.counted other.bin.counted | cmp - <(mtv-cands -d all.bin -c united)
    equal "$(mtv-cands --sum -s 30% ./*.counted | sort)" "$(mtv-cands -d all.bin -s 30% | sort)"
}

@test "attributes are listed, and survive summing" {
    printf '%s\n' colour,size red,big red,small blue,big red,big | fimi2bin -q --format table --header >table.bin
    mtv-split -d table.bin a b
    count_shards a b
    mtv-cands --sum a.counted b.counted >sum
    contains "$(cat sum)" $'#margin\tcolour=red\t3\tcolour'
    mtv-cands -d table.bin -c united | cmp - sum
    sed 's/\tcolour$//' b.counted >plain
    fails_with 1 'not a value of the same attribute' mtv-cands --sum a.counted plain
}

@test "lists whose sum would be wrong are refused" {
    mtv-cands -d data.bin -s 3 >few
    mtv-cands -d data.bin -s 2 >many
    fails_with 1 "few has no count of" mtv-cands --sum few many
    fails_with 1 "few has no count of" mtv-cands --sum many few
    mtv-cands --unite few >united
    fails_with 1 'united:3: the itemset has no support' mtv-cands --sum united
    fails_with 1 "needs one '#rows' line" mtv-cands --sum <(body few)
    fails_with 1 "needs one '#rows' line" mtv-cands --sum /dev/null
    fails_with 1 'more than the list' mtv-cands --sum - <<<$'#rows\t2\na\t3'
    fails_with 1 'another support' mtv-cands --sum - <<<$'#rows\t5\na\t3\na\t2'
}

@test "a sum has no margins if a list lost some of its own" {
    mtv-cands -d data.bin -s 3 >whole
    grep -v '^#margin.3' whole >partial
    run --separate-stderr -0 mtv-cands --sum whole partial
    equal "$(found <<<"$output")" '1:6 1,2:6 2:10 '
    lacks "$output" '#margin'
    lacks "$output" '#size'
    contains "${stderr-}" 'partial: lacks some'
}

@test "wrong usage is refused before anything is read" {
    fails_with 2 'give a minimum support' mtv-cands -d missing
    fails_with 2 'data goes after -d' mtv-cands -s 1 data.bin
    fails_with 2 'not both' mtv-cands -d missing -s 1 --closed --maximal
    fails_with 2 'above --max-size' mtv-cands -d missing -s 1 --min-size 3 --max-size 2
    fails_with 2 'for mining' mtv-cands -d missing -c list --closed
    fails_with 2 'need -c' mtv-cands -d missing -s 1 --allow-unknown
    fails_with 2 'needs --sample' mtv-cands -d missing -s 1 --seed 2
    fails_with 2 'only one input' mtv-cands -c -
    fails_with 2 'leave out -d' mtv-cands --sum -d missing list
    fails_with 2 'knows no supports' mtv-cands --unite -s 1 list
    fails_with 2 'name the lists' mtv-cands --sum
}

@test "bad data and a full disk are reported" {
    fails_with 1 fimi2bin mtv-cands -s 1 <<<'1 2 3 4 5 6 7 8 9'
    fails_with 1 'binary data, not a list' mtv-cands -d data.bin -c data.bin
    fails_with 1 'cannot write' mtv-cands -d data.bin -s 1 -o /dev/full
}
