#!/usr/bin/env bats
# The samples in tests/inputs, tests/exports and formats/samples.

load ../helpers
load ../support/inputs

# each_case PATTERN COMMAND: runs COMMAND FILE FORMAT EXPECTED for the cases whose "format detection" matches.
each_case() {
    local file format detection expected count=0
    while IFS=$'\t' read -r file format detection expected; do
        [[ $file != \#* && "$format $detection" =~ $1 ]] || continue
        "$2" "$INPUTS/$file" "$format" "$expected" || complain "in case $file" || return
        count=$((count + 1))
    done <"$INPUTS/cases.tsv"
    ((count > 0))
}

read_unaided() {
    gives "$INPUTS/$3" "$1" && noticed "$2" && noticed ": $(($(wc -l <"$INPUTS/$3"))) rows"
}

read_or_ask() {
    if MAY_EXIT=1 fimi2bin -o data.bin "$1" 2>notices; then gives "$INPUTS/$3" "$1"; else noticed --format; fi
}

read_as_told_from_a_pipe() {
    gzip -dcf "$1" | gzip | gives "$INPUTS/$3" --format "$2"
}

refuse() {
    fails_with 1 "$1" fimi2bin -o data.bin "$1" && [[ ! -e data.bin ]] &&
        contains "$(exits 1 fimi2bin "$1" 2>&1 >/dev/null | sed 's/.*: //' | tr '[:upper:]' '[:lower:]')" "$3"
}

@test "each sure case is read without options, and the notice names its layout and rows" {
    each_case '^(fimi|baskets|long|matrix|table) sure' read_unaided
}

@test "each unsure case is read, or refused with a message that names --format" {
    each_case ' either' read_or_ask
}

@test "each case is read with its --format, packed and through a pipe" {
    each_case '^(fimi|baskets|long|matrix|table) ' read_as_told_from_a_pipe
}

@test "each file that is no data is refused with its cause" {
    each_case '^refuse' refuse
}

@test "the good samples of the input formats give their rows" {
    for sample in "$SAMPLES"/inputs/good/*.{csv,dat,arff,json,xlsx}; do
        gives "${sample%.*}.rows" "$sample"
    done
}

@test "each bad sample is refused with the word that it is named after" {
    for sample in "$SAMPLES"/inputs/bad/*; do
        name=${sample##*/}
        run -1 fimi2bin <"$sample"
        contains "${output,,}" "${name%.*}"
    done
}

@test "labels of each version name the numbers" {
    for labels in "$SAMPLES"/labels/good/*; do
        reads '1 2\n4 3\n' 'bread+whole milk\na\\b+nuts, salted\n' --labels "$labels"
    done
}

@test "each bad sample of labels is refused with the word that it is named after" {
    for labels in "$SAMPLES"/labels/bad/*; do
        name=${labels##*/}
        echo 1 >one.dat
        fails_with 1 "${name%.*}" fimi2bin --labels - one.dat <"$labels"
    done
}

# columns: for each item, the numbers of the rows that have it; so the names do not count.
columns() {
    awk -F '+' '{ for (i = 1; i <= NF; i++) rows[$i] = rows[$i] " " NR } END { print NR; for (item in rows) print rows[item] }' | sort
}

# sorted: the rows in byte order, and so the items of each.
sorted() {
    awk -F '+' '{ print NR; for (i = 1; i <= NF; i++) print NR "\t" $i }' | sort -t $'\t' -k 1,1n -k 2 |
        awk -F '\t' 'NF == 1 { print row; row = "" } { row = row " " $2 } END { print row }' | sort
}

# gives_export FILE fixed|yours [OPTION...]
gives_export() {
    local view=sorted
    [[ $2 == fixed ]] || view=columns
    rows "${@:3}" "$EXPORTS/$1" >actual &&
        equal "$("$view" <actual)" "$(tr '\t' + <"$EXPORTS/${1%.*}.rows" | "$view")"
}

@test "each export gives its rows: without options if it is sure, and with those that it has" {
    cp "$EXPORTS"/*.names.csv .
    while IFS='|' read -r file detection options names; do
        if [[ $detection == either ]] && ! MAY_EXIT=1 fimi2bin -o data.bin "$EXPORTS/$file" 2>notices; then
            noticed "${options%% *}" || complain "in case $file"
        elif [[ $detection != options ]]; then
            gives_export "$file" "$names" || complain "in case $file"
        fi
        read -ra words <<<"$options"
        gives_export "$file" "$names" "${words[@]}" || complain "in case $file $options"
    done < <(tail -n +2 "$EXPORTS/cases.tsv" | tr '\t' '|' | sed 's/--no-header \(.*\)|/\1 --no-header|/')
}

@test "the options that --explain prints read each sample as detection does" {
    count=0
    for file in "$INPUTS"/{baskets,long,matrix,table}-*.{csv,tsv,arff} "$EXPORTS"/*.{csv,arff} "$INPUTS"/fimi-*.dat; do
        MAY_EXIT=1 fimi2bin -q -o detected.bin "$file" 2>notices || continue
        fimi2bin -q --explain -o roles "$file"
        read -ra words <<<"$(header options roles)"
        fimi2bin -q "${words[@]}" "$file" | cmp - detected.bin || complain "in case $file"
        count=$((count + 1))
    done
    below 55 "$count"
}
