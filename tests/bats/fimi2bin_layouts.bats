#!/usr/bin/env bats
# What each layout means, how it is told from the others, and the options that decide.

load ../helpers
load ../support/inputs

@test "in FIMI an empty line is a row, and a number's spelling is its name" {
    reads '\n7 07\n\n' '\n07+7\n\n'
    reads '\n\n' '\n\n'
    refuses '# only a remark\n' empty
}

@test "FIMI of few rows or equal rows is not taken for anything else" {
    reads '0 1\n1\n0\n' '0+1\n1\n0\n'
    reads '0 1\n0 1\n' '0+1\n0+1\n'
    reads 'a b\nx y\nx t\n' 'a+b\nx+y\nt+x\n'
    reads "a b c\n$(repeat 30 'd e f\n')" "a+b+c\n$(repeat 30 'd+e+f\n')\n"
    reads 'order item\n' 'item+order\n' --format fimi
}

@test "remarks are skipped and counted, but hashtags are items" {
    reads '#made today\n1 2 # two\n%note\n3\n' '1+2\n3\n'
    noticed 'skipped 2 lines of remarks'
    reads '#made today\ntea jam\n# more\ntea\n' 'jam+tea\ntea\n'
    reads '#tea #jam\n#tea\n@ann #jam\n' '#jam+#tea\n#tea\n#jam+@ann\n'
    reads '# made by me, today\ntea,jam\n# more\ntea\n' 'jam+tea\ntea\n'
}

@test "SPMF's names must come before their numbers, and be one each" {
    reads '@ITEM=1=a=b\n1 2\n' '2+a=b\n'
    refuses '1 2\n@ITEM=1=tea\n' 'input.txt:2: 1 is named after it is used'
    refuses '@ITEM=1=tea\n@ITEM=1=jam\n1\n' 'input.txt:2:'
}

@test "a number without a label is an error, and labels serve every layout but tables" {
    printf '1\ttea\n2\tjam\n' >labels
    refuses '1\n2 3\n' "input.txt:2: '3' has no name" --labels labels
    reads 'order,item\n7,1\n7,2\n' 'jam+tea\n' --labels labels
    reads '1,0\n1,1\n' 'tea\njam+tea\n' --labels labels
}

@test "surprises far down a file are refused at their line, or noted" {
    repeat 40000 '1 2\n3\n' >numbers
    echo '4 -1 5 -1 -2' | cat numbers - | fails_with 1 ':80001: this is a sequence file' fimi2bin
    equal "$(echo total | cat numbers - | rows | tail -n 1)" total
    noticed ":80001: warning: 'total' stands among numbers"
    { repeat 40000 'tea,jam\njam\n' && echo 'tea;jam'; } | fails_with 1 ':80001:' fimi2bin
    { repeat 40000 '1,1,0\n0,0,1\n' && echo 3,0,1; } | fails_with 1 ":80001: '3' follows" fimi2bin
    { echo id,colour,size && lines 80000 'i ",red," i % 2' && echo 0,red; } |
        fails_with 1 ':80002: the line has 2 cells where the header has 3' fimi2bin
}

@test "one name a line is told from words, or asked about" {
    reads 'product\nwhole milk\ntea\n' 'whole milk\ntea\n'
    names=$(repeat 4 'whole milk\nrye bread\ntea\n')
    refuses "$names" '--format baskets'
    reads "$names" "$names\n" --format baskets
}

@test "the separator is the one under which names recur" {
    reads 'nuts, salted;tea\ntea;jam;nuts, salted\nnuts, salted\njam;tea\n' \
        'nuts, salted+tea\njam+nuts, salted+tea\nnuts, salted\njam+tea\n'
    reads "$(repeat 3 'tea,"a; b"\njam,tea,"a; b"\n')" "$(repeat 3 'a; b+tea\na; b+jam+tea\n')\n"
    reads 'a:b\nc\n' 'a+b\nc\n' --separator :
    reads 'a,b\nc\n' 'a,b\nc\n' --separator none
    refuses 'a,b;c\nd;e,f\n' --separator
}

@test "baskets of numbers are not taken for a table, even if all are as long" {
    lines 30 'i % 5 + 1 "," i % 7 + 10 "," i % 3 + 20' >draws.csv
    equal "$(rows draws.csv | head -n 1)" 11+2+21
    reads '3,1\n2\n5,3,1\n' '1+3\n2\n1+3+5\n'
}

