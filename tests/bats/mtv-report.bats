# mtv-report's flat table, JSON and CSV. Themes are in mtv-report_themes.bats, the page in mtv-report_page.bats.

load ../helpers
load ../support/models
load ../support/reports

setup() {
    unset COLUMNS
    fit_two_pairs
}

# shown RANK COLUMN: a cell of the table on standard input, whose columns are two or more blanks apart.
shown() {
    awk -F '  +' -v rank="$1" -v column="$2" '$1 == rank { print $column }'
}

json_value() {
    sed -n "s/^  \"$1\": \\(.*\\),\$/\\1/p"
}

@test "the table has observed and expected rows, their ratio and the gain, aligned" {
    # The gain is 100 times the pair's mutual information, less its cost of log2(100) + 4 log2(5/4) + 1 + 2 log2(4).
    # For a,b: 25.643 - 12.932. For c,d: 100 (2 * 0.1 log2(0.4) + 2 * 0.4 log2(1.6)) = 27.807, less the same.
    equal "$(mtv-report --flat -m pairs.mtv | grep -E '^(#|[0-9]  )')" "\
#  items  observed  expected  how often  bits gained
1  a, b         30      16.0  1.9x more         12.7
2  c, d         10      25.0  2.5x less         14.9"
}

@test "the first lines say what share of the bits the summary saves" {
    # The background takes 100 (2 H(0.4) + 2 H(0.5)) + 1 = 395.19 bits, and the gains are 27.59 of them.
    run -0 mtv-report --flat <pairs.mtv
    equal "${lines[0]}" "2 itemsets in 100 rows of 4 items. The summary saves 7.0% of the bits that describe the rows."
    equal "${lines[1]}" "MDL score: 395 bits from item frequencies, 368 with the summary."
}

@test "a summary that costs more than it saves is said to save nothing" {
    contains "$(echo a,c | mtv-fit -d pairs.bin | mtv-report --flat)" "saves none of the bits"
}

@test "a search that finds nothing says so in words, and shows no table" {
    run -0 mtv-report < <(printf 'a b\na\nb\n\n' | to_binary | mtv-step -q -k all)
    equal "${lines[0]}" "Nothing was surprising in 4 rows of 2 items."
    lacks "$output" "#"
}

@test "an empty summary that was not searched for does not claim that there is nothing to find" {
    run -0 mtv-report < <(mtv-fit -d pairs.bin </dev/null)
    contains "$output" "The summary is empty"
    lacks "$output" "Nothing was surprising"
}

@test "a search that was cut short says that there may be more" {
    contains "$(mtv-step -d pairs.bin -k 1 | mtv-report --wrap 200 | tr '\n' ' ')" "there may be more to find"
    lacks "$(mtv-step -d pairs.bin -k all | mtv-report | tr '\n' ' ')" "there may be more"
}

@test "an itemset that never occurs is called so" {
    repeat_rows 10 a 10 b | to_binary >apart.bin
    equal "$(echo a,b | mtv-fit -d apart.bin | mtv-report --flat | shown 1 5)" never
}

@test "absent items and known itemsets are put into words" {
    echo c,d >known.txt
    run -0 mtv-report --flat < <(echo 'a,!b' | mtv-fit -d pairs.bin --known known.txt)
    equal "$(shown 1 2 <<<"$output")" "a, not b"
    contains "$output" "item frequencies and what was given as known"
}

@test "a model without rows shows percentages and no score" {
    printf 'a\t0.4\nb\t0.4\na,b\t0.3\n' | mtv-fit >bare.mtv
    run -0 mtv-report --flat -m bare.mtv
    equal "${lines[0]}" "1 itemset in rows of 2 items."
    equal "$(grep '^1  ' <<<"$output" | tr -s ' ')" "1 a, b 30.0% 16.0% 1.9x more -"
    equal "$(mtv-report -m bare.mtv --json | json_value rows)" null
}

@test "the model's own data changes nothing; other data is counted, and said to be other" {
    equal "$(mtv-report -m pairs.mtv -d pairs.bin)" "$(mtv-report -m pairs.mtv)"
    repeat_rows 1500 'a b' 500 'c' | to_binary >other.bin
    run -0 mtv-report --flat -m pairs.mtv -d other.bin
    equal "$(shown 1 3 <<<"$output") $(shown 1 4 <<<"$output")" "1,500 320"
    contains "$(tr '\n' ' ' <<<"$output")" "other data than the model's: 2,000 rows"
}

