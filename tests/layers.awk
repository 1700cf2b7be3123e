# Checks that the code points one way: awk -f tests/layers.awk SOURCE...
# A folder of lib may include itself and the folders listed here, and a tool all of lib but no other tool.
# No modules may need each other, through includes or calls. A module is X.c, X.h and X_kernels.[ch].

BEGIN {
    below["base"] = ""
    below["cli"] = below["data"] = "base"
    below["mine"] = below["model"] = "base data"
    below["search"] = "base data model"
    below["text"] = "base cli data model"
    below["rules"] = "base data model text"
    below["segments"] = "base data text rules"
    # How a model is built is no business of the search.
    insides = "^model/(distribution|group|part|trellis|fit/)"
}

function module_of(path) {
    sub(/^(lib|cmd)\//, "", path)
    sub(/(_kernels)?\.[ch]$/, "", path)
    return path
}

function need(user, used) {
    if (user != used && !index(needs[user] " ", " " used " "))
        needs[user] = needs[user] " " used
}

# Depth first. `way` lists the modules that led here.
function visit(module, way,    count, i, used) {
    if (index(way, " " module " ")) {
        print "these need each other:" substr(way, index(way, " " module " ")) module
        failed = 1
    } else if (!visited[module]++) {
        count = split(needs[module], used, " ")
        for (i = 1; i <= count; i++)
            visit(used[i], way module " ")
    }
}

FNR == 1 {
    split(FILENAME, from, "/")
    module = module_of(FILENAME)
    program = from[1] == "cmd" ? from[2] : "lib"
    modules[++module_count] = module
}

/^#include "[^"]*\// {
    split($0, quoted, "\"")
    split(quoted[2], to, "/")
    if (from[1] == "cmd")
        is_allowed = to[1] == from[2] || to[1] in below
    else
        is_allowed = to[1] == from[2] || (from[2] in below && index(" " below[from[2]] " ", " " to[1] " "))
    if (!is_allowed || (from[2] == "search" && quoted[2] ~ insides)) {
        printf "%s:%d: %s/%s may not include %s; see lib/README.md\n", FILENAME, FNR, from[1], from[2], quoted[2]
        failed = 1
    }
    need(module, module_of(quoted[2]))
}

# In a .c file, a function is defined at the margin and called further in.
FILENAME ~ /\.c$/ && !/^ *(\/\*|\* )/ {
    for (rest = $0; match(rest, /[>.a-z_0-9]+\(/); rest = substr(rest, RSTART + RLENGTH)) {
        name = substr(rest, RSTART, RLENGTH - 1)
        if (/^ /)
            calls[program, module, name] = 1
        else if (/^static/)
            is_own[module, name] = 1
        else if (/^[a-z]/ && rest == $0)
            defined_in[program, name] = module
    }
}

END {
    for (call in calls) {
        split(call, at, SUBSEP)
        if ((at[1], at[3]) in defined_in && !((at[2], at[3]) in is_own))
            need(at[2], defined_in[at[1], at[3]])
    }
    for (m = 1; m <= module_count; m++)
        visit(modules[m], " ")
    exit failed
}
