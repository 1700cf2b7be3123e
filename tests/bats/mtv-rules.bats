# mtv-rules on made-up data, where the truth is known.

load ../helpers
load ../support/models
load ../support/rules

# Data on which the search takes many seconds.
slow_data() {
    answers 1 20000 12 6 '(x[1] * x[2] + x[3] * x[4] + x[5] * x[6]) % 30' | from_table
}

@test "counts, bits and gains are those that follow by hand" {
    customers | from_table | mtv-rules --target left >rules
    equal "$(field 1 rules)" 'plan=monthly calls=many,plan=monthly'
    equal "$(field 2 rules); $(field 3 rules); $(field 4 rules)" '100 50; left=yes left=yes; 0.65 0.9'
    equal "$(header rows rules) $(header target rules) $(header stop rules)" '300 left converged'
    equal "$(header otherwise rules)" $'200\tleft=no\t0.945'
    cost=$(calculate 'lg(300) + 6 * lg(7 / 6) + 1')
    near "$(header background-bits rules)" "$(calculate '300 * h(76 / 300)')" 1e-5
    near "$(header bits rules)" "$(calculate '50 * h(0.9) + 50 * h(0.4) + 200 * h(0.055)')" 0.02
    near "$(header mdl rules)" "$(calculate "$(header bits rules) + 1 + 2 * $cost + 3 * lg(6)")" 1e-5
    read -r first second <<<"$(field 5 rules)"
    near "$first" "$(calculate "300 * h(76 / 300) - 100 * h(0.65) - 200 * h(0.055) - $cost - lg(6)")" 0.02
    near "$(calculate "$first + $second")" "$(calculate "$(header background-bits rules) + 1 - $(header mdl rules)")" 1e-5
}

@test "a rule pays for its further weights, and for absent items" {
    { echo a,t && repeat 100 x,p && repeat 300 y,q && repeat 300 y,r && repeat 300 y,s; } | from_table >data
    echo '!a=y' >list
    mtv-rules -d data --target t -c list >rules
    # By chance, 30 and 10 of the rule's 100 rows would have the two rarest values.
    weights='lg(31) / 2 + lg(31 / 30) * 30 / 8.5 + lg(11) / 2 + lg(11 / 10) * 10 / 3.5'
    near "$(calculate "$(header mdl rules) - $(header bits rules)")" \
        "$(calculate "1 + lg(1000) + 6 * lg(7 / 6) + 1 + lg(6) + 1 + $weights")" 1e-5
}

@test "a target that is independent of the rest gives no rule" {
    for seed in 1 2 3 4 5; do
        baskets "$seed" 2000 60 0.2 0.3 | from_baskets | mtv-rules --target t --absent >rules
        equal "$(field 1 rules)$(header stop rules)" converged
        for spread in '2 * draw()' '5 * draw()' '250 * draw()' '100 ^ draw()'; do
            answers "$seed" 1000 12 5 "int($spread)" | from_table | mtv-rules --target t >rules
            equal "$(field 1 rules)$(header stop rules)" converged
        done
    done
}

@test "planted rules are recovered, and nothing else" {
    for seed in 1 2 3 4 5; do
        baskets "$seed" 4000 50 0.3 \
            '1 / (1 + exp(2 - 3.5 * x[1] * x[2] - 4 * x[3] * x[4] * x[5] - 1.5 * x[6] + 2 * x[7]))' |
            from_baskets | mtv-rules --target t >rules
        equal "$(body rules | cut -f 1,3 | sort | xargs)" 'i1,i2 t i3,i4,i5 t i6 t i7 !t'
    done
}

@test "XOR is recovered among a hundred other items, though neither of its two tells anything alone" {
    for seed in 1 2 3 4 5; do
        baskets "$seed" 2000 100 0.5 'x[17] != x[58] ? 0.95 : 0.05' | from_baskets >data
        equal "$(mtv-rules -d data --target t | itemsets | sort | xargs)" 'i17 i17,i58 i58'
        equal "$(mtv-rules -d data --target t --max-size 1 | itemsets)" ''
    done
}

