# mtv-predict, and the files of rules that it reads.

load ../helpers
load ../support/models
load ../support/rules

@test "probabilities agree with a direct computation, for an item" {
    baskets 1 2000 15 0.4 'x[1] && !x[2] ? 0.9 : x[3] ? 0.5 : 0.1' >rows
    from_baskets <rows >data
    mtv-rules -d data --target t --absent >rules
    contains "$(itemsets rules)" '!'
    agrees rules data rows
    near "$(header bits predicted)" "$(header bits rules)" 1e-4
}

@test "probabilities agree with a direct computation, for eleven values and new rows" {
    target='(x[1] * x[2] + x[3] + (draw() < 0.3)) % 11'
    answers 1 3000 6 4 "$target" | from_table | mtv-rules --target t >rules
    answers 2 500 6 4 "$target" >new.csv
    from_table <new.csv >data
    as_rows <new.csv >rows
    agrees rules data rows
}

@test "probabilities are calibrated on new rows" {
    chance='1 / (1 + exp(1.5 - 3 * x[1] * x[2] - 1.5 * x[3] - x[4] + 2 * x[5]))'
    baskets 1 8000 12 0.4 "$chance" | from_baskets | mtv-rules --target t >rules
    baskets 2 8000 12 0.4 "$chance" >rows
    from_baskets <rows | mtv-predict -m rules >predicted
    body predicted | cut -f 2,3 | paste - rows | awk -F '\t' '
        { bin = int($2 * 10); rows[bin]++; surplus[bin] += (($1 == "t") == ($3 ~ /,t$/)) - $2 }
        END { for (bin in rows) if (rows[bin] >= 500) print surplus[bin] / rows[bin] }' >gaps
    at_most 4 "$(wc -l <gaps)"
    while read -r gap; do near "$gap" 0 0.04; done <gaps
}

@test "the sample gives the shares of its rows, with the rules that decided" {
    printf 'plan,calls,left\nmonthly,many,yes\nmonthly,few,yes\nyearly,few,no\n' | from_table >data
    mtv-predict -m "$SAMPLES/v1.rules" -d data >predicted
    equal "$(field 2 predicted)" 'left=yes left=no left=no'
    read -r many few yearly <<<"$(field 3 predicted)"
    near "$many" 0.9 0.002 && near "$few" 0.6 0.002 && near "$yearly" 0.945 0.002
    equal "$(field 4 predicted)" 'calls=many,plan=monthly; plan=monthly  '
    equal "$(header rows predicted) $(header tested predicted) $(header right predicted)" '3 3 2'
    near "$(header bits predicted)" "$(calculate '-lg(0.9 * 0.4 * 0.945)')" 0.01
    diff <(cut -f 1,2,4 predicted) <(cut -f 1,2,4 "$SAMPLES/v1-predictions.tsv")
}

@test "the format's page shows the sample" {
    contains "$(cat "$ROOT/formats/rules.md")" "$(cat "$SAMPLES/v1.rules")"
}

@test "a prediction does not read the target, and rows without it get no count" {
    customers | from_table | mtv-predict -m "$SAMPLES/v1.rules" >with
    customers | cut -d , -f 1,2 | from_table | mtv-predict -m "$SAMPLES/v1.rules" >without 2>messages
    equal "$(body with)" "$(body without)"
    equal "$(header right with)" 264
    equal "$(grep '^#' without | cut -f 1 | xargs) $(cat messages)" '#mtv #columns #rows '
    { customers && repeat 7 monthly,many,; } | from_table | mtv-predict -m "$SAMPLES/v1.rules" >some
    equal "$(header rows some) $(header tested some) $(header right some)" '307 300 264'
}

@test "an item is counted only in data that has it" {
    baskets 1 500 5 0.5 'x[1]' >rows
    from_baskets <rows | mtv-rules --target t >rules
    equal "$(from_baskets <rows | mtv-predict -m rules | header right)" 500
    lacks "$(sed 's/,t$//' rows | from_baskets | mtv-predict -m rules)" '#right'
}

@test "new items play no part, and a new value counts as wrong" {
    printf 'plan,calls,age,left\nmonthly,many,old,yes\nweekly,many,young,no\nyearly,few,old,maybe\n' | from_table >data
    mtv-predict -m "$SAMPLES/v1.rules" -d data >predicted 2>messages
    equal "$(field 2 predicted)" 'left=yes left=no left=no'
    equal "$(header tested predicted) $(header right predicted)" '3 2'
    near "$(header bits predicted)" "$(calculate '-lg(0.9 * 0.945)')" 0.01
    contains "$(cat messages)" '3 of 3 rows have items that the rules have never seen'
    contains "$(cat messages)" "in 1 of 3 rows 'left' has a value that the rules have never seen"
}

