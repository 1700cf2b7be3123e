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
    equal "$(header columns scores)" $'row\tbits\tname'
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

# planted SEED BROKEN: 5,000 rows with six patterns of five items and 1% noise. Each 250th row also has BROKEN
# patterns less one item.
planted() {
    made_up "$1" '
        for (row = 1; row <= 5000; row++) {
            first = int(6 * unit())
            for (pattern = 0; pattern < 12; pattern++) {
                breaks = row % 250 == 0 && pattern < 6 && (pattern + first) % 6 < '"$2"'
                lost = breaks ? int(5 * unit()) : -1
                has = breaks || (pattern < 6 && unit() < 0.15)
                for (item = 0; item < 5; item++)
                    if (item != lost && (has || unit() < 0.01)) printf "%d ", 5 * pattern + item
            }
            print ""
        }' | to_binary
}

@test "of 20 rows that break planted patterns among 5,000, at least 16 are among the 20 most unusual" {
    for seed in 1 2 3; do
        for broken in 1 2; do
            planted "$seed" "$broken" >rows.bin
            mtv-step -d rows.bin -k all | mtv-score -m - -d rows.bin --unusual 20 >scores
            equal "$(count scores) $(header rows scores)" '20 5000'
            at_most 16 "$(body scores | awk '$1 % 250 == 0 && $3 ~ /!/' | wc -l)"
        done
    done
}

# Items are independent but for a factor of the row. By chance, one or two of 20 rows are among the largest 5%.
@test "a row is not unusual just for being large" {
    made_up 1 '
        for (row = 0; row < 5000; row++) {
            factor = exp(sqrt(-2 * log(unit())) * cos(6.2831853 * unit()))
            for (item = 1; item <= 100; item++)
                if (unit() < 1 - 1 / (1 + factor * 0.3 / item ^ 0.7)) printf "%d ", item
            print ""
        }' | to_binary >rows.bin
    mtv-fit -d rows.bin /dev/null >model
    large=$(awk '$1 == "#size" && rows < 4750 { rows += $3; size = $2 } END { print size }' model)
    mtv-score -m model -d rows.bin --items | body | sort -k 2,2gr | sed -n 1,20p >by-bits
    mtv-score -m model -d rows.bin --items --unusual 20 | body >by-surprise
    equal "$(awk -v large="$large" 'split($3, items, ",") > large' by-bits | wc -l)" 20
    at_most "$(awk -v large="$large" 'split($3, items, ",") > large' by-surprise | wc -l)" 3
}

# Of 20,000 orders, 50 are a phone with its cable, 200 a phone and 100 a dryer. The last is a phone and a dryer.
@test "among orders of one item, a strange pair is the most unusual, and a phone needs no cable" {
    made_up 1 '
        for (row = 0; row < 19649; row++) print (row % 25 ? "" : "bag ") (row % 5 ? "p" int(4 * unit()) : row % 2 ? "cable" : "lead")
        for (row = 0; row < 350; row++) print (row < 50 ? "phone cable" : row < 250 ? "phone" : "dryer")
        print "phone dryer"' | to_binary >orders.bin
    mtv-step -d orders.bin -k all -b items,sizes >orders.mtv
    mtv-score -m orders.mtv -d orders.bin --why --items >scores
    equal "$(body scores | sort -t $'\t' -k 5,5gr | sed -n 1p | cut -f 1)" 20000
    equal "$(body scores | awk -F '\t' '$3 == "phone" { print $4 }' | sort -u)" phone
}

# Given a, b has the odds 4; given b, a has the odds 4 too. The other chances are 0.2 for d and 0.3 or 0.5 for c.
@test "--why names rare items, broken patterns and unseen items, and leaves the bits alone" {
    printf 'a b\na\na b d\nx;y b a zebra\n' | to_binary >new.bin
    mtv-score -q -m chain.mtv -d new.bin --why --items >scores
    equal "$(header columns scores)" $'row\tbits\titems\twhy\tsurprise\tname'
    equal "$(cut -f 1,2 scores | body)" "$(mtv-score -q -m chain.mtv -d new.bin | body | cut -f 1,2)"
    equal "$(body scores | cut -f 4 | paste -s -d '|' -)" '|a,!b|d|x\;y,zebra (never seen)'
}

