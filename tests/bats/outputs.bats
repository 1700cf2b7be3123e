# Where results go: no tool loses an input, and -o treats a path as the shell would.

load ../helpers
load ../support/models
load ../support/reports

setup() {
    print_two_pairs >pairs.dat
    fit_two_pairs
    echo a,b >list
    printf 'a\tApples\nb\tBread\nc\tCheese\nd\tDates\n' >labels
    mtv-pval -m pairs.mtv -d pairs.bin >tests
    mtv-query -m pairs.mtv list >answer
}

# protects FILE COMMAND...: COMMAND is refused, and FILE is as it was.
protects() {
    local file=$1 before
    shift
    before=$(cksum <"$file")
    fails_with 2 'would be overwritten' "$@"
    equal "$(cksum <"$file")" "$before"
}

# ask OPTION...: writes what the file "answer" holds.
ask() {
    mtv-query -m pairs.mtv list "$@"
}

@test "no tool writes over a file that it reads" {
    mtv-rules -d pairs.bin --target a >rules
    while read -r -u 4 -a words; do
        echo "${words[*]}"
        files=0
        for word in "${words[@]}"; do
            [[ -f $word ]] || continue
            protects "$word" "${words[@]}" -o "./$word"
            files=$((files + 1))
        done
        ((files > 0))
    done 4<<'END'
fimi2bin --labels labels --like pairs.bin pairs.dat
bin2fimi -d pairs.bin
mtv-cands -d pairs.bin -s 1
mtv-cands -d pairs.bin -c pairs.mtv --labels labels
mtv-fit -d pairs.bin --known list --blocks pairs.mtv
mtv-step -d pairs.bin --known list -c answer
mtv-step -d pairs.bin -m pairs.mtv --top 1
mtv-query -m pairs.mtv -d pairs.bin list
mtv-pval -m pairs.mtv -d pairs.bin list
mtv-score -m pairs.mtv -d pairs.bin
mtv-sample -m pairs.mtv -n 1
mtv-report -m pairs.mtv -d pairs.bin --tests tests
mtv-rules -d pairs.bin --target a -c list
mtv-segments -d pairs.bin --holdout list
mtv-predict -m rules -d pairs.bin
mtv -m pairs.mtv --known list -c answer --labels labels --like pairs.bin pairs.dat
END
    protects pairs.bin bin2fimi -d pairs.bin --labels pairs.bin
}

@test "an input is known through links and redirections" {
    ln -s pairs.dat soft
    ln pairs.dat hard
    for tool in fimi2bin mtv; do
        protects pairs.dat "$tool" pairs.dat -o soft
        protects pairs.dat "$tool" soft -o hard
        protects pairs.dat sh -c "$tool - -o pairs.dat <pairs.dat"
        protects pairs.dat sh -c "$tool pairs.dat >>pairs.dat"
    done
    mtv-rules -d pairs.bin --target a >rules
    for command in bin2fimi 'mtv-cands -s 1' mtv-step mtv-segments 'mtv-rules --target a' 'mtv-predict -m rules' \
        'mtv-score -m pairs.mtv' 'mtv-pval -m pairs.mtv'; do
        protects pairs.bin sh -c "$command -o pairs.bin <pairs.bin"
    done
    protects pairs.mtv sh -c 'mtv-report -o pairs.mtv <pairs.mtv'
    protects list sh -c 'mtv-query -m pairs.mtv -o list <list'
}

@test "mtv's page and model replace no input either" {
    protects pairs.mtv mtv -m pairs.mtv --page pairs.mtv pairs.dat
    for result in --page --save-model; do
        protects pairs.dat mtv "$result" ./pairs.dat pairs.dat
        protects list mtv --known list "$result" list pairs.dat
        protects list mtv -c list "$result" list pairs.dat
        protects labels mtv --labels=labels "$result" labels pairs.dat
    done
}

@test "two results cannot share a file, even one that is yet to be made" {
    ln -s new link
    for name in new ./new link; do
        fails_with 2 'a file of' bin2fimi -d pairs.bin -o new --labels "$name"
        fails_with 2 'a file of its own' mtv -o new --page "$name" pairs.dat
        fails_with 2 'a file of its own' mtv --save-model new -o "$name" pairs.dat
    done
    [ ! -e new ]
}

@test "a model or a list may be updated in place, but only with -o" {
    mtv-cands -d pairs.bin -c list -o list
    equal "$(body list)" $'a,b\t30'
    mtv-cands --sum list list -o list
    equal "$(body list)" $'a,b\t60'
    echo a,b >model
    mtv-fit -d pairs.bin model -o model
    mtv-step -d pairs.bin -m model -o model
    equal "$(itemsets model | xargs)" 'a,b c,d'
    protects model sh -c 'mtv-step -d pairs.bin -m model >>model'
}

@test "a read-only file is not replaced" {
    echo precious >kept
    chmod a-w kept
    fails_with 1 'kept: cannot write: Permission denied' ask -o kept
    equal "$(<kept)" precious
}

@test "a replaced file keeps its permissions" {
    touch old
    chmod 604 old
    ask -o old
    cmp old answer
    equal "$(find old -perm 604)" old
}

@test "a link stays, and the file that it leads to is written, even a new one" {
    mkdir folder
    ln -s second folder/first
    ln -s ../target folder/second
    for _ in new old; do
        ask -o folder/first
        [[ -L folder/first && -L folder/second ]]
        cmp target answer
    done
}

@test "a link that leads nowhere is an error, and stays" {
    ln -s loop loop
    ln -s no/folder astray
    for link in loop astray; do
        fails_with 1 "$link: cannot write" ask -o "$link"
        [ -L "$link" ]
    done
}

@test "a descriptor is written where it stands, and its file is not replaced" {
    ln -s /dev/fd/7 link
    for name in /dev/stderr /dev/fd/2 /dev/fd/7 link; do
        {
            echo before >&7
            ask -o "$name" 2>&7
            echo after >&7
        } 7>log
        equal "$(<log)" "$(echo before && cat answer && echo after)"
    done
    mtv -q -o /dev/fd/9 pairs.dat 9>report
    contains "$(<report)" 'a, b'
}

@test "a descriptor that the caller did not open for writing is an error" {
    echo precious >kept
    fails_with 1 'cannot write' ask -o /dev/fd/7 7<kept
    equal "$(<kept)" precious
    fails_with 1 'cannot write' sh -c 'mtv-split -d pairs.bin - /dev/fd/4 3<&- 4<&-'
}

@test "a named pipe is written, and stays one" {
    mkfifo pipe
    ask -o pipe 3>&- &
    cmp pipe answer
    wait $!
    [ -p pipe ]
}

@test "with standard error closed, no notice lands in the file" {
    fimi2bin -o quiet.bin pairs.dat 2>&-
    fimi2bin -q pairs.dat | cmp - quiet.bin
}
