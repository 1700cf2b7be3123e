# mtv-links on made-up tables whose truth is known.

load ../helpers
load ../support/links

links_of() {
    fimi2bin -q | mtv-links "$@"
}

# rows COUNT HEADING EXPRESSION: a table from an awk expression of the row's number i, and of r(n), a seeded draw below n.
rows() {
    awk -v count="$1" -v heading="$2" 'function r(n) { state = state * 16807 % 2147483647; return int(state / 2147483647 * n) }
        BEGIN { state = 12345; print heading; for (i = 0; i < count; i++) { a = r(100); b = r(100); print '"$3"' } }'
}

@test "every figure of every sentence, bar and profile is that of the raw rows" {
    for seed in 1 2 3 4 5 6; do
        table messy "$seed" rows=$((250 * seed)) >t.csv
        for option in --quiet --target=amount --target=member --target=shop '--target=amount<0' --target=colour=c3 --target=stars=4; do
            links_of "$option" <t.csv >t.links
            recount=$(awk -f "$ROOT/tests/support/recount_links.awk" t.csv t.links)
            [[ $recount =~ ^checked\ [0-9]{2,}$ ]] || complain "seed $seed, $option: $recount"
        done
    done
}

@test "the recount notices a wrong figure" {
    table messy 1 rows=500 >t.csv
    links_of <t.csv | awk -F '\t' -v OFS='\t' '$3 == "link" && !done++ { $8++ } 1' >t.links
    contains "$(awk -f "$ROOT/tests/support/recount_links.awk" t.csv t.links)" 'rows is'
}

@test "a planted tree is found, and what is restated is structure" {
    for seed in 1 2 3 4 5; do
        table tree "$seed" truth=truth | links_of >t.links
        grep $'\tlink\t' t.links | f1 truth >>scores
        equal "$(body t.links | grep -v link | cut -f 1-3 | tr '\t\n' ',;')" \
            'town,town code,same;u00,u01,empty;u00,u02,empty;u00,u03,empty;pet,pet food,applies;pet,pet kind,applies;town,county,fixes;'
    done
    at_most 0.98 "$(awk '{ sum += $1 } END { print sum / NR }' scores)"
}

@test "so is a tree of so many columns that pairs are sifted" {
    table wide 1 rows=1500 columns=200 truth=truth | links_of >t.links
    at_most 0.98 "$(f1 truth <t.links)"
}

@test "unrelated columns give a link in at most one run of twenty" {
    for seed in $(seq 40); do
        table unrelated "$seed" rows=$((seed % 2 ? 200 : 1000)) | links_of | body | sed -n 1p
    done >found
    at_most "$(wc -l <found)" 2
}

@test "a planted threshold is cut within one of its place" {
    for age in 23 38 41 52 67; do
        table threshold "$age" age="$age" | links_of --target outcome >t.links
        near "$(header if t.links | cut -f 3)" "$age" 1
    done
}

@test "a trend is told only if it holds throughout" {
    rows 2000 x,up,down,valley 'a "," a + r(60) "," 200 - b - r(60) - a "," (a - 50) ^ 2 + r(900)' >t.csv
    equal "$(links_of --target x <t.csv | body | grep -c -e rises -e falls)" 2
    for expected in up:rises down:falls valley:NA; do
        equal "$(links_of --target "${expected%:*}" <t.csv | awk '$1 == "x" { print $11 }')" "${expected#*:}"
    done
}

@test "ranges as people write them are ordered, and codes are not" {
    rows 900 'pay,store_id,score' '(a < 33 ? "Under £9k" : a < 66 ? "£9k to £20k" : "> £20k") "," 100 + int(b / 4) "," a + (b < 8) * 90 + r(40)' |
        links_of --target score >t.links
    equal "$(awk '$3 == "link" { print $1, $11 }' t.links | sort | xargs)" 'pay rises store_id NA'
    contains "$(<t.links)" $'#if\tstore_id\tvalues\t2\t100\t101\n'
}

