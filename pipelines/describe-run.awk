# Prints a header and one run's line of the table that experiment.mk writes.
#
# usage: awk -f describe-run.awk NAME SCORE BACKGROUND START MODEL [TESTS SCORES]
#
# START is the model of the background alone; TESTS and SCORES come from mtv-pval and mtv-score.

# Reads the file's "#key value" lines into `facts`, and counts its other lines and its significant ones.
function read_facts(file, facts,    line, field) {
    facts["lines"] = facts["significant"] = 0
    while ((getline line < file) > 0) {
        split(line, field, "\t")
        if (line ~ /^#/) {
            facts[field[1]] = field[2]
        } else {
            facts["lines"]++
            facts["significant"] += field[6] == "yes"
        }
    }
    close(file)
}

BEGIN {
    OFS = "\t"
    score = "#" ARGV[2]
    read_facts(ARGV[4], start)
    read_facts(ARGV[5], model)
    significant = held_out = "NA"
    if (ARGC > 6) {
        read_facts(ARGV[6], tests)
        read_facts(ARGV[7], scores)
        significant = tests["significant"]
        if (scores["#rows"] > 0)
            held_out = sprintf("%.4f", scores["#bits"] / scores["#rows"])
    }
    print "data", "score", "background", "rows", "itemsets", "stop", "start", "end", "significant", "holdout"
    print ARGV[1], ARGV[2], ARGV[3], model["#rows"], model["lines"], model["#stop"], start[score], model[score],
        significant, held_out
}
