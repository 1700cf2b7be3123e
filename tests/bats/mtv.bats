# mtv, which runs the other tools.

load ../helpers
load ../support/models
load ../support/reports
load ../support/scripts

setup() {
    unset COLUMNS
    mkdir tmp
    export TMPDIR=$PWD/tmp
    print_two_pairs >pairs.dat
    fimi2bin -q pairs.dat >pairs.bin
    GYM=$ROOT/pipelines/demo/gym.csv
    fimi2bin -q "$GYM" >gym.bin
}

long_options() {
    "$1" --help | sed -n 's/^  \(-., \|    \)\(--[a-z-]*\).*/\2/p' | sort
}

@test "it prints what the pipeline prints, and leaves nothing behind" {
    equal "$(mtv -q pairs.dat)" "$(mtv-step -q -d pairs.bin -k all -b auto | mtv-report -d pairs.bin)"
    equal "$(gzip <pairs.dat | mtv -q -)" "$(mtv -q pairs.dat)"
    equal "$(ls -A tmp)" ""
}

@test "it takes binary data as it is, but not with options for reading text" {
    equal "$(mtv -q pairs.bin)" "$(mtv -q pairs.dat)"
    fails_with 1 "binary data already" mtv --drop 1 pairs.bin
}

@test "the demo finds what was planted in its baskets" {
    run -0 mtv --csv "$ROOT/pipelines/demo/baskets.csv"
    for planted in 'parmesan, pasta, tomato sauce' 'avocado, beans, lime, tortillas' 'butter, eggs, flour, sugar' \
        'gin, lemon, tonic' 'baby wipes, nappies' 'oat milk, whole milk'; do
        contains "$output" "\"$planted\""
    done
}

@test "the samples are what their generator makes up" {
    for sample in baskets.csv till.csv survey.csv gym.csv commits.log; do
        awk -v sample="${sample%.*}" -f "$ROOT/pipelines/demo/make-up.awk" | cmp - "$ROOT/pipelines/demo/$sample"
    done
}

@test "options reach their stage in every spelling, before or after the file" {
    expected=$(mtv-step -q -d pairs.bin -b items,exclusive -k 1 -s 20 --score bic | mtv-report -d pairs.bin --json)
    equal "$(mtv -q -k 1 -s 20 --score bic --json pairs.dat)" "$expected"
    equal "$(mtv pairs.dat --quiet --json -k1 -s20 --score=bic -j2)" "$expected"
    equal "$(mtv -qk1 -s20 --score=bic --json pairs.dat)" "$expected"
    printf 'a\tApples\nb\tBread\nc\tCheese\nd\tDates\n' >labels.txt
    contains "$(mtv -q --format fimi --labels labels.txt pairs.dat)" "Apples, Bread"
}

@test "it takes every option of the stages, but for those that cannot go from FILE to a summary" {
    equal "$(for tool in fimi2bin mtv-{step,rules,links,segments,report}; do long_options "$tool"; done | sort -u |
        comm -23 - <(long_options mtv) | xargs)" "--choose --counted --data --label --tests --top --with"
    fails_with 2 "only in mtv-step" mtv --top 3 pairs.dat
}

@test "options for reading reach fimi2bin, also when repeated" {
    printf '%s\n' 'shop,day,n,size,bag' east,1,30,big,1 west,1,20,small,1 north,2,7,big,0 >counted.csv
    options=(--header-rows 1 --weight n --where shop=east --where shop=west --role category=size --role flag=bag
        --role ignore=day --exclude bag)
    fimi2bin -q "${options[@]}" counted.csv >counted.bin
    mtv -q "${options[@]}" --like counted.bin --save-model model counted.csv
    equal "$(header rows model) $(header items model)" '50 4'
    equal "$(mtv --explain "${options[@]}" counted.csv)" "$(fimi2bin --explain "${options[@]}" counted.csv)"
}

@test "it knows every option in its help" {
    export MAY_EXIT=2 # there is no FILE
    for option in $(long_options mtv); do
        lacks "$(mtv "$option" 2>&1)" "unknown option"
    done
}

