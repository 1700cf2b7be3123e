# Seeded tables whose truth is known, for the tests and the benchmark of links.
# usage: awk -v recipe=tree|unrelated|threshold|messy|wide -v seed=N [-v rows=N] [-v columns=N] [-v truth=FILE]
#            [-v age=N] -f made_up_tables.awk
# The pairs of columns that are linked go to the file `truth`, each as "a b" in the order of the alphabet.

# Park and Miller's generator, which gives the same numbers in every awk.
function uniform() {
    state = state * 16807 % 2147483647
    return state / 2147483647
}

function below(n) {
    return int(uniform() * n)
}

function normal() {
    return sqrt(-2 * log(uniform())) * cos(6.283185307 * uniform())
}

function skewed_word(count) {
    return "w" int(count * uniform() ^ 2)
}

function print_names(prefix, count,    c) {
    for (c = 0; c < count; c++)
        printf "%s%s%02d", c ? "," : "", prefix, c
}

# Each column is 0.7 of an earlier one plus 0.7 of noise. Every second is cut into 2 to 5 words, in no order, and
# its children follow the word. The others are written skewed.
function plant_tree(    c) {
    for (c = 0; c < columns; c++) {
        parent[c] = below(c)
        words[c] = c % 2 ? 2 + below(4) : 0
        if (c > 0 && truth != "")
            printf "x%02d x%02d\n", parent[c], c >truth
    }
}

function print_tree_cells(    c, level, value) {
    for (c = 0; c < columns; c++) {
        value[c] = c ? 0.7 * value[parent[c]] + 0.7 * normal() : normal()
        if (words[c] == 0) {
            printf "%s%.2f", c ? "," : "", 10 * exp(value[c] / 2)
            continue
        }
        level = int(words[c] / (1 + exp(-1.7 * value[c])))
        value[c] = (level - (words[c] - 1) / 2) * 3.2 / words[c]
        printf ",%s", substr("qbxfm", level + 1, 1)
    }
}

# The tree, 8 unrelated columns of which a fifth of the rows skip four, towns, and a question with two follow-ups.
function tree(    row, c, skips, town, has_pet) {
    plant_tree()
    print_names("x", columns)
    print_names(",u", 1)
    print ",u01,u02,u03,u04,u05,u06,u07,town,town code,county,pet,pet kind,pet food"
    for (row = 0; row < rows; row++) {
        print_tree_cells()
        skips = uniform() < 0.2
        for (c = 0; c < 8; c++)
            printf ",%s", skips && c < 4 ? "" : c % 2 ? skewed_word(4) : sprintf("%.1f", 50 + 10 * normal())
        town = below(60)
        has_pet = uniform() < 0.6
        printf ",town %d,T%d,county %d,%s", town, 100 + town * 7 % 60, town % 12, has_pet ? "yes" : "no"
        print has_pet ? "," skewed_word(3) "," skewed_word(4) : ",no pet,no pet"
    }
}

function wide(    row) {
    plant_tree()
    print_names("x", columns)
    for (row = 0; row < rows; row++) {
        print ""
        print_tree_cells()
    }
    print ""
}

function unrelated(    row, c) {
    print_names("u", columns)
    for (row = 0; row < rows; row++) {
        for (c = 0; c < columns; c++)
            printf "%s%s", c ? "," : "\n", c % 2 ? skewed_word(2 + c % 9) : sprintf("%.2f", exp(normal()))
    }
    print ""
}

# An outcome has the chance 0.7 from `age` on, and 0.1 below it.
function threshold(    row, years) {
    print "age,region,outcome"
    for (row = 0; row < rows; row++) {
        years = 18 + below(63)
        print years "," skewed_word(4) "," (uniform() < (years >= age ? 0.7 : 0.1) ? "yes" : "no")
    }
}

function or_empty(cell, chance) {
    return uniform() < chance ? "" : cell
}

# Columns of every kind that all follow one hidden number, with empty cells, some of them not at random.
function messy(    row, x, band, shop) {
    split("Under 18|18-29|30-44|45-60|> 60", bands, "|")
    print "amount,spent,band,stars,shop,colour,member,note"
    for (row = 0; row < rows; row++) {
        x = normal()
        band = 1 + int(5 / (1 + exp(-x - normal())))
        shop = int(90 / (1 + exp(-2 * x - normal())))
        print or_empty(sprintf("%.2f", 100 * x + 60 * normal()), 0.1) "," \
            or_empty(x + normal() < 0 ? 0 : int(exp(3 + normal())), 0.05) "," or_empty(bands[band], 0.1) "," \
            or_empty(1 + int(5 / (1 + exp(x + normal()))), 0.2) "," or_empty("s" shop, 0.05) "," \
            or_empty("c" (band * 2 + below(3)) % 7, 0.1) "," or_empty(x + normal() > 1 ? "yes" : "no", 0.1) "," \
            or_empty(skewed_word(3), band > 3 ? 0.7 : 0.1)
    }
}

BEGIN {
    state = seed * 7919 + 1
    for (i = 0; i < 5; i++)
        uniform()
    rows = rows ? rows : recipe == "threshold" ? 4000 : 3000
    columns = columns ? columns : recipe == "unrelated" ? 20 : 16
    if (recipe == "tree")
        tree()
    else if (recipe == "wide")
        wide()
    else if (recipe == "unrelated")
        unrelated()
    else if (recipe == "threshold")
        threshold()
    else if (recipe == "messy")
        messy()
    else
        exit 2
}
