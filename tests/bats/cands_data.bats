#!/usr/bin/env bats
# mtv-cands on public data, against counts from independent miners.

load ../helpers

mapfile -t MINERS < <(grep -o $'^../miners/[^\t]*' "$ROOT/tests/data.tsv")

# count NAME OPTION...: the number of itemsets in that data set.
count() {
    fimi2bin -q "$DATA/$1.dat.gz" | mtv-cands "${@:2}" | grep -vc '^#'
}

@test "the numbers of frequent itemsets are the known ones" {
    need_data {chess-krk,plants,retail,groceries}.dat.gz
    equal "$(count chess-krk -s 5)" 114147
    equal "$(count plants -s 2000)" 913440
    equal "$(count retail -s 10)" 189400
    equal "$(count groceries -s 10)" 13492
}

@test "so are those of mushroom, and its closed and maximal ones" {
    need_data mushroom.dat.gz
    equal "$(count mushroom -s 100)" 66076585
    equal "$(count mushroom -s 100 --closed)" 45944
    equal "$(count mushroom -s 100 --maximal)" 5776
}

@test "the lists of other miners give the itemsets and supports that we find" {
    need_data mushroom.dat.gz "${MINERS[@]}"
    fimi2bin -q "$DATA/mushroom.dat.gz" >data.bin
    mtv-cands -d data.bin -s 4500 | body | sort >all
    mtv-cands -d data.bin -s 4500 --closed | body | sort >closed
    equal "$(wc -l <all)" 97
    for list in "${MINERS[@]/#/$DATA/}"; do
        echo "$list"
        # Unless asked for the empty set, eclat leaves out its closure: item 85, which is in every row.
        case ${list##*/} in
        eclat-closed.txt) grep -v $'^85\t' closed ;;
        eclat-absolute.txt | eclat-fraction.txt | eclat-percent.txt) grep -v $'^85\t' all ;;
        *) cat all ;;
        esac >expected
        mtv-cands -d data.bin -c "$list" | body | sort | cmp - expected
    done
}

@test "the supports that other miners print are read as the counts that they are" {
    need_data mushroom.dat.gz "${MINERS[@]}"
    fimi2bin -q "$DATA/mushroom.dat.gz" >data.bin
    for name in eclat-absolute lcm-leading lcm-trailing spark spmf-fpgrowth; do
        list=$DATA/../miners/$name.txt
        printf '#rows\t8124\n' | cat - "$list" | mtv-cands -q --sum - | body >stated
        mtv-cands -d data.bin -c "$list" | body | cmp - stated
    done
}
