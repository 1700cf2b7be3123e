#!/usr/bin/env bats
# Every parser on mutated samples. For ten minutes each, best in a build with sanitizers:
#   FUZZ_SECONDS=600 FUZZ_SEED=2 make test TESTS=tests/bats/fuzz.bats
# After a fault, build/fuzz-input holds the input that caused it.

load ../helpers
load ../support/inputs

setup_file() {
    fimi2bin -q -o table.bin "$INPUTS/table-plain.csv"
    fimi2bin -q -o baskets.bin "$INPUTS/baskets-quoted-odd-names.csv"
    cat table.bin baskets.bin table.bin >joined.bin
    lines 300 i | xargs | fimi2bin -q -o wide.bin
    mtv-cands -d baskets.bin -s 8 -o baskets.list
    echo 'size=S => stocked=no' >known.list
    printf 'colour=red,size=L\n!size=M,stocked=yes\n' | mtv-fit -d table.bin --known known.list -o table.mtv
    mtv-fit -d baskets.bin -b items,sizes -o baskets.mtv baskets.list
}

# survives PARSER SAMPLE...: and the mutations were neither all harmless nor all hopeless.
survives() {
    fuzz --runs 600 --seed "${FUZZ_SEED:-1}" --seconds "${FUZZ_SECONDS:-0}" --last "$BUILD/fuzz-input" "$@" >counts &&
        below 0 "$(header accepted counts)" && below 0 "$(header refused counts)"
}

@test "FIMI and gzip survive mutation" {
    survives text "$INPUTS"/fimi-*.{dat,txt,gz} "$INPUTS"/refuse-*
}

@test "baskets survive mutation" {
    survives text "$INPUTS"/baskets-*.{csv,txt} "$SAMPLES"/inputs/good/lists.csv
}

@test "long tables survive mutation" {
    survives text "$INPUTS"/long-*.csv
}

@test "matrices survive mutation" {
    survives text "$INPUTS"/matrix-*.{csv,dat}
}

@test "tables survive mutation" {
    survives text "$INPUTS"/table-*.?sv "$SAMPLES"/inputs/good/table.csv
}

@test "exports survive mutation" {
    survives text "$EXPORTS"/*.{csv,arff} "$EXPORTS"/matrix-marks.tsv
}

@test "ARFF survives mutation" {
    survives text "$INPUTS"/*.arff "$SAMPLES"/inputs/good/*.arff
}

@test "JSON survives mutation" {
    survives text "$EXPORTS"/*.json* "$SAMPLES"/inputs/good/*.json
}

@test "the XML of workbooks survives mutation" {
    survives bundle "$EXPORTS"/*.bundle
}

@test "zips survive mutation" {
    pack_zip wide <"$EXPORTS/book-till.bundle" >wide.zip
    printf '== a.csv\ntea,jam\ntea\n== README\nhello\n' | pack_zip stored >stored.zip
    survives text wide.zip stored.zip "$SAMPLES"/inputs/good/*.xlsx
}

@test "binary data survives mutation, also behind its checksums" {
    survives binary "$BATS_FILE_TMPDIR"/*.bin
    survives binary "$SAMPLES"/binary/good/v2.bin
}

@test "labels survive mutation" {
    survives labels "$SAMPLES"/labels/*/* "$EXPORTS"/long-lookup.names.csv
}

@test "lists survive mutation" {
    survives list "$SAMPLES"/text/{good,bad}/* "$BATS_FILE_TMPDIR"/*.{list,mtv}
}

@test "models survive mutation, also behind their checksum" {
    survives model "$BATS_FILE_TMPDIR"/*.mtv
}

@test "rules survive mutation, also behind their checksum" {
    survives rules "$SAMPLES"/rules/v[12].rules
}

@test "segments survive mutation, also behind their checksum" {
    survives segments "$SAMPLES"/segments/v1.segments
}

@test "a model that is cut at any byte or has any bit flipped is refused or read unchanged" {
    for model in "$BATS_FILE_TMPDIR"/*.mtv; do
        damage_model "$model" >counts
        below "$((8 * $(wc -c <"$model")))" "$(header refused counts)"
    done
}
