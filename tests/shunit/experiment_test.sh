#!/bin/sh
# pipelines/experiment.mk: what it builds, and what it leaves alone.
# shellcheck source=tests/helpers.sh
. "$(dirname "$0")/../helpers.sh"

run=results/shop/mdl-items

# baskets FIRST LAST: three pairs of items, each bought together in a period of its own, and some noise.
baskets() {
    awk -v first="$1" -v last="$2" 'BEGIN {
        for (i = first; i <= last; i++) {
            row = "bag"
            if (i % 2 == 0) row = row ",green tea,scones"
            if (i % 3 == 0) row = row ",gin,tonic"
            if (i % 5 == 0) row = row ",fish,chips"
            if (i % 7 == 0) row = row ",salt"
            if (i % 11 == 0) row = row ",gin"
            if (i > 800 && i % 13 == 0) row = row ",holly,ivy"
            print row
        }
    }'
}

setUp() {
    enter_test_folder
    baskets 1 1000 >shop.csv
    cat >Makefile <<END
DATASETS = shop.csv
BACKGROUNDS = items
K = 2
INPUT_OPTIONS = -q --format baskets
include $ROOT/pipelines/experiment.mk
END
}

# Returns when the files' clock has moved on, so that an input which is changed next is newer than all targets.
build() {
    make "$@" >log 2>errors || complain "$(cat errors)" || return
    touch built
    until touch now && [ -n "$(find now -newer built)" ]; do :; done
}

# rebuilt [SETTING...]: builds, and prints the targets made, without results/, sorted on one line.
rebuilt() {
    build "$@" || echo failed
    sed -n 's|.* >results/||p' log | sort | xargs
}

# ran TOOL: how often the last build ran it.
ran() {
    grep -c "^$1 " log
}

# executable NAME BODY
executable() {
    printf '#!/bin/sh\n%s\n' "$2" >"$1"
    chmod +x "$1"
}

write_shards() {
    baskets 1 150 >a.csv
    baskets 151 500 >b.csv
    baskets 501 800 >c.csv
    baskets 801 1000 >d.csv
    shards='SHARDS.shop=a.csv b.csv c.csv d.csv'
}

# The itemsets and supports of a list or a model, whatever the order of items and lines.
counted() {
    fimi2bin -q --format baskets shop.csv >all.bin
    mtv-cands -q -d all.bin -c "$1" | itemsets >names
    body "$1" | cut -f 2 | paste names - | sort
}

test_the_table_has_a_line_for_each_run_of_the_grid() {
    baskets 1 600 >deli.csv
    check build DATASETS='shop.csv deli.csv' SCORES='mdl bic' BACKGROUNDS='items items,sizes' K=1
    check equal "$(cut -f 1-3 results/runs.tsv | xargs)" "data score background $(
        for name in shop deli; do
            for score in mdl bic; do echo "$name $score items $name $score items,sizes"; done
        done | xargs
    )"
    check equal "$(header background results/deli/bic-items+sizes/model.mtv)" items,sizes
}

test_the_table_repeats_what_the_tools_say() {
    check build K=3
    read -r _ _ _ rows count stop start end significant holdout <<END
$(tail -n 1 results/runs.tsv)
END
    check equal "$rows $count $stop $significant" "$(header rows $run/model.mtv) 3 steps 3"
    check near "$start" "$(mtv-fit -d results/shop/train.bin -b items /dev/null | header mdl)" 0.01
    check near "$end" "$(mtv-fit -d results/shop/train.bin -b items $run/model.mtv | header mdl)" 0.05
    check near "$holdout" "$(mtv-score -m $run/model.mtv -d results/shop/holdout.bin | body |
        awk '{ sum += $2 } END { print sum / NR }')" 0.001
    check contains "$(cat $run/report.txt)" 'green tea'
    check contains "$(cat $run/report.html)" 'green tea'
}

test_nothing_is_rebuilt_when_nothing_changed() {
    check build MINSUP=1%
    check make -q MINSUP=1%
    check equal "$(rebuilt MINSUP=1%)" ''
}