@test "with fimi2bin --like, new numbers fall into the ranges that the rules know" {
    awk 'BEGIN { print "age,class"; for (i = 0; i < 600; i++) print i % 60 + 20.5 "," (i % 60 < 30 ? "young" : "old") }' |
        fimi2bin -q --bins 2 >train.bin
    mtv-rules -d train.bin --target class >class.rules
    printf 'age\n18\n33.3\n71\n' >new.csv
    equal "$(fimi2bin -q --like train.bin new.csv | mtv-predict -m class.rules | field 2)" \
        'class=young class=young class=old'
}

@test "odd names come back as they were" {
    { echo '"a;b, c",#t' && repeat 50 'x y,"!p\\"' && repeat 60 'z,q r'; } | from_table >data
    mtv-rules -d data --target '#t' >rules
    mtv-predict -m rules -d data >predicted
    equal "$(body predicted | awk 'NR == 1' | cut -f 2,4 | tr '\t' ' ')" '\#t=!p\\ a\;b\,\sc=x\sy'
    equal "$(header right predicted)" 110
}

@test "rules that are cut, edited, newer or no rules are refused" {
    customers | from_table >data
    sed '$d' "$SAMPLES/v1.rules" >short
    fails_with 1 'cut short' mtv-predict -m short -d data
    sed 's/-1.2161/-1.3161/' "$SAMPLES/v1.rules" >edited
    fails_with 1 'edited or damaged' mtv-predict -m edited -d data
    sed '1s/1$/3/' "$SAMPLES/v1.rules" >newer
    fails_with 1 'install a newer mtv' mtv-predict -m newer -d data
    fails_with 1 "a summary's model, not rules" mtv-predict -m "$SAMPLES/../model/good/v1-items.mtv" -d data
    fails_with 1 'this is empty' mtv-predict -m /dev/null -d data
    fails_with 1 'not a list of itemsets' mtv-cands -d data -c "$SAMPLES/v1-predictions.tsv"
    fails_with 2 'no rules' mtv-predict -d data
}

@test "remarks and other line ends leave rules whole" {
    customers | from_table >data
    { printf '\357\273\277# from March\n\n' && cat "$SAMPLES/v1.rules"; } | sed 's/$/\r/' >saved
    equal "$(mtv-predict -m saved -d data)" "$(mtv-predict -m "$SAMPLES/v1.rules" -d data)"
}

@test "data that is cut gives no totals" {
    customers | from_table >data
    head -c "$(($(wc -c <data) - 5))" data >short
    run -1 mtv-predict -m "$SAMPLES/v1.rules" -d short
    lacks "$output" '#rows'
}

@test "data that lacks a rule's column is refused before any prediction, also with --like" {
    customers | from_table >train
    customers | sed '1s/calls/Calls/' >renamed.csv
    customers | cut -d , -f 1,3 >short.csv
    from_table <renamed.csv >renamed
    fimi2bin -q --like train short.csv >short
    for data in renamed short; do
        fails_with 1 "the rules need the column 'calls', which the data lacks" mtv-predict -m "$SAMPLES/v1.rules" -d "$data"
        equal "$(exits 1 mtv-predict -m "$SAMPLES/v1.rules" -d "$data" 2>/dev/null)" ''
    done
}

@test "an empty cell is no missing column, but many rows without a value get a warning" {
    customers | from_table >train
    printf 'plan,calls\nmonthly,\n' | fimi2bin -q --like train | mtv-predict -m "$SAMPLES/v1.rules" >predicted 2>messages
    equal "$(field 2 predicted)$(cat messages)" left=no
    { echo plan,calls && repeat 30 monthly,; } | fimi2bin -q --like train | mtv-predict -m "$SAMPLES/v1.rules" >predicted 2>messages
    contains "$(cat messages)" "no row has a value of 'calls'"
}

@test "rows carry their names, and --csv is safe in a spreadsheet" {
    printf 'who,plan,calls\n=1+1,monthly,many\n"Lee, ""Al""",yearly,few\n' |
        fimi2bin -q --format table --header --role name=who >data
    mtv-predict -m "$SAMPLES/v1.rules" -d data >predicted
    equal "$(header columns predicted | xargs)" 'row prediction probability because name'
    equal "$(field 5 predicted)" '=1+1 Lee\, "Al"'
    read -r first second <<<"$(field 3 predicted)"
    equal "$(mtv-predict -m "$SAMPLES/v1.rules" -d data --csv)" "row,prediction,probability,because,name
1,\"left=yes\",$first,\"calls=many, plan=monthly; plan=monthly\",\"'=1+1\"
2,\"left=no\",$second,\"\",\"Lee, \"\"Al\"\"\""
}
