# mtv-step on made-up data: its options, and what it does with the model that it is given.

load ../helpers
load ../support/models

setup_file() {
    enumerate --seed 2 --items 12 >small.bin
    synthesize mosaic -n 5000 >mosaic.bin
}

setup() {
    cp "$BATS_FILE_TMPDIR"/*.bin .
    use_chain
}

# Rows in which x and y are frequent and never together, beside a fair coin z.
exclusive_data() {
    { repeat 200 $'x\nx z\ny\ny z' && repeat 100 $'\nz'; } | to_binary
}

@test "a step adds the most informative itemset, and -k all stops when nothing pays" {
    for search in --paper --no-prune; do
        mtv-step "$search" <mosaic.bin >one.mtv
        equal "$(count one.mtv) $(header stop one.mtv)" '1 steps'
        contains "$(synthesize mosaic --planted)" "$(joined one.mtv)"
        mtv-step "$search" -d mosaic.bin -k all >all.mtv
        equal "$(header stop all.mtv)" converged
        below 0 "$(body all.mtv | cut -f 5 | sort -g | head -n 1)"
        refits all.mtv mosaic.bin
    done
}

@test "gains add up to the fall of the score, and expected is the estimate before" {
    for score in mdl bic; do
        mtv-step -d small.bin --score "$score" --no-prune -k 0 >0.mtv
        mtv-step -d small.bin --score "$score" --no-prune -k 3 >3.mtv
        mtv-step -d small.bin --score "$score" --no-prune -m 3.mtv >4.mtv
        near "$(body 4.mtv | awk '{ sum += $5 } END { printf "%.4f", sum }')" \
            "$(calculate "$(header "$score" 0.mtv) - $(header "$score" 4.mtv)")" 0.05
        last=$(itemsets 4.mtv | tail -n 1)
        near "$(cell "$last" expected 4.mtv)" "$(estimate 3.mtv "$last")" 1e-7
    done
}

@test "four single steps, -k 4, and -k 4 from a list choose the same" {
    expected=$(mtv-step --paper -d small.bin -s 20 -k 4 | joined)
    equal "$(wc -w <<<"$expected" | tr -d ' ')" 4
    equal "$(steps 4 --paper -d small.bin -s 20 | joined)" "$expected"
    equal "$(mtv-cands -d small.bin -s 20 | mtv-step --paper -d small.bin -c - -k 4 | joined)" "$expected"
}

@test "a step on a converged model changes nothing" {
    mtv-step --paper -d mosaic.bin -s 50 -k all >all.mtv
    mtv-step --paper -d mosaic.bin -s 50 -m all.mtv >again.mtv
    equal "$(header stop again.mtv) $(joined again.mtv)" "converged $(joined all.mtv)"
}

@test "output is the same bytes for any -j and any kernels" {
    mtv-cands -d small.bin -s 20 >list
    same_for_any_threads mtv-step -d mosaic.bin -k all
    same_for_any_threads mtv-step -d mosaic.bin -k 8 --paper -s 20
    same_for_any_threads mtv-step -d small.bin -k all -c list
    same_for_any_threads mtv-step -d small.bin -k 6 -b items,sizes --absent
    same_for_any_threads mtv-step -d small.bin --top 20
}

@test "an edited model or a plain list is fitted and continued, and a cut model refused" {
    mtv-step -d small.bin -k 3 --no-prune >3.mtv
    itemsets 3.mtv >plain
    grep -v "^$(sed -n 2p plain)"$'\t' 3.mtv >deleted.mtv
    { cat 3.mtv && echo a,l; } >added.mtv
    for start in plain deleted.mtv added.mtv; do
        mtv-step -d small.bin -m "$start" --no-prune >next.mtv
        equal "$(itemsets next.mtv | sed '$d')" "$(itemsets "$start")"
        refits next.mtv small.bin
    done
    sed '$d' 3.mtv >cut.mtv
    fails_with 1 cut.mtv mtv-step -d small.bin -m cut.mtv
}

@test "a model keeps its background and what it knows" {
    echo a,b >known
    mtv-step -d small.bin -b items,sizes --known known | mtv-step -d small.bin -m - >2.mtv
    equal "$(header background 2.mtv)" items,sizes
    refits 2.mtv small.bin -b items,sizes --known known
}

@test "a model is refitted to other data" {
    mtv-split -d small.bin half.bin other.bin
    mtv-step -d half.bin -k 2 | mtv-step -d small.bin -m - >3.mtv
    equal "$(header rows 3.mtv)" 3000
    refits 3.mtv small.bin
}

@test "an itemset that no longer pays is dropped with --prune, and only then" {
    synthesize markov -n 20000 >markov.bin
    synthesize markov --planted >links
    echo "$(sed -n 1p links),$(sed -n 2p links)" | cat - links >start
    equal "$(mtv-step -d markov.bin -m start -k all --prune | itemsets | sort)" "$(sort links)"
    equal "$(mtv-step -d markov.bin -m start -k all --prune -c links | itemsets | sort)" "$(sort links)"
    equal "$(mtv-step -d markov.bin -m start -k all | count)" 50
    equal "$(mtv-step -d markov.bin -m start -k all --no-prune | count)" 50
    fails_with 2 --no-prune mtv-step -d markov.bin --prune --no-prune
    equal "$(printf 'a,b\nb,c\na,b,c\n' | mtv-step -d chain.bin -m - --paper -k all | head -n 20 | joined | cut -c 1-13)" \
        'a,b b,c a,b,c'
}

@test "with --prune too, expected and gain refer to the lines above" {
    synthesize markov -n 20000 >markov.bin
    mtv-step -d markov.bin -k all >ranked.mtv
    mtv-step -d markov.bin -k all --prune >pruned.mtv
    below "$(count pruned.mtv)" "$(count ranked.mtv)"
    gains_are_true ranked.mtv markov.bin
    gains_are_true pruned.mtv markov.bin
}

# A pair takes two states, and a ring of pairs needs four. A star of pairs falls into parts of one pair each.
@test "--width limits each part, and #too-wide counts what it kept out" {
    { repeat 300 $'a b\nb c\nc d\nd a' && repeat 3000 e; } | to_binary >ring.bin
    printf '%s\n' a,b b,c c,d a,d >ring
    mtv-step -d ring.bin -c ring -k all --width 2 >narrow.mtv
    equal "$(count narrow.mtv) $(header too-wide narrow.mtv) $(header stop narrow.mtv)" '3 1 converged'
    mtv-step -d ring.bin -c ring -k all --width 4 >wide.mtv
    equal "$(count wide.mtv)" 4
    lacks "$(cat wide.mtv)" '#too-wide'

    { repeat 300 $'a b\nb c\na d\nd e\na f\nf g' && repeat 9000 h; } | to_binary >tree.bin
    printf '%s\n' a,b b,c a,d d,e a,f f,g >tree
    equal "$(mtv-step -d tree.bin -c tree -k all --width 2 | count)" 6
}

@test "-s and --max-size limit the candidates" {
    for search in --paper --no-prune; do
        at_most 750 "$(mtv-step "$search" -d small.bin -s 25% -k all | body | cut -f 2 | sort -n | head -n 1)"
        mtv-step "$search" -d mosaic.bin --max-size 3 -k 10 >short.mtv
        equal "$(itemsets short.mtv | awk -F , '{ print NF }' | sort -n | tail -n 1)" 3
    done
}

@test "-s 0 finds items that never occur together" {
    exclusive_data >exclusive.bin
    for search in --paper --no-prune; do
        equal "$(mtv-step "$search" -d exclusive.bin -k all | count)" 0
        equal "$(mtv-step "$search" -d exclusive.bin -k all -s 0 | body | cut -f 1,2)" $'x,y\t0'
    done
}

@test "--absent finds a pattern with absent items" {
    # The items a to d are fair coins, but for a quarter of the rows, which have a and b without c and d.
    awk 'BEGIN { for (row = 0; row < 1600; row++)
        print (row % 2 ? "a" : ""), (row % 4 > 1 ? "b" : ""), (row % 8 > 3 ? "c" : ""), (row % 16 > 7 ? "d" : "") }' |
        cat - <(repeat 500 'a b') | to_binary >pattern.bin
    for search in --paper --no-prune; do
        equal "$(mtv-step "$search" -d pattern.bin --absent -k all | joined)" 'a,b,!c,!d'
        lacks "$(mtv-step "$search" -d pattern.bin -k all | joined)" '!'
    done
}

@test "--containing finds the best specialisation" {
    tile=$(synthesize mosaic --planted | sed -n 3p)
    mtv-cands -d mosaic.bin -s 200 >list
    equal "$(mtv-step -d mosaic.bin --containing "${tile%,*,*,*}" | joined)" "$tile"
    equal "$(mtv-step -d mosaic.bin --containing "${tile%,*,*,*}" -c list | joined)" "$tile"
    fails_with 1 zebra mtv-step -d mosaic.bin --containing zebra
}

@test "--top lists the next itemsets, best first, and adds none" {
    mtv-step -d small.bin -k 2 >2.mtv
    mtv-step -d small.bin -m 2.mtv --top 7 >top
    equal "$(count top) $(header rows top) $(itemsets top | sort -u | count)" '7 3000 7'
    contains "$(header columns top)" $'itemset\tsupport\tfrequency\texpected\tgain'
    body top | cut -f 5 | sort -c -g -r
    first=$(itemsets top | head -n 1)
    near "$(cell "$first" expected top)" "$(estimate 2.mtv "$first")" 1e-7
    near "$(cell "$first" gain top)" "$(echo "$first" | mtv-fit -d small.bin 2.mtv - | cell "$first" gain)" 0.05
    fails_with 1 mtv-fit mtv-query -m top /dev/null
}

@test "-c takes candidates from the list alone, and counts them itself" {
    printf 'b c\t1\nb a\t1\n' >list
    equal "$(mtv-step -d chain.bin -c list | body | cut -f 1,2)" $'a,b\t40'
    equal "$(mtv-step -d chain.bin -c /dev/null | header stop)" converged
}

@test "--counted works from the list's counts, with no DATA" {
    mtv-cands -d small.bin -s 20 >list
    for options in --paper '-b items' '-b items,sizes'; do
        read -r -a options <<<"$options"
        mtv-step "${options[@]}" -d small.bin -c list -k 5 >expected.mtv
        mtv-step "${options[@]}" -c list --counted -k 5 </dev/null >counted.mtv
        equal "$(joined counted.mtv)" "$(joined expected.mtv)"
        near "$(header mdl counted.mtv)" "$(header mdl expected.mtv)" 0.01
    done
    equal "$(steps 3 --paper -c list --counted | joined)" "$(mtv-step --paper -d small.bin -c list -k 3 | joined)"
    fails_with 1 '#rows' mtv-step -c <(grep -v '^#rows' list) --counted
}

@test "single items are candidates when items are not background" {
    { repeat 300 'a' && repeat 300 'a b' && repeat 5 $'\nb'; } | to_binary >single.bin
    for search in --paper --no-prune; do
        equal "$(mtv-step "$search" -d single.bin -b none -k all | joined)" a
    done
}

@test "what is known is not reported, and no itemset restates a column" {
    synthesize mosaic --planted >tiles
    sed 3d tiles >known # the third shares no item with the others
    table_data >table.bin
    for search in --paper --no-prune; do
        equal "$(mtv-step "$search" -d mosaic.bin -s 50 --known known | joined)" "$(sed -n 3p tiles)"
        mtv-step "$search" -d table.bin -s 0 --absent -k all >table.mtv
        below 0 "$(count table.mtv)"
        equal "$(itemsets table.mtv | grep -c 'colour.*shape')" "$(count table.mtv)"
    done
}

@test "--width and --effort buy better scores" {
    mtv-step -d small.bin -k all --width 2 >narrow.mtv
    below "$(mtv-step -d small.bin -k all | header mdl)" "$(header mdl narrow.mtv)"
    refits narrow.mtv small.bin
    mtv-step -d mosaic.bin -k all --effort 1 >hasty.mtv
    refits hasty.mtv mosaic.bin
}

@test "standard error stays empty off a terminal" {
    equal "$(mtv-step -q -d small.bin -k all 2>&1 >/dev/null)" ''
    lacks "$(mtv-step -d small.bin -k all 2>&1 >/dev/null)" $'\r'
}

@test "bad input is refused with its cause" {
    printf 'a,b\nb,zebra\n' >list
    fails_with 1 list:2: mtv-step -d chain.bin -c list -o model
    [ ! -e model ]
    fails_with 1 zebra mtv-step -d chain.bin -m list
    fails_with 1 fimi2bin mtv-step -d list
    head -c 2000 small.bin >cut.bin
    fails_with 1 cut.bin mtv-step -d cut.bin
    fails_with 1 rows mtv-step -d <(mtv-sample -m chain.mtv -n 0)
    reports_failed_writes mtv-step -d chain.bin
}

@test "wrong usage is refused before any input is read" {
    fails_with 2 all mtv-step -d missing -k many
    fails_with 2 bic mtv-step -d missing --score aic
    fails_with 2 150% mtv-step -d missing -s 150%
    fails_with 2 --top mtv-step -d missing --top 0
    fails_with 2 --width mtv-step -d missing --width 0
    fails_with 2 --time-limit mtv-step -d missing --time-limit -1
    fails_with 2 --counted mtv-step --counted
    fails_with 2 'standard input' mtv-step -m -
    fails_with 2 'standard input' mtv-step -d missing -m - -c -
}

# postcodes COUNT: five postcodes to a town. In half of the rows the answer is the town's own, and a tenth of the
# rows have a pet, whatever the town.
postcodes() {
    made_up 7 'print "postcode,town,answer,pet"
        for (row = 0; row < 8000; row++) {
            postcode = int('"$1"' * unit() ^ 2)
            town = int(postcode / 5)
            answer = unit() < 0.5 ? town % 4 : int(4 * unit())
            print "p" postcode ",t" town ",a" answer "," (unit() < 0.1 ? "cat" : "none")
        }' | fimi2bin -q --format table --header
}

@test "of two columns of many values of which one fixes the other, the more telling is searched" {
    postcodes 200 >large.bin
    mtv-step -d large.bin -k 20 >large.mtv 2>notices
    contains "$(cat notices)" "leaves out the column 'postcode' in favour of 'town'"
    equal "$(body large.mtv | cut -f 1 | grep -c '^answer=a[0-3],town=t[0-9]*$')" 20
    refits large.mtv large.bin

    postcodes 100 | mtv-step -k 20 >small.mtv 2>notices # 20 towns
    equal "$(cat notices)" ''
    contains "$(body small.mtv)" postcode=p0,town=t0
}

# The model of one itemset x,y spreads the other rows with y over the other values, by their frequencies.
@test "the values that no itemset names keep their proportions, also in a model that is read back" {
    postcodes 200 >large.bin
    printf '%s\n' answer=a0 town=t0 town=t7 answer=a0,town=t0 | mtv-fit -d large.bin -b none >counts.mtv
    read -r y x other both <<<"$(body counts.mtv | cut -f 3 | xargs)"
    echo answer=a0,town=t0 | mtv-fit -d large.bin >model.mtv
    echo answer=a0,town=t7 | mtv-query -m model.mtv >estimates
    near "$(body estimates | cut -f 2)" "$(calculate "($y - $both) * $other / (1 - $x)")" 1e-9
}
