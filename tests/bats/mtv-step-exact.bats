# mtv-step --paper against brute force: each itemset that it chooses has the highest heuristic of all.

load ../helpers
load ../support/models

# is_best SCORE ITEMS CONDITION MODEL: reads the lines of `enumerate`, and checks each step of MODEL against the
# candidates that meet the awk CONDITION. Ties may go either way.
is_best() {
    awk -F '\t' -v score="$1" -v items="$2" '
        NR == FNR { if (!/^#/) chosen[steps++] = $1; next }
        /^#/ { print; failed = 1; next }
        { itemset = $1; support = $2; size = $3; group = $5; step = $6 }
        group <= 10 && ('"$3"') {
            value = $4 - (score == "mdl" ? size * log(items) / log(2) : 0)
            if (!(step in best) || value > best[step]) { best[step] = value; winner[step] = itemset }
            if (step < steps && itemset == chosen[step]) reached[step] = value
        }
        END {
            for (step = 0; step < steps; step++) {
                if (step in reached && reached[step] >= best[step] - 0.01) continue
                print "step " step + 1 ": " chosen[step] " has " reached[step] ", " winner[step] " has " best[step]
                failed = 1
            }
            exit failed || !steps
        }' steps=0 "$4" -
}

# search ITEMS DATA-OPTIONS CONDITION OPTION...: checks five steps for several seeds, under both scores.
search() {
    local seed score data
    for seed in 1 2 3 4; do
        read -r -a data <<<"--seed $seed --items $1 $2"
        enumerate "${data[@]}" >data.bin
        score=$( ((seed % 2)) && echo mdl || echo bic)
        mtv-step -q --paper -d data.bin -k 5 --score "$score" "${@:4}" >model
        enumerate "${data[@]}" model | is_best "$score" "$1" "$3" model || complain "with ${data[*]} ${*:4}"
    done
}

@test "the choice is the best of all itemsets" {
    search 9 '' 'support >= 1'
}

@test "it is the best under every mix of background kinds" {
    for kinds in none sizes items,sizes attributes items,attributes sizes,attributes items,sizes,attributes; do
        search 8 "-b $kinds" 'support >= 1' -b "$kinds"
    done
}

@test "it is the best on the boundary" {
    search 9 --boundary 'support >= 1'
    search 9 '--boundary -b none' 'support >= 1' -b none
    search 9 '--boundary -b items,sizes' 'support >= 1' -b items,sizes
}

@test "it is the best that keeps groups to 10 items" {
    search 12 '' 'support >= 1'
}

@test "it is the best within -s and --max-size" {
    search 9 '' 'support >= 700' -s 700
    search 9 '' 'support >= 1 && size <= 2' --max-size 2
}

@test "-s 0 admits itemsets that never occur" {
    search 8 --boundary 1 -s 0
}

@test "it is the best superset for --containing" {
    search 9 '' 'support >= 1 && itemset ~ /b/' --containing b
}

@test "--absent admits absent items" {
    search 6 --absent 'support >= 1' --absent
    search 6 '--absent -b none' 'support >= 1' --absent -b none
}

@test "from a list, it is the best of the list" {
    enumerate --items 9 /dev/null | itemsets | grep -v 'a.*e' >list
    search 9 '' 'support >= 1 && itemset !~ /a.*e/' -c list
}

@test "--top lists the best itemsets in order" {
    enumerate --items 9 | mtv-step --paper --score bic --top 12 >top
    enumerate --items 9 /dev/null | awk '$2 >= 1' | sort -k 4,4gr | head -n 12 >best
    equal "$(body top | cut -f 1,2)" "$(cut -f 1,2 best)"
}
