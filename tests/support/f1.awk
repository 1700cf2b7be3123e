# The F1 score of a result of mtv-links against the pairs of columns that are truly linked, one pair a line.
# usage: awk -f f1.awk TRUTH RESULT

/^#/ { next }
{ pair = $1 < $2 ? $1 " " $2 : $2 " " $1 }
NR == FNR { truth[pair]; wanted++; next }
{ found++; right += pair in truth }
END { print 2 * right / (found + wanted) }
