# mtv-segments, and what mtv-predict and mtv-report make of its file.

load ../helpers
load ../support/inputs
load ../support/segments

setup() {
    members | fimi2bin -q >members.bin
}

@test "the index of agreement is the published one" {
    # Hubert and Arabie's formula on the table (2 1 0; 0 1 2): (2 - 1.2) / (4.5 - 1.2).
    equal "$(printf '%s\t%s\n' a x a x a y b y b z b z | awk -f "$ROOT/tests/support/rand_index.awk")" 0.2424
}

@test "the largest segment comes first, and the sizes are those of the labels" {
    kinds kinds 1 kinds=4 rows=1000 | fimi2bin -q >data.bin
    mtv-segments -d data.bin | body | cut -f 1,2 >sizes
    equal "$(sort -k 2,2nr sizes)" "$(<sizes)"
    equal "$(mtv-segments -d data.bin --label | labels | sort | uniq -c | awk '{ print substr($2, 9) "\t" $1 }')" "$(<sizes)"
}

@test "a mark's counts are those of the rows that meet it" {
    mtv-segments -d members.bin >segments
    mtv-segments -d members.bin --label | labels | paste -d , - <(members | sed 1d) >rows
    awk -F '\t' '$1 == "#mark" { print $5, $6, $7, $8, $3, $4 }' segments >marks
    equal "$(wc -l <marks)" 6
    while read -r column form first second counts; do
        equal "$(awk -F , -v column="$column" -v form="$form" -v first="$first" -v second="$second" '
            { cell = $(column == "age" ? 3 : column == "hour" ? 4 : 5) }
            form == "values" ? cell == second : (first == "NA" || cell >= first + 0) && (second == "NA" || cell < second + 0) {
                n[$1]++
            }
            END { print n["segment=1"] + 0, n["segment=2"] + 0 }' rows)" "$counts"
    done <marks
}

@test "the marks are the planted ones, and a number is cut where the kinds meet" {
    mtv-segments -d members.bin | mtv-report --csv | cut -d , -f 1,3 | sed 1d | tr -d '"\r' | sort | paste -s -d ' ' - >marks
    equal "$(<marks)" '1,age>=45 1,hour=morning 1,sport=swim 2,age<45 2,hour=evening 2,sport=lift'
}

@test "the marks of baskets are the kind's own products" {
    kinds baskets 1 kinds=3 rows=1500 | fimi2bin -q | mtv-segments >segments
    # The third kind is the largest, and kind K has the products 10 K to 10 K + 9.
    equal "$(awk -F '\t' '$1 == "#mark" { print $2, int($6 / 10), $7 }' segments | sort -u | paste -s -d , -)" \
        '1 3 present,2 2 present,3 1 present'
    contains "$(mtv-report --json -m segments)" '"item": "3'
}

@test "columns that only restate each other make no segments" {
    kinds unrelated 1 rows=1000 columns=6 | awk -F , -v OFS=, '
        NR == 1 { print $0, "town,code,county,pet,kind,food,cost"; next }
        { town = NR * 7 % 12; pet = NR % 5 < 2
          print $0, "t" town, "c" town, "county" town % 3, pet ? "yes" : "no",
              pet ? "k" int(NR / 60) % 2 : "no pet", pet ? "f" NR % 7 % 3 : "no pet", pet ? 10 + NR % 37 : 0 }' | fimi2bin -q >data.bin
    equal "$(segment_count -d data.bin)" 1
}

@test "a column of many values that tells all the others does not hide their segments" {
    members | awk '{ print } NR > 1 { print; print }' | fimi2bin -q --role category=member >panel.bin
    equal "$(mtv-segments -q -d panel.bin | awk '$1 == "#item" && NF > 3 { print $3 }' | uniq | xargs)" 'age hour sport'
}

@test "a range leaves out the zeros that only say that a column does not apply" {
    members | awk -F , -v OFS=, '{ has = NR % 3 > 0; print $0, NR == 1 ? "locker,fee" : has ? "yes," $2 : "no,0" }' >table.csv
    fimi2bin -q --drop age table.csv | mtv-segments -k 2 >segments
    read -r from below rows < <(awk '$5 == "fee" && $8 != "NA" { print $7 + 0, $8, $3 + $4 }' segments)
    equal "$(awk -F , -v from="$from" -v below="$below" 'NR > 1 && $6 >= from && $6 < below' table.csv | wc -l)" "$rows"
}

