# Control characters in users' text are never printed raw, and names that have them still read back whole.

load ../helpers
load ../support/inputs

# ESC, BEL, DEL, the 8-bit CSI, a line separator, and an override and an isolate of direction.
CONTROLS=$'\e\a\x7f\xc2\x9b\xe2\x80\xa8\xe2\x80\xae\xe2\x81\xa7'
ESCAPED='\x1b\x07\x7f\u009b\u2028\u202e\u2067'
TABLE=t${CONTROLS}t.csv

setup() {
    {
        echo "id,c${CONTROLS}c,d${CONTROLS}d,n${CONTROLS}n"
        lines 200 '"r@" i "," (i % 2 ? "a@a" : "b") "," ((i % 2 == 0) == (i % 20 > 1) ? "x@x" : "y") "," i % 2 * 50 + i % 31'
    } | sed "s/@/$CONTROLS/g" >"$TABLE"
    fimi2bin -q -o t.bin "$TABLE"
}

# is_clean COMMAND...: it prints something, and no control character but tabs and line ends.
is_clean() {
    "$@" >printed 2>&1 || :
    [[ -s printed ]] || complain "nothing from: $*" || return
    ! grep -aE $'[\x01-\x08\x0b\x0c\x0e-\x1f\x7f]|\xc2[\x80-\x9f]|\xe2\x80[\xa8-\xae]|\xe2\x81[\xa6-\xa9]' printed ||
        complain "a raw control character from: $*"
}

@test "the check notices each of them" {
    for control in $'\e' $'\x7f' $'\xc2\x9b' $'\xe2\x80\xae' $'\xe2\x81\xa7'; do
        exits 1 is_clean echo "a${control}b"
    done
}

@test "results show them as escapes" {
    mtv-step -q -d t.bin -k 2 -o t.mtv
    mtv-rules -q -d t.bin --target "c${CONTROLS}c" -o t.rules
    for command in 'bin2fimi -d t.bin' 'bin2fimi -d t.bin --labels - -o numbers' 'mtv-cands -d t.bin -s 50' \
        'cat t.mtv' 'cat t.rules' 'mtv-step -d t.bin --top 3' 'mtv-fit -d t.bin t.mtv' 'mtv-query -m t.mtv t.mtv' \
        'mtv-links -d t.bin' \
        'mtv-pval -m t.mtv -d t.bin' 'mtv-predict -m t.rules -d t.bin' 'mtv-score -m t.mtv -d t.bin --items --why'; do
        # shellcheck disable=SC2086 # a command and its words
        is_clean $command
        contains "$(<printed)" "$ESCAPED"
    done
    is_clean mtv-score -m t.mtv -d t.bin --items --why --csv
    is_clean mtv-score -m t.mtv -d t.bin --unusual 3
    is_clean mtv-predict -m t.rules -d t.bin --csv
    is_clean fimi2bin --explain "$TABLE"
    is_clean mtv-significance "$TABLE"
}

@test "so do segments, their report and their predictions" {
    mtv-segments -q -d t.bin -k 2 -o t.segments
    for command in 'cat t.segments' 'mtv-report -m t.segments' 'mtv-predict -m t.segments -d t.bin'; do
        # shellcheck disable=SC2086 # a command and its words
        is_clean $command
        contains "$(<printed)" 07
    done
}

@test "so does every form of the report" {
    for form in --all --json --csv --html; do
        is_clean mtv "$form" "$TABLE"
        is_clean mtv "$form" --target "c${CONTROLS}c" "$TABLE"
    done
    is_clean mtv --unusual 3 "$TABLE"
}

@test "no tool's message has them, nor a byte that is not UTF-8" {
    for tool in "$BUILD"/bin/*; do
        MAY_EXIT='1 2' is_clean "${tool##*/}" "--no${CONTROLS}option"
    done
    MAY_EXIT=1 is_clean mtv-significance "no$TABLE"
    fails_with 1 'a???????b?c' fimi2bin "a${CONTROLS}b"$'\x9b'c
}

@test "the script of --dry-run has none, and reads the same file" {
    is_clean mtv --dry-run --csv "$TABLE"
    equal "$(sh printed 2>/dev/null)" "$(mtv -q --csv "$TABLE")"
}

@test "escaped names read back, and so do raw ones in a stored list" {
    equal "$(bin2fimi -d t.bin | fimi2bin -q | show_rows)" "$(show_rows <t.bin)"
    for spelling in "$CONTROLS" "$ESCAPED"; do
        equal "$(mtv-cands -d t.bin -c - <<<"c${spelling}c=b" | body)" "c${ESCAPED}c=b"$'\t100'
    done
    fails_with 1 'stray backslash' mtv-fit <<<$'a\\u0041\t0.5'
}

@test "a model that release 1.1 stored with raw ones opens whole" {
    equal "$(mtv-query -m "$SAMPLES/release-1.1/controls.mtv" <<<"a${ESCAPED}a,b" | body | cut -f 1)" "a${ESCAPED}a,b"
}

@test "links show them as escapes too" {
    is_clean mtv-links -d t.bin --target "c${CONTROLS}c"
    contains "$(<printed)" "$ESCAPED"
}