test_a_dry_run_changes_nothing() {
    check build
    check build -n SEED=2 K=3
    check make -q
}

test_raising_k_by_one_runs_one_step_from_the_last_model() {
    check build
    check build K=3
    check equal "$(ran mtv-step)" 1
    check contains "$(grep '^mtv-step ' log)" "-m $run/steps/2.mtv"
    check equal "$(itemsets $run/model.mtv | wc -l)" 3
    check equal "$(ran fimi2bin) $(ran mtv-split)" '0 0'
}

test_lowering_k_runs_no_step() {
    check build K=3
    check build K=1
    check equal "$(ran mtv-step)" 0
    check equal "$(itemsets $run/model.mtv | wc -l)" 1
}

test_results_do_not_depend_on_what_was_built_before() {
    check build K=1 SEED=7
    check build K=2
    check build K=3
    check build K=3 OUT=fresh
    check cmp $run/model.mtv fresh/shop/mdl-items/model.mtv
}

test_k_all_goes_on_until_nothing_pays() {
    check build K=all
    check equal "$(header stop $run/model.mtv)" converged
}

test_a_setting_of_the_tests_rebuilds_only_what_shows_them() {
    check build
    check equal "$(rebuilt PVAL_OPTIONS='--adjust holm')" \
        "runs.tsv $(printf 'shop/mdl-items/%s\n' report.html report.txt run.tsv tests.tsv | xargs)"
}

test_a_new_minimum_support_mines_again_but_keeps_the_split() {
    check build MINSUP=1%
    check build MINSUP=2%
    check equal "$(ran fimi2bin) $(ran mtv-split) $(ran mtv-cands) $(ran mtv-step)" '0 0 1 3'
}

test_a_new_score_adds_runs_and_keeps_the_others() {
    check build
    made=$(rebuilt SCORES='mdl bic')
    check contains "$made" shop/bic-items/model.mtv
    check lacks "$made" mdl-items
    check lacks "$made" .bin
}

test_a_changed_input_or_setting_rebuilds_only_its_own_data_set() {
    cp shop.csv deli.csv
    check build DATASETS='shop.csv deli.csv'
    echo salt >>deli.csv
    made=$(rebuilt DATASETS='shop.csv deli.csv')
    check contains "$made" deli/mdl-items/report.txt
    check lacks "$made" shop/
    made=$(rebuilt DATASETS='shop.csv deli.csv' SEED.shop=2)
    check contains "$made" shop/mdl-items/report.txt
    check lacks "$made" deli/
    check lacks "$made" data.bin
}

test_a_file_that_a_setting_names_is_an_input() {
    echo 'green tea,scones' >known.txt
    check build KNOWN=known.txt K=1
    check lacks "$(itemsets $run/model.mtv)" scones
    echo 'gin,tonic' >known.txt
    check build KNOWN=known.txt K=1
    check contains "$(itemsets $run/model.mtv)" scones

    printf '1 2\n1 2\n3\n1 2 3\n' >ids.dat
    printf '1\ta\n2\tb\n3\tc\n' >labels
    check build DATASETS=ids.dat INPUT_OPTIONS='--labels labels' results/ids/data.bin
    printf '1\ta\n2\tb\n3\td\n' >labels
    check equal "$(rebuilt DATASETS=ids.dat INPUT_OPTIONS='--labels labels' results/ids/data.bin)" ids/data.bin
}

test_a_parallel_build_gives_the_same_files() {
    write_shards
    cp shop.csv deli.csv
    set -- DATASETS='shop deli.csv' "$shards" SCORES='mdl bic' MINSUP=2%
    check build -j 8 "$@"
    mv results parallel
    check build "$@"
    check diff -r results parallel
}

test_an_outside_miner_supplies_the_candidates() {
    # shellcheck disable=SC2016 # the miner expands them
    executable miner 'grep -q tonic "$2" && echo "$1" >minsup && echo "gin tonic (33.3)"'
    check build MINER='./miner {s}' MINSUP=5
    check equal "$(cat minsup)" 5
    check equal "$(itemsets $run/model.mtv)" gin,tonic
}