@test "XOR of two columns takes two rules, which predict every row" {
    for seed in 1 2 3; do
        answers "$seed" 1000 30 2 'x[4] != x[9]' | from_table >data
        mtv-rules -d data --target t >rules
        equal "$(itemsets rules | sed 's/=v.//g' | xargs)" 'c4,c9 c4,c9'
        equal "$(mtv-predict -m rules -d data | header right)" 1000
    done
}

@test "each value of a larger target gets its own planted rule" {
    for seed in 1 2 3; do
        answers "$seed" 3000 10 3 'draw() < 0.1 ? int(draw() * 4) : x[1] == 0 && x[2] == 0 ? 1 : x[1] == 1 && x[3] == 2 ? 2 : x[1] == 2 && x[4] == 1 ? 3 : 0' |
            from_table | mtv-rules --target t >rules
        equal "$(body rules | cut -f 1,3 | sort | xargs)" 'c1=v0,c2=v0 t=v1 c1=v1,c3=v2 t=v2 c1=v2,c4=v1 t=v3'
    done
}

@test "--absent finds a rule about a missing item" {
    baskets 1 2000 20 0.5 'x[1] && !x[2] ? 0.9 : 0.1' | from_baskets >data
    equal "$(mtv-rules -d data --target t --absent | itemsets)" 'i1,!i2'
    lacks "$(mtv-rules -d data --target t | itemsets)" '!'
}

@test "the first lines are those of -k" {
    baskets 1 3000 20 0.3 'x[1] && x[2] ? 0.9 : x[3] && x[4] ? 0.7 : x[6] ? 0.4 : 0.05' | from_baskets >data
    mtv-rules -d data --target t >all
    for k in 0 1 3; do
        mtv-rules -d data --target t -k "$k" >some
        equal "$(body some)" "$(body all | awk -v k="$k" 'NR <= k')"
        equal "$(header stop some)" steps
    done
}

@test "the output is the same for every -j and MTV_SIMD" {
    answers 1 4000 8 4 '(x[1] * x[2] + x[3] + (draw() < 0.3)) % 11' | from_table >data
    mtv-rules -d data --target t -j 1 >one
    below 5 "$(body one | wc -l)"
    mtv-rules -d data --target t -j 3 | cmp - one
    MTV_SIMD=portable mtv-rules -d data --target t | cmp - one
    MTV_SIMD=avx2 mtv-rules -d data --target t | cmp - one
}

@test "-s and --max-size limit the rules" {
    customers | from_table >data
    equal "$(mtv-rules -d data --target left -s 50 | field 2)" '100 50'
    equal "$(mtv-rules -d data --target left -s 17% | field 2 | tr ' ' '\n' | awk '$1 < 51')" ''
    lacks "$(mtv-rules -d data --target left --max-size 1 | itemsets)" ,
}

@test "-c chooses among a miner's itemsets, less the target's items" {
    customers | from_table >data
    mtv-rules -d data --target left >free
    mtv-cands -d data -s 1 | grep left= | mtv-rules -d data --target left -c - >listed
    equal "$(itemsets listed)" "$(itemsets free)"
    equal "$(printf 'calls=many,left=yes\nleft=no\n' | mtv-rules -d data --target left -c - | itemsets)" ''
    echo nothing >list
    fails_with 1 nothing mtv-rules -d data --target left -c list
}

@test "rules are a list for other tools, and edited ones for mtv-rules" {
    customers | from_table >data
    equal "$(mtv-cands -d data -c "$SAMPLES/v1.rules" | body | sort | xargs)" 'calls=many,plan=monthly 50 plan=monthly 100'
    grep -v '^plan=monthly' "$SAMPLES/v1.rules" >edited
    equal "$(mtv-rules -d data --target left -c edited | itemsets)" calls=many,plan=monthly
}

