# For each number in cmd/mtv-report/themes/thresholds.h, rows on which the report goes wrong without it.

load ../helpers
load ../support/models
load ../support/reports

report() {
    mtv-report -m rows.mtv -d rows.bin "$@"
}

@test "ALONG_SHARE: an item comes along in 75% of a theme's rows, and not in 65%" {
    repeat_rows 65 'a b x y' 10 'a b x' 25 'a b' 20 x 20 y 860 '' | fit a,b a,b,x,y
    equal "$(report --json | themes along)" '"x"'
}

@test "ALONG_RATIO: an item comes along if 40% of the other rows have it, and not if 60% do" {
    repeat_rows 100 'a b x y' 200 'x y' 200 x 400 y 200 '' | fit a,b
    equal "$(report --json | themes along)" '"x"'
}

@test "MOST_OF_ALL: where the themes together are what makes rows large, size explains none of them" {
    # A chain: each of 6 items takes the state of the one before in 75% of the rows.
    made_up 1 'for (r = 0; r < 300; r++) {
                   for (i = 1; i <= 6; i++) if (on = i > 1 && unit() < 0.5 ? on : unit() < 0.5) printf "%d ", i
                   print ""
               }' | fit 1,2 2,3 3,4 4,5 5,6
    equal "$(report --csv | grep -cE ',(lead|detail),')" 5
}

@test "MOST_OF_ONE: where everyone picks two of many items, size explains what is rare, but not among three" {
    for ((a = 1; a <= 5; a++)); do
        for ((b = a + 1; b <= 5; b++)); do repeat 500 "$a $b"; done
    done | fit 1,2
    equal "$(report --csv | roles)" size
    repeat_rows 300 'a x' 300 'b x' 300 'c x' | fit a,b
    equal "$(report --csv | roles)" "lead 1"
}

@test "SLIGHT: an item that the others raise by a tenth is padding, and by three tenths it is not" {
    repeat_rows 1000 'a b x y' 6700 'x y' 1400 x 900 '' | fit a,b,x,y
    equal "$(report --json | themes items)" '"a", "b", "y"'
}

# The items are independent but for the size of the row, and the itemset is the luckiest of twelve such data sets.
@test "SPARE_BITS: a fluke among rows of very different sizes is no theme" {
    recipe sizes 9 | fit 50,81
    equal "$(report --csv | roles)" size
}

@test "STEPS, STEP_LOG, FIT_ROUNDS: the model of sizes explains all pairs among rows of very different sizes" {
    recipe sizes 4 | to_binary >rows.bin
    mtv-step -d rows.bin --max-size 2 -k all >rows.mtv
    equal "$(report --csv | roles | tr , '\n' | grep -v correction | sort -u)" size
}

@test "SMALL_ROWS: a pair that small orders have is a theme, though wholesale orders have it too" {
    need_data online-retail.csv.gz
    fimi2bin -q "$DATA/online-retail.csv.gz" >rows.bin
    mtv-step -d rows.bin -k all >rows.mtv
    for pair in 'BLUE HAPPY BIRTHDAY BUNTING.*PINK HAPPY' 'ANTIQUE GLASS DRESSING.*ANTIQUE GLASS PEDESTAL'; do
        report --json | themes items | grep -q "$pair"
    done
}

# skips COUNT ROW...: the columns that are skipped together in that table of p, q and r.
skips() {
    { echo p,q,r && repeat_rows "$@"; } | fimi2bin -q --format table --header >rows.bin
    mtv-step -d rows.bin -k 0 >rows.mtv
    report | one_line | sed -n 's/.*\(Skipped[^.]*(.*%)[^.]*\.\).*/\1/p'
}

@test "SKIP_FREQUENCY: columns are skipped together in 3% of the rows, and not in 1%" {
    contains "$(skips 15 x,, 15 y,, 485 x,a,a 485 y,b,b)" "any of q, r."
    equal "$(skips 5 x,, 5 y,, 495 x,a,a 495 y,b,b)" ""
}

# Each column is empty in 200 of 1,000 rows. With n rows in common, the correlation is (n - 40) / 160.
@test "SKIP_CORRELATION: columns are skipped together at 0.6, and not at 0.4" {
    contains "$(skips 136 x,, 64 x,a, 64 x,,a 368 x,a,a 368 y,b,b)" "any of q, r"
    equal "$(skips 104 x,, 96 x,a, 96 x,,a 352 x,a,a 352 y,b,b)" ""
}

# 200 of 1,000 rows skip, and 200 have p=x, so the correlation is again (n - 40) / 160.
@test "SAME_ROWS: an answer is the reason for skipping at 0.95, and not at 0.85" {
    contains "$(skips 192 x,, 8 y,, 8 x,a,a 392 y,a,a 400 y,b,b)" "largely the rows with p=x"
    contains "$(skips 176 x,, 24 y,, 24 x,a,a 376 y,a,a 400 y,b,b)" "any of q, r."
}

@test "SELDOM: that those who skip a follow-up differ in another answer is a theme" {
    skips 100 no,,young 400 no,,old 200 yes,a,young 200 yes,b,young 50 yes,a,old 50 yes,b,old >/dev/null
    echo p=yes,r=young | mtv-fit -d rows.bin >rows.mtv
    equal "$(report --csv | roles)" "lead 1"
}

# g is the commonest item. Half of the rows with a have it, so only a rule that starts from g too can pass 50%.
@test "MOST_TRIED: a rule starts from the sixth rarest item, and not from the seventh" {
    repeat_rows 100 'a b c d e f g' 100 'a b c d e f' 300 g 9500 '' | fit a,b,c,d,e,g a,b,c,d,e,f,g
    contains "$(report --csv | grep '^1,')" ',"a, g","b, c, d, e",1,'
    contains "$(report --csv | grep '^2,')" ',"a","b, c, d, e, f, g",0.5,'
}

@test "SECOND_ITEM_COST: a second item must add five points to a rule" {
    # From a, the rule gains 90% - 12%; from a and b, 95.7% - 14.4%.
    repeat_rows 90 'a b c' 4 'a b' 4 'a c' 2 a 30 'b c' 20 b 20 c 830 '' | fit a,b,c
    contains "$(report --csv)" ',"a","b, c",0.9,'
}

@test "LEAST_ADVANTAGE: a rare pair is told from its rarer item, however the two lifts are rounded" {
    for rows in {214..219}; do
        repeat_rows 13 'a b' 490 a "$rows" b 300 '' | fit a,b
        contains "$(report)" "of rows with b have a"
    done
}

@test "IMPLIED: two items stay on one side if 96% of the rows with one have the other, and not if 94% do" {
    repeat_rows 300 'a b c' 660 'a b' 40 a 200 b 900 c 7900 '' | fit a,b,c
    contains "$(report)" "of rows with a and b have c"
    repeat_rows 300 'a b c' 640 'a b' 60 a 200 b 900 c 7900 '' | fit a,b,c
    contains "$(report)" "of rows with b and c have a"
}
