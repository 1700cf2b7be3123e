#!/usr/bin/env bats
# Rows' names and exact numbers: what version 2 of binary data adds.

load ../helpers
load ../support/inputs

# people COUNT: a table with an id, a number that row 3 lacks, and a colour.
people() {
    echo id,age,colour
    lines "$1" '"P" i "," (i == 3 ? "" : i ".25") "," (i % 2 ? "red" : "blue")'
}

# their_details COUNT: what show_rows must print for it.
their_details() {
    lines "$1" '"P" i (i == 3 ? "" : "\tage=" i ".25")'
}

details() {
    fimi2bin -q "$@" | show_rows details
}

version_of() {
    od -An -j 8 -N 1 -tu1 "$1" | xargs
}

@test "a table keeps its id and the exact numbers of its ranges, also past the rows that wait in memory" {
    for count in 40 70000; do
        people "$count" >people.csv
        details people.csv | cmp - <(their_details "$count")
    done
}

@test "numbers are kept as they were meant, and a word among them has none" {
    { echo 'price;kind' && lines 20 '"1." sprintf("%03d", i) ",5;a"' && echo 'unknown;b' && echo '(2);b'; } >prices.csv
    equal "$(details prices.csv | sed -n '1p; 21,$p')" $'-\tprice=1001.5\n-\n-\tprice=-2'
}

@test "a column that is stated to hold numbers keeps them, however few" {
    equal "$(printf 'n,k\n1,a\n2.5,b\n' | details --role number=n)" $'-\tn=1\n-\tn=2.5'
}

@test "--like keeps a number that lies beyond the ranges" {
    people 40 | fimi2bin -q -o old.bin
    equal "$(printf 'id,age,colour\nQ1,99,red\nQ2,-1,red\n' | details --like old.bin)" $'Q1\tage=99\nQ2\tage=-1'
}

@test "an excluded range takes its numbers with it" {
    people 40 >people.csv
    first=$(fimi2bin -q people.csv | show_rows | head -n 1 | cut -f 1)
    equal "$(details --exclude "$first" people.csv | sed -n '1p; $p')" $'P1\nP40\tage=40.25'
}

@test "an order names its row, also where its lines are apart or it has two cells" {
    printf 'shop,order,item,n\nb,10,tea,2\na,9,fig,1\nb,10,jam,2\n' >till.csv
    equal "$(details --order order --item item till.csv | xargs)" '9 10'
    equal "$(details --order shop,order --item item --weight n till.csv)" $'a 9\nb 10\nb 10'
}

@test "data without names and numbers stays version 1" {
    printf 'tea,jam\nfig\n' | fimi2bin -q -o baskets.bin
    people 40 | fimi2bin -q --drop id,age -o colours.bin
    people 40 | fimi2bin -q -o people.bin
    mtv-split -q -d colours.bin a.bin b.bin
    equal "$(for file in baskets colours a people; do version_of $file.bin; done | xargs)" '1 1 1 2'
}

@test "mtv-split and cat keep both, across versions and columns" {
    people 70000 | fimi2bin -q -o people.bin
    printf 'tea,jam\nfig\n' | fimi2bin -q -o baskets.bin
    printf 'n,age\n7,1\n' | fimi2bin -q --role number=n,age -o other.bin
    cat baskets.bin people.bin other.bin baskets.bin >all.bin
    { printf -- '-\n-\n' && their_details 70000 && printf -- '-\tage=1\tn=7\n-\n-\n'; } >expected
    show_rows details <all.bin | cmp - expected
    mtv-split -q -d all.bin a.bin b.bin
    cat a.bin b.bin | show_rows details | sort | cmp - <(sort expected)
}

@test "the sample of version 2 holds what formats/binary.md says" {
    equal "$(show_rows details <"$SAMPLES/binary/good/v2.bin")" $'A1\tage=31\nB2\tage=40.5\n-'
    equal "$(show_rows <"$SAMPLES/binary/good/v2.bin")" $'age=31..40.5\nage=31..40.5'
}