@test "where there are no segments, the report says so and every row is in the one" {
    kinds unrelated 1 rows=200 | fimi2bin -q >data.bin
    mtv-segments -d data.bin >segments
    contains "$(mtv-report -m segments)" 'No segments in 200 rows'
    equal "$(mtv-predict -m segments -d data.bin | body | cut -f 2,3,4 | sort -u)" $'segment=1\t1.0\t'
}

@test "the output is the same for any threads and kernels, and the segments for any order of the rows" {
    kinds kinds 2 kinds=3 rows=8000 >table.csv
    fimi2bin -q table.csv >data.bin
    for count in auto 9; do
        mtv-segments -d data.bin -k $count -j 1 >one
        mtv-segments -d data.bin -k $count -j 3 | cmp one
        MTV_SIMD=portable mtv-segments -d data.bin -k $count | cmp one
    done
    equal "$({ head -n 1 table.csv && sed 1d table.csv | sort; } | fimi2bin -q | mtv-segments -k 9 | body | cut -f 1-3)" \
        "$(body one | cut -f 1-3)"
}

@test "--label keeps the rows, their names and their numbers, and the other tools work on the segments" {
    mtv-segments -d members.bin --label >labelled.bin
    equal "$(show_rows details <labelled.bin)" "$(show_rows details <members.bin)"
    equal "$(show_rows <labelled.bin | sed 's/.segment=[12]//')" "$(show_rows <members.bin)"
    equal "$(mtv-rules -d labelled.bin --target segment | header target)" segment
    fails_with 1 "has a column 'segment'" mtv-segments -d labelled.bin --label
}

@test "mtv-predict gives the rows the segments of --label, and counts the clear ones alike" {
    kinds kinds 1 kinds=5 rows=1000 columns=10 | fimi2bin -q >data.bin
    mtv-segments -d data.bin -k 5 >segments
    mtv-predict -m segments -d data.bin | body >predicted
    equal "$(cut -f 2 predicted)" "$(mtv-segments -d data.bin -k 5 --label | labels)"
    equal "$(awk -F '\t' '$3 >= 0.9 { n[$2]++ } END { for (s = 1; s <= 5; s++) print n["segment=" s] }' predicted)" \
        "$(body segments | cut -f 3)"
}

@test "a new row gets its name, its reasons and the probability that the format's page derives" {
    printf 'member,age,hour,sport\nnew,,evening,swim\nnext,30,evening,lift\n' | fimi2bin -q --like members.bin >new.bin
    mtv-predict -m "$SAMPLES/segments/v1.segments" -d new.bin | body | head -n 1 >predicted
    equal "$(cut -f 1,2,4,5 predicted)" $'1\tsegment=1\tsport=swim\tnew'
    near "$(cut -f 3 predicted)" "$(awk -F '\t' '
        !/^#/ { sum[$1] = $4 }
        $2 == "hour=evening" || $2 == "sport=swim" { sum[1] += $4; sum[2] += $5 }
        END { print 1 / (1 + exp(sum[2] - sum[1])) }' "$SAMPLES/segments/v1.segments")" 1e-5
}

@test "the sample of version 1 gives the sample reports" {
    for form in json csv; do
        mtv-report -m "$SAMPLES/segments/v1.segments" --$form | cmp "$SAMPLES/segments/v1-report.$form"
    done
}

@test "the screen and the page give each segment's size and marks" {
    for form in --all --html; do
        mtv-report -m "$SAMPLES/segments/v1.segments" $form >report
        contains "$(<report)" '2 segments in 300 rows'
        contains "$(<report)" 'sport=swim'
    done
}

@test "held-out rows confirm the planted number, and no larger one" {
    kinds kinds 1 kinds=3 | fimi2bin -q | mtv-split --fraction 30% held.bin train.bin
    contains "$(mtv-segments -d train.bin --holdout held.bin | mtv-report | paste -s -d ' ' -)" 'better than fewer'
    contains "$(mtv-segments -d train.bin --holdout held.bin -k 5 | mtv-report | paste -s -d ' ' -)" 'no better than 3 segments'
}