@test "a column that only seems to tell of a target names the one that explains it" {
    rows 3000 cause,echo,noise,hit 'a "," a + r(40) "," b "," (r(100) < a ? "yes" : "no")' | links_of --target hit >t.links
    equal "$(body t.links | cut -f 1 | xargs)" 'cause echo'
    equal "$(grep -c '^#through' t.links) $(header through t.links)" '1 cause'
    equal "$(mtv-report -m t.links --csv | cut -d , -f 2,14)" $'first,through\n"cause",\n"echo","cause"'
}

@test "a perfect cause is a target's first link, and hides no other" {
    rows 1000 code,age,ill '(a + b > 100 ? "x" r(3) : "y" r(3)) "," a "," (a + b > 100 ? "yes" : "no")' | links_of --target ill >t.links
    equal "$(body t.links | cut -f 1,3 | xargs)" 'code link age link'
    lacks "$(<t.links)" '#through'
}

@test "a link that a third column turns around is told within it" {
    rows 4000 stone,treatment,cured \
        '(a < 50 ? "small" : "large") "," ((t = b < (a < 50 ? 15 : 85)) ? "open" : "keyhole") "," (r(100) < (a < 50 ? 70 : 15) + 20 * t ? "yes" : "no")' >t.csv
    links_of <t.csv >t.links
    contains "$(mtv-report -m t.links | xargs)" 'over all rows it is the reverse'
    contains "$(header within t.links)" $'\tstone\tvalues\t1\t'
    [[ $(awk -f "$ROOT/tests/support/recount_links.awk" t.csv t.links) == checked* ]]
}

# Partners and the old are richer. The status is a coarse and slightly noisy role, and has no link to wealth of its own.
@test "a link among labels is told in all rows if no other link tells that" {
    rows 30000 status,role,old,rich \
        '((m = r(100) < (a < 50 ? 99 : 1)) ? "married" : "single") "," (a < 50 ? "partner" : a < 75 ? "alone" : "child") "," \
        (o = r(100) < (m ? 80 : 20)) "," (b < (a < 50 ? 40 : a < 75 ? 10 : 1) + 25 * o ? "yes" : "no")' |
        links_of | mtv-report >screen
    contains "$(xargs <screen)" 'rows with role=partner, against'
    lacks "$(<screen)" 'among rows'
}

@test "a few labels are named, and not all the others, even if their rows have less" {
    rows 3000 town,late '"t" a % 9 "," (b < (a % 9 == 4 ? 2 : 30) ? "yes" : "no")' | links_of | mtv-report >shares
    contains "$(xargs <shares)" 'late=no in 9'
    contains "$(xargs <shares)" 'rows with town=t4, against'
    rows 3000 town,rent '"t" a % 9 "," (a % 9 == 4 ? 0 : 200) + b' >t.csv
    links_of <t.csv >t.links
    contains "$(mtv-report -m t.links | xargs)" 'rows with town=t4, against 2'
    [[ $(awk -f "$ROOT/tests/support/recount_links.awk" t.csv t.links) == checked* ]]
}

# The medians are about -121.24 and -121.44.
@test "medians keep the decimals in which they differ" {
    rows 3000 town,longitude '"t" a % 9 "," (a % 9 == 4 ? -121.22 : -121.42) - b / 2500' | links_of | mtv-report >screen
    contains "$(xargs <screen)" 'median longitude is -121.2 in'
    contains "$(xargs <screen)" 'against -121.4 in'
}

@test "rare values are no finding as a lump" {
    rows 6000 shop,kind,open '(a < 80 ? "big" r(40) : "small" r(900)) ",k" r(3) "," (r(100) < (a < 80 ? 50 : 56) ? "yes" : "no")' >t.csv
    equal "$(fimi2bin -q --format table --role category=shop t.csv | mtv-links | body)" ''
}

@test "a number's mark, and a tick-box, can say that they do not apply" {
    rows 800 'called,days,outcome,topics' \
        '(a < 60 ? "no,-1,unknown," : "yes," 1 + b "," (r(2) ? "won" : "lost") "," (r(2) ? "price;" : "") (r(2) ? "range;" : "") "t" r(4))' |
        fimi2bin -q --role list=topics | mtv-links >t.links
    equal "$(pairs link t.links | grep -c called)" 0
    for column in days outcome price; do
        contains "$(body t.links)" "$column"$'\tapplies'
    done
}

