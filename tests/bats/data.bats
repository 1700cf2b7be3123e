# tests/data.tsv, the list of the public data, and how tests skip without it.

load ../helpers

@test "each file of DATA that is listed has its checksum" {
    need_data retail.dat.gz
    while IFS=$'\t' read -r file _ _ _ checksum; do
        [[ ! -f $DATA/$file ]] || equal "$file $(gzip -dcf "$DATA/$file" | sha256sum)" "$file $checksum  -"
    done < <(body "$ROOT/tests/data.tsv")
}

@test "every file of DATA that a test or a benchmark names is listed" {
    grep -rhoE '[$]DATA"?/[[:alnum:]][[:alnum:]_.-]*[[:alnum:]]' "$ROOT/tests" "$ROOT/pipelines/bench" |
        sed 's|.*/||' | sort -u >named
    below 10 "$(wc -l <named)"
    equal "$(itemsets "$ROOT/tests/data.tsv" | sort | comm -13 - named)" ''
}

@test "a test skips for the first file that is missing, and fails for one that is not listed" {
    mkdir some
    touch some/zoo.csv
    equal "$(DATA=some missing_data zoo.csv)" ''
    equal "$(DATA=some missing_data zoo.csv heart.csv credit.csv)" 'no heart.csv in DATA'
    DATA=some fails_with 1 "does not list 'zo.csv'" missing_data heart.csv zo.csv
}
