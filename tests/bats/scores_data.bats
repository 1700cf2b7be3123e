# Exact values and scores on the public data sets. Exact values and the scores of --paper come from an
# independent implementation; the other limits are the project's targets, or 2% above what the
# search reaches where that is lower.

load ../helpers
load ../support/models

# background_costs NAME KINDS BITS
background_costs() {
    near "$(mtv-fit -d "$1.bin" -b "$2" /dev/null | header bits)" "$3" 0.02
}

# paper_scores NAME MINSUP MDL-STEPS MDL BIC-STEPS BIC: within 0.3%, or lower.
paper_scores() {
    mtv-step --paper -d "$1.bin" -s "$2" -k "$3" >mdl.mtv
    at_most "$(header mdl mdl.mtv)" "$(calculate "$4 * 1.003")"
    refits mdl.mtv "$1.bin"
    at_most "$(mtv-step --paper -d "$1.bin" -s "$2" -k "$5" --score bic | header bic)" "$(calculate "$6 * 1.003")"
}

# reaches NAME STEPS MDL [OPTION...]
reaches() {
    mtv-step -d "$1.bin" -k "$2" "${@:4}" >model
    at_most "$(header mdl model)" "$3"
    refits model "$1.bin"
    gains_are_true model "$1.bin"
}

@test "bits under -b items" {
    use_public mushroom chess-krk plants dna retail groceries
    background_costs mushroom items 441129.89
    background_costs chess-krk items 786650.25
    background_costs plants items 1271949.96
    background_costs dna items 183120.61
    background_costs retail items 8437117.27
    background_costs groceries items 242454.32
}

@test "bits under -b items,sizes" {
    use_public mushroom chess-krk plants groceries
    background_costs mushroom items,sizes 415796.02
    background_costs chess-krk items,sizes 713640.50
    background_costs plants items,sizes 882311.58
    background_costs groceries items,sizes 234720.61
}

@test "bits under -b sizes" {
    use_public mushroom chess-krk plants groceries
    background_costs mushroom sizes 656800.37
    background_costs chess-krk sizes 790158.67
    background_costs plants sizes 948895.75
    background_costs groceries sizes 283036.68
}

@test "bits of tables under -b items,attributes" {
    need_data mushrooms.csv chess-krk.csv
    fimi2bin -q "$DATA/mushrooms.csv" >mushrooms-table.bin
    fimi2bin -q "$DATA/chess-krk.csv" >chess-table.bin
    background_costs mushrooms-table items,attributes 266050.76
    background_costs chess-table items,attributes 531704.41
}

@test "the paper's first step on mushroom" {
    use_public mushroom
    mtv-step --paper -d mushroom.bin -s 100 >model
    equal "$(body model | cut -f 1,2)" $'1,24,36,38,48,53,58,94,102,110\t1728'
    near "$(header mdl model)" 418066.8 0.1
}

@test "the paper's first four steps on plants, singly, at once and from a list" {
    use_public plants
    mtv-step --paper -d plants.bin -s 2000 -k 4 >model
    near "$(header mdl model)" 1071035.4 0.1
    equal "$(steps 4 --paper -d plants.bin -s 2000 | joined)" "$(joined model)"
    equal "$(mtv-cands -d plants.bin -s 2000 | mtv-step --paper -d plants.bin -c - -k 4 | joined)" "$(joined model)"
}

@test "both solvers agree on the paper's summary of mushroom" {
    use_public mushroom
    mtv-step --paper -d mushroom.bin -s 100 -k 30 >model
    near_share "$(mtv-fit -d mushroom.bin --solver scaling model | header bits)" "$(header bits model)" 1e-6
}

@test "--paper on mushroom" {
    use_public mushroom
    paper_scores mushroom 100 74 342372 80 337883
}

@test "--paper on chess-krk" {
    use_public chess-krk
    paper_scores chess-krk 5 54 767379 67 765685
}

@test "--paper on plants" {
    use_public plants
    paper_scores plants 2000 91 735216 94 731672
}

@test "--paper on dna" {
    use_public dna
    paper_scores dna 5 120 98304 204 76927
}

@test "--paper on retail" {
    use_public retail
    paper_scores retail 10 57 8357126 62 8352159
}

@test "the default search on mushroom" {
    use_public mushroom
    reaches mushroom 74 274000
    reaches mushroom all 223200
    reaches mushroom all 222800 --prune
}