@test "NA is an item among ragged baskets, and padding among equal ones" {
    reads 'EU,NA\nNA\nAS,EU,NA\n' 'EU+NA\nNA\nAS+EU+NA\n'
    reads 'EU,NA\nAS,EU\n' 'EU\nAS+EU\n'
    noticed "1 cell marked as missing by 'NA'"
    reads 'EU,NA\nAS,EU\n' 'EU+NA\nAS+EU\n' --missing ''
}

@test "ids and dates in front of baskets are dropped with a notice, unless they are to be kept" {
    lines 24 '"2024-01-0" (1 + i % 3) ",K" (i * 37 % 101) ",tea" (i % 2 ? ",jam" : "") (i % 3 ? ",ham" : "")' >dated.csv
    equal "$(rows dated.csv | head -n 2)" $'ham+jam+tea\nham+tea'
    noticed 'dropped as an id: column 1, column 2; --keep-ids'
    equal "$(rows --keep-ids dated.csv | head -n 1)" 2024-01-02+K37+ham+jam+tea
    reads 'id,items\n1,tea,jam\n2,tea\n3,ham,jam,tea\n' 'jam+tea\ntea\nham+jam+tea\n'
}

@test "FIMI whose first number counts the lines gets a warning, and --drop cures it" {
    lines 20 'i " " 100 + i % 3 (i % 2 ? " 200" : "")' >counted.dat
    equal "$(rows counted.dat | head -n 1)" 1+101+200
    noticed '--drop 1'
    equal "$(rows --drop 1 counted.dat | head -n 1)" 101+200
}

@test "columns headed Item1, Item2 hold baskets, unless they hold answers" {
    reads 'Item2,Item1,Note\ntea,jam,ok\n,tea,ok\nham,tea,no\n' 'jam+tea\ntea\nham+tea\n'
    noticed "not used: 'Note'"
    { echo item1,item2,item3 && lines 30 '1 + i % 2 "," 1 + i % 3 "," 1 + int(i / 2) % 2'; } >answers.csv
    equal "$(rows answers.csv | head -n 1)" item1=2+item2=2+item3=1
}

@test "lists in one cell are read in the notations of Python, R and plain words" {
    reads "['tea', \"baker's yeast\"]\n['a, b']\n[]\n" "baker's yeast+tea\na, b\n\n"
    reads "[u'tea', u\"baker's yeast\"]\n[u'a, b']\n[]\n" "baker's yeast+tea\na, b\n\n"
    reads 'items,id\n"{tea,jam}",1\n{tea},2\n' 'jam+tea\ntea\n'
    reads '"tea,jam"\n"jam,ham,tea"\ntea\n' 'jam+tea\nham+jam+tea\ntea\n'
    reads 'id,tags\n1,a b\n2,b a c\n3,c\n4,c a\n5,b c\n' 'a+b\na+b+c\nc\na+c\nb+c\n'
    reads 'shop,tags\nx,a/b\nx,b\n' 'a+b\nb\n' --list-separator / --header
}

@test "lists beside other attributes give items that name their column" {
    { echo sex,town,hobbies && repeat 4 'f,Ayr,golf;chess\nm,Ayr,chess\nm,Ely,chess;yoga;golf\n'; } >survey.csv
    equal "$(rows survey.csv | head -n 1)" hobbies=chess+hobbies=golf+sex=f+town=Ayr
    equal "$(rows --item hobbies survey.csv | head -n 1)" chess+golf
    equal "$(rows --format table survey.csv | head -n 1)" 'hobbies=golf;chess+sex=f+town=Ayr'
}

@test "a long table keeps its orders in place if their lines are together, and sorts them if not" {
    reads 'order,item\n10,a\n10,b\n9,c\n' 'a+b\nc\n'
    reads 'order,item\n10,a\n9,c\n10,b\n10,a\n' 'c\na+b\n'
}

@test "a long table prefers names to codes, and an order without items is no row" {
    reads 'InvoiceNo,StockCode,Description,CustomerID\n1,A1,tea,7\n1,B2,jam,7\n2,C3,,7\n' 'jam+tea\n'
    reads 'order,item\n1,a\n,b\n' 'a\n'
    noticed 'skipped 1 line with no order'
}