@test "a rare negative number is a number, and a column does not apply only for some values of another" {
    rows 2000 quantity,sum '(q = a < 3 ? -1 : 1 + r(40)) "," q * (20 + b)' | links_of >t.links
    equal "$(body t.links | cut -f 3)" link
    rows 2000 voter,reason '(a < 50 ? "v" r(3) "," (b ? "" : "r0") : ",r" r(3))' | links_of >t.links
    lacks "$(<t.links)" applies
}

@test "two scales of one quantity say the same" {
    equal "$(rows 500 celsius,fahrenheit,wind '(t = a + b / 100) "," 32 + 1.8 * t "," r(30)' | links_of | body | cut -f 3)" same
}

@test "questions that are answered alike fold into one finding, and others of their scale do not" {
    rows 2000 q1,q2,q3,drink \
        '(q = 1 + int((a + r(50)) / 30)) "," 1 + int((a + r(50)) / 30) "," 1 + int((a + r(50)) / 30) "," 1 + (r(6) ? r(5) : q - 1)' >t.csv
    links_of <t.csv >t.links
    equal "$(awk '$3 == "link" { print /drink/, $12, $13 }' t.links | sort -u | xargs)" '0 1 alike 1 0 NA'
    mtv-report -m t.links >screen
    grep -Eq '^1  q., q. and q. tend to be alike' screen
    contains "$(<screen)" '2 links'
}

@test "--containing keeps one column's links, and refuses an unknown column" {
    table tree 1 | fimi2bin -q -o t.bin
    equal "$(mtv-links -d t.bin --containing x01 | pairs link)" "$(mtv-links -d t.bin | pairs link | grep x01)"
    fails_with 1 "no column 'x99'" mtv-links -d t.bin --containing x99
    fails_with 1 x99 mtv-links -d t.bin --target x99
    fails_with 2 'choose one' mtv-links -d t.bin --target x01 --containing x02
}

# With the margins of [3 0; 0 3], that table has the chance 1 / C(6, 3).
@test "--holdout is Fisher's test of the sentence as it stands" {
    rows 400 a,b '(a < 50 ? "p" : "q") "," ((a < 50) == (b < 90) ? "x" : "y")' | fimi2bin -q -o t.bin
    printf '%s\n' a,b p,x p,x p,x q,y q,y q,y ,x | fimi2bin -q --format table --header -o held.bin
    near "$(mtv-links -d t.bin --holdout held.bin | body | cut -f 14)" 0.05 1e-9
    printf '%s\n' a,b p,y p,y p,y q,x q,x q,x | fimi2bin -q --format table --header -o held.bin
    mtv-links -d t.bin --holdout held.bin >t.links
    near "$(body t.links | cut -f 14)" 1 1e-9
    contains "$(mtv-report -m t.links)" 'not confirmed'
}

@test "--holdout confirms planted links" {
    table tree 2 | fimi2bin -q | mtv-split --fraction 30% held.bin t.bin
    mtv-links -d t.bin --holdout held.bin >t.links
    equal "$(awk -F '\t' '$3 == "link" { print $14 < 0.05 }' t.links | sort -u)" 1
}

@test "a target may be a range in the middle of its column" {
    rows 3000 age,hobby 'a "," (a >= 40 && a < 60 && b < 80 ? "golf" : "h" r(3))' >t.csv
    fimi2bin -q t.csv | mtv-split --fraction 30% held.bin t.bin
    range=$(bin2fimi -d t.bin --labels - -o numbers | grep -o 'age=[34][0-9]\.\.[56][0-9]')
    mtv-links -d t.bin --target "$range" --holdout held.bin >t.links
    equal "$(header 'then' t.links | cut -f 3,4 | xargs)" "$(awk -F '[=.]+' '{ print $2, $3 + 1 }' <<<"$range")"
    at_most "$(body t.links | cut -f 14)" 1e-20
}