test_quotes_and_dollars_in_a_setting_reach_the_shell_and_the_record() {
    miner="MINER=awk 'NR == 1 { print \"fish chips\" } \$\$1 == \"#,\" { exit 1 }' {}"
    check build "$miner"
    check equal "$(itemsets $run/model.mtv | tr , '\n' | sort | xargs)" 'chips fish'
    check make -q "$miner"
}

test_a_failed_command_leaves_no_target() {
    executable miner 'echo "gin tonic"; exit 1'
    make MINER=./miner >log 2>&1
    check equal $? 2
    check equal "$(find results -name '*candidates*' -o -name '*mining*')" ''
}

# refused MESSAGE SETTING...
refused() {
    message=$1
    shift
    exits 2 make "$@" >log 2>errors
    contains "$(cat errors)" "$message"
    check test ! -e results/shop/candidates.tsv
}

test_a_miner_that_fails_in_silence_or_in_a_pipe_stops_the_build() {
    refused 'gave no itemset' MINER='echo unknown option >&2; :'
    refused 'gave no itemset' MINER='echo gin tonic >found.txt; echo gin; : {}' MINSUP=5
    refused 'wrote nothing to {out}' MINER='echo gin tonic; : {} {out}'
    refused 'failed with status 3' MINER='(echo gin tonic; exit 3) | cat - {}'
}

test_a_miner_may_be_cut_short_or_rightly_find_nothing() {
    check build MINER=': {}; yes gin tonic | head -n 1'
    check equal "$(itemsets $run/model.mtv)" gin,tonic
    check build MINER=: MINSUP=90%
    check equal "$(itemsets $run/model.mtv)" ''
}

# Like LCM and SPMF, it takes only numbers, writes to a file, and prints statistics. It lists each row.
test_a_miner_of_numbers_that_writes_to_a_file_gives_named_itemsets() {
    # shellcheck disable=SC2016 # the miner expands them
    executable miner '! grep -q "[a-z]" "$1" && sort -u "$1" >"$2" && echo 1 2 3 4 5 6 7 8 9 itemsets'
    check build MINER='./miner {numbers} {out}' HOLDOUT=no
    check contains "$(body results/shop/candidates.tsv)" "$(printf 'bag,green tea,scones\t500')"
}

# 7% of 1,000 rows is 70, though 0.07 * 1000 is more in floating point.
test_a_miner_gets_the_support_as_a_count_a_fraction_or_a_percentage() {
    for minsup in 70 7% 0.07 0.0691; do
        check build HOLDOUT=no MINSUP=$minsup results/shop/candidates.tsv \
            MINER='echo {s} {count} {fraction} {percent} >given; echo gin tonic; :'
        check equal "$(cat given)" "$minsup 70 0.069500000000 6.9500000000"
    done
}

test_every_spelling_of_the_output_folder_gives_the_same_results() {
    check build
    for pair in ./x:x .:. ././y/:y "$PWD/z:z" \~/w:w; do
        set -- OUT="${pair%:*}" HOME="$PWD"
        check build "$@"
        check cmp results/runs.tsv "${pair#*:}/runs.tsv"
        check make -q "$@"
    done
}

# killed_build SIGNAL: the miner writes half of its list, sends SIGNAL to the whole build, and, like mtv-step
# after SIGINT, succeeds if it can. Job control gives the build a process group of its own.
killed_build() {
    executable miner "trap '' INT TERM; echo 'gin tonic'; [ ! -f doomed ] || { rm doomed; kill -$1 0; exit; }; echo 'fish chips'"
    touch doomed
    env --default-signal bash -c 'set -m; make MINER=./miner & wait $!' >log 2>&1
    check test $? -gt 0
    check test ! -e doomed
    check test ! -e results/shop/candidates.tsv

    check build MINER=./miner
    check equal "$(ran fimi2bin) $(body results/shop/candidates.tsv | wc -l)" '0 2'
    check equal "$(find results -name '*.part' -o -name '*.mining')" ''
}

test_an_interrupted_run_leaves_no_half_built_target() {
    killed_build INT
}

test_a_killed_run_leaves_no_half_built_target() {
    killed_build KILL
}

