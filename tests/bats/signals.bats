# What signals do to a search, and to the commands that run one.
# shellcheck disable=SC2030,SC2031 # each test sets the $job that it reads

load ../helpers
load ../support/models
load ../support/scripts

setup_file() {
    endless_data >endless.bin
}

setup() {
    ENDLESS=$BATS_FILE_TMPDIR/endless.bin
    mkdir tmp out
    export TMPDIR=$PWD/tmp
}

teardown() {
    [[ ! -s search.pid ]] || kill "$(<search.pid)" 2>/dev/null || true
    end_test
}

# start COMMAND...: starts a search, as $job, that only a signal ends within 20 seconds. Returns when it has
# opened the pipe of its first model, which it does once it is ready for signals.
start() {
    rm -f first
    mkfifo first
    "$@" -m first -k all --paper --time-limit 20 >printed 3>&- &
    job=$!
    timeout 60 sh -c ': >first'
}

# Prints HUP, unless the tests run under nohup: the tools then rightly ignore that signal.
hangup() {
    sh -c 'trap "echo HUP" HUP; kill -s HUP $$'
}

# ends_with STATUS
ends_with() {
    local status=0
    wait "$job" || status=$?
    equal "$status" "$1"
}

watch_search() {
    # shellcheck disable=SC2016 # for the stand-in to expand
    stand_in mtv-step 'echo $$ >search.pid; exec "$real" "$@"'
}

search_has_ended() {
    ! kill -0 "$(<search.pid)" 2>/dev/null && rm search.pid
}

@test "SIGXCPU and SIGUSR1 end the search with a model" {
    for pair in XCPU:time-limit USR1:interrupted; do
        start mtv-step -d "$ENDLESS" -o out/model
        kill -s "${pair%:*}" "$job"
        ends_with 0
        equal "$(header stop out/model) $(ls -A out)" "${pair#*:} model"
    done
}

@test "a hard limit on processor time ends the search with a model" {
    (ulimit -t 3 && mtv-step -j 1 -d "$ENDLESS" -k all --paper -o out/model)
    equal "$(header stop out/model)" time-limit
}

@test "a SIGINT that the caller ignores does not end the search" {
    for command in 'mtv-step -o out/model -d' 'mtv --save-model out/model'; do
        read -r -a words <<<"$command"
        start env --ignore-signal=INT "${words[@]}" "$ENDLESS"
        kill -s INT "$job"
        sleep 0.5
        [ ! -e out/model ]
        kill "$job"
        ends_with 143
    done
}

@test "a search that is killed outright leaves no file" {
    start mtv-step -d "$ENDLESS" -o out/model
    kill -s KILL "$job"
    ends_with 137
    equal "$(ls -A out)" ''
}

@test "a signal in the midst of writing leaves no file" {
    mtv-fit -d "$ENDLESS" </dev/null >model
    for signal in ALRM $(hangup) TERM USR1 USR2 XCPU; do
        (ulimit -c 0 && exec mtv-sample -m model -n 100000000 -o out/rows 3>&-) &
        job=$!
        until [[ -n $(find out -type f -size +0) ]]; do kill -0 "$job" && sleep 0.02 || return; done
        kill -s "$signal" "$job"
        ends_with $((128 + $(kill -l "$signal")))
        equal "$(ls -A out)" ''
    done
}

@test "kill on mtv ends its search too, and leaves nothing behind" {
    watch_search
    for signal in TERM $(hangup); do
        start bin/mtv --save-model out/model "$ENDLESS"
        kill -s "$signal" "$job"
        ends_with $((128 + $(kill -l "$signal")))
        search_has_ended
        equal "$(find out tmp -mindepth 1)$(<printed)" ''
    done
}

@test "an interrupt or SIGXCPU on mtv alone shows the summary so far" {
    for pair in INT:interrupted USR1:interrupted XCPU:time-limit; do
        SECONDS=0
        start env --default-signal=INT mtv --json --save-model out/model "$ENDLESS"
        kill -s "${pair%:*}" "$job"
        ends_with 0
        ((SECONDS < 19))
        equal "$(header stop out/model)$(ls -A tmp)" "${pair#*:}"
        contains "$(<printed)" '"itemsets"'
    done
}

@test "one interrupt ends both searches of --target, and their findings are shown" {
    # shellcheck disable=SC2016 # for the stand-in to expand
    stand_in mtv-links 'case $* in *--choose) exec "$real" "$@" ;; esac
        trap "exec \"\$real\" \"\$@\"" USR1; : >started; for _ in $(seq 200); do sleep 0.1; done'
    mkfifo started
    bin/mtv --target left --save-model out/rules "$ROOT/pipelines/demo/gym.csv" >printed 3>&- &
    job=$!
    timeout 60 cat started
    kill -s USR1 "$job"
    ends_with 0
    equal "$(header stop out/rules)$(ls -A tmp)" time-limit
    contains "$(<printed)" visits
}

@test "Ctrl-C before the search ends mtv, and leaves nothing behind" {
    mkfifo rows
    env --default-signal=INT mtv rows >printed 3>&- &
    job=$!
    # shellcheck disable=SC2016 # for the inner shell
    timeout 60 sh -c 'exec >rows && kill -s INT "$1" && exec sleep 60' sh "$job" 3>&- &
    writer=$!
    ends_with 130
    kill "$writer"
    equal "$(<printed)$(ls -A tmp)" ''
}

@test "kill on mtv-significance ends its search too" {
    # shellcheck disable=SC2016
    stand_in mtv-step 'echo $$ >search.pid; : >started; exec sleep 20'
    mkfifo started
    bin/mtv-significance "$ENDLESS" 3>&- &
    job=$!
    timeout 60 cat started
    SECONDS=0
    kill "$job"
    ends_with 130
    ((SECONDS < 19))
    search_has_ended
    equal "$(ls -A tmp)" ''
}
