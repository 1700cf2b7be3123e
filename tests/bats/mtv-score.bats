# mtv-score: bits per row.

load ../helpers
load ../support/models

setup() {
    use_chain
}

# every_row ITEM...: all subsets of the items, as binary data.
every_row() {
    awk -v names="$*" 'BEGIN {
        n = split(names, name, " ")
        for (mask = 0; mask < 2 ^ n; mask++) {
            row = ""
            for (i = 1; i <= n; i++) if (int(mask / 2 ^ (i - 1)) % 2) row = row " " name[i]
            print row
        }
    }' | to_binary
}

total_probability() {
    body | awk '{ sum += 2 ^ -$2 } END { printf "%.12f\n", sum }'
}

@test "a row costs minus the logarithm of its probability" {
    mtv-score -m chain.mtv -d chain.bin >scores
    equal "$(header mtv scores)" $'score\t1'
    equal "$(header columns scores)" $'row\tbits'
    equal "$(count scores)" 100
    near "$(cell 1 bits scores)" "$(calculate '-lg(0.5 * 0.8 * 0.5 * 0.8)')" 1e-6
    near "$(cell 100 bits scores)" "$(calculate '-lg(0.5 * 0.8 * 0.7 * 0.2)')" 1e-6
}

@test "the totals on the fitted data are the model's own" {
    mtv-score -m chain.mtv <chain.bin >scores
    equal "$(header rows scores)" 100
    near "$(header bits scores)" "$(header bits chain.mtv)" 0.01
    near "$(header mean scores)" "$(calculate "$(header bits scores) / 100")" 1e-8
}

@test "all possible rows sum to probability 1, under each background" {
    every_row a b c d >all.bin
    for background in none items sizes items,sizes; do
        printf 'a,b\nb,!c\na,d\n' | mtv-fit -d chain.bin -b "$background" >model
        near "$(mtv-score -m model -d all.bin | total_probability)" 1 1e-8
    done
}

@test "a row that the model rules out has the documented smoothed score" {
    table_data | mtv-fit -d - /dev/null >table.mtv
    echo 'colour=red colour=blue shape=round' | to_binary | mtv-score -m table.mtv >scores
    near "$(cell 1 bits scores)" "$(calculate '30 - lg(50.5 * 20.5 * 70.5 * 65.5 * 65.5 / 101 ^ 5)')" 1e-5
}

@test "items that the model lacks are left out and counted in a warning" {
    printf 'b a\nzebra a b\nyak b zebra a\n' | to_binary >new.bin
    mtv-score -m chain.mtv -d new.bin >scores 2>warning
    equal "$(body scores | cut -f 2 | uniq | count)" 1
    contains "$(cat warning)" "lacks 2 items, such as 'zebra', in 2 of 3 rows"
    equal "$(mtv-score -q -m chain.mtv -d new.bin 2>&1 >/dev/null)" ''
    equal "$(mtv-score -m chain.mtv -d chain.bin 2>&1 >/dev/null)" ''
}

@test "sort finds the unusual row, and --items shows it" {
    printf 'a b\nd c a\n\nb c\n' | to_binary | mtv-score -m chain.mtv --items >scores
    equal "$(body scores | sort -k 2,2gr | head -n 1 | cut -f 1,3)" $'2\ta,c,d'
}

@test "concatenated data is numbered on, and no rows have no mean" {
    equal "$(cat chain.bin chain.bin | mtv-score -m chain.mtv | itemsets | tail -n 1)" 200
    mtv-sample -m chain.mtv -n 0 | mtv-score -m chain.mtv >scores
    equal "$(header rows scores) $(header bits scores) $(header mean scores)" '0 0.0 NA'
}

@test "cut data is refused, and gets no totals" {
    head -c "$(($(wc -c <chain.bin) - 1))" chain.bin >cut.bin
    run -1 mtv-score -m chain.mtv -d cut.bin
    contains "$output" cut.bin
    lacks "$output" '#bits'
}

@test "bad input, wrong usage and failed writes are reported" {
    refuses_broken_models mtv-score -d chain.bin
    fails_with 1 fimi2bin mtv-score -m chain.mtv -d chain.mtv
    fails_with 2 '-m MODEL' mtv-score -d chain.bin
    fails_with 2 'standard input' mtv-score -m -
    reports_failed_writes mtv-score -m chain.mtv -d chain.bin
}
