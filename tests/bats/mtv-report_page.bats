# mtv-report --html.

load ../helpers
load ../support/models
load ../support/reports

setup() {
    fit_two_pairs
}

# section ID: that section of the page on standard input.
section() {
    sed -n "/<section id=\"$1\">/,/<\\/section>/p"
}

# occurrences PATTERN: how often it occurs on standard input.
occurrences() {
    awk -v pattern="$1" '{ total += gsub(pattern, "") } END { print total + 0 }'
}

# attribute NAME RANK: of the dot of that itemset, as a number.
attribute() {
    sed -n "s/^<a href=\"#itemset-$2\".* $1=\"\\([0-9.]*\\)%\".*/\\1/p"
}

# Fails unless every tag outside the style and the script is closed in order, and no number is undefined.
well_formed() {
    sed '/^<style>/,/^<\/style>/d; /^<script>/,/^<\/script>/d' "$1" | awk -v RS='<' '
        NR == 1 || /^(!|meta |input )/ { next }
        /^[^>]*[" ML]-?(nan|inf)/ { bad = $0; exit }
        /^[^>]*\/>/ { next }
        { match($0, /^\/?[a-z0-9]+/); name = substr($0, 1, RLENGTH) }
        name !~ /^\// { open[++depth] = name; next }
        name != "/" open[depth--] { bad = $0; exit }
        END { if (bad != "" || depth != 0) { print "at: " bad; exit 1 } }'
}

@test "the flat page has the table, both charts and the map, and with DATA the rows" {
    mtv-report -m pairs.mtv --flat --html >page.html
    well_formed page.html
    equal "$(sed -n 's/^<section id="\(.*\)">/\1/p' page.html | xargs)" "map itemsets score surprise"
    contains "$(<page.html)" "2 itemsets in 100 rows of 4 items. The summary saves 7.0%"
    contains "$(section itemsets <page.html)" '<bdi>c</bdi> <bdi>d</bdi>'
    mtv-report -m pairs.mtv -d pairs.bin --html >rows.html
    well_formed rows.html
    equal "$(occurrences '<section id="picture">' <rows.html)" 1
}

@test "the page starts with a picture, and its themes open to show their details" {
    repeat_rows 40 'a b c' 10 'a b' 5 a 5 b 5 c 135 '' | to_binary >three.bin
    printf 'a,b,c\na,b\n' | mtv-fit -d three.bin | mtv-report -d three.bin --html >page.html
    well_formed page.html
    equal "$(sed -n 's/^<section id="\(.*\)">/\1/p' page.html | xargs)" "picture themes map itemsets score surprise"
    equal "$(section themes <page.html | occurrences '<tr id="theme-')" 1
    # By chance, a and b are together in 200 (55/200)^2 = 15.1 rows.
    contains "$(section themes <page.html)" \
        '<summary>1 detail</summary><ul><li><bdi>a</bdi> <bdi>b</bdi> <a href="#itemset-2">rows: 50, vs chance: 3.3x more'
    contains "$(section itemsets <page.html)" 'refines theme 1'
    contains "$(section map <page.html)" 'href="#theme-1"'
}

@test "the page refers to nothing outside itself" {
    mtv-report -m pairs.mtv -d pairs.bin --html >page.html
    equal "$(occurrences 'https?:|src=|url[(]|@import|<link|href="[^#]' <page.html)" 0
    contains "$(<page.html)" "default-src 'none'"
}

@test "names and the title stay text" {
    fit_names '<script>alert(1)</script>' '"><img x' "it's &amp; <!--" $'\e'
    mtv-report -m names.mtv -d names.bin --html --title '</title><h2>' >page.html
    well_formed page.html
    equal "$(occurrences '<script|<img|<!--|\033' <page.html)" 1
    contains "$(<page.html)" '<bdi>&#60;script&#62;alert(1)&#60;/script&#62;</bdi>'
    contains "$(<page.html)" '<bdi>it&#39;s &#38;amp; &#60;!--</bdi>'
    contains "$(<page.html)" '<title>&#60;/title&#62;&#60;h2&#62;</title>'
}

@test "the score's dots fall by each gain" {
    mtv-report -m pairs.mtv --html | section score >score.html
    # The axis spans the gains, 12.711 + 14.875, and a margin of 1/20 of them at each end; y grows downwards.
    near "$(attribute cy 1 <score.html)" 46.43 0.02
    near "$(attribute cy 2 <score.html)" 95.45 0.02
}

@test "an itemset lies above the diagonal exactly if it is more frequent than expected" {
    mtv-report -m pairs.mtv --html | section surprise >dots.html
    contains "$(<dots.html)" '<line class="guide" x1="0.00%" y1="100.00%" x2="100.00%" y2="0.00%"/>'
    # Both axes are in powers of ten, from 10 rows less 1/30 of the span log(30), to 30 rows plus 1/20 of it.
    at() {
        calculate "100 * (log($1 / 10) + log(30) / 30) / (log(3) + log(30) / 30 + log(30) / 20)"
    }
    near "$(attribute cx 1 <dots.html)" "$(at 16)" 0.01
    near "$(calculate "100 - $(attribute cy 1 <dots.html)")" "$(at 30)" 0.01
    near "$(attribute cx 2 <dots.html)" "$(at 25)" 0.01
    near "$(calculate "100 - $(attribute cy 2 <dots.html)")" "$(at 10)" 0.01
}

@test "a rank stands above its dot, but beside one in the column of the least expected" {
    contains "$(mtv-report -m pairs.mtv --html | section surprise)" '<text class="x label"'
    fit_names {a..l}
    contains "$(mtv-report -m names.mtv --html | section surprise)" '<text class="label"'
}

@test "the map keeps itemsets that share items together, and rings absent items" {
    repeat_rows 5 'a b c d e' 5 'a e' 5 'b' 5 'c' 5 'd e' 5 '' | to_binary >five.bin
    printf 'a,b\nc,d\n!b,e\n' | mtv-fit -d five.bin | mtv-report --flat --html | section map >map.html
    equal "$(sed -n 's/^<a href="#itemset-\([0-9]*\)".*/\1/p' map.html | xargs)" "1 3 2"
    equal "$(sed -n 's/^<li title="\([^"]*\)".*/\1/p' map.html | xargs)" "a b e c d"
    equal "$(occurrences '<circle' <map.html) $(occurrences '<circle class="absent"' <map.html)" "6 1"
    equal "$(occurrences 'a ring' <map.html)" 1
    equal "$(mtv-report -m pairs.mtv --html | section map | occurrences 'a ring')" 0
}

@test "in the picture, the rows of an itemset are one solid block" {
    for _ in {1..20}; do repeat_rows 1 'a b' 1 ''; done | to_binary >mixed.bin
    echo a,b | mtv-fit -d mixed.bin | mtv-report -d mixed.bin --html | section picture >picture.html
    # Two bands of 20 rows share 420 slots, and a lane is 120 high with a margin of 6.
    contains "$(<picture.html)" '<path class="block" d="M0 6H210v108H0zM0 126H210v108H0z"/>'
    contains "$(<picture.html)" '<path class="loose" d=""/>'
}

@test "1,000 itemsets are all on the page, and most of the map is folded away" {
    awk 'BEGIN { for (i = 1; i <= 1000; i++) print "a" i, "b" i "\na" i "\nb" i }' | to_binary >many.bin
    awk 'BEGIN { for (i = 1; i <= 1000; i++) print "a" i ",b" i }' | mtv-fit -d many.bin >many.mtv
    mtv-report -m many.mtv -d many.bin --flat --html >page.html
    well_formed page.html
    equal "$(occurrences '<tr id=' <page.html)" 1000
    equal "$(section map <page.html | occurrences '<circle')" 2000
    equal "$(section map <page.html | sed '/<details>/q' | occurrences '<circle')" 40
}

@test "in a crowded map, items that are in the same itemsets share a lane" {
    seq 100 | xargs >row.txt
    repeat_rows 20 "$(<row.txt)" 20 '' | to_binary >wide.bin
    mtv-fit -d wide.bin row.txt | mtv-report -d wide.bin --html >page.html
    well_formed page.html
    equal "$(section map <page.html | occurrences '<li ')" 1
    contains "$(section map <page.html)" '<small>100</small>'
}

@test "an empty summary, an itemset that never occurs and a model without rows give sound pages" {
    mtv-fit -d pairs.bin </dev/null | mtv-report -d pairs.bin --html >empty.html
    well_formed empty.html
    contains "$(<empty.html)" "nothing surprising"

    repeat_rows 10 a 10 b | to_binary >apart.bin
    echo a,b | mtv-fit -d apart.bin | mtv-report -d apart.bin --html >never.html
    well_formed never.html
    contains "$(section surprise <never.html)" "y=\"$(section surprise <never.html | attribute cy 1)%\" dy=\"4\">&#8804;0.1<"

    printf 'a\t0.4\nb\t0.4\na,b\t0.3\n' | mtv-fit | mtv-report --flat --html >bare.html
    well_formed bare.html
    equal "$(sed -n 's/^<section id="\(.*\)">/\1/p' bare.html | xargs)" "map itemsets surprise"
}

@test "notes come last" {
    repeat_rows 90 'a x' 10 'a y' 10 'b x' 90 'b y' 50 'c x' 50 'c y' | to_binary >sets.bin
    mtv-step -q -d sets.bin -b items,exclusive -k all | mtv-report --html >page.html
    contains "$(sed -n '/^<p class="note">Exclusive sets/,$p' page.html)" '</main>'
    equal "$(sed -n '/^<p class="note">/,$p' page.html | occurrences '<section')" 0
}

# text_of: the words of the markup on standard input, on one line.
text_of() {
    sed 's/<[^>]*>/ /g; s/&#60;/</g' | tr -s ' \n' ' '
}

@test "a link's chart has each value's share, rows and Wilson interval" {
    # Newcombe (1998), Statistics in Medicine 17:857, table II: 81/263 is 0.2553 to 0.3662, 15/148 0.0624 to 0.1605.
    { echo group,outcome && repeat_rows 81 x,ill 182 x,well 15 y,ill 133 y,well; } >cases.csv
    fimi2bin -q --format table cases.csv | mtv-links -q --target outcome=ill | mtv-report --html >page.html
    well_formed page.html
    section links <page.html >links.html
    contains "$(text_of <links.html)" 'x 95% interval: 26% to 37% 31% of 263 rows y 95% interval: 6% to 16% 10% of 148 rows'
    equal "$(sed -n 's/.*"interval" x1="\([0-9.]*\)%" x2="\([0-9.]*\)%".*/\1 \2/p' links.html | xargs)" \
        '25.53 36.62 6.24 16.05'
}

@test "the page of links opens with a map, and a number column has a histogram of equal steps" {
    # The sizes are 0.001 to 1.000, so each tenth holds 100 of them, but the first 99. The colour follows the size.
    awk 'BEGIN { print "size,colour,other"
        for (i = 1; i <= 1000; i++) print i / 1000 "," (i + i % 7 * 40 > 600 ? "red" : "blue") "," (i % 4 ? "p" i % 3 : "") }' |
        fimi2bin -q --format table | mtv-links -q | mtv-report --html >page.html
    well_formed page.html
    equal "$(sed -n 's/^<section id="\(.*\)">/\1/p' page.html | xargs)" "columns links"
    section columns <page.html >map.html
    equal "$(occurrences '<ellipse' <map.html) $(occurrences 'class="alone"><span>other<' <map.html)" "1 1"
    contains "$(text_of <map.html)" 'other Empty in 250 rows (25%).'
    contains "$(text_of <map.html)" \
        'under 0.1 10% 99 rows 0.1 to <0.2 10% 100 rows 0.2 to <0.3 10% 100 rows 0.3 to <0.4 10% 100 rows'
    contains "$(text_of <map.html)" '0.9 to <1 10% 100 rows 1 or more 0.1% 1 row'
}

@test "the grid of segments has every segment's share of a mark, and that of all rows" {
    { echo a,b,c && repeat_rows 150 'p,q,r' 50 'x,y,z'; } | fimi2bin -q --format table >kinds.bin
    mtv-segments -q -d kinds.bin -k 2 | mtv-report --html >page.html
    well_formed page.html
    equal "$(sed -n 's/^<section id="\(.*\)">/\1/p' page.html | xargs)" "marks segments"
    contains "$(section marks <page.html | text_of)" '1 75% 2 25% all a=p 100% 0% 75%'
    contains "$(section marks <page.html | text_of)" 'a=x 0% 100% 25%'
    contains "$(section segments <page.html | text_of)" 'a=x 100% against 25%'
}
