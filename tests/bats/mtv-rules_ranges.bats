# Ranges in rules and as a target, the cautions, and what mtv-predict does with them.

load ../helpers
load ../support/models
load ../support/rules

CHANCE='age >= 50 ? 0.8 : size >= 2 && male ? 0.6 : pay >= 0 && pay < 2000 ? 0.4 : 0.05'

# The same rows without their exact numbers, as version 1 of the binary data has them.
without_numbers() {
    fimi2bin -q --format table --header --role category=age
}

@test "a planted threshold is the first rule's cut, within 1" {
    for age in 25 37 43 50 58 66 71; do
        awk -v recipe=threshold -v seed="$age" -v age="$age" -f "$ROOT/tests/support/made_up_tables.awk" |
            fimi2bin -q | mtv-rules --target outcome --ranges >rules
        near "$(itemsets rules | sed -n '1s/^age[<>]=*//p')" "$age" 1
    done
}

@test "of cuts that part the rows alike, the roundest is taken" {
    people 1 3000 'pay >= 3000' | awk -F , '$3 < 2990 || $3 > 3020 || NR == 1' | fimi2bin -q |
        mtv-rules --target t --ranges -k 1 >rules
    equal "$(field 1,4 rules | xargs)" 'pay>=3000 1.0'
}

@test "the score for ranges is the one that follows by hand" {
    members | fimi2bin -q | mtv-rules -q --target left --ranges >rules
    equal "$(field 1,2,3,4 rules | xargs)" 'age>=30,visits>=2 360 left=no 1.0'
    # Three columns, with 50 ages and four labels; each cut has one digit. 160 of the 600 left.
    naming='2 * lg(3) + lg(50) + lg(4) + 2 * 0.5 + 3 - 1'
    weight='lg(1 + 360 * 0.4 * 160 * 440 / 600 ^ 2) / 2'
    near "$(calculate "$(header mdl rules) - $(header bits rules)")" "$(calculate "1 + $naming + $weight")" 1e-5
}

@test "a row without a value matches neither side of a cut" {
    people 1 3000 'age >= 40 ? 0.9 : age >= 0 ? 0.1 : 0.5' >people.csv
    fimi2bin -q people.csv | mtv-rules --target t --ranges -k 2 >rules
    equal "$(body rules | cut -f 1,2 | sort | xargs)" \
        "age<40 $(awk -F , 'NR > 1 && $2 != "" && $2 < 40' people.csv | wc -l | xargs) age>=40 $(awk -F , 'NR > 1 && $2 >= 40' people.csv | wc -l | xargs)"
    equal "$(header otherwise rules | cut -f 1)" "$(grep -c '^p[0-9]*,,' people.csv)"
}

@test "predictions agree with a reader of the format, with ranges and missing values" {
    people 1 4000 "$CHANCE" | fimi2bin -q >train
    people 2 500 "$CHANCE" >new.csv
    fimi2bin -q --like train new.csv >data
    as_rows <new.csv >rows
    mtv-rules -d train --target t --ranges >rules
    equal "$(grep '^#range' rules | cut -f 3 | sort -u | xargs)" 'age pay size'
    agrees rules data rows
    near "$(mtv-predict -m rules -d train | header bits)" "$(header bits rules)" 1e-4
    mtv-rules -q -d train --target 'age<=49' --ranges >rules
    below 0 "$(body rules | wc -l)"
    agrees rules data rows
}

@test "the output is the same for every -j and MTV_SIMD" {
    people 1 4000 "$CHANCE" | fimi2bin -q >data
    mtv-rules -d data --target t --ranges -j 1 >one
    mtv-rules -d data --target t --ranges -j 3 | cmp - one
    MTV_SIMD=portable mtv-rules -d data --target t --ranges | cmp - one
}

@test "--ranges changes nothing where no column is ordered" {
    customers | from_table >data
    mtv-rules -d data --target left >plain
    mtv-rules -d data --target left --ranges | cmp - plain
    equal "$(header mtv plain)" $'rules\t1'
}

@test "the sample of version 2 predicts the shares of its rows, and its page shows it" {
    printf 'age,visits\n30,2-5\n29.5,10+\n64,Under 2\n,6-9\n' | from_table | mtv-predict -q -m "$SAMPLES/v2.rules" >predicted
    equal "$(field 2 predicted); $(field 4 predicted)" 'left=no left=yes left=yes left=yes; age>=30,visits>=2   '
    near "$(body predicted | awk 'NR == 2 { print $3 }')" 0.667 0.01
    equal "$(grep -c -x -F -f "$SAMPLES/v2.rules" <(sed -n '/^## Ranges/,/^A row/p' "$ROOT/formats/rules.md"))" 5
}