@test "the holdout's gain is the difference of the rows' likelihoods" {
    mtv-split -d members.bin --fraction 30% held.bin train.bin
    show_rows <held.bin >rows
    for count in 1 2; do
        mtv-segments -d train.bin -k $count | awk -F '\t' '
            NR == FNR && !/^#/ { base[++count] = $4 }
            NR == FNR && $1 == "#item" { for (s = 1; s <= count; s++) weight[$2, s] = $(3 + s) }
            NR > FNR {
                chance = 0
                for (s = 1; s <= count; s++) {
                    sum = base[s]
                    for (i = 1; i <= NF; i++) sum += weight[$i, s]
                    chance += exp(sum)
                }
                bits -= log(chance) / log(2)
            }
            END { printf "%.9f\n", bits / FNR }' - rows >bits$count
    done
    near "$(mtv-segments -d train.bin -k 2 --holdout held.bin | header holdout | cut -f 3)" \
        "$(awk "BEGIN { print $(<bits1) - $(<bits2) }")" 1e-4
}

@test "held-out rows of other items are refused" {
    echo 1 2 | fimi2bin -q >other.bin
    fails_with 1 'no row has an item' mtv-segments -d members.bin --holdout other.bin
    fails_with 2 'run --holdout without it' mtv-segments -d members.bin --holdout other.bin --label
}

@test "a number of segments that the rows cannot fill is refused with the cause" {
    for count in 0 33 many; do
        fails_with 2 'the limit of 32' mtv-segments -d members.bin -k $count
    done
    { echo a,b && repeat 50 'x,x\nx,y\ny,y\n'; } | fimi2bin -q --format table --header >three.bin
    fails_with 1 '4 segments need as many distinct rows, and the data has 3' mtv-segments -d three.bin -k 4
    fails_with 1 'too few or too alike' mtv-segments -d members.bin -k 17
    mtv-fit -d members.bin </dev/null | mtv-sample -m - -n 0 >none.bin
    fails_with 1 'no rows' mtv-segments -d none.bin
}

@test "32 segments all have rows" {
    kinds kinds 1 kinds=6 rows=600 | fimi2bin -q | mtv-segments -k 32 >segments
    equal "$(body segments | awk '$2 > 0' | wc -l)" 32
    contains "$(mtv-report -m segments)" '32 segments'
}

@test "one row, equal rows and empty rows are one segment" {
    for rows in '1 2\n' '1 2\n1 2\n1 2\n' '\n\n\n1\n'; do
        equal "$(printf '%b' "$rows" | fimi2bin -q --format fimi | segment_count)" 1
    done
}

@test "a file that is cut or edited is refused" {
    mtv-segments -d members.bin >segments
    sed '$d' segments >cut-short
    sed 's/^2	/3	/' segments >edited
    awk '!/^#item/ || n++' segments >thinned
    sed '1s/1$/2/' segments >newer
    for tool in mtv-report 'mtv-predict -d members.bin'; do
        read -r -a words <<<"$tool"
        fails_with 1 'cut short' "${words[@]}" -m cut-short
        fails_with 1 'edited or damaged' "${words[@]}" -m edited
        fails_with 1 'edited or damaged' "${words[@]}" -m thinned
        fails_with 1 'version 2' "${words[@]}" -m newer
    done
}

@test "a time limit or an interrupt ends the search with whole segments" {
    mtv-segments -d members.bin -k 2 --time-limit 0 >segments
    equal "$(header stop segments)" time-limit
    contains "$(mtv-report -m segments)" 'ran out of time'
    kinds baskets 1 kinds=8 rows=40000 | fimi2bin -q >data.bin
    interrupt 0.3 mtv-segments -q -d data.bin -k 32 >segments
    equal "$(header stop segments)" interrupted
    equal "$(mtv-predict -m segments -d data.bin | header rows)" 40000
}

@test "rows that lack a column are placed by the others, with a warning" {
    members | fimi2bin -q --drop hour --like members.bin >fewer.bin
    mtv-predict -m "$SAMPLES/segments/v1.segments" -d fewer.bin --csv >predicted 2>notices
    noticed "no row has a value of 'hour'"
    equal "$(wc -l <predicted)" 301
}

@test "data with a column 'segment' of its own is divided and labelled like any other" {
    members | sed '1s/sport/segment/; s/swim/2/; s/lift/1/' | fimi2bin -q >own.bin
    mtv-segments -d own.bin >own.segments
    mtv-segments -d members.bin >segments
    equal "$(mtv-predict -m own.segments -d own.bin | body | cut -f 2)" "$(mtv-predict -m segments -d members.bin | body | cut -f 2)"
}
