# How mtv-report folds a summary into themes. Each test holds with DATA and without, unless it says otherwise.

load ../helpers
load ../support/models
load ../support/reports

setup() {
    unset COLUMNS
}

# search_made_up RECIPE SEED [AWK OPTION...]: writes rows.bin and its summary, rows.mtv.
search_made_up() {
    local format=fimi
    [[ $1 != skipped ]] || format=table
    awk -v recipe="$1" -v seed="$2" "${@:3}" -f "$ROOT/tests/support/made_up.awk" |
        fimi2bin -q --format "$format" >rows.bin
    mtv-step -q -d rows.bin -k all >rows.mtv
}

# search_public FILE [OPTION...]: the same for public data.
search_public() {
    need_data "$1"
    fimi2bin -q "${@:2}" "$DATA/$1" >rows.bin
    mtv-step -q -d rows.bin -k all >rows.mtv
}

# report SOURCE [OPTION...]: SOURCE is "counted" or "estimated".
report() {
    if [[ $1 == counted ]]; then
        mtv-report -m rows.mtv -d rows.bin "${@:2}"
    else
        mtv-report -m rows.mtv "${@:2}"
    fi
}

@test "a theme has its rows, their ratio to chance, and its strongest rule" {
    fit_two_pairs
    # By chance, 100 * 0.5 * 0.5 rows have c and d, and 100 * 0.4 * 0.4 have a and b. c,d gains more.
    equal "$(mtv-report -m pairs.mtv)" "\
2 themes in 100 rows of 4 items: what goes together, and what seldom does.

#  items                                                 rows  vs chance
1  c, d                                                    10  2.5x less
     20% of rows with c have d, against 50% of all rows
2  a, b                                                    30  1.9x more
     75% of rows with a have b, against 40% of all rows

Rows: those with all the items. Chance: going by item frequencies."
}

# 96% of the rows with a and b have c, but so have 89% of all. With b, a and c go from 32% to 80%, and
# knowing c as well would add just 3 points.
@test "a rule is not the strongest just because nearly all rows have what it predicts" {
    repeat_rows 240 'a b c' 10 'a b' 50 'b c' 80 'a c' 520 c 100 '' | fit a,b,c
    contains "$(report counted --csv)" ',"b","a, c",0.8,'
}

@test "the strongest rule is from one or two items, and without DATA from one" {
    repeat_rows 41 'eggs flour sugar' 9 'eggs flour' 20 'eggs sugar' 30 'flour sugar' 900 '' | fit eggs,flour,sugar
    contains "$(report counted)" "     82% of rows with eggs and flour have sugar"
    # The lift is 0.82 / 0.091.
    contains "$(report counted --csv)" ',1,lead,"eggs, flour","sugar",0.82,9.010989011'
    contains "$(report estimated)" "     59% of rows with eggs have flour and sugar" # 41 of 70

    repeat_rows 20 'a b c d' 20 'b c d' 960 '' | fit a,b,c,d
    contains "$(report counted)" "100% of rows with a have b, c and d, against 4.0% of all rows"
    repeat_rows 999 'a b' 1 a 9 b 9000 '' | fit a,b
    contains "$(report counted)" "99.9% of rows with a have b"
}

@test "a theme's figure is the ratio of its sentence, however many items it has" {
    repeat_rows 20 'a b c d e f' 20 'b c d e f' 9960 '' | fit a,b,c,d,e,f
    contains "$(report counted | one_line)" \
        "20 250x more 100% of rows with a have b, c and 3 more of these, against 0.4% of all rows"
    repeat_rows 5 'a b' 9995 '' | fit a,b
    contains "$(report counted)" "5  2,000x more"
}

# The role implies the department. Against independent items, the three together are 7.5 times as frequent.
@test "a theme's figure does not come from two items of which one implies the other" {
    repeat_rows 600 'left sales executive' 1400 'sales executive' 100 'left sales' 400 sales 900 left 6600 '' |
        fit left,sales,executive
    contains "$(report counted | one_line)" \
        "600 1.9x more 38% of rows with left have executive and sales, against 20% of all rows"
    contains "$(report counted --json)" '"claim": {"if": {"items": ["left"], "absent": []}, "then": {"items": ["executive", "sales"], "absent": []}, "confidence": 0.375, "lift": 1.875}'
}

@test "nor from two items that an earlier theme has" {
    repeat_rows 300 'a b x y z' 150 'a b c' 100 a 100 b 350 c 9000 '' | fit a,b,x,y,z a,b,c
    contains "$(report counted | one_line)" "150 6.7x more 33% of rows with a and b have c, against 5% of all rows"
}

