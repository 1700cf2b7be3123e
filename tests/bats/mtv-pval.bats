# mtv-pval: holdout tests. tests/unit/significance.c checks the arithmetic in depth.

load ../helpers
load ../support/models

setup() {
    use_chain
}

# The model of the fair coins x, y and z, and ten rows with x 10 times, y 9 times and z 5 times.
use_coins() {
    printf 'x\t0.5\ny\t0.5\nz\t0.5\n' | mtv-fit >coins.mtv
    printf 'x\ny\nz\n' >coins
    { repeat 5 'x y z' && repeat 4 'x y' && echo x; } | to_binary >throws.bin
}

verdicts() {
    body | cut -f 6 | paste -s -d ' ' -
}

@test "p-values are exact and two-tailed, and Bonferroni is the default" {
    use_coins
    mtv-pval -m coins.mtv -d throws.bin coins >tests
    equal "$(header mtv tests)" $'pval\t1'
    equal "$(header columns tests)" $'itemset\tsupport\testimate\tp\tadjusted\tsignificant'
    equal "$(header rows tests) $(header tests tests) $(cell y support tests)" '10 3 9'
    near "$(cell x p tests)" "$(calculate '2 / 1024')" 1e-9
    near "$(cell y p tests)" "$(calculate '22 / 1024')" 1e-9
    near "$(cell y adjusted tests)" "$(calculate '3 * 22 / 1024')" 1e-9
    near "$(cell z adjusted tests)" 1 0
    equal "$(verdicts <tests)" 'yes no no'
}

@test "--adjust and --alpha decide what is significant" {
    use_coins
    mtv-pval -m coins.mtv -d throws.bin --adjust holm coins >tests
    near "$(cell y adjusted tests)" "$(calculate '2 * 22 / 1024')" 1e-9
    equal "$(verdicts <tests)" 'yes yes no'
    equal "$(mtv-pval -m coins.mtv -d throws.bin --adjust none --alpha 0.03 coins | verdicts)" 'yes yes no'
    equal "$(mtv-pval -m coins.mtv -d throws.bin --alpha 0.005 coins | verdicts)" 'no no no'
}

@test "a p-value below the range of a double is printed" {
    use_coins
    repeat 10000 x | to_binary | mtv-pval -m coins.mtv coins | cell x p >value
    equal "$(cut -d e -f 2 value)" -3010
    near "$(cut -d e -f 1 value)" "$(calculate '10 ^ (3010 - 9999 / lg(10))')" 1e-4
}

@test "each null model gives its own estimates" {
    printf 'a,b\nb,c\na,c\n' | mtv-fit -d chain.bin >triangle.mtv
    near "$(mtv-pval -m triangle.mtv -d chain.bin --against background | cell a,c estimate)" 0.2 1e-7
    near "$(mtv-pval -m triangle.mtv -d chain.bin --against previous | cell a,c estimate)" 0.23 1e-7
    near "$(mtv-pval -m triangle.mtv -d chain.bin --against model | cell a,c estimate)" 0.25 1e-7
}

@test "the default is previous for the model's own itemsets, and model for a list" {
    mtv-pval -m chain.mtv <chain.bin >own
    equal "$(header against own) $(joined own)" 'previous a,b b,c'
    near "$(cell a,b estimate own)" 0.25 1e-7
    mtv-pval -m chain.mtv -d chain.bin chain.mtv >listed
    equal "$(header against listed)" model
    near "$(cell a,b estimate listed)" 0.4 1e-7
}

@test "previous is the whole model for an itemset outside the summary" {
    printf 'a,c\nc,b\n' | mtv-pval -m chain.mtv -d chain.bin --against previous - >tests
    near "$(cell a,c estimate tests)" 0.23 1e-7
    near "$(cell b,c estimate tests)" 0.2 1e-7
}

@test "known itemsets stay in the background" {
    echo a,c | mtv-fit -d chain.bin --known <(printf 'a,b\nb,c\n') >known.mtv
    near "$(mtv-pval -m known.mtv -d chain.bin --against background | cell a,c estimate)" 0.23 1e-7
}

@test "an item that the holdout lacks has support 0" {
    printf 'c b\nzebra b\n' | to_binary | mtv-pval -m chain.mtv >tests
    equal "$(cell a,b support tests) $(cell b,c support tests)" '0 1'
}

# A pair's statistic is 2 n times the mutual information of its 2x2 table. For b,c that is 4.2011, and tables of
# chi-squared give it the p-value 0.0404.
@test "the likelihood ratio of a pair is the G-test of its table, whatever the model was fitted to" {
    printf 'a\t0.9\nb\t0.8\nc\t0.7\na,b\t0.75\nb,c\t0.6\n' | mtv-fit >other.mtv
    for model in chain.mtv other.mtv; do
        mtv-pval -m "$model" -d chain.bin --test likelihood >tests
        equal "$(header test tests) $(cell b,c support tests) $(verdicts <tests)" 'likelihood 25 yes no'
        near "$(cell b,c estimate tests)" 0.2 1e-7
        near "$(cell b,c p tests)" 0.0404 0.00005
    done
}

