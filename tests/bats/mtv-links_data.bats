# mtv-links on public tables, against what is known of them.

load ../helpers
load ../support/links

# first_ten FILE PAIR...: the first ten links hold each pair, no pair comes twice, and the screen fits.
first_ten() {
    fimi2bin -q "$DATA/$1" | mtv-links >t.links
    pairs link t.links >all
    for pair in "${@:2}"; do
        head -n 10 all | grep -q -e "$pair" || complain "no $pair in: $(head -n 10 all)"
    done
    equal "$(sort all | uniq -d)" ''
    mtv-report -m t.links >screen
    fits_screen screen
}

@test "the network ALARM is recovered" {
    need_data alarm.csv.gz alarm.links
    at_most 0.93 "$(fimi2bin -q "$DATA/alarm.csv.gz" | mtv-links | f1 "$DATA/alarm.links")"
}

@test "passengers: women and the first class survived, and children came with parents" {
    need_data passengers.csv
    first_ten passengers.csv 'Sex|Survived' 'Pclass|Survived' 'Fare|Pclass' 'Age|Parch'
    contains "$(<screen)" 'Survived=1 in 74% of 314 rows with Sex=female, against 19% of the other 577'
}

@test "telco: monthly contracts end, and having no internet or phone is structure" {
    need_data telco.csv.gz
    first_ten telco.csv.gz 'Churn|Contract' 'Dependents|Partner' 'Contract|tenure'
    equal "$(pairs applies t.links | grep -c InternetService)" 6
    contains "$(pairs applies t.links)" 'MultipleLines|PhoneService'
    equal "$(pairs applies t.links | grep -v TotalCharges | grep -cFx -f all)" 0
}

@test "penguins: species differ in bill, flipper and island, and sexes in mass" {
    need_data penguins.csv
    first_ten penguins.csv 'bill_length_mm|species' 'flipper_length_mm|species' 'island|species' 'body_mass_g|sex'
}

@test "taxis: fares follow the distance, cash leaves no tip, and zones lie in boroughs" {
    need_data taxis.csv.gz
    first_ten taxis.csv.gz 'distance|fare' 'payment|tip'
    equal "$(pairs fixes t.links | xargs)" 'dropoff_borough|dropoff_zone pickup_borough|pickup_zone'
}

@test "flying: height goes with gender and arm rest with arm rest, and drop-outs are structure" {
    need_data flying.csv.gz
    first_ten flying.csv.gz 'Gender|How tall' 'arm rests?|.*arm rest?'
    at_most 15 "$(pairs empty t.links | wc -l)"
    lacks "$(<screen)" 'gaps in'
}

@test "heart: the diagnosis goes with chest pain, the thallium test and the vessels" {
    need_data heart.csv
    first_ten heart.csv 'cp|target' 'target|thal$' 'ca|target'
}

@test "ames: the price rises with the overall quality, and parcel numbers tell nothing" {
    need_data ames.csv.gz
    fimi2bin -q "$DATA/ames.csv.gz" | mtv-links --target SalePrice >t.links
    contains "$(pairs link t.links | head -n 3)" 'Overall Qual|SalePrice'
    contains "$(mtv-report -m t.links)" 'SalePrice rises with Overall Qual'
    lacks "$(pairs link t.links)" PID
}
