# Recounts every figure of a result of mtv-links from the raw rows, following only formats/links.md.
# usage: awk -f recount_links.awk TABLE.csv RESULT
# The table has a heading, and neither quotes nor marks for "does not apply". Prints each figure that is wrong,
# and then "checked N".

function unescaped(text) {
    gsub(/\\s/, " ", text)
    gsub(/\\/, "", text)
    return text
}

# Sets meets[key, row] for the condition that starts at that field of the line.
function evaluate(key, field,    column, form, row, cell, i, is_met) {
    column = column_of[unescaped($field)]
    form = $(field + 1)
    for (row = 1; row <= rows; row++) {
        cell = cells[row, column]
        is_met = form == "empty" ? cell == "" : form == "filled" && cell != ""
        if (form == "range" && cell != "")
            is_met = ($(field + 2) == "NA" || cell + 0 >= $(field + 2) + 0) && ($(field + 3) == "NA" || cell + 0 < $(field + 3) + 0)
        for (i = 1; form ~ /^(values|lowest|middle|highest)$/ && i <= $(field + 2); i++)
            is_met = is_met || cell "" == unescaped($(field + 2 + i)) ""
        meets[key, row] = is_met
        has[key, row] = cell != "" || form == "empty" || form == "filled"
    }
    columns[key] = column
}

function check(what, stated, counted) {
    checked++
    if (stated - counted > 1e-8 * (1 + counted * counted) || counted - stated > 1e-8 * (1 + counted * counted))
        print "line " FNR ": " what " is " stated ", and the rows give " counted
}

# Shell's sort.
function sort_numbers(count,    gap, i, j, moved) {
    for (gap = int(count / 2); gap > 0; gap = int(gap / 2.2) + (gap == 2)) {
        for (i = gap + 1; i <= count; i++) {
            moved = numbers[i]
            for (j = i; j > gap && numbers[j - gap] > moved; j -= gap)
                numbers[j] = numbers[j - gap]
            numbers[j] = moved
        }
    }
}

# Of the rows that meet the condition `key`, or do not; returns their share.
function check_figures(key, wanted, is_within, count, share, median,    row, n, hits) {
    for (row = 1; row <= rows; row++) {
        if (has[key, row] && meets[key, row] == wanted && has["then", row] && (!is_within || meets["within", row])) {
            numbers[++n] = cells[row, columns["then"]] + 0
            hits += meets["then", row]
        }
    }
    check("rows", count, n)
    check("share", share, hits / n)
    if (median != "NA") {
        sort_numbers(n)
        check("median", median, (numbers[int((n + 1) / 2)] + numbers[int(n / 2) + 1]) / 2)
    }
    return hits / n
}

NR == FNR {
    count = split($0, fields, ",")
    rows = NR - 1
    for (i = 1; i <= count; i++) {
        if (NR == 1)
            column_of[fields[i]] = i
        else
            cells[rows, i] = fields[i]
    }
    FS = "\t"
    next
}

$3 == "link" {
    split($0, link, "\t")
    within = 0
}
$1 == "#if" { evaluate("if", 2) }
$1 == "#then" {
    evaluate("then", 2)
    lead = check_figures("if", 1, 0, link[5], link[6], link[7]) - check_figures("if", 0, 0, link[8], link[9], link[10])
}
$1 == "#within" {
    within = 1
    evaluate("within", 8)
    lead = check_figures("if", 1, 1, $2, $3, $4) - check_figures("if", 0, 1, $5, $6, $7)
}
$1 == "#bar" {
    check("that the higher share is first", lead > 0, 1)
    evaluate("bar", 7)
    check_figures("bar", 1, within, $2, $3, $4)
}
$1 == "#value" {
    evaluate("value", 3)
    for (row = n = 0; row < rows; )
        n += meets["value", ++row]
    check("rows", $2, n)
}

END { print "checked " checked + 0 }
