# Lists that make mtv-fit spend all the work that it may on an order.

load ../helpers

@test "a list with no narrow order is refused, with the itemset that broke the limit" {
    awk 'BEGIN { for (i = 1; i <= 60; i++) for (j = i + 1; j <= 60; j++) print "x" i ",x" j "\t0.25" }' >clique
    run -1 mtv-fit -b none clique -o model
    [[ $output =~ x[0-9]+,x[0-9]+ ]]
    [ ! -e model ]
}
