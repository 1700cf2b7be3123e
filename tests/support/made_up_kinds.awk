# Seeded tables whose truth is known, for the tests of segments.
# usage: awk -v recipe=kinds -v kinds=N -v seed=N [-v rows=N] [-v columns=N] [-v truth=FILE] -f made_up_kinds.awk
#        awk -v recipe=unrelated|rare|sizes -v seed=N [-v rows=N] -f made_up_kinds.awk
#        awk -v recipe=baskets -v kinds=N -v seed=N [-v truth=FILE] -f made_up_kinds.awk
# Each row's kind goes to the file `truth`.

# Park and Miller's generator, which gives the same numbers in every awk.
function uniform() {
    state = state * 16807 % 2147483647
    return state / 2147483647
}

# Kind k is k + 1 parts of the rows.
function draw_kind(    part, kind) {
    part = uniform() * kinds * (kinds + 3) / 2
    for (kind = 1; part >= kind + 1; kind++)
        part -= kind + 1
    if (truth != "")
        print kind >truth
    return kind
}

function print_header(    c) {
    for (c = 1; c <= columns; c++)
        printf "q%d%s", c, c < columns ? "," : "\n"
}

# In 70% of the columns a kind gives its favourite of four values with chance 0.65, and else any. The other
# columns are noise, and 5% of the cells are empty.
function planted_kinds(    kind, c, row, favourite, value, line) {
    for (kind = 1; kind <= kinds; kind++)
        for (c = 1; c <= 0.7 * columns + 0.01; c++)
            favourite[kind * columns + c] = 1 + int(4 * uniform())
    print_header()
    for (row = 1; row <= rows; row++) {
        kind = draw_kind()
        for (c = 1; c <= columns; c++) {
            value = favourite[kind * columns + c]
            if (!value || uniform() >= 0.65)
                value = 1 + int(4 * uniform())
            line = (c > 1 ? line "," : "") (uniform() < 0.05 ? "" : substr("abcd", value, 1))
        }
        print line
    }
}

# Half of the columns are skewed numbers, and half skewed categories.
function unrelated(    row, c) {
    print_header()
    for (row = 1; row <= rows; row++)
        for (c = 1; c <= columns; c++)
            printf "%s%s", (c % 2 ? sprintf("%.2f", -10 * log(uniform())) : "v" int((2 + c / 4) * uniform() ^ 2)),
                (c < columns ? "," : "\n")
}

# Baskets of 5 to 14 draws. A draw is one of the kind's own 10 products with chance 0.7, and else any of 100.
function baskets(    row, kind, draws, line) {
    for (row = 1; row <= rows; row++) {
        kind = draw_kind()
        line = ""
        for (draws = 5 + int(10 * uniform()); draws > 0; draws--)
            line = line " " (uniform() < 0.7 ? 10 * kind + int(10 * uniform()) : int(100 * uniform()))
        print substr(line, 2)
    }
}

# Half of the baskets have each of 100 products four times as often as the others do. Later products are rarer.
function sizes(    row, scale, product, line) {
    for (row = 1; row <= rows; row++) {
        scale = uniform() < 0.5 ? 0.1 : 0.4
        line = ""
        for (product = 1; product <= 100; product++)
            if (uniform() < scale / sqrt(product))
                line = line " " product
        print substr(line, 2)
    }
}

# Each cell is any of a third as many values as there are rows.
function rare(    row, c) {
    print_header()
    for (row = 1; row <= rows; row++)
        for (c = 1; c <= columns; c++)
            printf "c%dv%d%s", c, rows / 3 * uniform(), c < columns ? "," : "\n"
}

BEGIN {
    rows = rows ? rows : 3000
    columns = columns ? columns : 20
    state = 20120101 + 7919 * seed
    for (i = 0; i < 5; i++)
        uniform()
    if (recipe == "kinds")
        planted_kinds()
    else if (recipe == "unrelated")
        unrelated()
    else if (recipe == "baskets")
        baskets()
    else if (recipe == "sizes")
        sizes()
    else if (recipe == "rare")
        rare()
    else
        exit 2
}