test_every_command_goes_through_the_launcher_and_a_new_launcher_rebuilds_nothing() {
    write_shards
    executable launcher 'echo >>launched; exec "$@"'
    check build RUN=./launcher "$shards" MINSUP=2%
    check equal "$(wc -l <launched)" "$(find results -type f ! -name '.*' | wc -l)"
    check make -q "$shards" MINSUP=2%
}

# The last shard has two items of its own, and the shards differ in size.
shards_equal_the_whole() {
    write_shards
    check build HOLDOUT=no K=all MINSUP="$1" OUT=whole
    check build HOLDOUT=no K=all MINSUP="$1" "$shards"
    check contains "$(grep '^mtv-step ' log)" --counted
    check lacks "$(grep '^mtv-step ' log)" .bin
    check contains "$(itemsets $run/model.mtv)" holly
    check equal "$(counted results/shop/candidates.tsv)" "$(counted whole/shop/candidates.tsv)"
    check equal "$(counted $run/model.mtv)" "$(counted whole/shop/mdl-items/model.mtv)"
    check near "$(header mdl $run/model.mtv)" "$(header mdl whole/shop/mdl-items/model.mtv)" 0.01
}

test_four_shards_equal_the_unsharded_run_at_a_percentage() {
    shards_equal_the_whole 1%
}

test_four_shards_equal_the_unsharded_run_at_a_count() {
    shards_equal_the_whole 10
}

# 40 paths of 3,500 bytes are as long as 3,000 ordinary ones, and more than one argument can hold.
test_more_shards_than_a_command_can_name_equal_the_unsharded_run() {
    mkdir parts
    split -l 25 shop.csv parts/
    deep=$(awk 'BEGIN { for (i = 0; i < 17; i++) printf "%0205d/", i }')
    set -- HOLDOUT=no K=all MINSUP=4%
    check build "$@" OUT=whole
    check build -s "$@" OUT="$deep" SHARDS.shop="$(echo parts/*)"
    check equal "$(counted "$deep/shop/candidates.tsv")" "$(counted whole/shop/candidates.tsv)"
    check equal "$(cut -f 1-6 "$deep/runs.tsv")" "$(cut -f 1-6 whole/runs.tsv)"
    check near "$(header mdl "$deep/shop/mdl-items/model.mtv")" "$(header mdl whole/shop/mdl-items/model.mtv)" 0.01
}

test_a_changed_shard_is_the_only_one_mined_again() {
    write_shards
    check build "$shards" MINSUP=2%
    echo salt >>b.csv
    check build "$shards" MINSUP=2%
    check equal "$(grep -e '>.*/local.tsv' -e '>.*/data.bin' log | sed 's|.*/shards/||' | xargs)" \
        'b.csv/data.bin b.csv/local.tsv'
}

test_mistaken_settings_are_named() {
    check contains "$(make K=some 2>&1)" "K for shop must be a number from 1 up, or all, not 'some'"
    check contains "$(make HOLDOUT=0.5 2>&1)" 'HOLDOUT for shop must be yes or no'
    check contains "$(make DATASETS= 2>&1)" 'set DATASETS'
    check contains "$(make DATASETS='shop.csv old/shop.dat.gz' 2>&1)" 'two of DATASETS are named shop'
    check contains "$(make SHARDS.shop=shop.csv 2>&1)" 'needs MINSUP or MINER'
    check contains "$(make SHARDS.shop='shop.csv shop.csv' MINSUP=1 2>&1)" 'names a shard twice'
    check contains "$(make MINER='eclat -s-{s}' 2>&1)" 'shop needs MINSUP'
    check contains "$(make MINER='lcm F {numbers} {count}' 2>&1)" 'has {count}, so shop needs MINSUP'
    check contains "$(make MINER='cat {} {numbers}' 2>&1)" 'both {} and {numbers}'
    check contains "$(make OUT='my results' 2>&1)" 'OUT cannot hold blanks'
    check contains "$(make OUT=. DATASETS=runs.tsv 2>&1)" 'would be overwritten'
    check test ! -e results
}

# shellcheck source=/dev/null
. shunit2