@test "the output is the same for any threads and kernels" {
    table wide 3 rows=400 columns=160 | fimi2bin -q -o t.bin
    mtv-links -d t.bin -j 1 >one
    mtv-links -d t.bin -j 3 | cmp - one
    MTV_SIMD=portable mtv-links -d t.bin | cmp - one
}

@test "data without exact numbers is cut between its ranges" {
    table threshold 1 age=43 | awk -F , -v OFS=, 'NR > 1 { low = 10 * int($1 / 10); $1 = low ".." low + 9 } 1' | links_of --target outcome >t.links
    equal "$(header if t.links | cut -f 1-3 | xargs)" 'age range 40'
    equal "$(body t.links | cut -f 7)" NA
}

@test "a time limit gives a whole result that says so" {
    table tree 1 | links_of --time-limit 0 >t.links
    equal "$(header stop t.links)" time-limit
    contains "$(mtv-report -m t.links)" 'ran out of time'
}

@test "a table with one useful column, or no link, gets a sentence that says so" {
    contains "$(rows 50 a,b '"k" r(3) ",same"' | fimi2bin -q --format table --header | mtv-links | mtv-report)" 'only one varies'
    contains "$(table unrelated 1 rows=200 | links_of | mtv-report)" 'No link in 200 rows and 20 columns'
}

@test "too many columns or values are refused, with the cure" {
    table unrelated 1 rows=4 columns=25001 | fimi2bin -q --format table --header -o wide.bin
    fails_with 1 --columns mtv-links -d wide.bin
    rows 65001 name,kind '"n" i ",k" r(3)' | fimi2bin -q --format table --role category=name -o many.bin
    fails_with 1 "'name' has 65001 values" mtv-links -d many.bin
}

@test "the screen fits 50 lines of 100, however long the questions, and has no word of bits" {
    for words in 1 8 30; do
        table tree 1 rows=1500 | awk -F , -v OFS=, -v words="$words" 'NR == 1 {
            for (c = 1; c <= NF; c++) { for (w = 0; w < words; w++) $c = $c " w" c "o" w; $c = $c "?" } } 1' >t.csv
        mtv -q t.csv >screen
        fits_screen screen
        lacks "$(<screen)" bits
    done
}

@test "long questions lose the words that they share, and keep their own" {
    table threshold 1 age=40 | sed '1s/[a-z]\{1,\}/How satisfied were you last year with the & of our shop in town?/g' >t.csv
    contains "$(mtv -q t.csv)" '"...outcome..." and "...age..."'
}

@test "the sample of version 1 opens in every form" {
    sample=$ROOT/formats/samples/links/v1.links
    contains "$(mtv-report -m "$sample")" 'left=yes in 38% of 603 rows with plan=monthly, against 12% of the other 597'
    mtv-report -m "$sample" --json | awk -f "$ROOT/tests/support/json_paths.awk" >paths
    for expected in 'structure.1.kind "applies"' 'structure.1.columns.2 "coach"' 'links.length 5' 'links.5.rank 5' \
        'links.5.if.values.1 "monthly"' 'links.5.then.column "left"' 'links.5.rows 603' 'links.5.other_rows 597' \
        'links.5.trend null' 'links.5.group null' 'links.5.through.length 0' 'links.1.if.below 30'; do
        equal "$(header ".${expected% *}" paths)" "${expected#* }"
    done
    equal "$(mtv-report -m "$sample" --csv | wc -l)" 6
    contains "$(mtv-report -m "$sample" --html)" '<svg'
}

@test "a cut, sifted or later result is refused" {
    sample=$ROOT/formats/samples/links/v1.links
    for damage in "\$d" '/^#then/d' '/^#unless/d'; do
        sed "$damage" "$sample" >t.links
        fails_with 1 'are missing' mtv-report -m t.links
    done
    sed '1s/1$/2/' "$sample" >t.links
    fails_with 1 'version 2' mtv-report -m t.links
    sed 's/range/sideways/' "$sample" >t.links
    fails_with 1 "'sideways' is not" mtv-report -m t.links
}