@test "no line is wider than asked, and no name or figure is lost" {
    fit_names 'a rather long name of an item' 'another name, with a comma' "$(printf 'z%.0s' {1..150})" short
    for width in 20 33 45 60 64 65 80 132; do
        mtv-report --flat -m names.mtv --wrap "$width" >table.txt
        at_most "$(awk '{ if (length > most) most = length } END { print most }' table.txt)" "$width"
        equal "$(tr -cd z <table.txt | wc -c)" 150
        contains "$(<table.txt)" short
        contains "$(tr -s ' \n' ' ' <table.txt)" "8.0x more"
    done
}

@test "a long table ends with its headline again, and its ranks line up" {
    awk 'BEGIN { for (i = 1; i <= 21; i++) print "a" i, "b" i }' >list.txt
    to_binary <list.txt >many.bin
    run -0 mtv-report --flat < <(mtv-fit -d many.bin list.txt)
    contains "${lines[0]}" "21 itemsets in"
    equal "${lines[-1]}" "${lines[0]}"
    equal "$(grep -E '^( 9|10)  ' <<<"$output" | cut -c 1-12)" $' 9  a9, b9  \n10  a10, b10'
}

@test "a list is cut between its names, not at a comma within one" {
    repeat_rows 20 '"first of the answers","yes, very much so and more"' 20 tea,coffee |
        fimi2bin -q --format baskets --no-header >answers.bin
    echo 'first of the answers,yes\, very much so and more' | mtv-fit -d answers.bin >answers.mtv
    mtv-report -m answers.mtv --wrap 56 | grep '^ *"yes, very much so and more"$'
}

@test "COLUMNS sets the width unless --wrap does" {
    equal "$(COLUMNS=40 mtv-report -m pairs.mtv)" "$(mtv-report -m pairs.mtv --wrap 40)"
    equal "$(COLUMNS=40 mtv-report -m pairs.mtv --wrap 100)" "$(mtv-report -m pairs.mtv)"
    equal "$(COLUMNS=wide mtv-report -m pairs.mtv)" "$(mtv-report -m pairs.mtv)"
}

@test "columns line up after wide letters and combining marks" {
    fit_names '牛乳' $'cafe\xcc\x81'
    # "café, 牛乳" takes 4 + 2 + 4 columns, five more than the heading "items".
    equal "$(mtv-report --flat -m names.mtv | grep -E '^(#|1  )' | sed -E 's/(observed|20) .*/\1/')" \
        $'#  items       observed\n1  cafe\xcc\x81, 牛乳        20'
}

@test "control characters are spelled out, in names and in the title" {
    fit_names $'a\e[2J' 'b\tc\nd' $'e\xc2\x9b' $'f\xe2\x80\xae'
    run -0 mtv-report --flat -m names.mtv --title $'x\e]0;\xff'
    equal "${lines[0]}" 'x\u001b]0;�'
    equal "$(shown 1 2 <<<"$output")" 'a\u001b[2J, b\tc\nd, e\u009b, f\u202e'
}

@test "names that could be misread are quoted" {
    fit_names 'not sure' 'nuts, salted'
    equal "$(mtv-report --flat -m names.mtv | shown 1 2)" '"not sure", "nuts, salted"'
}

@test "JSON has the exact names, escaped" {
    fit_names '</script>' $'a\e' 'b\tc' 'say "é"' 'x\\y'
    contains "$(mtv-report -m names.mtv --json)" \
        '"items": ["\u003c/script>", "a\u001b", "b\u0009c", "say \"é\"", "x\\y"], "absent": []'
}

@test "JSON has the model's scores, and its known rules" {
    echo 'c => d' >known.txt
    echo 'a,!b' | mtv-fit -d pairs.bin --known known.txt >known.mtv
    mtv-report -m known.mtv --json >report.json
    near "$(json_value mdl <report.json)" "$(header mdl known.mtv)" 0.01
    near "$(json_value bic <report.json)" "$(header bic known.mtv)" 0.01
    contains "$(<report.json)" '{"items": ["c"], "absent": [], "implies": {"items": ["d"], "absent": []}, "confidence": 0.2}'
    contains "$(<report.json)" '"items": ["a"], "absent": ["b"], "support": 10,'
}

