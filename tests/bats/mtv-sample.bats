# mtv-sample: seeded, exact samples.

load ../helpers
load ../support/models

setup() {
    use_chain
}

@test "sampled frequencies are within five standard deviations of the estimates" {
    mtv-sample -m chain.mtv -n 40000 >sample.bin
    printf 'a\nd\na,b\na,c\na,b,c\nc,d\n!a,!b,!c,!d\n' | mtv-query -m chain.mtv -d sample.bin >answers
    equal "$(header rows answers) $(count answers)" '40000 7'
    while read -r _ chance _ frequency; do
        near "$frequency" "$chance" "$(calculate "5 * sqrt($chance * (1 - $chance) / 40000)")"
    done < <(body answers)
}

@test "the seed decides the rows, and a larger sample starts with a smaller one" {
    same_for_any_threads mtv-sample -m chain.mtv -n 200 --seed 1
    mtv-sample -m - -n 200 <chain.mtv | cmp - one-thread
    mtv-sample -m chain.mtv -n 200 --seed 2 >other.bin
    run -1 cmp other.bin one-thread
    equal "$(mtv-sample -m chain.mtv -n 900 | bin2fimi | head -n 200)" "$(bin2fimi -d one-thread)"
}

@test "samples keep the row sizes of the background" {
    synthesize lottery | mtv-fit -d - -b sizes /dev/null >lottery.mtv
    equal "$(mtv-sample -m lottery.mtv -n 3000 | bin2fimi | awk '{ print NF }' | sort -u)" 7
}

@test "samples of a table are a table, without what the model rules out" {
    echo 'colour=blue,shape=flat' | mtv-fit -d <(table_data) >table.mtv
    mtv-sample -m table.mtv -n 3000 >sample.bin
    equal "$(bin2fimi -d sample.bin | awk '{ print NF }' | sort -u)" 2
    equal "$(mtv-query -m table.mtv -d sample.bin table.mtv | body | cut -f 3)" 0
    mtv-fit -d sample.bin /dev/null >again.mtv
    near "$(estimate again.mtv colour=red,colour=blue)" 0 0
}

@test "a sample keeps every item, drawn or not" {
    equal "$(mtv-sample -m chain.mtv -n 1 | mtv-fit -d - /dev/null | header items)" 4
}

@test "a closed pipe ends it quietly" {
    mtv-sample -m chain.mtv -n 1000000000000 2>messages | head -c 100 >start
    equal "$(wc -c <start | tr -d ' ')$(cat messages)" 100
}

@test "bad input, wrong usage and failed writes are reported" {
    refuses_broken_models mtv-sample -n 5
    fails_with 2 '-m MODEL' mtv-sample -n 5
    fails_with 2 '-n ROWS' mtv-sample -m chain.mtv
    fails_with 2 -5 mtv-sample -m chain.mtv -n -5
    reports_failed_writes mtv-sample -m chain.mtv -n 5
}
