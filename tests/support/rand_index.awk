# The adjusted Rand index (Hubert and Arabie 1985) of two labels on each line, parted by a tab: 1 if they divide
# the lines alike, and about 0 if they are unrelated.

function pairs(n) {
    return n * (n - 1) / 2
}

BEGIN { FS = "\t" }

{
    both[$1, $2]++
    first[$1]++
    second[$2]++
}

END {
    for (key in both)
        together += pairs(both[key])
    for (key in first)
        in_first += pairs(first[key])
    for (key in second)
        in_second += pairs(second[key])
    by_chance = in_first * in_second / pairs(NR)
    printf "%.4f\n", (together - by_chance) / ((in_first + in_second) / 2 - by_chance)
}