@test "a person with dates is asked about, and an order may be several columns" {
    text='member,date,item\n1,1.2.24,tea\n1,1.2.24,jam\n1,2.2.24,ham\n2,1.2.24,tea\n'
    refuses "$text" --order
    reads "$text" 'jam+tea\nham\ntea\n' --order member,date
    reads "$text" 'ham+jam+tea\ntea\n' --order MEMBER --item 3
}

@test "pairs of numbers in groups are asked about" {
    lines 30 'int(i / 3) " " 100 + i % 7' >pairs.dat
    fails_with 1 '--format long' fimi2bin pairs.dat
    equal "$(rows --format long pairs.dat | head -n 1)" 101+102
}

@test "every column of a matrix is an item, and a missing cell is none" {
    reads 'a,b,c\n1,NA,0\n0,0,0\n' 'a\n\n'
    equal "$(items)" $'a\t1\t-\nb\t0\t-\nc\t0\t-'
    reads 'a,b\n1,-1\n' 'a\n' --format matrix
    refuses 'a,b\n1,0\n1,many\n' "input.txt:3: 'many' in 'b'" --format matrix
}

@test "matrices are read as R and one-hot spreadsheets write them" {
    reads '"tea" "jam"\n"1" TRUE FALSE\n"2" TRUE TRUE\n"3" FALSE TRUE\n' 'tea\njam+tea\njam\n'
    reads "tea,jam\n$(repeat 4 'tea,\n,jam\n')" "$(repeat 4 'tea\njam\n')\n"
    reads '# tea,jam\n1.000e+00,0.000e+00\n1.000e+00,1.000e+00\n' 'tea\njam+tea\n'
}

@test "yes and no alone are asked about, and with a third answer make a table" {
    text="cat,dog\n$(repeat 5 'yes,no\nno,no\n')"
    refuses "$text" '--format matrix'
    reads "$text" "$(repeat 5 'cat\n\n')\n\n" --format matrix
    equal "$(printf '%b\nyes,?\n' "$text" | rows | tail -n 1)" cat=yes
}

@test "a table marks its attributes, and keeps columns of one heading apart" {
    reads 'size,size,\nS,L,x\nL,L,y\n' '3=x+size.2=L+size=S\n3=y+size.2=L+size=L\n' --format table --header
    equal "$(items | cut -f 3 | uniq | xargs)" '3 size.2 size'
}

@test "an item that two attributes would share is a value of neither" {
    reads 'a,a=b\nb=c,d\ne,c\n' 'a=b=c+a=b=d\na=b=c+a=e\n' --format table --header
    equal "$(items | cut -f 3 | xargs)" '- a=b a'
}

@test "only the listed words are missing if --missing is given" {
    reads 'a,b\n-,NA\nx,y\n' 'b=NA\na=x+b=y\n' --format table --missing -,none
}

@test "many numbers are binned into ranges of equal size, whatever their order or notation" {
    { echo age,sex && lines 100 '(i * 37) % 100 "," (i % 2 ? "f" : "m")'; } >ages.csv
    rows ages.csv >/dev/null
    noticed "for themes, 'age' is binned into up to 5 ranges; --bins"
    equal "$(items | grep ^age | xargs)" \
        'age=0..19 20 age age=20..39 20 age age=40..59 20 age age=60..79 20 age age=80..99 20 age'
    { echo 'price;sex' && lines 20 '(i < 11 ? i : "1.0" i) ",5;f"' && echo 'unknown;m'; } >prices.csv
    rows --bins 2 prices.csv >/dev/null
    equal "$(items | grep ^price | cut -f 1,2 | xargs)" 'price=1,5..10,5 10 price=1.011,5..1.020,5 10 price=unknown 1'
    rows --bins 0 ages.csv >/dev/null
    noticed '102 items'
}

@test "one common number takes one bin, and few numbers take none" {
    { echo debt,month && lines 100 '(i > 60 ? i : 0) "," 1 + i % 12'; } >debts.csv
    rows --format table debts.csv >/dev/null
    equal "$(items | grep ^debt | cut -f 1,2 | xargs)" \
        'debt=0 60 debt=61..70 10 debt=71..80 10 debt=81..90 10 debt=91..100 10'
    equal "$(items | grep -c ^month)" 12
}