@test "odd file names and values stay text" {
    # shellcheck disable=SC2016 # none of these may be expanded
    for name in '-k' 'a b' '*' "it's" '"$(touch hacked)"' '`touch hacked`;&|' $'new\nline\n' 'x=\y'; do
        cp -- pairs.dat "./$name"
        echo a,b >"./$name.list"
        mtv -q --title "$name" -c "$name.list" --save-model "$name.mtv" --page "$name.html" -o "$name.txt" -- "$name"
        equal "$(itemsets "./$name.mtv")" a,b
        contains "$(<"./$name.html")" "<bdi>a</bdi>"
        contains "$(<"./$name.txt")" "1 theme in"
    done
    [ ! -e hacked ]
}

@test "--dry-run does no work, and prints a script that does the same as mtv" {
    # shellcheck disable=SC2016 # none of these may be expanded
    for name in plain.dat '-k' "it's \"\$(touch hacked)\"" '$work/all.bin' $'new\nline\n'; do
        mkdir -p "./$(dirname -- "$name")"
        cp -- pairs.dat "./$name"
        for options in '' '--json -k 1' '--target a' '--holdout 30% --seed 2 --unusual 2' --explain; do
            read -r -a words <<<"$options"
            mtv --dry-run -q "${words[@]}" --title "$name" -- "$name" >script
            sh script >printed
            mtv -q "${words[@]}" --title "$name" -- "$name" | cmp - printed
        done
    done
    for option in --all --target=left --target=visits --segments=auto --unusual=2 --containing=left=yes; do
        mtv --dry-run -q --holdout 30% "$option" "$GYM" | sh | cmp - <(mtv -q --holdout 30% "$option" "$GYM")
    done
    mtv --dry-run -q --page page --save-model model -o table - >script
    [[ ! -e page && ! -e model && ! -e table ]]
    sh script <pairs.dat
    mtv -q --page page2 --save-model model2 -o table2 - <pairs.dat
    equal "$(cat page model table)" "$(cat page2 model2 table2)"
    [ ! -e hacked ]
    equal "$(ls -A tmp)" ""
}

@test "it keeps the model, goes on from it, and writes a page with the rows" {
    mtv -q -k 1 --save-model pairs.mtv pairs.dat
    equal "$(itemsets pairs.mtv | wc -l)" 1
    mtv -q -m pairs.mtv --save-model pairs.mtv --page pairs.html "$PWD/pairs.dat"
    equal "$(itemsets pairs.mtv | sort | xargs)" "a,b c,d"
    contains "$(<pairs.html)" '<section id="picture">'
    contains "$(<pairs.html)" '<title>pairs.dat</title>'
    equal "$(mtv -q -m pairs.mtv --html pairs.dat)" "$(<pairs.html)"
}

@test "--holdout searches some rows and tests on the others" {
    for _ in {1..10}; do print_two_pairs; done >large.dat
    run -0 mtv -q --holdout 30% large.dat
    contains "$output" "700 rows of 4 items"
    contains "$(tr '\n' ' ' <<<"$output")" "Held-out rows confirm 2 of 2 themes."
    equal "$(mtv -q --holdout 0.3 large.dat)" "$output"
    [ "$(mtv -q --holdout 30% --seed 7 large.dat)" != "$output" ]
}

@test "--holdout gives the verdicts of the likelihood test" {
    for _ in {1..4}; do print_two_pairs; done | to_binary >pairs.bin
    mtv -q --holdout 50% --json --save-model model pairs.bin >printed
    mtv-split -d pairs.bin --fraction 50% holdout.bin train.bin
    mtv-pval -m model -d holdout.bin --test likelihood | mtv-report -m model -d train.bin --tests - --json | cmp - printed
    [ "$(mtv-pval -m model -d holdout.bin | mtv-report -m model -d train.bin --tests - --json)" != "$(<printed)" ]
}

