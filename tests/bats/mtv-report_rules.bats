# mtv-report on rules.

load ../helpers
load ../support/models
load ../support/rules

RULES=$SAMPLES/v1.rules

# table_of COUNT ROW...: a table a,b,t with each ROW as often as the COUNT before it, as binary data.
table_of() {
    {
        echo a,b,t
        for (( ; $# > 0; )); do
            repeat "$1" "$2"
            shift 2
        done
    } | from_table
}

@test "each rule is a sentence of counts, all about the rarer of two values" {
    run -0 mtv-report -m "$RULES"
    equal "${lines[0]}" "2 rules explain $(printf %.1f "$(calculate '100 - 100 * 163.33 / (300 * h(76 / 300) + 1)')")% of the column left (300 rows)."
    equal "${lines[1]}" '1  plan=monthly: 65% left=yes, of 100; 25% overall'
    equal "${lines[2]}" '2  calls=many, plan=monthly: 90% left=yes, of 50; 25% overall'
    [[ ${lines[3]} == '   None of these: '[56]'% left=yes, of 200; 25% overall' ]] # 5.5%
}

@test "a rule that only takes back what another overstated says so" {
    table_of 180 x,p,yes 20 x,p,no 40 x,q,yes 60 x,q,no 50 y,p,yes 450 y,p,no 50 y,q,yes 450 y,q,no >data
    printf 'a=x\na=x,b=q\n' | mtv-rules -d data --target t -c - >rules
    contains "$(mtv-report -m rules)" '2  a=x, b=q: 40% t=yes, of 100; 25% overall
     Only adjusts rule 1: the rules above predict 73% here.'
    contains "$(mtv-report -m rules --csv)" '2,"a=x, b=q","t=no",adjustment,100,0.6,'
}

@test "items that tell nothing alone only adjust the rule that has both" {
    { repeat 500 a,b && repeat 500 a,t && repeat 500 b,t && repeat 500 c; } | from_baskets >data
    printf 'a,b\na\nb\n' | mtv-rules -d data --target t -c - >rules
    equal "$(mtv-report -m rules --csv | grep -oE 'plain|adjustment' | xargs)" 'plain adjustment adjustment'
}

@test "a small effect in many rows is a rule of its own" {
    table_of 2000 x,p,yes 18000 x,p,no 1700 x,q,yes 18300 x,q,no 6000 y,p,yes 14000 y,p,no 5400 y,q,yes 14600 y,q,no |
        mtv-rules --target t >rules
    equal "$(mtv-report -m rules --csv | grep -oE 'plain|adjustment' | xargs)" 'plain plain'
}

@test "an exception names its rule" {
    table_of 1000 x,p,no 40 x,q,yes 300 y,p,yes 300 y,p,no 100 y,q,yes 100 y,q,no >data
    printf 'a=x\na=x,b=q\n' | mtv-rules -d data --target t -c - | mtv-report >report
    contains "$(cat report)" '2  a=x, b=q: 100% t=yes, of 40; 24% overall
     An exception to rule 1: the rules above predict 3.8% here.'
}

@test "only all rows are 100%, and an item is shown by its presence" {
    { repeat 3000 a,t && echo a && repeat 1000 b; } | from_baskets | mtv-rules --target t | mtv-report >report
    contains "$(cat report)" 'which rows have t (4,001 rows)'
    contains "$(cat report)" 'b: 0% t, of 1,000; 75% overall'
    contains "$(cat report)" 'All other rows: >99.9% t, of 3,001'
}

@test "held-out rows give the accuracy, beside always guessing the commonest value" {
    { echo plan,calls,left && repeat 6 monthly,many,yes && repeat 2 monthly,many,no && repeat 2 yearly,few,no; } |
        from_table | mtv-predict -m "$RULES" >tests
    run -0 mtv-report -m "$RULES" --tests tests
    equal "${lines[1]}" 'The prediction was right for 80.0% of 10 held-out rows; always guessing left=no, for 40.0%.'
    equal "${lines[2]}" '1  plan=monthly: 65% left=yes, of 100; 25% overall; held out, 75% of 8'
}

@test "tests that are of other rules, cut, or no predictions are refused" {
    customers | from_table >data
    mtv-rules -d data --target left -k 1 >other
    fails_with 1 'does not fit the rules' mtv-report -m other --tests "$SAMPLES/v1-predictions.tsv"
    sed '$d' "$SAMPLES/v1-predictions.tsv" >short
    fails_with 1 'cut short' mtv-report -m "$RULES" --tests short
    fails_with 1 'not predictions' mtv-report -m "$RULES" --tests other
    sed '$d' "$RULES" >short
    fails_with 1 'the rules are cut short' mtv-report -m short
}

@test "-d counts in other data and says so, and changes nothing for the same" {
    customers | from_table >same
    equal "$(mtv-report -m "$RULES" -d same)" "$(mtv-report -m "$RULES")"
    { echo plan,calls,left && repeat 1 monthly,few,yes && repeat 3 monthly,few,no; } | from_table >other
    run -0 mtv-report -m "$RULES" -d other
    contains "$output" 'other data'
    contains "$output" $'1  plan=monthly: 25% left=yes, of 4; 25% overall\n2  calls=many, plan=monthly: no rows'
    customers | cut -d , -f 1,2 | from_table >bare
    fails_with 1 "no row has 'left'" mtv-report -m "$RULES" -d bare
}

@test "with no rule, every form says so" {
    table_of 30 x,p,yes 70 x,p,no 30 y,q,yes 70 y,q,no | mtv-rules --target t >rules
    equal "$(mtv-report -m rules)" $'Nothing that was tried explains the column t (200 rows).\nOverall, 30% t=yes.'
    contains "$(mtv-report -m rules --html)" 'Nothing that was tried'
    contains "$(mtv-report -m rules --json)" '"rules": [],'
    equal "$(mtv-report -m rules --csv | awk 'END { print NR }')" 1
}

@test "the table fits a narrow screen" {
    for width in 20 40 60; do
        mtv-report -m "$RULES" --tests "$SAMPLES/v1-predictions.tsv" --wrap "$width" >report
        equal "$(awk -v width="$width" 'length($0) > width' report)" ''
    done
}

@test "JSON and CSV are those of the samples" {
    for form in json csv; do
        mtv-report -m "$RULES" --tests "$SAMPLES/v1-predictions.tsv" "--$form" | diff - "$SAMPLES/v1-report.$form"
    done
}

@test "the page draws each share as a bar, with the overall share as a line" {
    mtv-report -m "$RULES" --html >page
    equal "$(grep -o '<rect y="4" width="[0-9.]*' page | sed 's/.*"//' | xargs)" '65.00 90.00 5.50'
    equal "$(grep -o '<line x1="[0-9.]*' page | sed 's/.*"//' | uniq)" 25.33
}

@test "of two values that are about as common, the second is told" {
    { echo a,t && repeat 45 x,0 && repeat 55 y,1; } | from_table | mtv-rules -q --target t >rules
    contains "$(mtv-report -m rules)" 'a=x: 0% t=1, of 45; 55% overall'
}

@test "names stay text in the page and in a spreadsheet" {
    { echo '=a,<t>' && repeat 50 '<script>x</script>,<i>' && repeat 60 'z,&amp'; } | from_table |
        mtv-rules --target '<t>' >rules
    mtv-report -m rules --html --title '<u>' >page
    contains "$(cat page)" '=a=&#60;script&#62;x'
    equal "$(grep -c -e '<script>x' -e '<t>' -e '<i>' -e '<u>' -e '&amp' page)" 0
    contains "$(mtv-report -m rules --csv)" "1,\"'=a=<script>"
}

@test "--with shows a second result below the first, in every form but CSV" {
    printf 'a\t0.4\nb\t0.4\na,b\t0.3\n' | mtv-fit >model
    equal "$(mtv-report -m model --with "$RULES")" "$(mtv-report -m model)"$'\n\n'"$(mtv-report -m "$RULES")"
    mtv-report -m model --with "$RULES" --html >page
    equal "$(grep -c -e '<p class="headline">' -e '<section id="themes">' -e '<section id="rules">' page)" 4
    mtv-report -m model --with "$RULES" --json | awk -f "$BATS_TEST_DIRNAME/../support/json_paths.awk" >paths
    mtv-report -m "$RULES" --json | awk -f "$BATS_TEST_DIRNAME/../support/json_paths.awk" >alone
    equal "$(sed -n 's/^#\.with\.[0-9]\./#./p' paths)" "$(tail -n +3 alone)"
    run -2 mtv-report -m model --with "$RULES" --csv
    contains "$output" "CSV holds one result"
}