@test "numbers that first vary far down a table are binned all the same, in a file that goes away" {
    { echo kind,size && lines 150000 '(i % 2 ? "p" : "q") "," (i > 100000 ? i : 1)'; } >late.csv
    mkdir spool
    TMPDIR=spool rows --bins 2 late.csv >/dev/null
    equal "$(items | grep ^size | cut -f 1,2 | xargs)" 'size=1 100000 size=100001..150000 50000'
    equal "$(ls -A spool)" ''
    TMPDIR=absent fails_with 1 'set TMPDIR' fimi2bin late.csv
}

@test "id columns go wherever they stand, and --keep-ids or --columns keeps them" {
    { echo colour,email,size && lines 30 '(i % 2 ? "red" : "blue") ",u" i * i "@x," (i % 3 ? "S" : "L")'; } >users.csv
    equal "$(rows users.csv | head -n 1)" colour=red+size=S
    equal "$(rows --keep-ids users.csv | head -n 1)" colour=red+email=u1@x+size=S
    equal "$(rows --columns email,3 users.csv | head -n 1)" email=u1@x+size=S
}

@test "an id that comes in runs may be an order, and the warning's options read it so" {
    { echo stay_id,drug,dose,unit,route,form,ward &&
        lines 400 '100 + int(i / 5) % 20 ",d" i % 3 "," i % 2 ",mg,oral,tablet,east"'; } >drugs.csv
    rows drugs.csv >/dev/null
    noticed "share their 'stay_id'; if they make one row, use --order stay_id --item COLUMN"
    equal "$(rows --order stay_id --item drug drugs.csv | sort | uniq -c | xargs)" '20 d0+d1+d2'
}

@test "columns are chosen by name, number and range, and an unknown one is named" {
    equal "$(rows --drop size "$INPUTS/table-plain.csv" | head -n 1)" colour=red+stocked=yes
    equal "$(rows --columns 2- "$INPUTS/table-weka.arff" | head -n 1)" size=L+stocked=yes
    reads 'a,b,c,d\ne,f\n' 'a+d\ne\n' --drop 2-3
    reads 'order,item\n7,a\n7,b\n' 'order=7\norder=7\n' --columns order
    fails_with 1 "no column 'weight'; the 3 columns are 'colour'" fimi2bin --drop weight "$INPUTS/table-plain.csv"
    fails_with 1 'leave no column' fimi2bin --drop 1-3 "$INPUTS/table-plain.csv"
}

@test "titles are skipped with a notice, and --skip overrules that" {
    { printf 'Stock list\nExported:,2024-05-02\n\n' && cat "$INPUTS/table-plain.csv"; } >titled.csv
    gives "$INPUTS/table-plain.rows" titled.csv
    noticed 'skipped 2 lines'
    gives "$INPUTS/table-plain.rows" --skip 3 titled.csv
    { printf 'caviar\n\n' && cat "$INPUTS/baskets-comma.csv"; } >rare.csv
    gives "$INPUTS/baskets.rows" rare.csv
    equal "$(rows --skip 0 rare.csv | head -n 1)" caviar
}

@test "a header that joining files repeats is skipped" {
    cat "$INPUTS/table-plain.rows" "$INPUTS/table-plain.rows" >twice.rows
    cat "$INPUTS/table-plain.csv" "$INPUTS/table-plain.csv" | gives twice.rows
    noticed 'skipped 1 line repeating the header'
}

@test "a table whose short rows lost their last cells is not read as baskets" {
    sed '3~2s/,[a-z]*$//' "$INPUTS/table-plain.csv" | fails_with 1 ':3: the line has 2 cells' fimi2bin
}

@test "ARFF is held to its declarations" {
    top='@relation r\n@attribute a {NA,x}\n@attribute n real\n@data\n'
    reads "${top}NA,1\n?,2\n" 'a=NA+n=1\nn=2\n'
    refuses "${top}y,1\n" "input.txt:5: 'y' is not a value"
    refuses "${top}x\n" 'input.txt:5: the line has 1 value'
    refuses "${top}{2 x}\n" 'input.txt:5: a sparse ARFF row'
    refuses '@relation r\n@attribute a {x}\n' 'no @data line'
}

@test "names that differ in case get a warning, and --fold-case merges them" {
    reads 'Tea,CAFÉ\ntea\ncafé,Чай,чай\n' 'CAFÉ+Tea\ntea\ncafé+Чай+чай\n'
    noticed 'warning: 3 names differ from another only in letter case'
    reads 'Tea,CAFÉ\ntea\ncafé,Чай,чай\n' 'café+tea\ntea\ncafé+чай\n' --fold-case
    lacks "$(<notices)" warning
}

