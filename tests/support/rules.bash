# Seeded data with a target, for the tests of rules. Load it after models.

export SAMPLES=$ROOT/formats/samples/rules

# A generator that gives the same numbers in every awk.
DRAW='function draw() { return (state = state * 16807 % 2147483647) / 2147483647 }
      BEGIN { state = seed * 7919 + 1; draw(); draw() }'

# baskets SEED ROWS ITEMS DENSITY CHANCE: rows of independent items i1, i2 and so on, joined by commas. They have
# the item t with the probability CHANCE, an awk expression in which x[N] is 1 if the row has iN.
baskets() {
    awk -v seed="$1" -v rows="$2" -v items="$3" -v density="$4" "$DRAW"'
        BEGIN {
            while (rows-- > 0) {
                line = "any"
                for (i = 1; i <= items; i++)
                    if ((x[i] = draw() < density)) line = line ",i" i
                print line (draw() < ('"$5"') ? ",t" : "")
            }
        }'
}

# answers SEED ROWS COLUMNS VALUES TARGET: a table with a heading, of independent columns c1, c2 and so on, with
# the values v0, v1 and so on. Its column t has vN, where N is the awk expression TARGET of the numbers x[COLUMN].
answers() {
    awk -v seed="$1" -v rows="$2" -v columns="$3" -v values="$4" "$DRAW"'
        BEGIN {
            for (c = 1; c <= columns; c++) printf "c%d,", c
            print "t"
            while (rows-- > 0) {
                for (c = 1; c <= columns; c++) printf "v%d,", x[c] = int(draw() * values)
                printf "v%d\n", ('"$5"')
            }
        }'
}

from_baskets() {
    fimi2bin -q --format baskets --separator , --no-header
}

from_table() {
    fimi2bin -q --format table --header --keep-ids
}

# 300 customers, of whom 76 left: 45 of 50 with a monthly plan and many calls, 20 of the other 50 with that plan,
# and 11 of the 200 with a yearly one. formats/samples/rules/v1.rules was made from them.
customers() {
    echo plan,calls,left
    repeat 45 monthly,many,yes
    repeat 5 monthly,many,no
    repeat 20 monthly,few,yes
    repeat 30 monthly,few,no
    repeat 6 yearly,many,yes
    repeat 94 yearly,many,no
    repeat 5 yearly,few,yes
    repeat 95 yearly,few,no
}

# 600 members: 50 ages, in each of four groups of visits, three times. Of those under 30 two in three left, and so
# did those who come less than twice; of the rest, none. formats/samples/rules/v2.rules was made from them.
members() {
    awk 'BEGIN {
        split("Under 2,2-5,6-9,10+", visits, ",")
        print "age,visits,left"
        for (i = 0; i < 600; i++)
            print 20 + i % 50 "," visits[v = 1 + int(i / 50) % 4] "," (i < 400 && (i % 50 < 10 || v == 1) ? "yes" : "no")
    }'
}

# people SEED ROWS CHANCE: a table of an id, an age from 18 to 80, a pay, a size in ordered labels and a sex, of which
# the middle three are empty in a tenth of the rows. t is yes with CHANCE, an awk expression of age, pay, size (0 to
# 3) and male, in which an empty cell is -1.
people() {
    awk -v seed="$1" -v rows="$2" "$DRAW"'
        function unless_empty(number) { return draw() < 0.1 ? -1 : number }
        BEGIN {
            split("Under 5,5-9,10-19,20+", label, ",")
            print "id,age,pay,size,sex,t"
            for (row = 1; row <= rows; row++) {
                age = unless_empty(18 + int(draw() * 63))
                pay = unless_empty(int(100000 * exp(2 * draw())) / 100)
                size = unless_empty(int(draw() * 4))
                male = draw() < 0.5
                printf "p%d,%s,%s,%s,%s,%s\n", row, (age < 0 ? "" : age), (pay < 0 ? "" : sprintf("%.2f", pay)),
                    label[size + 1], (male ? "m" : "f"), (draw() < ('"$3"') ? "yes" : "no")
            }
        }'
}

# field N [FILE]: that field of each line but the `#` lines, on one line.
field() {
    body "${2:--}" | cut -f "$1" | paste -s -d ' ' -
}

# agrees RULES DATA ROWS: the predictions are those of a direct computation from the file's parameters.
agrees() {
    mtv-predict -m "$1" -d "$2" >predicted
    awk -f "$ROOT/tests/support/rules_predict.awk" "$1" "$3" >direct
    equal "$(field 2 predicted)" "$(field 1 direct)"
    at_most "$(paste <(body predicted | cut -f 3) <(body direct | cut -f 2) |
        awk '{ gap = ($1 - $2) ^ 2; if (gap > most) most = gap } END { print sqrt(most) }')" 1e-9
    near "$(header bits predicted)" "$(header bits direct)" 1e-4
}

# as_rows: a table with a heading, as rows of column=value.
as_rows() {
    awk -F , -v OFS=, 'NR == 1 { split($0, name); next } { for (c = 1; c <= NF; c++) $c = name[c] "=" $c; print }'
}
