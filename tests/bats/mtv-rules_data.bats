# Rules on public data, with every third row held out.

load ../helpers
load ../support/models

# reaches TARGET RULES RIGHT BITS [OPTION]: for the table on standard input, which has a heading unless told.
reaches() {
    local heading=$(($# == 4))
    awk -v heading="$heading" 'NR <= heading { print >"test.csv" } { print >((NR - heading) % 3 || NR <= heading ? "train.csv" : "test.csv") }'
    fimi2bin -q "${5---header}" train.csv | mtv-rules --target "$1" >rules
    fimi2bin -q "${5---header}" test.csv | mtv-predict -q -m rules >predicted
    at_most "$(body rules | wc -l)" "$2"
    at_most "$3" "$(calculate "$(header right predicted) / $(header rows predicted)")"
    at_most "$(calculate "$(header bits predicted) / $(header rows predicted)")" "$4"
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