@test "--unusual names the row that breaks a pattern, by its place among all rows" {
    repeat_rows 200 'a b c' 1 'a b z' 200 'x y z' >broken.dat
    for holdout in '' 30%; do
        mtv -q ${holdout:+--holdout "$holdout"} broken.dat >table
        mtv -q ${holdout:+--holdout "$holdout"} --unusual 1 -o printed broken.dat
        head -n "$(wc -l <table)" printed | cmp - table
        equal "$(grep -Eo 'Row [0-9]+' printed | xargs)" 'Row 201'
    done
    mtv -q --holdout 30% --unusual 1 broken.dat | cmp - printed
    { mtv -q --holdout 30% --unusual 1 -o /dev/fd/7 broken.dat && echo end >&7; } 7>log
    equal "$(<log)" "$(cat printed && echo end)"
    mkfifo pipe
    mtv -q --holdout 30% --unusual 1 -o pipe broken.dat 3>&- &
    cmp pipe printed
    wait $!
    fails_with 2 '--unusual takes a whole number' mtv --unusual 0 missing.csv
    fails_with 2 'does not go with --csv' mtv --unusual 1 --csv missing.csv
}

@test "it finds the columns of a flattened table, unless -b or a model says what is known" {
    repeat_rows 90 'a x' 10 'a y' 10 'b x' 90 'b y' >flat.dat
    mtv -q --save-model default.mtv flat.dat
    contains "$(header background default.mtv)" exclusive
    mtv -q -b items --save-model items.mtv flat.dat
    mtv -q -m items.mtv --save-model again.mtv flat.dat
    equal "$(header background items.mtv) $(header background again.mtv)" 'items items'
    echo a,x >list
    mtv -q -m list --save-model listed.mtv flat.dat
    contains "$(header background listed.mtv)" exclusive
}

@test "a table gets links and baskets get themes, unless an option says otherwise" {
    mtv-links -q -d gym.bin >links
    mtv-step -q -d gym.bin -k all -b auto >model
    mtv -q --page page.html "$GYM" | cmp - <(mtv-report -m links -d gym.bin)
    mtv-report -m links -d gym.bin --html --title gym.csv | cmp - page.html
    mtv -q --time-limit 100 --all gym.bin | cmp - <(mtv-report -m links -d gym.bin --all)
    for option in --themes -kall --score=mdl --save-model=kept; do
        mtv -q "$option" "$GYM" | cmp - <(mtv-report -m model -d gym.bin)
    done
    cmp kept model
    for form in --json --csv; do
        mtv -q "$form" "$GYM" | cmp - <(mtv-report -m model -d gym.bin "$form")
        mtv -q --links "$form" "$GYM" | cmp - <(mtv-report -m links -d gym.bin "$form")
    done
    mtv -q --flat "$GYM" | cmp - <(mtv-report -m model -d gym.bin --flat)
    mtv -q --links --flat "$GYM" | cmp - <(mtv-report -m links -d gym.bin --flat)
    mtv -q --links pairs.dat | cmp - <(mtv-links -q -d pairs.bin | mtv-report -d pairs.bin)
}

@test "the demo's table shows the links that were planted, and not those that follow from them" {
    mtv -q --links --save-model links "$GYM" >/dev/null
    pairs=$(body links | awk -F '\t' '$3 == "link" { print ($1 < $2 ? $1 "+" $2 : $2 "+" $1) }' | sort | xargs)
    equal "$pairs" 'age+sport age+time distance+visits left+plan left+visits'
}

@test "--containing gives the links of a column, and the themes of items" {
    mtv -q --containing visits "$GYM" | cmp - <(mtv-links -q -d gym.bin --containing visits | mtv-report -d gym.bin)
    mtv -q --containing visits --json "$GYM" | cmp - <(mtv -q --containing visits --json --links "$GYM")
    for items in left=yes left=yes,plan=monthly; do
        for form in --all --json; do
            mtv -q --containing "$items" "$form" "$GYM" |
                cmp - <(mtv-step -q -d gym.bin -k all -b auto --containing "$items" | mtv-report -d gym.bin "$form")
        done
    done
}

