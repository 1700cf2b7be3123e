# The tools that judge the others must be able to say no: tests/run, the assertions, and the benchmark's table.
load ../helpers

# totals FILE...: the last line of tests/run, and its exit status.
totals() {
    local status=0
    BUILD=$PWD "$ROOT/tests/run" "$@" >log || status=$?
    echo "$(tail -n 1 log); $status"
}

# tap_program NAME STATUS LINE...
tap_program() {
    mkdir -p tests/unit
    printf '%s\n' "${@:3}" >"$1.tap"
    printf '#!/bin/sh\ncat %s.tap\nexit %d\n' "$1" "$2" >"tests/unit/$1"
    chmod +x "tests/unit/$1"
}

verdict() {
    tally=tally awk -f "$ROOT/pipelines/bench/row.awk" work data "$@" | awk -F ' *[|] *' '{ print $10 }'
}

@test "the runner adds up passes, failures and skips" {
    tap_program good 0 'ok 1' 'ok 2 # skip no data' 1..2
    tap_program bad 1 'ok 1' 'not ok 2' 1..2
    equal "$(NO_SKIP='' totals good.c)" '1 passed, 0 failed, 1 skipped; 0'
    equal "$(NO_SKIP='' totals good.c bad.c)" '2 passed, 1 failed, 1 skipped; 1'
    equal "$(NO_SKIP=1 totals good.c)" '1 passed, 1 failed; 1'
}

@test "the runner fails a file that crashes, ends early or tests nothing" {
    tap_program crash 139 'ok 1'
    tap_program early 0 1..2 'ok 1'
    tap_program empty 0
    equal "$(totals crash.c early.c empty.c missing.c)" '2 passed, 4 failed; 1'
}

@test "the runner counts a shunit2 test once, however many of its assertions fail" {
    printf '%s\n' 'test_good() { assertTrue true; }' 'test_bad() { fail a; fail b; }' '. shunit2' >some_test.sh
    equal "$(totals some_test.sh)" '1 passed, 1 failed; 1'
}

@test "numeric assertions refuse what is too far or no number" {
    near 1.05 1 0.1
    fails_with 1 expected near 1.2 1 0.1
    fails_with 1 expected near 0.8 1 0.1
    fails_with 1 expected near '' 0 1
    fails_with 1 expected at_most nan 1
    fails_with 1 expected at_most 10 9
    fails_with 1 expected below 1 1
}

@test "the benchmark judges a figure before it rounds it" {
    equal "$(verdict 100 100 0.25 0.25 49 50)" ok
    equal "$(verdict 100.2 100 0.2501 0.25 49 50)" 'MISSED result, time'
    equal "$(verdict 100 '<100' - - 50.1 50)" 'MISSED result, memory'
    equal "$(verdict 1.999x '>=2x' - - - -)" 'MISSED result'
    equal "$(verdict 441129.894 =441129.89 - - - -)" ok
    equal "$(verdict 441129.87 =441129.89 - - - -)" 'MISSED result'
    equal "$(verdict '' 100 - - - -)" 'MISSED result'
}

@test "measure runs a command, and reports its failure or timeout" {
    "$BUILD/bench/measure" --into printed -- echo -q hello >figures
    equal "$(cat printed); $(wc -w <figures)" '-q hello; 2'
    fails_with 1 'false failed' "$BUILD/bench/measure" -- false
    fails_with 124 '' "$BUILD/bench/measure" --timeout 1 -- sh -c 'sleep 600 | cat'
}