@test "an item that adds nothing to the others is no part of their theme" {
    # A fifth of all rows have left, and a fifth of those with the others.
    repeat_rows 40 'left sales executive' 160 'sales executive' 10 'left sales' 40 sales 150 left 600 '' |
        fit left,sales,executive
    equal "$(report counted --json | themes items)" '"executive", "sales"'
    contains "$(report counted | one_line)" "200 4.0x more 100% of rows with executive have sales"
}

@test "items that nearly all rows have pad no theme" {
    local common
    common=$(seq -s ' ' 109)
    repeat_rows 1500 "a b $common" 500 "a $common" 500 "b $common" 7500 "$common" | fit "a,b,${common// /,}"
    for source in counted estimated; do
        equal "$(report $source --json | themes items along)" '"a", "b"'
    done
}

@test "among items that are all common, a slight tie is no padding" {
    repeat_rows 900 'a b c' 100 '' | fit a,b,c
    equal "$(report counted --json | themes items)" '"a", "b", "c"'
}

@test "one more item for the rows of a whole theme is its detail" {
    repeat_rows 60 'a b c d e f x y' 240 'a b c d e f' 10 x 10 y 2680 '' | fit a,b,c,d,e,f a,x,y
    equal "$(report counted --csv | roles)" "lead 1,detail 1"
}

@test "fragments of a pattern are one theme, with the items that come along" {
    repeat_rows 70 'a b c d' 10 'a b c' 10 'b c d' 10 a 10 b 10 c 10 d 100 'x y' 20 x 20 y 730 '' | fit a,b,c x,y c,d
    for source in counted estimated; do
        equal "$(report $source --csv | roles)" "lead 1,lead 2,detail 1"
        equal "$(report $source --json | themes items along details)" $'"a", "b", "c", "d", 3\n"x", "y"'
    done
    contains "$(report counted)" "usually with d"
    contains "$(report estimated)" "probably with d"
}

@test "patterns that share an item stay apart" {
    repeat_rows 80 'a b s' 50 'c d s' 10 s 860 '' | fit a,b,s c,d,s
    for source in counted estimated; do
        equal "$(report $source --csv | roles)" "lead 1,lead 2"
    done
}

@test "an itemset that only repairs an overshoot is a correction, and is not called rare" {
    # a and c are independent. Both go with b, so a model of a,b and b,c ties them together.
    repeat_rows 40 'a b c' 160 'a b' 160 'b c' 640 '' | fit a,b b,c a,c
    contains "$(report counted --flat)" "x less"
    for source in counted estimated; do
        equal "$(report $source --csv | roles | tr -d ' 12')" "lead,lead,correction"
        lacks "$(report $source)" "x less"
        contains "$(report $source)" "1 itemset adds no news, only a correction."
    done
}

@test "two themes that meet by chance make no third" {
    # a,b,c and x,y,z are each in a tenth of the rows, independently.
    repeat_rows 100 'a b c x y z' 900 'a b c' 900 'x y z' 8100 '' | fit a,b,c x,y,z a,b,x,y
    equal "$(report counted --csv | roles | tr -d ' 12')" "lead,lead,correction"
}

@test "a slight link that nothing overshot is a theme all the same" {
    repeat_rows 2650 'a b' 2350 a 2350 b 2650 '' | fit a,b
    equal "$(report counted --csv | roles)" "lead 1"
}

@test "items that all avoid each other are one theme" {
    repeat_rows 300 'a x' 280 'b x' 260 'c x' 5 'a b' 5 'a c' 5 'b c' 145 'x y' | fit a,b a,c b,c
    for source in counted estimated; do
        equal "$(report $source --csv | roles)" "lead 1,detail 1,detail 1"
        contains "$(report $source)" "each is also found less often with c"
        equal "$(report $source --json | themes along)|$(report $source --json | themes apart)" '|"c"'
    done
}

@test "the flip side of a theme is its detail" {
    table_data >rows.bin
    printf 'colour=red,shape=round\ncolour=green,shape=flat\ncolour=green,shape=round\n' | mtv-fit -d rows.bin >all.mtv
    contains "$(mtv-report -m all.mtv --csv | roles)" ",detail "
}

@test "in other data, chance follows that data's items" {
    fit_two_pairs
    # a and b are independent here, each in 80% of the rows.
    repeat_rows 640 'a b' 160 a 160 b 40 '' | to_binary >other.bin
    equal "$(mtv-report -m pairs.mtv -d other.bin --csv | roles)" "correction,correction"
}

