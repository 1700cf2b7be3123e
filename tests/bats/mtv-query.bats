# mtv-query: estimates, conditions and suggestions.

load ../helpers
load ../support/models

setup() {
    use_chain
}

@test "estimates follow the chain rule" {
    printf 'a,b\na,b,c\na,c\na,d\nc\n' | mtv-query -m chain.mtv >answers
    equal "$(header mtv answers)" $'query\t1'
    equal "$(header columns answers)" $'itemset\testimate'
    equal "$(joined answers)" 'a,b a,b,c a,c a,d c'
    near "$(cell a,b estimate answers)" 0.4 1e-7
    near "$(cell a,b,c estimate answers)" "$(calculate '0.4 * 0.25 / 0.5')" 1e-7
    near "$(cell a,c estimate answers)" "$(calculate '0.4 * 0.25 / 0.5 + 0.1 * 0.15 / 0.5')" 1e-7
    near "$(cell a,d estimate answers)" "$(calculate '0.5 * 0.2')" 1e-7
    near "$(cell c estimate answers)" 0.4 1e-7
}

@test "items may be absent" {
    near "$(estimate chain.mtv 'a,!b')" 0.1 1e-7
    near "$(estimate chain.mtv '!d')" 0.8 1e-7
    near "$(estimate chain.mtv 'a,!a')" 0 0
}

@test "DATA adds supports and frequencies, whatever the list states" {
    printf 'a,c\t99\n!b,a\n' | mtv-query -m chain.mtv -d chain.bin >answers
    equal "$(header rows answers)" 100
    equal "$(header columns answers)" $'itemset\testimate\tsupport\tfrequency'
    equal "$(body answers | cut -f 1,3,4)" $'a,c\t25\t0.25\na,!b\t10\t0.1'
}

@test "items are matched by name, and one that DATA lacks is never present" {
    printf 'z c a\nc\nz\nc a\n' | to_binary >other.bin
    printf 'a,c\nb\n!b,c\n' | mtv-query -m chain.mtv -d other.bin >answers
    equal "$(body answers | cut -f 3 | paste -s -d ' ' -)" '2 0 3'
}

@test "--given gives conditional estimates and frequencies" {
    printf 'c\na\n!a\n' | mtv-query -m chain.mtv -d chain.bin --given a >answers
    equal "$(header given answers)" a
    near "$(cell c estimate answers)" "$(calculate '0.23 / 0.5')" 1e-7
    equal "$(cell c support answers) $(cell c frequency answers)" '25 0.5'
    near "$(cell a estimate answers)" 1 0
    near "$(cell '!a' estimate answers)" 0 0
    near "$(estimate chain.mtv c --given 'a,!b')" 0.3 1e-7
}

@test "a condition that DATA never meets has no frequency" {
    equal "$(echo c | mtv-query -m chain.mtv -d chain.bin --given a,d | cell c frequency)" NA
}

@test "an impossible or unknown condition is refused" {
    fails_with 1 'rules out' mtv-query -m chain.mtv --given 'a,!a' /dev/null
    fails_with 1 zebra mtv-query -m chain.mtv --given zebra /dev/null
}

@test "--suggest lists the likeliest other items of each partial row" {
    printf 'a\n!a,c\n' | mtv-query -m chain.mtv -d chain.bin --suggest 2 >answers
    equal "$(body answers | cut -f 1,3,5)" $'b\t40\ta\nc\t25\ta\nb\t5\t!a,c\nd\t0\t!a,c'
    near "$(cell b estimate answers)" 0.8 1e-7
    near "$(cell c estimate answers)" 0.46 1e-7
}

@test "--suggest with --given alone reads no list" {
    equal "$(echo zebra | mtv-query -m chain.mtv --given a --suggest 9 | joined)" 'b c d'
    equal "$(echo b | mtv-query -m chain.mtv --given a --suggest 9 - | joined)" 'c d'
}

@test "--suggest offers no second value of an attribute" {
    table_data | mtv-fit -d - /dev/null >table.mtv
    equal "$(mtv-query -m table.mtv --given colour=red --suggest 9 | joined)" 'shape=round shape=flat'
}

@test "an estimate below the range of a double is printed" {
    awk 'BEGIN { for (i = 1; i <= 400; i++) print "x" i "\t0.1" }' >margins
    sed '1s/0.1/0.3/' margins | mtv-fit >rare.mtv
    estimate rare.mtv "$(itemsets margins | paste -s -d , -)" >answer
    equal "$(cut -d e -f 2 answer)" -400
    near "$(cut -d e -f 1 answer)" 3 1e-4
}

@test "several lists are answered in turn, a model and answers among them" {
    echo 'c a' >typed
    mtv-query -m chain.mtv typed >answers
    equal "$(echo d | mtv-query -m chain.mtv chain.mtv - answers | joined)" 'a,b b,c d a,c'
    equal "$(mtv-query -m chain.mtv </dev/null)" $'#mtv\tquery\t1\n#columns\titemset\testimate'
}

@test "each answer comes before the next question is asked" {
    mkfifo questions answers
    mtv-query -m chain.mtv <questions >answers 3>&- &
    exec 7>questions 8<answers
    for question in a,b $'c\n# a remark' $'d\n'; do
        echo "$question" >&7
        line='#'
        while [[ $line == '#'* ]]; do
            read -r -t 60 line <&8
        done
        equal "${line%%$'\t'*}" "${question%%$'\n'*}"
    done
    exec 7>&-
    wait $!
}

@test "many batches give the same bytes for any -j, in the order asked" {
    synthesize mosaic -n 2000 >mosaic.bin
    synthesize mosaic --planted | mtv-fit -d mosaic.bin >mosaic.mtv
    mtv-cands -d mosaic.bin -s 60 --max-size 6 | itemsets | head -n 40000 >list
    equal "$(count list)" 40000
    same_for_any_threads mtv-query -m mosaic.mtv -d mosaic.bin list
    itemsets one-thread | cmp - list
    head -n 3000 list >few
    same_for_any_threads mtv-query -m mosaic.mtv --given 7 --suggest 8 few
}

@test "a closed pipe ends it quietly" {
    equal "$(yes a,b | mtv-query -m chain.mtv 2>messages | head -n 3 | joined)" a,b
    equal "$(cat messages)" ''
}

@test "an unknown item is named with its line, after the answers before it" {
    printf 'a,b\nb,zebra\n' >list
    fails_with 1 'list:2:' mtv-query -m chain.mtv list -o answers
    [ ! -e answers ]
    run -1 mtv-query -m chain.mtv list
    contains "$output" $'a,b\t0.'
    contains "$output" zebra
}

@test "bad input, wrong usage and failed writes are reported" {
    refuses_broken_models mtv-query /dev/null
    fails_with 1 fimi2bin mtv-query -m chain.mtv -d chain.mtv /dev/null
    fails_with 1 missing.txt mtv-query -m chain.mtv missing.txt
    fails_with 2 '-m MODEL' mtv-query
    fails_with 2 'standard input' mtv-query -m -
    fails_with 2 suggest mtv-query -m chain.mtv --suggest 0
    reports_failed_writes mtv-query -m chain.mtv chain.mtv
}