@test "rows without the target are left out, with a notice" {
    customers | from_table | mtv-rules --target left >whole
    { customers && repeat 40 'yearly,many,'; } | from_table | mtv-rules --target left >rules 2>messages
    contains "$(cat messages)" "left out 40 of 340 rows, in which 'left' is missing"
    cmp whole rules
}

@test "one value as the target stands against the rest of its column, which no rule names" {
    { answers 1 900 4 3 'x[1] == 0 ? 0 : 1 + int(draw() * 2)' && repeat 50 v0,v0,v0,v0,; } | from_table >data
    mtv-rules -q -d data --target t=v0 >rules
    equal "$(header rows rules) $(header target rules) $(field 1,3,4 rules | xargs)" '900 t=v0 c1=v0 t=v0 1.0'
}

@test "a target that cannot be used gets a list of those that can" {
    customers | sed '1s/$/,shop/; 2,$s/$/,here/' | from_table >table
    fails_with 1 "no column or item 'Left'; the target can be one of the columns 'calls', 'left', 'plan', or an item such as 'left=no'" \
        mtv-rules -d table --target Left
    fails_with 1 "'shop' has a single value, so there is nothing to tell apart; the target can be one of the columns 'calls'" \
        mtv-rules -d table --target shop
    { repeat 9 'bag,bread' && repeat 2 'bag,whole milk'; } | from_baskets >shop
    fails_with 1 "an item such as 'whole milk', 'bread'" mtv-rules -d shop --target milk
    fails_with 1 "'bag' is in every row" mtv-rules -d shop --target bag
    equal "$(mtv-rules -d shop --target 'whole\smilk' | header target)" 'whole milk'
    answers 1 3000 2 2 'rows % 257' | from_table >many
    fails_with 1 '257 values, more than the limit of 256' mtv-rules -d many --target t
}

@test "a target with no other column gives no rule" {
    { repeat 5 t && repeat 5 ''; } | to_binary | mtv-rules --target t >rules
    equal "$(field 1 rules)$(header bits rules)" 10.000000
}

@test "a time limit and SIGINT write the rules so far, fitted" {
    slow_data >data
    mtv-rules -d data --target t --effort 64 --time-limit 0.3 >timed
    interrupt 0.4 mtv-rules -d data --target t --effort 64 -o stopped
    equal "$(header stop timed) $(header stop stopped)" 'time-limit interrupted'
    for rules in timed stopped; do
        near "$(mtv-predict -m "$rules" -d data | header bits)" "$(header bits "$rules")" 1e-4
    done
}

@test "wrong usage has status 2" {
    fails_with 2 'no target' mtv-rules
    fails_with 2 "whole number or 'all'" mtv-rules --target t -k many
    fails_with 2 '--absent adds no candidates' mtv-rules --target t --absent -c list
    fails_with 2 'from 0 up' mtv-rules --target t --time-limit -1
}

@test "independent items give no rule when empty baskets are left out" {
    for seed in 1 2 3 4 5; do
        baskets "$seed" 30000 20 0.03 0.1 | sed -n 's/^any,//p' >rows
        from_baskets <rows >data
        mtv-rules -d data --target t >rules 2>messages
        equal "$(itemsets rules)" ''
    done
    lone=$(grep -c -x t rows)
    contains "$(cat messages)" "left out $lone of $(wc -l <rows | xargs) rows, which have only 't'"
    equal "$(header lone-rows rules) $(mtv-predict -m rules -d data | header tested)" "$lone $(header rows rules)"
    contains "$(mtv-report -m rules -d data)" 'rows with nothing but t.'
    lacks "$(mtv-report -m rules -d data)" 'other data'
}

@test "a basket with only the target counts where empty baskets are recorded" {
    { repeat 50 t && repeat 50 'a t' && repeat 100 a && echo; } | to_binary | mtv-rules --target t >rules
    equal "$(header rows rules)" 201
}
