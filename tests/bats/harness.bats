# The tools that judge the others must be able to say no: tests/run, the assertions, and the benchmark's table.
load ../helpers

# apart COMMAND...: runs tests of its own. Bats must not find its own parts first.
apart() {
    PATH=${PATH//"$BATS_LIBEXEC:"/} BATS_TEST_TMPDIR='' EXIT_99='' "$@" 3>&-
}

# inner_totals FILE...: the last line of tests/run, and its exit status.
inner_totals() {
    local status=0
    apart "$ROOT/tests/run" "$@" >log || status=$?
    echo "$(tail -n 1 log); $status"
}

# totals FILE...: the same, for the programs that tap_program wrote.
totals() {
    BUILD=$PWD inner_totals "$@"
}

# write_bats FILE BODY...: a test for each BODY.
write_bats() {
    local body number=0
    echo "load '$ROOT/tests/helpers'" >"$1"
    for body in "${@:2}"; do
        printf '@%s "case %d" {\n%s\n}\n' test $((++number)) "$body" >>"$1"
    done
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
    equal "$(NO_SKIP=1 totals good.c)" '1 passed, 1 failed, 0 skipped; 1'
}

@test "a skip needs a reason, and only what the machine lacks may skip under NO_SKIP" {
    tap_program mute 0 'ok 1 # skip' 1..1
    tap_program lacking 0 'ok 1 # skip this machine lacks a' 'ok 2 # skip this machine lacks b' 1..2
    equal "$(NO_SKIP='' totals mute.c)" '0 passed, 1 failed, 0 skipped; 1'
    equal "$(NO_SKIP=1 totals lacking.c)" '0 passed, 0 failed, 2 skipped; 0'
    contains "$(<log)" '(this machine lacks a; this machine lacks b)'
}

@test "kernels that cannot run are counted as skipped" {
    equal "$(MTV_SIMD=portable "$BUILD/tests/unit/kernels" | grep -c 'kernels # skip this machine lacks AVX')" 2
}

# shellcheck disable=SC2016 # the inner tests expand them
@test "a status that a test did not name fails it, wherever the tool ran" {
    printf 'all:\n\t-bin2fimi -d missing\n' >ignoring.mk
    write_bats lost.bats 'bin2fimi -d missing | cat' ': "$(bin2fimi -d missing)"' 'bin2fimi -d missing || true' \
        'run bin2fimi -d missing' 'cat <(bin2fimi -d missing)' "make -f '$PWD/ignoring.mk'" \
        'exits 1 sh -c "bin2fimi --frob; exit 1"' 'echo a | EXIT_99=fimi2bin MAY_EXIT= mtv - | cat' \
        ': "$(header rows /dev/null)"' 'exits 2 true | cat' 'mtv-nonesuch | cat'
    equal "$(inner_totals lost.bats)" '0 passed, 11 failed, 0 skipped; 1'
    contains "$(<log)" 'unexpected status 1 from: bin2fimi -d missing'
    contains "$(<log)" 'unexpected status 99 from: fimi2bin'
}

@test "a status that a test names does not fail it, nor does a closed pipe" {
    write_bats named.bats 'exits 1 bin2fimi -d missing | cat' 'run -2 bin2fimi --frob' \
        'fails_with 1 missing mtv missing' 'MAY_EXIT=2 exits 1 sh -c "bin2fimi --frob; exit 1"' \
        'seq 40 | xargs | fimi2bin -q | mtv-cands -s 1 | head -n 1'
    equal "$(inner_totals named.bats)" '5 passed, 0 failed, 0 skipped; 0'
}

@test "a lost status fails the tests after setup_file, and a shunit2 test" {
    write_bats prepared.bats true
    echo 'setup_file() { bin2fimi -d missing | cat; }' >>prepared.bats
    printf '%s\n' "ROOT='$ROOT'" "$(grep -v '^ROOT=' "$ROOT/tests/helpers.sh")" \
        'test_lost() { bin2fimi -d missing | cat; }' 'test_named() { exits 1 bin2fimi -d missing; }' '. shunit2' >lost_test.sh
    equal "$(inner_totals prepared.bats lost_test.sh)" '1 passed, 2 failed, 0 skipped; 1'
}

@test "exit-99 names a test that survives a tool's wrong status, and a tool that no test runs" {
    write_bats mixed.bats 'bin2fimi --version | cat' 'FAULTS=/dev/null bin2fimi --version | cat' true
    run -1 apart "$ROOT/tests/exit-99" 'bin2fimi mtv' mixed.bats
    equal "$output" "$(printf '%s\n' 'mixed.bats: survives bin2fimi: case 2' \
        'FAIL bin2fimi: 1 of 2 tests that run it fail' 'FAIL mtv: no test runs it' '0 passed, 2 failed')"
    write_bats sound.bats 'bin2fimi --version | cat' true
    apart "$ROOT/tests/exit-99" bin2fimi sound.bats
}

@test "a test file with a teardown of its own still looks at the faults" {
    for file in "$ROOT"/tests/*/*.{bats,bash}; do
        if grep -q '^teardown()' "$file"; then
            contains "$(sed -n '/^teardown()/,/^}/p' "$file")" $'end_test\n}'
        fi
    done
}

@test "the runner fails a file that crashes, ends early or tests nothing" {
    tap_program crash 139 'ok 1'
    tap_program early 0 1..2 'ok 1'
    tap_program empty 0
    equal "$(totals crash.c early.c empty.c missing.c)" '2 passed, 4 failed, 0 skipped; 1'
}

@test "the runner counts a shunit2 test once, however many of its assertions fail" {
    printf '%s\n' 'test_good() { assertTrue true; }' 'test_bad() { fail a; fail b; }' '. shunit2' >some_test.sh
    equal "$(totals some_test.sh)" '1 passed, 1 failed, 0 skipped; 1'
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

@test "an include that points the wrong way is refused" {
    mkdir -p lib/base lib/search lib/text cmd/one
    echo '#include "cli/tool.h"' | tee lib/base/up.c lib/text/down.c >cmd/one/down.c
    echo '#include "model/distribution.h"' >lib/search/inside.c
    echo '#include "two/main.h"' >cmd/one/across.c
    awk -f "$ROOT/tests/layers.awk" lib/text/down.c cmd/one/down.c
    for source in lib/base/up.c lib/search/inside.c cmd/one/across.c; do
        run -1 awk -f "$ROOT/tests/layers.awk" "$source"
        contains "$output" "$source:1: "
    done
}

@test "modules that need each other are refused, also if they only call each other" {
    mkdir -p lib/base
    printf '#include "base/b.h"\nint a(void)\n' >lib/base/a.c
    printf 'int b(void)\n{\n    return c();\n' >lib/base/b.c
    printf 'int c(void)\n{\n    return 1 + a();\n' >lib/base/c.c
    awk -f "$ROOT/tests/layers.awk" lib/base/a.c lib/base/b.c
    run -1 awk -f "$ROOT/tests/layers.awk" lib/base/a.c lib/base/b.c lib/base/c.c
    equal "$output" 'these need each other: base/a base/b base/c base/a'
}