@test "a list passes over rules with ranges, with a warning, also without the # lines" {
    people 1 4000 'age >= 50 ? 0.9 : male ? 0.5 : 0.1' | fimi2bin -q >data
    mtv-rules -d data --target t --ranges >rules
    contains "$(itemsets rules)" 'age>=50'
    echo $'sex=m\t1\tt=yes\t1.0\t1\t0.5\tNA\titems' >>rules
    body rules >bare
    for list in rules bare; do
        mtv-cands -d data -c "$list" 2>messages | itemsets | sort -u >listed
        equal "$(cat listed)" "$(itemsets rules | grep -v '[<>]' | sort -u)"
        equal "$(grep -c 'warning: passing over the rules with a range' messages)" 1
    done
}

@test "a range is a target, which its own column does not explain" {
    people 1 2000 'pay >= 0 && pay < 2500.5' >people.csv
    fimi2bin -q people.csv | mtv-rules --target 'pay < 2500.50' --ranges >rules 2>messages
    contains "$(cat messages)" "left out $(awk -F , '$3 == ""' people.csv | wc -l | xargs) of 2000 rows, in which 'pay' is missing"
    equal "$(header target rules) $(field 1,2,3,4 rules | xargs)" \
        "pay<2500.5 t=yes $(grep -c 'yes$' people.csv) pay<2500.5 1.0"
    contains "$(mtv-report -m rules)" 't=yes: 100% pay<2500.5'
}

@test "each sign of a target counts the rows at its number on the right side" {
    members | fimi2bin -q >data
    for case in 'age<30 120' 'age<=30 132' 'age>=30 480' 'age>30 468' 'visits>=6 300' 'visits<2 150'; do
        equal "$(mtv-rules -q -d data --target "${case% *}" | header value | head -n 1 | cut -f 1,2 | xargs)" "$case"
    done
}

@test "a range that cannot be a target is refused with the cure" {
    members | fimi2bin -q >data
    fails_with 1 "'age<20' holds in no row" mtv-rules -d data --target 'age<20'
    fails_with 1 "'left' has no numbers to compare" mtv-rules -d data --target 'left<1'
    fails_with 1 "'visits<4' is open in 150 rows" mtv-rules -d data --target 'visits<4'
    fails_with 1 "there is no column or item 'age<old'" mtv-rules -d data --target 'age<old'
}

@test "without exact numbers, ranges are cut between those of the data" {
    members | awk -F , -v OFS=, 'NR > 1 { $1 = int($1 / 10) "0.." int($1 / 10) 9 } 1' | without_numbers >data
    equal "$(mtv-rules -q -d data --target left --ranges | itemsets)" 'age>=30,visits>=2'
}

@test "without exact numbers, a row is predicted if its ranges decide, and else refused" {
    printf 'age,visits\n30..44,2-5\n18..27,2-5\n28..33,Under 2\n' >new.csv
    equal "$(without_numbers <new.csv | mtv-predict -m "$SAMPLES/v2.rules" | field 2)" 'left=no left=yes left=yes'
    echo 28..33,6-9 >>new.csv
    without_numbers <new.csv >data
    fails_with 1 "row 4 has 'age=28..33' and no exact number, so 'age>=30' may hold or not; make the data again" \
        mtv-predict -m "$SAMPLES/v2.rules" -d data
}

@test "a column that nearly fixes the target gets a caution, and a strong cause none" {
    people 1 2000 'draw() < 0.3' | awk -F , '{ print $0 "," (NR == 1 ? "reason" : $6 == "yes" ? "r" NR % 7 : "") }' |
        fimi2bin -q | mtv-rules --target t --ranges >rules
    equal "$(header caution rules)" $'fixes\treason'
    contains "$(mtv-report -m rules)" 'Caution: reason alone nearly fixes t.'
    equal "$(people 1 2000 'age >= 40' | fimi2bin -q | mtv-rules --target t --ranges | header caution)" $'fixes\tage'
    lacks "$(people 1 2000 'male ? 0.95 : 0.05' | fimi2bin -q | mtv-rules --target t --ranges)" '#caution'
}

@test "rules that name single patients get a caution, and one odd town none" {
    answers 1 2000 2 40 'draw() < (x[1] % 3 ? 0.1 : 0.9)' | from_table | mtv-rules --target t >rules
    equal "$(header caution rules)" $'names\tc1'
    contains "$(mtv-report -m rules)" 'Caution: the rules name single values of c1'
    answers 1 2000 2 40 'draw() < (x[1] ? 0.1 : 0.9)' | from_table | mtv-rules --target t >rules
    equal "$(itemsets rules) $(grep -c '#caution' rules)" 'c1=v0 0'
}
