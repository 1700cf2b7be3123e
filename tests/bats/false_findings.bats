# Data in which plain counting finds what is not there, or misses what is: small orders, and copies of rows.

load ../helpers
load ../support/models
load ../support/reports

@test "-b auto knows the sizes of small orders, and exclusive sets elsewhere" {
    recipe small_orders 1 rows=2000 products=25 pairs=5 >orders.dat
    contains "$(to_binary <orders.dat | mtv-step -k 0 -b auto)" $'#background\titems,sizes,attributes\n'
    print_two_pairs | to_binary >pairs.bin
    equal "$(mtv-step -d pairs.bin -b auto)" "$(mtv-step -d pairs.bin -b items,exclusive)"
    recipe small_orders 1 rows=20000 products=3000 pairs=5 >wide.dat
    contains "$(to_binary <wide.dat | mtv-step -k 0 -b auto)" $'#background\titems,attributes\n'
    # Rows of one item and no more hold no pair to find.
    contains "$(repeat_rows 20 a 20 b | to_binary | mtv-step -b auto)" exclusive
    fails_with 2 'give the data with -d' mtv-fit -b auto /dev/null
}

@test "one wholesale order does not hide that the others are small" {
    { recipe small_orders 1 rows=5000 products=100 pairs=2 && seq -s ' ' 100; } | to_binary >rows.bin
    mtv-step -d rows.bin -k all -b auto >rows.mtv
    contains "$(<rows.mtv)" $'#size-bins\t16\n'
    equal "$(mtv-report -m rows.mtv -d rows.bin --json | themes items)" $'"1", "2"\n"3", "4"'
}

# pairs_found ROWS PRODUCTS PAIRS SEED: the themes that mtv finds in small orders, in the order of the products.
pairs_found() {
    recipe small_orders "$4" rows="$1" products="$2" pairs="$3" >orders.dat
    mtv -q --json orders.dat | themes items | tr -d '" ' | sort -n
}

@test "among small orders, the themes are the products that bring their accessory" {
    for seed in 1 2 3; do
        equal "$(pairs_found 20000 25 5 $seed)" "$(seq 10 | paste -d , - -)"
    done
    equal "$(pairs_found 100000 1000 20 1)" "$(seq 40 | paste -d , - -)"
}

@test "phones sell with their cables, and the holdout confirms it" {
    need_data electronics.csv.gz
    equal "$(mtv -q --json "$DATA/electronics.csv.gz" | themes items | sed -n 1,3p | LC_ALL=C sort)" \
        '"Google Phone", "USB-C Charging Cable"
"Lightning Charging Cable", "iPhone"
"USB-C Charging Cable", "Vareebadd Phone"'
    run -0 mtv -q --holdout 30% "$DATA/electronics.csv.gz"
    lacks "$output" "x less"
    contains "$output" "of rows with iPhone have Wired Headphones"
    equal "$(grep -c 'Cable.*x more  *yes$' <<<"$output")" 3
}

# Of 1,000 rows, 100 have two of the items 1 to 5: 55 have 1 and 2, and each other pair is in 5.
@test "with row sizes as background, a ratio and its sentence have one baseline" {
    for a in 1 2 3 4 5; do
        repeat 180 $a
        for ((b = a + 1; b <= 5; b++)); do repeat $((a + b == 3 ? 55 : 5)) "$a $b"; done
    done | to_binary >rows.bin
    mtv-fit -d rows.bin -b items,sizes /dev/null >background.mtv
    chance=$(echo 1,2 | mtv-query -m background.mtv | awk -F '\t' '$1 == "1,2" { print 1000 * $NF }')
    echo 1,2 | mtv-fit -d rows.bin -b items,sizes >rows.mtv
    # 250 rows have 1.
    contains "$(mtv-report -m rows.mtv | one_line)" \
        "$(printf '55 %.1fx more 22%% of rows with 1 have 2, against %.0f%% by chance' \
            "$(calculate "55 / $chance")" "$(calculate "100 * $chance / 250")")"
}

@test "small orders that were searched without their sizes give no theme, and the cure" {
    recipe small_orders 1 rows=20000 products=25 pairs=5 | to_binary | mtv-step -k all >rows.mtv
    contains "$(mtv-report -m rows.mtv)" "No theme"
    contains "$(mtv-report -m rows.mtv | one_line)" "-b items,sizes"
}

@test "independent items give no theme when the empty baskets are left out" {
    local seed=0
    for shape in '30 0.3' '30 1' '30 1.5' '10 2' '5 1'; do
        recipe rare_items $((++seed)) rows=20000 products="${shape% *}" mean="${shape#* }" | to_binary >rows.bin
        contains "$(mtv -q --json rows.bin)" '"themes": []'
    done
}

# noise COLUMNS VALUES ROWS: a table of unrelated columns.
noise() {
    made_up 1 "for (c = 1; c <= $1; c++) printf \"c%d%s\", c, c < $1 ? \",\" : \"\\n\"
               for (r = 0; r < $3; r++) for (c = 1; c <= $1; c++) printf \"v%d%s\", $2 * unit(), c < $1 ? \",\" : \"\\n\""
}

# warning [OPTION...]: what the search says of the table on standard input.
warning() {
    fimi2bin -q --format table --header "$@" | mtv-step -k 0 -o model.mtv 2>&1
}

@test "rows that each stand three times get a warning that names the cure" {
    # Among the 2^8 rows that there can be, none is isolated; among 3^12, nearly all are.
    for shape in '8 2' '12 3'; do
        # shellcheck disable=SC2086 # two words
        noise $shape 1000 >once.csv
        awk 'NR > 1 { print; print } 1' once.csv >thrice.csv
        equal "$(warning <once.csv)" ""
        contains "$(warning <thrice.csv)" "only $(sed 1d once.csv | sort -u | grep -c .) of the 3000 rows differ"
        contains "$(warning <thrice.csv)" "--distinct"
        equal "$(warning --distinct <thrice.csv)" ""
    done
}

@test "made-up weights get the warning" {
    noise 12 3 1000 | awk '{ print $0 "," (NR == 1 ? "w" : 1 + NR % 5) }' >weighted.csv
    contains "$(warning --weight w <weighted.csv)" "--distinct"
}

@test "rows that chance repeats get no warning, though columns restate each other" {
    made_up 1 'print "town,county,state,product,aisle"
               for (r = 0; r < 20000; r++) {
                   town = int(60 * unit()); product = int(30 * unit())
                   printf "t%d,c%d,s%d,p%d,a%d\n", town, town / 3, town / 12, product, product / 5
               }' >sales.csv
    equal "$(warning <sales.csv)" ""
}

@test "real tables of counts, and real rows that repeat, get no warning" {
    for file in titanic.csv dna.dat.gz plants.dat.gz nltcs.dat.gz u2r.arff.gz electronics.csv.gz; do
        need_data "$file"
        equal "$(fimi2bin -q "$DATA/$file" | mtv-step -k 0 2>&1 >/dev/null)" ""
    done
}