@test "JSON and CSV are as their samples, and keep every key and column of the first release" {
    mtv-pval -m pairs.mtv -d pairs.bin >tests.txt
    for form in json csv; do
        mtv-report -m pairs.mtv --tests tests.txt "--$form" | round_numbers |
            sed -E 's/, "claim": .*}(},?)$/\1/' >"actual.$form"
        round_numbers <"$ROOT/formats/samples/report-1-themes.$form" | diff - "actual.$form"
        round_numbers <"$ROOT/formats/samples/report-1.$form" >"released.$form"
    done
    sed -E 's/(,significant|,yes),.*/\1/' actual.csv | diff released.csv -
    sed -E '/^  "too_wide"/d; /^  "themes"/,/^  "exclusive"/d; s/, "theme": [^}]*//; s/^  \],$/  ]/' actual.json |
        diff released.json -
}

@test "no CSV cell can become a formula, whatever separator the spreadsheet takes" {
    for sign in = + - @ ＝; do
        fit_names "${sign}1" "b;${sign}2" "c;\"${sign}3" "d, ${sign}4"
        itemset=$(mtv-report -m names.mtv --csv | sed -n 's/^1,\(".*"\),4,20,.*/\1/p')
        contains "$itemset" "'${sign}1"
        contains "$itemset" "b;'${sign}2"
        contains "$itemset" "c;\"\"'${sign}3"
        contains "$itemset" "\"\"d, '${sign}4\"\""
    done
}

@test "CSV leaves signs inside a name alone, and keeps an itemset on one line" {
    fit_names 'colour=red' 'semi-skimmed' 'two\nlines'
    run -0 mtv-report -m names.mtv --csv
    equal "${#lines[@]}" 2
    contains "${lines[1]}" '1,"colour=red, semi-skimmed, two\nlines",3,20,0.5,'
}

@test "--tests says which itemsets the holdout confirms, in whatever order they come" {
    # a,b as in the model's data; c and d independent, as the background has them.
    repeat_rows 25 'a b c d' 5 'a b c' 10 'a c' 10 'b c' 25 d 25 '' | to_binary >holdout.bin
    run -0 mtv-report --flat -m pairs.mtv --tests - < <(mtv-pval -m pairs.mtv -d holdout.bin | sort -r)
    equal "$(shown 1 7 <<<"$output") $(shown 2 7 <<<"$output")" "yes no"
    contains "$(tr '\n' ' ' <<<"$output")" "Held-out rows confirm 1 of 2 itemsets."
}

@test "--tests refuses other files, and the tests of other itemsets" {
    fails_with 1 "what mtv-pval writes" mtv-report -m pairs.mtv --tests pairs.mtv
    fails_with 1 "is empty" mtv-report -m pairs.mtv --tests /dev/null
    echo a,c | mtv-pval -m pairs.mtv -d pairs.bin - >other.txt
    fails_with 1 "the summary lacks this itemset" mtv-report -m pairs.mtv --tests other.txt
}

@test "a model that is not whole is refused with the cure, and leaves no file" {
    use_chain
    refuses_broken_models mtv-report --html -o page.html
    [ ! -e page.html ]
}

@test "DATA must be binary data with rows" {
    print_two_pairs >pairs.dat
    fails_with 1 fimi2bin mtv-report -m pairs.mtv -d pairs.dat
    mtv-sample -m pairs.mtv -n 0 >none.bin
    fails_with 1 "has no rows" mtv-report -m pairs.mtv -d none.bin
}

@test "wrong usage and a full disk are reported" {
    fails_with 2 "choose one" mtv-report -m pairs.mtv --json --csv
    fails_with 2 "standard input" mtv-report -d - </dev/null
    fails_with 2 "--wrap" mtv-report -m pairs.mtv --wrap 5
    reports_failed_writes mtv-report -m pairs.mtv
}

@test "a table whose findings have no legend or note ends with the last of them" {
    { echo a,b && repeat_rows 50 p,q 10 p,y 10 x,q 50 x,y; } | fimi2bin -q --format table | mtv-links -q >links
    contains "$(mtv-report -m links | tail -n 1)" '83% of 60 rows'
}
