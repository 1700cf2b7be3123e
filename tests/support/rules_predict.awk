# Applies rules as formats/rules.md says, with no code of the toolkit. Names must need no escapes but \s.
#
# usage: awk -f rules_predict.awk RULES ROWS     where a row is its items, joined by commas, and a
#                                                  column of numbers gives COLUMN=NUMBER
# Prints the likeliest value of each row and its probability, and then "#bits" for the rows' own values.

BEGIN { FS = "\t" }

NR == FNR { gsub(/\\s/, " ") }
NR == FNR && !/^#/ { rule[++rule_count] = $1 }
NR == FNR && $1 == "#value" { value[++value_count] = $2; base[value_count] = $4 }
NR == FNR && $1 == "#weight" { for (v = 1; v <= value_count; v++) weight[$2, v] = $(v + 2) }

NR == FNR && $1 == "#item" && NF > 3 { counts_as[$2] = $4 }
NR == FNR && $1 == "#range" { column[$2] = $3; sign[$2] = $4; cut[$2] = $5 + 0 }

# The row's number in a column, or "" if it has none.
function number_in(name,    items, count, i, text) {
    count = split($0, items, ",")
    for (i = 1; i <= count; i++) {
        text = substr(items[i], length(name) + 2)
        if (index(items[i], name "=") == 1)
            return items[i] in counts_as ? counts_as[items[i]] : text ~ /^-?[0-9.]+$/ ? text : ""
    }
    return ""
}

function has(item,    number) {
    if (!(item in column))
        return index("," $0 ",", "," item ",") > 0
    if ((number = number_in(column[item])) == "")
        return 0
    return index(sign[item], number + 0 < cut[item] ? "<" : number + 0 > cut[item] ? ">" : "=") > 0
}

function matches(itemset,    literals, count, i) {
    count = split(itemset, literals, ",")
    for (i = 1; i <= count; i++)
        if (literals[i] ~ /^!/ ? has(substr(literals[i], 2)) : !has(literals[i]))
            return 0
    return 1
}

NR > FNR {
    for (v = 1; v <= value_count; v++)
        odds[v] = exp(base[v])
    for (r = 1; r <= rule_count; r++)
        if (matches(rule[r]))
            for (v = 1; v <= value_count; v++)
                odds[v] *= exp(weight[r, v])
    sum = 0
    best = 1
    for (v = 1; v <= value_count; v++) {
        sum += odds[v]
        if (odds[v] > odds[best])
            best = v
    }
    for (v = 1; v <= value_count; v++)
        if (matches(value[v]) && !(value[1] in column && number_in(column[value[1]]) == ""))
            bits -= log(odds[v] / sum) / log(2)
    printf "%s\t%.12g\n", value[best], odds[best] / sum
}

END { printf "#bits\t%.6f\n", bits }