@test "several files are detected one by one, and share their items and bins" {
    cat "$INPUTS/baskets.rows" "$INPUTS/baskets.rows" >twice.rows
    gives twice.rows "$INPUTS/long-plain.csv" - <"$INPUTS/matrix-header.csv"
    noticed 'in all: 60 rows, 7 items'
    { echo k,n && lines 10 '"p," i * i'; } >low.csv
    { echo k,n && lines 10 '"q," 200 + i * i'; } >high.csv
    rows --bins 2 "$INPUTS/fimi-words.txt" low.csv high.csv >/dev/null
    equal "$(items | grep '^n=' | cut -f 1,2 | xargs)" 'n=1..100 10 n=201..300 10'
}

@test "-q silences every notice" {
    rows -q "$INPUTS/table-id-column.tsv" >/dev/null
    equal "$(<notices)" ''
}

@test "names that only look the same get a warning, and stay apart" {
    for pair in 'caf\xc3\xa9,cafe\xcc\x81' 'rye bread,rye\xc2\xa0bread' "cook's,cook\\xe2\\x80\\x99s" 'a1,\xef\xbd\x811'; do
        printf '%b\ntea\n' "$pair" | rows >/dev/null
        noticed 'warning: 1 name differs from another only in the Unicode form'
        noticed '3 items'
    done
    reads 'rose,ros\xc3\xa9,ros\xc3\xa8\ntea\n' 'rose+ros\xc3\xa8+ros\xc3\xa9\ntea\n'
    lacks "$(<notices)" warning
}

@test "blank lines of FIMI are counted in a notice" {
    reads '1 2\n \n3\n\n' '1+2\n\n3\n\n'
    noticed 'took 2 blank lines for rows with no items'
}

@test "a last line of totals is skipped, but Total with words or further up is data" {
    reads 'order,item,price\n1,tea,2\n1,jam,3\n2,tea,2\nTotal,,7\n,,\n' 'jam+tea\ntea\n'
    noticed 'skipped 1 line of totals'
    reads 'brand,size\nShell,L\nTotal,S\n' 'brand=Shell+size=L\nbrand=Total+size=S\n' --format table
    reads 'brand,pumps\nTotal,4\nShell,2\n' 'brand=Total+pumps=4\nbrand=Shell+pumps=2\n' --format table
}

@test "names of two words from a small vocabulary are not taken for FIMI, and its words not for names" {
    lines 60 '"a" i % 8 " b" i % 11 (i % 3 ? "\ta" i % 7 " b" i % 9 : "")' >names.tsv
    equal "$(rows names.tsv | sed -n 11p)" 'a3 b0+a4 b2'
    sed 's/\t/, /' names.tsv | rows | cmp - <(rows names.tsv)
    lines 60 '"w" i % 8 " w" i % 11 (i % 3 ? "\tw" i % 7 " w" i % 9 : "")' | fails_with 1 --separator fimi2bin
}

@test "a numbered header is one also above an item that is a number" {
    { printf '0,1,2\n1917,Up,\n' && repeat 5 'Heat,Up,Jaws\nUp,,\nJaws,Heat,\n'; } >films.csv
    equal "$(rows films.csv | head -n 1)" 1917+Up
}

@test "a word above lists that none of them has is asked about" {
    { echo title,genres && lines 30 '"Film " i " (x)," (i % 2 ? "War|Drama" : "Drama|Crime|g" i % 13)'; } >films.csv
    fails_with 1 '--header or --no-header' fimi2bin films.csv
    equal "$(rows --header films.csv | head -n 1)" Drama+War
    equal "$(rows --no-header films.csv | head -n 1)" genres
    equal "$(tail -n +2 films.csv | rows | wc -l)" 30
}

@test "ids within the groups of another id are its items" {
    { echo userId,movieId,rating && lines 30 'int(i / 3) "," 10 + i % 7 "," 1 + i % 2'; } >ratings.csv
    equal "$(rows ratings.csv | head -n 1)" 11+12
    noticed "not used: 'rating'"
    equal "$(rows --order userId --item movieId ratings.csv | head -n 1)" 11+12
}

@test "check marks are true in a matrix" {
    reads "tea,jam\n$(repeat 4 '✓,\n✔,✓\n')" "$(repeat 4 'tea\njam+tea\n')\n"
}
