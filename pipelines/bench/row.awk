# Prints one row of the benchmark's table, and appends "met" or "MISSED" to $tally for each target in it.
#
# usage: awk -f row.awk -- WORK DATA RESULT TARGET TIME TARGET MEMORY TARGET
#
# "-" leaves a cell empty. A target is an upper limit, or "=VALUE", or ">=VALUE", or "<VALUE". A figure that
# is not a number misses its target. Figures are judged before they are rounded.

function is_number(text) {
    return text ~ /^[0-9.]+(e[-+]?[0-9]+)?x?$/
}

function with_commas(text,    head) {
    while (match(text, /^[^0-9]*[0-9][0-9][0-9][0-9]+/)) {
        head = RLENGTH - 3
        text = substr(text, 1, head) "," substr(text, head + 1)
    }
    return text
}

# With a trailing x, a figure is a ratio.
function shown(figure, format) {
    if (figure == "-")
        return ""
    if (!is_number(figure))
        return figure
    return figure ~ /x$/ ? sprintf("%.2fx", figure) : with_commas(sprintf(format, figure))
}

# An exact value is stated to two decimals, and so is met within one unit of the last.
function meets(figure, target,    limit) {
    limit = target
    sub(/^[<>=]+/, "", limit)
    if (!is_number(figure))
        return 0
    if (target ~ /^=/)
        return figure - limit <= 0.01 && limit - figure <= 0.01
    if (target ~ /^>=/)
        return figure + 0 >= limit + 0
    return target ~ /^</ ? figure + 0 < limit + 0 : figure + 0 <= limit + 0
}

function judge(name, figure, target) {
    if (target == "-")
        return ""
    judged++
    if (!meets(figure, target))
        missed = missed (missed == "" ? "MISSED " : ", ") name
    print (meets(figure, target) ? "met" : "MISSED") >> ENVIRON["tally"]
    return with_commas(target)
}

BEGIN {
    layout = "| %-38s | %-13s | %12s | %13s | %8s | %6s | %6s | %6s | %-13s |\n"
    if (ARGC == 1) {
        printf layout, "work", "data", "result", "target", "time (U)", "target", "MB", "target", "verdict"
        rule = sprintf(layout, "", "", ":", ":", ":", ":", ":", ":", "")
        gsub(/ /, "-", rule)
        gsub(/:-\|/, "-:|", rule)
        printf "%s", rule
        exit
    }
    result_target = judge("result", ARGV[3], ARGV[4])
    time_target = judge("time", ARGV[5], ARGV[6])
    memory_target = judge("memory", ARGV[7], ARGV[8])
    fine = ARGV[4] ~ /^=.*\./ || (ARGV[3] ~ /\./ && ARGV[3] + 0 < 1000)
    printf layout, ARGV[1], ARGV[2], shown(ARGV[3], fine ? "%.2f" : "%.0f"), result_target,
        shown(ARGV[5], ARGV[5] + 0 < 1 ? "%.3f" : "%.2f"), time_target, shown(ARGV[7], "%.0f"), memory_target,
        missed != "" ? missed : judged ? "ok" : ""
}
