# Reads a small model as formats/model.md says, with no code of the toolkit, and weighs every possible row.
# Prints "ROW<TAB>probability" for each, with the row as an itemset that names the absent items too.
# Names must need no escapes.

BEGIN { FS = "\t" }

$1 == "#background" { by_attribute = $2 ~ /attributes/ }
!/^#/ { summary[++summary_count] = $1 }
$1 == "#weight" { weight[$2] = $3 }
$1 == "#size-weight" { bin_start[++bin_count] = $2; bin_weight[bin_count] = $3 }
$1 == "#fact" { left[++fact_count] = $2; right[fact_count] = $3; value[fact_count] = $4; fact_weight[fact_count] = $5 }
$1 == "#item" {
    name[++item_count] = $2
    present_weight[item_count] = $4
    variable[item_count] = by_attribute && $6 != "" ? "attribute " $6 : "item " $2
    none_weight[variable[item_count]] = $5
}

function supports(itemset,    literals, count, i) {
    count = split(itemset, literals, ",")
    for (i = 1; i <= count; i++)
        if (literals[i] ~ /^!/ ? has[substr(literals[i], 2)] : !has[literals[i]])
            return 0
    return 1
}

function unscaled(    taken, sum, size, i) {
    for (i = 1; i <= item_count; i++) {
        if (!has[name[i]])
            continue
        if (variable[i] in taken)
            return 0
        taken[variable[i]]
        sum += present_weight[i]
        size++
    }
    for (i in none_weight)
        sum += (i in taken) ? 0 : none_weight[i]
    for (i = 1; i <= summary_count; i++)
        sum += supports(summary[i]) * weight[i]
    for (i = 1; i <= fact_count; i++)
        sum += supports(left[i]) * fact_weight[i] * (right[i] == "" ? 1 : supports(right[i]) - value[i])
    for (i = bin_count; i > 0 && bin_start[i] > size + 0; i--)
        continue
    sum += bin_weight[i]
    return sum < -700 ? 0 : exp(sum)
}

END {
    for (row = 0; row < 2 ^ item_count; row++) {
        for (item = 1; item <= item_count; item++) {
            has[name[item]] = int(row / 2 ^ (item - 1)) % 2
            text[row] = text[row] (item > 1 ? "," : "") (has[name[item]] ? "" : "!") name[item]
        }
        total += mass[row] = unscaled()
    }
    for (row = 0; row < 2 ^ item_count; row++)
        printf "%s\t%.15g\n", text[row], mass[row] / total
}
