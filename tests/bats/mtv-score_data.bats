# Unusual rows of public tables.

load ../helpers
load ../support/models

# ranks_outliers FILE AUC: the rarer value of the table's last column marks its outliers, and is left out.
ranks_outliers() {
    need_data "$1"
    gzip -dcf "$DATA/$1" | tr -d '\r' >table.arff
    fimi2bin -q --drop "$(grep -ci '^@attribute' table.arff)" -o table.bin table.arff
    awk -F , 'is_data && NF > 1 { print $NF } tolower($0) ~ /^@data/ { is_data = 1 }' table.arff >labels
    rare=$(sort labels | uniq -c | sort -n | awk 'NR == 1 { print $2 }')
    mtv-step -q -d table.bin -b auto -k all | mtv-score -m - -d table.bin --why | body | cut -f 4 >surprises
    equal "$(wc -l <surprises)" "$(wc -l <labels)"
    # The share of the pairs of an outlier and another row that are in order; a tie counts as a half.
    at_most "$2" "$(paste surprises labels | awk -v rare="$rare" '
        $2 == rare { outliers[$1]++; m++; next }
        { others[$1]++; n++ }
        END {
            for (a in outliers) for (b in others) pairs += outliers[a] * others[b] * ((a + 0 > b + 0) + (a == b) / 2)
            print pairs / m / n
        }')"
}

@test "the outliers of cmc" {
    ranks_outliers cmc.arff 0.60
}

@test "the outliers of solar" {
    ranks_outliers solar.arff 0.78
}

@test "the outliers of u2r" {
    ranks_outliers u2r.arff.gz 0.98
}

# The table's known flaw is eleven new customers without a total. Totals follow from tenure and monthly charges,
# so no combination of those three alone is odd.
@test "telco's unusual customers are those without a total, and none at the edges of ranges" {
    need_data telco.csv.gz
    fimi2bin -q -o telco.bin "$DATA/telco.csv.gz"
    mtv-step -q -d telco.bin -b auto -k all | mtv-score -m - -d telco.bin --unusual 10 >scores
    at_most 3 "$(grep -c 'no value for TotalCharges' scores)"
    body scores | cut -f 3 | sed 's/; /\n/g' >reasons
    equal "$(awk '/TotalCharges/ && /tenure/ && !/Contract/' reasons)" ''
}
