# Seeded rows whose truth is known, for the tests of themes.
# usage: awk -v recipe=planted -v seed=N -v loss=P -v noise=P -v truth=FILE -f made_up.awk
#        awk -v recipe=sizes|skipped -v seed=N -f made_up.awk
#        awk -v recipe=small_orders -v rows=N -v products=N -v pairs=N -v seed=N -f made_up.awk
#        awk -v recipe=rare_items -v rows=N -v products=N -v mean=N -v seed=N -f made_up.awk
#        awk -v recipe=follow_ups -v count=N -v seed=N -f made_up.awk

# Park and Miller's generator, which gives the same numbers in every awk.
function uniform() {
    state = state * 16807 % 2147483647
    return state / 2147483647
}

function normal() {
    return sqrt(-2 * log(uniform())) * cos(2 * atan2(0, -1) * uniform())
}

# Prints the keys of `set`, which are among 1..count, in rising order.
function print_set(set, count, file,    item, line) {
    for (item = 1; item <= count; item++)
        if (item in set)
            line = line (line == "" ? "" : " ") item
    print line >file
}

# 20 patterns of 2 to 10 of 200 items, each in 2 to 10% of the rows. Their items are lost with chance `loss`, and
# any item is added with chance `noise`. The patterns go to the file `truth`.
function planted(    p, i, item, row, set, size, member, chance) {
    for (p = 1; p <= 20; p++) {
        split("", set)
        size[p] = 2 + int(9 * uniform())
        for (i = 0; i < size[p];)
            if (!((item = 1 + int(200 * uniform())) in set))
                set[member[p, ++i] = item] = 1
        chance[p] = 0.02 + 0.08 * uniform()
        print_set(set, 200, truth)
    }
    for (row = 1; row <= 10000; row++) {
        split("", set)
        for (p = 1; p <= 20; p++)
            for (i = uniform() < chance[p] ? size[p] : 0; i > 0; i--)
                if (uniform() >= loss)
                    set[member[p, i]] = 1
        for (item = 0; (item += 1 + int(log(uniform()) / log(1 - noise))) <= 200;)
            set[item] = 1
        print_set(set, 200, "/dev/stdout")
    }
}

# Items are independent but for a log-normal factor of the row.
function sizes(    item, row, set, base, factor) {
    for (item = 1; item <= 100; item++)
        base[item] = 0.3 / item ^ 0.7
    for (row = 1; row <= 10000; row++) {
        split("", set)
        factor = exp(normal())
        for (item = 1; item <= 100; item++)
            if (uniform() < 1 - 1 / (1 + base[item] * factor))
                set[item] = 1
        print_set(set, 100, "/dev/stdout")
    }
}

# Ten independent questions, of which a fifth of the rows leave the last five empty.
function skipped(    q, row, line, answered, yes) {
    for (q = 1; q <= 10; q++) {
        yes[q] = 0.3 + 0.4 * uniform()
        printf "q%d%s", q, q < 10 ? "," : "\n"
    }
    for (row = 1; row <= 5000; row++) {
        answered = uniform() < 0.2 ? 5 : 10
        for (q = 1; q <= 10; q++)
            printf "%s%s", (q > answered ? "" : uniform() < yes[q] ? "yes" : "no"), (q < 10 ? "," : "\n")
    }
}

# Independent questions. Those who say yes to one also choose among three answers to its follow-up.
function follow_ups(    q, row) {
    for (q = 1; q <= count; q++)
        printf "q%d,how%d%s", q, q, q < count ? "," : "\n"
    for (row = 1; row <= 2000; row++) {
        for (q = 1; q <= count; q++)
            printf "%s%s", (uniform() < 0.6 ? "yes,way" int(3 * uniform()) : "no,"), (q < count ? "," : "\n")
    }
}

# One of `products`, the first the most popular.
function product() {
    return 1 + int(products * uniform() ^ 2)
}

# Orders of one product. Each of the products 1, 3, 5 and so on, `pairs` of them, brings the next in 8% of its orders.
# 3% of all orders get any second product.
function small_orders(    row, first, second) {
    for (row = 1; row <= rows; row++) {
        printf "%d", first = product()
        if (first % 2 == 1 && first < 2 * pairs && uniform() < 0.08)
            printf " %d", first + 1
        if (uniform() < 0.03 && (second = product()) != first)
            printf " %d", second
        print ""
    }
}

# Independent items, `mean` of them to a basket. As in a till's export, the empty baskets are left out.
function rare_items(    item, row, line, chance) {
    for (item = 1; item <= products; item++)
        chance[item] = mean * (sqrt(item) - sqrt(item - 1)) / sqrt(products)
    for (row = 0; row < rows; row += line != "") {
        line = ""
        for (item = 1; item <= products; item++)
            if (uniform() < chance[item])
                line = line (line == "" ? "" : " ") item
        if (line != "")
            print line
    }
}

BEGIN {
    state = 20120101 + 7919 * seed
    for (i = 0; i < 5; i++)
        uniform()
    if (recipe == "planted")
        planted()
    else if (recipe == "sizes")
        sizes()
    else if (recipe == "skipped")
        skipped()
    else if (recipe == "follow_ups")
        follow_ups()
    else if (recipe == "small_orders")
        small_orders()
    else if (recipe == "rare_items")
        rare_items()
    else
        exit 2
}
