# Segments against the known kinds of made-up and public data. Agreement is the adjusted Rand index.

load ../helpers
load ../support/segments

# without_class COLUMN FILE OPTION: writes data.bin without that column, and its values to ./truth.
without_class() {
    fimi2bin -q --format table "$3" --drop "$1" "$DATA/$2" >data.bin
    tr -d '\r' <"$DATA/$2" | awk -F , -v column="$1" -v option="$3" 'NR > (option == "--header") { print $column }' >truth
}

@test "two to six planted kinds are found, and counted" {
    for count in 2 3 4 5 6; do
        for seed in 1 2; do
            kinds kinds $seed kinds=$count | fimi2bin -q >data.bin
            equal "$(segment_count -d data.bin)" $count
            at_most 0.94 "$(agreement data.bin)"
        done
    done
}

@test "so are kinds in data that is searched in a sample" {
    kinds kinds 1 kinds=4 rows=40000 | fimi2bin -q >data.bin
    equal "$(segment_count -d data.bin)" 4
    at_most 0.94 "$(agreement data.bin)"
}

@test "so are kinds of basket" {
    kinds baskets 1 kinds=4 | fimi2bin -q >data.bin
    equal "$(segment_count -d data.bin)" 4
    at_most 0.94 "$(agreement data.bin)"
}

@test "unrelated columns are one segment" {
    for seed in 1 2 3 4 5 6 7 8 9 10; do
        for rows in 200 1000; do
            equal "$(kinds unrelated $seed rows=$rows | fimi2bin -q | segment_count)" 1
        done
    done
}

@test "baskets that differ only in size are one segment" {
    for seed in 1 2 3; do
        equal "$(kinds sizes $seed | fimi2bin -q | segment_count)" 1
    done
}

@test "the house votes are two parties" {
    need_data house-votes-84.data
    without_class 1 house-votes-84.data --no-header
    equal "$(segment_count -d data.bin)" 2
    at_most 0.54 "$(agreement data.bin)"
}

@test "seven segments of the zoo are its classes" {
    need_data zoo.csv
    without_class 17 zoo.csv --no-header
    at_most 0.84 "$(agreement data.bin -k 7)"
}

@test "two segments of the mushrooms are the edible and the poisonous" {
    need_data mushrooms.csv
    without_class 1 mushrooms.csv --header
    at_most 0.58 "$(agreement data.bin -k 2)"
}

@test "chance makes no segments of a few rows, or of many rare values" {
    for seed in 1 2 3; do
        equal "$(kinds unrelated $seed rows=20 | fimi2bin -q --header | segment_count)" 1
        equal "$(kinds rare $seed rows=300 | fimi2bin -q --format table --header --keep-ids | segment_count)" 1
        equal "$(kinds rare $seed rows=300 | fimi2bin -q --format baskets --no-header | segment_count)" 1
    done
}