@test "the default search on chess-krk" {
    use_public chess-krk
    reaches chess-krk 54 761200
    reaches chess-krk all 754000
    reaches chess-krk all 753500 --prune
}

@test "the default search on plants" {
    use_public plants
    reaches plants 91 600000
    reaches plants all 555700
    reaches plants all 552600 --prune
}

@test "the default search on dna" {
    use_public dna
    reaches dna 120 90600
    reaches dna all 73500
    reaches dna all 72200 --prune
}

@test "the default search on groceries, nltcs and chess-krkp" {
    use_public groceries nltcs chess-krkp
    reaches groceries all 240100
    reaches groceries all 240050 --prune
    reaches nltcs all 143300
    reaches nltcs all 142700 --prune
    reaches chess-krkp all 97700
    reaches chess-krkp all 98400 --prune
}

@test "the default search on retail" {
    use_public retail
    reaches retail 57 8356500 -s 10
    reaches retail all 8187000
}

@test "the default search on online, lastfm and t10" {
    use_public online lastfm t10
    reaches online all 268000
    reaches lastfm all 686000
    reaches t10 all 6120000
}

@test "the first k lines of a whole summary are the summary of -k" {
    use_public mushroom chess-krk plants dna groceries nltcs chess-krkp lastfm
    for name in mushroom chess-krk plants dna groceries nltcs chess-krkp lastfm; do
        mtv-step -d "$name.bin" -k all >all.mtv
        for k in 5 10 20 50 150; do
            equal "$(mtv-step -d "$name.bin" -k "$k" | itemsets)" "$(itemsets all.mtv | awk -v k="$k" 'NR <= k')"
        done
    done
}

@test "the default search on a list of retail's itemsets" {
    use_public retail
    mtv-cands -d retail.bin -s 10 >list
    reaches retail 57 8356500 -c list
}

@test "dna's score does not depend on how its items are named" {
    need_data dna.dat.gz
    for factor in 7 101 233; do
        gzip -dc "$DATA/dna.dat.gz" | awk -v factor="$factor" '{ for (i = 1; i <= NF; i++) $i = $i * factor % 397 } 1' |
            to_binary >renamed.bin
        reaches renamed all 73500
    done
}

@test "a model's own itemsets are fitted in any sequence" {
    use_public mushroom plants retail
    for name in mushroom plants retail; do
        mtv-step -d "$name.bin" -k all >model
        near_share "$(itemsets <model | sort | mtv-fit -d "$name.bin" | header mdl)" "$(header mdl model)" 0.00001
    done
}

@test "sizes are fitted on 16,470 items" {
    use_public retail
    mtv-fit -d retail.bin -b sizes /dev/null >model
    # All rows of one size are equally likely.
    near "$(header bits model)" "$(awk '$1 == "#size" {
        if ($2 > 0) ways += log((16470 - $2 + 1) / $2)
        if ($3 > 0) nats += $3 * (ways - log($3 / 88162))
    } END { printf "%.6f", nats / log(2) }' model)" 0.02
    below "$(mtv-fit -d retail.bin -b items,sizes /dev/null | header bits)" 8437117
}

@test "twenty single steps score within 0.5% of -k 20" {
    use_public mushroom plants groceries
    for name in mushroom plants groceries; do
        near_share "$(steps 20 -d "$name.bin" | header mdl)" "$(mtv-step -d "$name.bin" -k 20 | header mdl)" 0.005
    done
}

@test "output is the same bytes for any -j and any kernels" {
    use_public mushroom plants retail
    same_for_any_threads mtv-step -d plants.bin -k all
    same_for_any_threads mtv-step -d mushroom.bin --paper -s 100 -k 30
    same_for_any_threads mtv-step -d retail.bin -s 10 -k 600
}

@test "thirty steps improve on -b items,sizes" {
    use_public mushroom groceries
    for name in mushroom groceries; do
        mtv-step -d "$name.bin" -b items,sizes -k 30 >model
        below "$(header mdl model)" "$(mtv-fit -d "$name.bin" -b items,sizes /dev/null | header mdl)"
        refits model "$name.bin" -b items,sizes
    done
}

@test "bits per held-out row" {
    need_data {nltcs,plants69}.{train,test}.csv.gz
    for target in nltcs:8.75 plants69:20.4; do
        fimi2bin -q "$DATA/${target%:*}.train.csv.gz" | mtv-step -k all >model
        at_most "$(fimi2bin -q "$DATA/${target%:*}.test.csv.gz" | mtv-score -m model | header mean)" "${target#*:}"
    done
}
