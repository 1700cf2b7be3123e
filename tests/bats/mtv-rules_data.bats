# Rules on public data, with every third row held out.

load ../helpers
load ../support/models

# reaches TARGET RULES RIGHT BITS [OPTION]: for the table on standard input, which has a heading unless told. With
# ranges there may be half as many rules again.
reaches() {
    local heading=$(($# == 4)) most=$2 ranges
    awk -v heading="$heading" 'NR <= heading { print >"test.csv" } { print >((NR - heading) % 3 || NR <= heading ? "train.csv" : "test.csv") }'
    for ranges in '' --ranges; do
        fimi2bin -q "${5---header}" train.csv | mtv-rules -q --target "$1" ${ranges:+"$ranges"} >rules
        fimi2bin -q "${5---header}" test.csv | mtv-predict -q -m rules >predicted
        at_most "$(body rules | wc -l)" "$most"
        at_most "$3" "$(calculate "$(header right predicted) / $(header rows predicted)")"
        at_most "$(calculate "$(header bits predicted) / $(header rows predicted)")" "$4"
        most=$(($2 * 3 / 2))
    done
}

# mean_auc FILE TARGET COLUMN YES: over three folds by row number. The target is in that column of the file, before any
# quoted cell, and YES is one of its two values.
mean_auc() {
    local fold
    gzip -dcf "$DATA/$1" | tr -d '\r' >all.csv
    for fold in 0 1 2; do
        awk -v fold="$fold" 'NR == 1 || (NR - 1) % 3 != fold' all.csv | fimi2bin -q --header >train.bin
        awk -v fold="$fold" 'NR == 1 || (NR - 1) % 3 == fold' all.csv >test.csv
        mtv-rules -q -d train.bin --target "$2" --ranges >rules
        fimi2bin -q --header --like train.bin test.csv | mtv-predict -q -m rules | body | cut -f 2,3 |
            paste - <(tail -n +2 test.csv | cut -d , -f "$3") |
            awk -v value="$2=$4" -v yes="$4" '{ printf "%.9f %d\n", $1 == value ? $2 : 1 - $2, $3 == yes }' | sort -n |
            awk 'function settle() { wins += yes * (all_no + no / 2); all_no += no; all_yes += yes; no = yes = 0 }
                $1 != last { settle(); last = $1 } { yes += $2; no += !$2 }
                END { settle(); print wins / all_no / all_yes }'
    done | awk '{ sum += $1 } END { print sum / 3 }'
}

# The table has a count in its last column.
passengers() {
    awk -F , -v OFS=, '{ for (n = NR == 1 ? 1 : $6 + 0; n > 0; n--) print $2, $3, $4, $5 }' "$DATA/titanic.csv"
}

@test "titanic" {
    need_data titanic.csv
    passengers | reaches Survived 5 0.778 0.73
}

@test "the first rule of the titanic is its published count: 344 of 470 women survived, and 711 of 2,201 people" {
    need_data titanic.csv
    contains "$(passengers | fimi2bin -q | mtv-rules --target Survived | mtv-report)" \
        '1  Sex=Female: 73% Survived=Yes, of 470; 32% overall'
}

@test "house-votes" {
    need_data house-votes-84.data
    reaches 1 3 0.945 0.30 --no-header <"$DATA/house-votes-84.data"
}

@test "mushrooms" {
    need_data mushrooms.csv
    reaches type 12 0.995 0.02 <"$DATA/mushrooms.csv"
}

@test "chess-krk" {
    need_data chess-krk.csv
    reaches dow 200 0.64 1.35 <"$DATA/chess-krk.csv"
}

@test "rules with ranges rank held-out rows well on four tables" {
    need_data passengers.csv heart.csv credit.csv telco.csv.gz
    at_most 0.835 "$(mean_auc passengers.csv Survived 2 1)"
    at_most 0.89 "$(mean_auc heart.csv target 14 1)"
    at_most 0.705 "$(mean_auc credit.csv default 17 2)"
    at_most 0.842 "$(mean_auc telco.csv.gz Churn 21 Yes)"
}

@test "the first rules of the passengers are women, the third class and children" {
    need_data passengers.csv
    fimi2bin -q "$DATA/passengers.csv" | mtv-rules --target Survived --ranges -k 3 >rules
    [[ "$(itemsets rules | xargs)" =~ ^Sex=female\ Pclass=3\ Age\<1?[0-9]($|,) ]]
}

@test "the first rule of telco is the monthly contract, though it holds for most rows" {
    need_data telco.csv.gz
    equal "$(fimi2bin -q "$DATA/telco.csv.gz" | mtv-rules --target Churn --ranges -k 1 | itemsets)" Contract=Month-to-month
}

@test "unrelated columns give a rule in at most 8% of the runs" {
    for seed in $(seq 100); do
        awk -v recipe=unrelated -v seed="$seed" -v rows=$((seed % 2 ? 200 : 1000)) -f "$ROOT/tests/support/made_up_tables.awk" |
            fimi2bin -q | mtv-rules -q --target "u$((seed / 2 % 2))$((seed / 4 % 5 * 2 + 1))" --ranges -k 1 | body
    done >found
    at_most "$(wc -l <found)" 8
}
