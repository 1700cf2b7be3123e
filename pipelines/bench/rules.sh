# shellcheck shell=sh disable=SC2154 # run sets the variables
# The section of the benchmark that times rules for a target, with every third row held out.

# table_text NAME: the table, with a heading and a line per row.
table_text() {
    case $1 in
    titanic) has_data titanic.csv && awk -F , -v OFS=, '{ for (n = NR == 1 ? 1 : $6 + 0; n > 0; n--) print $2, $3, $4, $5 }' "$DATA/titanic.csv" ;;
    house-votes) has_data house-votes-84.data && echo "c$(seq -s ,c 17)" | cat - "$DATA/house-votes-84.data" ;;
    *) has_data "$1" && cat "$DATA/$1" ;;
    esac
}

# per_row KEY FACTOR: that line of the predictions, over their rows.
per_row() {
    calculate "$2 * $(fact "$1" "$work/predicted") / $(fact rows "$work/predicted")"
}

# rules_rows NAME TARGET RULES RIGHT BITS TIME
rules_rows() {
    is_chosen "$1" || return 0
    table_text "$1" >"$work/table.csv" || return 0
    awk 'NR == 1 || (NR - 1) % 3' "$work/table.csv" | fimi2bin -q --header -o "$work/train.bin"
    timed --into "$model" -- mtv-rules -q -d "$work/train.bin" --target "$2"
    awk '(NR - 1) % 3 == 0' "$work/table.csv" | fimi2bin -q --header | mtv-predict -q -m "$model" >"$work/predicted"
    row "mtv-rules --target $2, rules" "$1" "$(itemsets_in "$model")" "$3" "$units" "$6" "$megabytes" -
    row "  held out, % right" "$1" "$(per_row right 100)" ">=$4" - - - -
    row "  held out, bits per row" "$1" "$(per_row bits 1)" "$5" - - - -
}

predict_row() {
    prepare "$1" || return 0
    mtv-rules -q -d "$work/$1.bin" --target "$2" >"$model"
    awk 'NR == 1 { print; next } { line[count++] = $0 } END { for (n = 0; n < 1e6; n++) print line[n % count] }' \
        "$DATA/$1" | fimi2bin -q -o "$work/million.bin"
    timed -- mtv-predict -q -m "$model" -d "$work/million.bin"
    row "mtv-predict, a million rows" "$1" - - "$units" "$3" "$megabytes" -
}

# screen_row FILE TARGET: the whole of mtv, from the file as it is.
screen_row() {
    is_chosen "$1" && has_data "$1" || return 0
    timed -- mtv -q --target "$2" "$DATA/$1"
    row "mtv --target $2" "$1" - - "$units" 1 "$megabytes" -
}

# Half of the 29 other columns are numbers. In half of the rows, three columns tell the target.
many_values_row() {
    is_chosen many-values || return 0
    awk 'function draw() { return (state = state * 48271 % 2147483647) / 2147483647 }
        BEGIN {
            for (state = c = 1; c < 30; c++) printf "c%d,", c
            print "t"
            for (row = 0; row < 50000; row++) {
                for (c = 1; c < 30; c++) printf c % 2 ? "v%d," : "%.2f,", x[c] = 5 * draw()
                print "t" (draw() < 0.5 ? int(x[1]) * 40 + int(x[2]) * 8 + int(x[3]) : int(200 * draw()))
            }
        }' | fimi2bin -q -o "$work/many-values.bin"
    timed -- mtv-rules -q -d "$work/many-values.bin" --target t --ranges
    row "mtv-rules --ranges, 200 values" many-values - - "$units" 10 "$megabytes" -
}

section_rules() {
    rules_rows titanic        Survived    5  77.8  0.73  0.05
    rules_rows house-votes    c1          3  94.5  0.30  0.05
    rules_rows mushrooms.csv  type       12  99.5  0.02  0.2
    rules_rows chess-krk.csv  dow       200  64    1.35  6
    predict_row mushrooms.csv type 1
    screen_row passengers.csv Survived
    screen_row credit.csv default
    screen_row telco.csv.gz Churn
    screen_row mushrooms.csv type
    screen_row taxis.csv.gz payment
    screen_row alarm.csv.gz BP
    screen_row ames.csv.gz SalePrice
    screen_row ames.csv.gz 'Overall Qual'
    many_values_row
}
