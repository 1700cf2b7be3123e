# shellcheck shell=sh disable=SC2154 # run sets the variables
# The sections of the benchmark that time other programs: PEER, a summariser, and MINER, an itemset miner.

rival_kibibytes=8000000

# script_for COMMAND MINSUP: puts the script's argument for {}, or else at the end, and MINSUP for {s}.
script_for() {
    case $1 in
    *'{}'*) printf '%s\n' "$1" ;;
    *) printf '%s {}\n' "$1" ;;
    esac | sed "s/{}/\"\$1\"/g; s/{s}/$2/g"
}

# rival_timed WORK NAME COMMAND MINSUP OUTPUT: a rival that fails or overruns gets a row that says so.
rival_timed() {
    status=0
    try_timed --timeout "$TIMEOUT" --into "$5" -- \
        sh -c "ulimit -v $rival_kibibytes; $(script_for "$3" "$4")" rival "$work/$2.dat" 2>"$work/errors" || status=$?
    case $status in
    0) return ;;
    124) row "$1" "$2" "over $TIMEOUT s" - - - - - ;;
    *) row "$1" "$2" failed - - - - - && tail -n 3 "$work/errors" >&2 ;;
    esac
    return 1
}

# refitted_score NAME LIST: the MDL score of the list's itemsets. Single items are background already.
refitted_score() {
    mtv-cands -q -d "$work/$1.bin" -c "$2" >"$work/rewritten" &&
        awk -F '\t' '/^#/ || $1 ~ /,/' "$work/rewritten" | mtv-fit -q -d "$work/$1.bin" | fact mdl
}

peer_rows() {
    rival_timed peer "$1" "$PEER" "$2" "$work/peer" || return 0
    if score=$(refitted_score "$1" "$work/peer"); then
        row "peer ($(grep -c '^[^#]*,' "$work/rewritten") itemsets)" "$1" "$score" - "$units" - "$megabytes" -
        pass_row "$1" "${score%.*}" "$(printf %.2f "$units")" 'the peer'
    else
        row peer "$1" 'not fitted' - "$units" - "$megabytes" -
    fi
}

section_peer() {
    [ -n "${PEER-}" ] || return 0
    each peer_rows <<END
mushroom    1
chess-krk   1
plants      1
dna         1
groceries   1
nltcs       1
chess-krkp  1
retail     10
END
}

# Both start from text and print to /dev/null. A second run of each counts the lines.
miner_rows() {
    rival_timed "miner, -s $2" "$1" "$MINER" "$2" /dev/null || return 0
    count=$(sh -c "$(script_for "$MINER" "$2")" rival "$work/$1.dat" 2>/dev/null | wc -l)
    row "miner, -s $2: lines" "$1" "$count" - "$units" - "$megabytes" -
    rival_units=$(printf %.3f "$units")
    mine "$1" "$2"
    row '  fimi2bin, then mtv-cands' "$1" "$(mtv-cands -d "$work/$1.bin" -s "$2" | grep -cv '^#')" - \
        "$units" "$rival_units" "$megabytes" -
}

# The summary that mtv-step picks from the miner's itemsets, scored as a peer's would be.
mined_summary_row() {
    rival_timed "miner, -s $2" "$1" "$MINER" "$2" "$work/mined" || return 0
    search "$1" -c "$work/mined" -k "$3"
    row "-k $3 from the miner's list, -s $2" "$1" "$(refitted_score "$1" "$model")" - "$units" - "$megabytes" -
}

section_miner() {
    [ -n "${MINER-}" ] || return 0
    each miner_rows <<END
mushroom    100
chess-krk     5
plants     2000
groceries    10
retail       10
END
    each mined_summary_row <<END
chess-krk   5  54
groceries  10  all
END
}