@test "planted patterns come back whole, each as one theme" {
    local seed=0
    for loss in 0 0.05 0.1; do
        for noise in 0.01 0.02; do
            search_made_up planted $((++seed)) -v loss=$loss -v noise=$noise -v truth=truth.txt
            report counted --json | themes items along | tr -d '",' >found.txt
            awk '{ split("", has); for (i = 1; i <= NF; i++) has[$i]; key = ""
                   for (i = 1; i <= 200; i++) if (i in has) key = key " " i }
                 NR == FNR { planted[key]; next }
                 key in planted { hits++; delete planted[key] }
                 END { print 2 * hits / NR }' truth.txt found.txt >>f1.txt
        done
    done
    at_most 0.98 "$(awk '{ sum += $1 } END { print sum / NR }' f1.txt)"
}

@test "what row sizes alone explain is no theme" {
    for seed in 1 2 3; do
        search_made_up sizes $seed
        below 20 "$(itemsets rows.mtv | wc -l)"
        for source in counted estimated; do
            equal "$(report $source --json | themes items)" ""
            contains "$(report $source)" "No theme in 10,000 rows"
            contains "$(report $source)" "itemsets tell little beyond the size of the rows."
        done
    done
}

@test "among few items, a pattern is not put down to the size that it gives its rows" {
    repeat_rows 20 'a b' 20 '' | fit a,b
    equal "$(report counted --csv | roles)" "lead 1"
    repeat_rows 20 a 20 b | fit a,b
    contains "$(report counted)" "no rows with a have b"
}

@test "a pattern among rows of very different sizes is still found" {
    awk -v recipe=sizes -v seed=1 -f "$ROOT/tests/support/made_up.awk" |
        awk 'NR % 100 == 0 { $0 = $0 " 50 60 70" } 1' | to_binary >rows.bin
    mtv-step -q -d rows.bin -k all >rows.mtv
    for source in counted estimated; do
        equal "$(report $source --json | themes items along)" '"50", "60", "70"'
    done
}

@test "questions that are skipped together are one finding, and tie no answers together" {
    for seed in 1 2 3; do
        search_made_up skipped $seed
        skipping=$(awk -v recipe=skipped -v seed=$seed -f "$ROOT/tests/support/made_up.awk" | grep -c ',,,,,$')
        for source in counted estimated; do
            equal "$(report $source --json | themes items)" ""
            equal "$(report $source | grep -c 'Skipped together: .* in any of q6, q7, q8, q9, q10\.')" 1
        done
        equal "$(mtv-step -q -d rows.bin -k all --absent | mtv-report -d rows.bin --json | themes absent)" ""
        contains "$(report counted --json)" "{\"columns\": [\"q6\", \"q7\", \"q8\", \"q9\", \"q10\"], \"support\": $skipping,"
    done
}

# search_follow_ups COUNT: that many pairs of a question and a follow-up, which only those who said yes are asked.
search_follow_ups() {
    awk -v recipe=follow_ups -v count="$1" -v seed=1 -f "$ROOT/tests/support/made_up.awk" >rows.csv
    fimi2bin -q --format table rows.csv >rows.bin
    mtv-step -q -d rows.bin -k all >rows.mtv
}

@test "a follow-up question is one finding, not one for each of its answers" {
    search_follow_ups 1
    skipping=$(grep -c ',$' rows.csv)
    for source in counted estimated; do
        equal "$(report $source --json | themes items)" ""
        contains "$(report $source | tr '\n' ' ')" "have no value in how1; they are largely the rows with"
    done
    contains "$(report counted --json)" "{\"columns\": [\"how1\"], \"support\": $skipping, \"condition\": {"
    report counted --json | grep -E '"condition": ."items": (."q1=no"., "absent": ..|.., "absent": ."q1=yes".)}'
}

@test "the first screen has two notes on skipped columns, and counts the others" {
    search_follow_ups 5
    equal "$(report counted | grep -c ^Skipped)" 2
    contains "$(report counted)" "--all adds 3 notes on skipped columns."
    equal "$(report counted --all | grep -c ^Skipped)" 5
}

@test "answers that do go together are a theme among skipped questions too" {
    awk -v recipe=skipped -v seed=1 -f "$ROOT/tests/support/made_up.awk" |
        awk -F , -v OFS=, 'NR > 1 && NR % 5 > 0 { $7 = $6 } 1' | fimi2bin -q --format table >rows.bin
    mtv-step -q -d rows.bin -k all >rows.mtv
    report counted --json | themes items >found.txt
    [ -s found.txt ]
    equal "$(awk '!/q6=/ || !/q7=/' found.txt)" ""
}