# One value is found as unlikely as d, where d and unseen items give 0.011. Odds are rounded to quarter nats.
@test "the surprise of one rare item is Chernoff's bound" {
    { repeat 495 '' && repeat 495 a && repeat 5 'a d' && repeat 5 d; } | to_binary >rare.bin
    mtv-fit -d rare.bin /dev/null | mtv-score -m - -d rare.bin --why >scores
    near "$(cell 1000 surprise scores)" "$(calculate '-lg(0.011) - 0.989 / log(2)')" 0.19
    near "$(cell 1 surprise scores)" 0 0
}

@test "--words says what is wrong with each row of a table, and shows control characters" {
    table_data >table.bin
    printf 'colour=blue,shape=flat\ncolour=red,shape=round\n' | mtv-fit -d table.bin >table.mtv
    printf '%s\n' 'colour=red shape=round' 'colour=blue colour=red shape=round' colour=red colour=red \
        $'colour=red shape=round b\xe2\x80\xaec' 'colour=blue shape=flat' | to_binary >new.bin
    mtv-score -m table.mtv -d new.bin --unusual 9 --words >words
    equal "$(wc -l <words)" 6
    contains "$(<words)" 'row 2  has colour=blue + colour=red together'
    contains "$(<words)" $'row 3  has no value for shape\n  row 4  is the same as row 3'
    contains "$(<words)" 'row 5  has b\u202ec, never seen before'
    contains "$(<words)" 'row 6  has colour=blue + shape=flat together'
    equal "$(echo 'colour=red shape=round' | to_binary | mtv-score -m table.mtv --unusual 1 --words)" 'No row is unusual.'
}

# bills SEED: 3,000 customers whose total is their months times their price, so that the ranges of the three
# columns overlap at their edges. Lines on standard input follow, and the model is made of all.
bills() {
    {
        made_up "$1" '
            print "id,months,price,total,plan"
            for (row = 1; row <= 3000; row++) {
                months = 1 + int(72 * unit()); price = 50 + int(2000 * unit()) / 100
                printf "C%d,%d,%s,%s,%s\n", row, months, price, months * price, months * unit() < 15 ? "a" : "b"
            }'
        cat
    } | fimi2bin -q -o bills.bin
    mtv-step -q -d bills.bin -k all -o bills.mtv
}

# rows_of_bills OPTION...: the names of the most unusual.
rows_of_bills() {
    mtv-score -m bills.mtv -d bills.bin "$@" | body | cut -f 5 | xargs
}

@test "a table's row that contradicts itself comes first, with its name and its own numbers" {
    for seed in 1 2 3; do
        echo 'odd,3,60,4000,a' | bills "$seed"
        equal "$(rows_of_bills --unusual 1)" odd
        mtv-score -m bills.mtv -d bills.bin --unusual 1 --words >words
        contains "$(<words)" 'row 3001  odd'
        contains "$(<words)" 'total=4000'
    done
}

# Half of the rows have a surname of their own, which takes 11 bits. Ten have the commonest, and a size of 7.6 bits.
@test "a rare value is not unusual in a column where many rows have one" {
    made_up 1 '
        print "surname,size"
        for (row = 1; row <= 2000; row++) print (row % 2 ? "name" row : "Smith") "," (row % 200 ? row % 3 ? "small" : "large" : "huge")' |
        fimi2bin -q --format table --header --role category=surname -o people.bin
    mtv-fit -d people.bin /dev/null | mtv-score -m - -d people.bin --unusual 10 >scores
    equal "$(body scores | cut -f 3 | sort -u)" size=huge
}

# Both new rows should have a total of 2,160, in the third range. They have the two ends of the second.
@test "a number at the edge of its range is less of a surprise than one far from it, at the same bits" {
    bills 1 </dev/null
    read -r low high < <(sed -n 's/^#item\ttotal=\([0-9.]*\)\.\.\([0-9.]*\)\t.*/\1 \2/p' bills.mtv | sort -g | sed -n 2p)
    below "$high" 2160
    printf 'id,months,price,total,plan\nnear,36,60,%s,b\nfar,36,60,%s,b\n' "$high" "$low" |
        fimi2bin -q --like bills.bin | mtv-score -m bills.mtv --why >scores
    equal "$(cell 1 bits scores)" "$(cell 2 bits scores)"
    below "$(cell 1 surprise scores)" "$(cell 2 surprise scores)"
}