@test "the likelihood test has each null model" {
    printf 'a,c\na,b\n' >list
    mtv-pval -m chain.mtv -d chain.bin --test likelihood --against background list >tests
    near "$(cell a,c p tests)" 0.0404 0.00005
    same_for_any_threads mtv-pval -m chain.mtv -d chain.bin --test likelihood list
    near "$(cell a,c estimate one-thread)" 0.23 1e-7
    below 0.2 "$(cell a,c p one-thread)"
    near "$(cell a,b p one-thread)" 1 1e-4
}

# The statistic is 20,000 log 2, and the tail of chi-squared at x nears exp(-x / 2) sqrt(2 / (pi x)).
@test "a likelihood ratio beyond the range of a double has its p-value" {
    { repeat 5000 'a b' && repeat 5000 ''; } | to_binary | mtv-pval -m chain.mtv --test likelihood | cell a,b p >value
    near "$(calculate "$(cut -d e -f 2 value) + lg($(cut -d e -f 1 value)) / lg(10)")" \
        "$(calculate '-(10000 + lg(3.14159265 * 10000 * log(2)) / 2) / lg(10)')" 0.001
}

@test "the likelihood test takes rows that the model rules out, and rules that no row has" {
    table_data >table.bin
    echo 'colour=blue => shape=round' >known
    echo colour=red,shape=round | mtv-fit -d table.bin --known known -b items,attributes,sizes >table.mtv
    {
        repeat 20 'colour=red shape=round zebra' && repeat 20 'colour=green shape=flat'
        echo 'colour=red colour=green'
    } | to_binary | mtv-pval -m table.mtv --test likelihood >tests 2>notices
    equal "$(header rows tests) $(verdicts <tests)" '40 yes'
    contains "$(<notices)" 'left out 1 of the 41'
}

@test "an empty summary has no tests" {
    mtv-fit -d chain.bin /dev/null | mtv-pval -m - -d chain.bin >tests
    equal "$(header tests tests) $(count tests)" '0 0'
}

@test "the links of a Markov chain hold up, and the chain explains all pairs" {
    synthesize markov -n 200000 | mtv-split --fraction 0.85 train.bin test.bin
    synthesize markov --planted | mtv-fit -d train.bin >markov.mtv
    mtv-cands -d train.bin -s 1 --min-size 2 --max-size 2 >pairs
    same_for_any_threads mtv-pval -m markov.mtv -d test.bin pairs
    equal "$(header tests one-thread) $(grep -c 'no$' one-thread)" '1225 1225'
    equal "$(mtv-pval -m markov.mtv -d test.bin | grep -c 'yes$')" 49
}

@test "bad input, wrong usage and failed writes are reported" {
    refuses_broken_models mtv-pval -d chain.bin
    echo zebra >list
    fails_with 1 'list:1:' mtv-pval -m chain.mtv -d chain.bin list
    fails_with 1 'no rows' mtv-pval -m chain.mtv -d <(mtv-sample -m chain.mtv -n 0)
    fails_with 2 '-m MODEL' mtv-pval -d chain.bin
    fails_with 2 'standard input' mtv-pval -m chain.mtv -
    fails_with 2 --alpha mtv-pval -m chain.mtv -d chain.bin --alpha 5
    fails_with 2 likelihood mtv-pval -m chain.mtv -d chain.bin --test exact
    fails_with 2 holm mtv-pval -m chain.mtv -d chain.bin --adjust fdr
    fails_with 2 previous mtv-pval -m chain.mtv -d chain.bin --against nothing
    reports_failed_writes mtv-pval -m chain.mtv -d chain.bin
}

@test "the output is as its sample, whose p-values are 2, 22 and 1,024 in 1,024" {
    use_coins
    mtv-pval -m coins.mtv -d throws.bin coins >tests
    diff tests "$ROOT/formats/samples/pval-1.txt"
    equal "$(body <tests | awk -F '\t' '{ printf "%.0f ", $4 * 1024 }')" '2 22 1024 '
}

@test "the report refuses tests of a later version, wherever their first line stands" {
    use_coins
    sed '1s/1$/9/' "$ROOT/formats/samples/pval-1.txt" | grep '^#' >later
    fails_with 1 'later:1: the file has version 9' mtv-report -m coins.mtv --tests later
    sort later >sorted
    fails_with 1 'install a newer mtv' mtv-report -m coins.mtv --tests sorted
}

@test "a list's #rows above 2^53 is refused, not rounded" {
    printf '#rows\t9007199254740993\na\t1\n' >list
    fails_with 1 'up to 2^53' mtv-fit list
    printf '#rows\t9007199254740992\na\t1\n' >list
    mtv-fit list >model
    equal "$(header rows model)" 9007199254740992
}