@test "a screenful of themes is shown, and --all shows the rest" {
    awk 'BEGIN { for (i = 1; i <= 12; i++) print "a" i, "b" i }' >list.txt
    for _ in {1..10}; do cat list.txt; done | to_binary >rows.bin
    mtv-fit -d rows.bin list.txt >rows.mtv
    equal "$(report counted | grep -c 'x more')" 10
    contains "$(report counted)" "--all shows all 12 themes"
    equal "$(report counted --all | grep -c 'x more')" 12
    lacks "$(report counted --all)" "--all"
}

@test "a long list is cut to its rarest items, and no line is wider than asked" {
    repeat_rows 50 "$(printf 'item-%s ' {1..30})" 50 "$(printf 'item-%s ' {1..29})" 900 '' |
        fit "$(printf 'item-%s\n' {1..30} | paste -s -d ,)"
    contains "$(report counted)" "1  item-30, item-1, "
    equal "$(report counted | grep -v 'rows with' | grep -o 'item-' | wc -l)" \
        "$((30 - $(report counted | sed -n 's/.* and \([0-9]*\) more$/\1/p')))"
    contains "$(report counted)" "--all shows the lists in full."
    contains "$(report counted --all | one_line)" "item-29, item-30"
    for width in 20 33 45 80; do
        at_most "$(report counted --wrap $width | awk '{ if (length > most) most = length } END { print most }')" $width
    done
}

@test "a theme has the holdout verdict of its lead" {
    fit_two_pairs
    # a,b as in the model's data; c and d independent, as the background has them.
    repeat_rows 25 'a b c d' 5 'a b c' 10 'a c' 10 'b c' 25 d 25 '' | to_binary >holdout.bin
    mtv-pval -m pairs.mtv -d holdout.bin >tests.txt
    run -0 mtv-report -m pairs.mtv --tests tests.txt
    contains "$(one_line <<<"$output")" "1 c, d 10 2.5x less no "
    contains "$(one_line <<<"$output")" "2 a, b 30 1.9x more yes "
    contains "$output" "Held-out rows confirm 1 of 2 themes."
}

@test "a model of the first release has themes, and says that it lacks the row sizes" {
    run -0 mtv-report -m "$ROOT/formats/samples/model/good/v1-items.mtv"
    contains "$(one_line <<<"$output")" "1 a, b 40 1.6x more 80% of rows with a have b"
    contains "$(one_line <<<"$output")" "The model has no row sizes; with -d DATA"
}

@test "the sets that -b exclusive found are named, by their items" {
    repeat_rows 90 'a x' 10 'a y' 10 'b x' 90 'b y' 50 'c x' 50 'c y' | to_binary >rows.bin
    mtv-step -q -d rows.bin -b items,exclusive -k all >rows.mtv
    contains "$(report estimated)" "Exclusive sets: no row has two items of {a, b, c}, of {x, y}."
    contains "$(report estimated --html)" "{a, b, c}, of {x, y}."
    contains "$(report estimated --json | one_line)" '"exclusive": [ ["a", "b", "c"], ["x", "y"] ]'
}

@test "a search that ended for lack of width says so at the foot, unless the screen is full" {
    search_made_up sizes 1
    mtv-step -q -d rows.bin -k all --width 2 >narrow.mtv
    contains "$(mtv-report -m narrow.mtv | tail -n 2)" "ended for lack of width; a larger --width"
    search_made_up planted 1 -v loss=0.1 -v noise=0.01 -v truth=truth.txt
    mtv-step -q -d rows.bin -k all --width 2 >narrow.mtv
    lacks "$(mtv-report -m narrow.mtv)" width
    contains "$(mtv-report -m narrow.mtv --all | tail -n 3)" "lack of width"
    print_two_pairs | to_binary >rows.bin
    lacks "$(mtv-step -q -d rows.bin -k all | mtv-report)" width
}

@test "the regions of plants are among the first of few themes" {
    need_data plants.labels
    search_public plants.dat.gz --labels "$DATA/plants.labels"
    for source in counted estimated; do
        report $source --json | themes items >found.txt
        at_most "$(wc -l <found.txt)" 30
        for region in 'ct.*ny.*pa' 'al.*ga.*ms' 'id.*or.*wa' 'nb.*ns'; do
            head -n 10 found.txt | grep -q "$region"
        done
    done
}

@test "a few wholesale orders do not fill the first themes of a till export" {
    search_public online-retail.csv.gz
    for source in counted estimated; do
        report $source --json | themes items along | sed -n 1,10p >found.txt
        at_most "$(awk -F '", "' 'NF > 12' found.txt | wc -l)" 1
        contains "$(<found.txt)" "HERB MARKER"
    done
}