@test "a number far beyond the usual ones is unusual, though its range is not" {
    printf 'high,70,900,4500,b\nlow,2,-700,110,a\n' | bills 1
    equal "$(rows_of_bills --unusual 2 | xargs -n 1 | sort | xargs)" 'high low'
    mtv-score -m bills.mtv -d bills.bin --unusual 2 >scores
    contains "$(grep $'^#words\t3001' scores)" 'has price=900, far above the usual 5'
    contains "$(grep $'^#words\t3002' scores)" 'has price=-700, far below the usual 5'
    contains "$(cell 3001 why scores)" '..900 (far out)'
    lacks "$(<scores)" 'which few rows like it have'
}

# With independent columns of 1/2, 1/4 and 1/4, bits are 2 to 4, with the mean 3 and a deviation below 2.5.
@test "a table's surprise is the documented curve of its bits" {
    made_up 1 'print "x,y"; for (i = 0; i < 1600; i++) print substr("aabc", i % 4 + 1, 1) "," substr("ddef", int(i / 4) % 4 + 1, 1)' |
        fimi2bin -q --format table --header -o table.bin
    mtv-fit -d table.bin /dev/null | mtv-score -m - -d table.bin --why >scores
    near "$(cell 1 surprise scores)" "$(calculate 'lg(1 + 2 ^ (2 - 3))')" 0.03
    near "$(cell 16 surprise scores)" "$(calculate 'lg(1 + 2 ^ (4 - 3))')" 0.05
}

@test "--unusual picks the rows to which --why gives the highest surprise" {
    bills 2 </dev/null
    equal "$(mtv-score -m bills.mtv -d bills.bin --unusual 30 | body | cut -f 4)" \
        "$(mtv-score -m bills.mtv -d bills.bin --why | body | cut -f 4 | sort -gr | sed -n 1,30p)"
}

@test "names come last, escaped in the text and safe in CSV" {
    printf 'order,item\n=1+1,a\n=1+1,b\n"x,""y""",a\n' | fimi2bin -q --order order --item item -o named.bin
    equal "$(cat named.bin chain.bin | mtv-score -m chain.mtv | body | sed -n 1,3p | cut -f 3)" $'=1+1\nx\\,"y"'
    mtv-score -m chain.mtv -d named.bin --items --csv >scores.csv
    equal "$(sed 's/,[0-9.]*,/,/' scores.csv)" $'row,bits,items,name\n1,"a,b","\'=1+1"\n2,"a","x,""y"""'
    near "$(sed -n 2p scores.csv | cut -d , -f 2)" "$(calculate '-lg(0.5 * 0.8 * 0.5 * 0.8)')" 1e-6
    fails_with 2 '--csv' mtv-score -m chain.mtv -d named.bin --unusual 1 --words --csv
}

@test "the report shows unusual rows in every form, alone or below a model" {
    sample=$ROOT/formats/samples/score-1.txt
    contains "$(mtv-report -m "$sample")" $'3  M062 (row 62)\n     has left=no + plan=monthly + visits=0 together\n'
    equal "$(mtv-report -m "$sample" --csv | sed -n '1p; $p' | cut -d , -f 1-5)" \
        $'rank,row,name,bits,surprise\n3,62,"M062",14.34864787,4.91'
    contains "$(mtv-report -m chain.mtv --with "$sample" --json)" \
        '"rows": 300, "unusual": [{"rank": 1, "row": 261, "name": "M261", "bits": 15.12795398, "surprise": 5.67, "reasons": ["has no'
    contains "$(sed 's/M203/<i>/' "$sample" | mtv-report -m chain.mtv --with - --html | grep 'row 203')" '&#60;i&#62; (row 203)'
}

@test "the report says that no row is unusual, and refuses other scores and cut ones" {
    echo 'a b' | to_binary | mtv-score -m chain.mtv --items --unusual 3 >scores
    equal "$(mtv-report -m scores)" 'No row is unusual.'
    head -n 5 "$ROOT/formats/samples/score-1.txt" | fails_with 1 'cut short' mtv-report
    sed '1s/1$/9/' scores | fails_with 1 'version 9' mtv-report
    mtv-score -m chain.mtv -d chain.bin --why -o all
    fails_with 1 'mtv-score --unusual N' mtv-report -m all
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
    fails_with 2 '--unusual N' mtv-score -m chain.mtv -d chain.bin --words
    fails_with 2 'standard input' mtv-score -m -
    reports_failed_writes mtv-score -m chain.mtv -d chain.bin
}