@test "--holdout tests links and segments on the rows that were set aside" {
    mtv-split -d gym.bin --fraction 30% held.bin train.bin
    mtv -q --holdout 30% "$GYM" | cmp - <(mtv-links -q -d train.bin --holdout held.bin | mtv-report -d train.bin)
    mtv -q --holdout 30% --segments 3 "$GYM" |
        cmp - <(mtv-segments -q -d train.bin -k 3 --holdout held.bin | mtv-report -d train.bin)
}

@test "--segments shows what mtv-segments finds, and keeps it" {
    for count in auto 2; do
        mtv-segments -q -d gym.bin -k "$count" >segments
        mtv -q --segments "$count" --json --save-model kept "$GYM" | cmp - <(mtv-report -m segments -d gym.bin --json)
        cmp kept segments
    done
    fails_with 2 '--segments takes' mtv --segments many "$GYM"
}

@test "--unusual adds its rows to every question but a target, in the table, the page and JSON" {
    mtv-step -q -d gym.bin -k all -b auto -o themes
    mtv-links -q -d gym.bin -o links
    mtv-segments -q -d gym.bin -o segments
    mtv-score -m themes -d gym.bin --unusual 3 -o rows
    for question in --themes --links --segments=auto; do
        result=${question#--}
        for form in --all --json --html; do
            mtv -q "$question" "$form" --title gym --unusual 3 "$GYM" |
                cmp - <(mtv-report -m "${result%=*}" --with rows -d gym.bin "$form" --title gym)
        done
    done
}

@test "--target shows the columns and then rules with ranges, keeps the rules, and draws both" {
    mtv-links -q -d gym.bin --target left >links
    mtv-rules -q -d gym.bin --target left --ranges >rules
    contains "$(body rules)" 'visits'
    mtv -q --target left --page page.html "$GYM" | cmp - <(mtv-report -m links --with rules -d gym.bin)
    mtv-report -m links --with rules -d gym.bin --html --title gym.csv | cmp - page.html
    mtv -q --target left -k 1 --save-model kept "$GYM" >/dev/null
    mtv-rules -q -d gym.bin --target left --ranges -k 1 | cmp - kept
    fails_with 1 "no column or item 'nonesuch'" mtv --target nonesuch "$GYM"
}

@test "--target gives programs the rules alone, and with --links the columns alone" {
    for form in --json --csv; do
        for ranges in '' --ranges; do
            mtv -q --target left $ranges "$form" "$GYM" |
                cmp - <(mtv-rules -q -d gym.bin --target left $ranges | mtv-report -d gym.bin "$form")
        done
        mtv -q --target left --links "$form" "$GYM" |
            cmp - <(mtv-links -q -d gym.bin --target left | mtv-report -d gym.bin "$form")
    done
}

@test "a target in baskets gets the rules alone, even one too rare for a link" {
    echo 'a z' >>pairs.dat
    fimi2bin -q pairs.dat >pairs.bin
    for target in a z; do
        for options in -q -qk5; do
            mtv "$options" --target "$target" pairs.dat |
                cmp - <(mtv-rules -q -d pairs.bin --target "$target" | mtv-report -d pairs.bin)
        done
    done
}

@test "a target of numbers gets rules only with --all, and a range of it always" {
    mtv-links -q -d gym.bin --target visits >links
    mtv-rules -q -d gym.bin --target visits --ranges >rules
    mtv -q --target visits "$GYM" | cmp - <(mtv-report -m links -d gym.bin)
    mtv -q --target visits --all "$GYM" | cmp - <(mtv-report -m links --with rules -d gym.bin --all)
    mtv-links -q -d gym.bin --target 'visits<6' >links
    mtv-rules -q -d gym.bin --target 'visits<6' --ranges >rules
    mtv -q --target 'visits<6' "$GYM" | cmp - <(mtv-report -m links --with rules -d gym.bin)
}

@test "fimi2bin is told of a column that --target or --containing names" {
    for option in --target --containing; do
        contains "$(mtv --dry-run "$option" size missing.csv | grep ^fimi2bin)" '--table-if size'
        lacks "$(mtv --dry-run "$option" size gym.bin)" fimi2bin
    done
}

@test "--target with --holdout counts right predictions on rows that the search never saw" {
    repeat_rows 100 'a t' 100 b >sure.dat
    run -0 mtv -q --target t --holdout 30% sure.dat
    contains "$(tr '\n' ' ' <<<"$output")" '100% of 60 held-out rows'
}

@test "an option that does not apply to the question is refused before the file is read" {
    for question in --target=a --links --segments=2; do
        for option in --paper --prune --background=none --known=list --model=model --score=bic --width=9; do
            fails_with 2 "${option%=*} is for themes; leave out it or ${question%=*}" mtv "$question" "$option" missing.csv
        done
    done
    for pair in '--target=a --unusual=1' '--target=a --containing=a' '--target=a --themes' '--links --themes' \
        '--segments=2 --links' '--segments=2 --themes' '--segments=2 --target=a' '--segments=2 --containing=a'; do
        fails_with 2 'choose one of' mtv "${pair% *}" "${pair#* }" missing.csv
    done
    fails_with 2 '--ranges goes with --target' mtv --ranges missing.csv
    fails_with 2 '--ranges is for rules' mtv --target a --links --ranges missing.csv
}

@test "an output that cannot be written is refused before the file is read" {
    fails_with 1 'cannot write' mtv -o no/such/folder.txt missing.csv
    fails_with 1 'cannot write' mtv -o tmp missing.csv
}

@test "the failure of any stage is its failure, with no summary" {
    for tool in fimi2bin mtv-split mtv-step mtv-pval mtv-report; do
        stand_in "$tool" 'exit 7'
        run -7 bin/mtv -q --holdout 50% pairs.dat
        equal "$output" ""
        equal "$(ls -A tmp)" ""
        rm -r bin
    done
    stand_in mtv-links 'exit 7'
    run -7 bin/mtv -q gym.bin
    equal "$output$(ls -A tmp)" ""
    fails_with 1 missing.csv mtv missing.csv
    fails_with 1 nonesuch mtv --containing nonesuch pairs.dat
}

@test "a page that cannot be written is a failure that still shows the summary" {
    run -1 mtv --page no/such/folder.html pairs.dat
    contains "$output" "cannot write"
    contains "$output" "2 themes in"
}

@test "wrong usage is refused before the file is read" {
    fails_with 2 "name the FILE" mtv
    fails_with 2 "--page" mtv --html page.html missing.csv
    fails_with 2 "unknown option --frob" mtv --frob missing.csv
    fails_with 2 "--steps needs a value" mtv missing.csv -k
    fails_with 2 "choose one" mtv --json --csv missing.csv
    fails_with 2 "--score" mtv --score aic missing.csv
    fails_with 2 "--holdout" mtv --seed 1 missing.csv
    fails_with 2 "--holdout takes a share" mtv --holdout 30 missing.csv
    fails_with 2 "--holdout takes a share" mtv --holdout 100% missing.csv
    fails_with 2 "only one input" mtv -c - - <pairs.dat
    fails_with 2 "only one input" mtv -c /dev/stdin - <pairs.dat
    fails_with 2 "--page needs a value" mtv --page '' missing.csv
    fails_with 2 "regular file" mtv --save-model - missing.csv
}

@test "it finds the tools beside itself, through links and without PATH" {
    mkdir 'odd: folder'
    ln -s "$BUILD/bin/mtv" first
    ln -s ../first 'odd: folder/summarise'
    equal "$(PATH=$(getconf PATH) 'odd: folder/summarise' -q pairs.dat)" "$(mtv -q pairs.dat)"
    equal "$(mtv --version)" "$(mtv-report --version | sed 's/-report//')"
}
