#!/usr/bin/env bats
# What web shops, tills, survey tools and statistics programs write.

load ../helpers
load ../support/inputs

# table HEADINGS AWK-EXPRESSION: 60 rows of those columns, and of two more with words.
table() {
    echo "$1,shift,line" && lines 60 "$2"' "," (i % 2 ? "day" : "night") ",L" i % 3'
}

# cures FILE: each group of options that the refusal of FILE names in brackets reads it.
cures() {
    local count=0 words
    exits 1 fimi2bin -o asked.bin "$1" 2>question
    while read -ra words; do
        fimi2bin -q -o cured.bin "${words[@]}" "$1" || complain "${words[*]} does not cure $1" || return
        count=$((count + 1))
    done < <(grep -o '(--[^,;)]*' question | tr -d '(')
    below 0 "$count"
}

@test "a key column that few lines fill is no order" {
    for receipts in 0 5; do
        { echo Ref,Receipt Number,Product && lines 60 '"#" 1000 + int((i + 1) / 2) "," (i <= '$receipts' ? "R" i : "") ",item " i % 7'; } >shop.csv
        rows shop.csv >actual
        noticed "by 'Ref', comma-separated, with header: 30 rows"
    done
    reads 'Name,Lineitem name,Receipt Number\n#1,tea,7\n#2,jam,\n#2,fig,\n' 'tea\nfig+jam\n'
}

@test "a reading that skips most lines for lack of an order is refused, unless it is stated" {
    { echo customer,product && lines 30 '(i % 3 ? "" : i % 2) ",item " i % 7'; } | sed 's/customer/order/' >till.csv
    fails_with 1 'most lines lack their' fimi2bin -o data.bin till.csv
    equal "$(rows --order order till.csv | wc -l)" 2
}

@test "a two-way table of counts gives a row for each case" {
    { echo job,town,Freq && lines 30 '"job " i % 6 ",town " int((i - 1) / 6) "," 1 + i % 2'; } >counts.csv
    rows counts.csv >actual
    noticed 'table of 2 attributes, comma-separated, with header: 45 rows'
}

@test "the options that a question names work" {
    { echo sample,variable,value && lines 90 '"S" i % 30 ",v" int((i - 1) / 30) ",kind " i % 7'; } >melted.csv
    lines 40 '1 + i % 3 " x tea," i % 2 + 1 " x jam" (i % 3 ? "" : ",1 x fig")' >counted.csv
    { echo a,b,c && lines 30 '(i % 2 ? "yes" : "no") ",no," (i % 3 ? "no" : "yes")'; } >answers.csv
    for file in melted.csv counted.csv answers.csv "$EXPORTS"/{long-member-date.csv,baskets-counted.csv,matrix-marks.tsv,matrix-returns.csv}; do
        cures "$file"
    done
    equal "$(rows --order sample --item variable,value melted.csv | wc -l)" 30
}

@test "--strip-counts takes counts off items, and leaves values and names alone" {
    reads '2 x fig,tea x3,jam=2\n1 × fig,0 x tea,box 2,x2\n' 'fig+jam+tea\nbox 2+fig+x2\n' --strip-counts --no-header
    reads 'a=1,b=2\na=2,b=2\na=3\n' 'a=1+b=2\na=2+b=2\na=3\n'
}

@test "--role date gives the weekday, hour and month as far as they vary" {
    till='order,at,item\n1,2026-03-09T17:07:00Z,tea\n1,2026-03-09T17:07:00Z,jam\n2,2026-03-14 9:30 AM,tea\n'
    reads "$till" 'at hour=17+at weekday=Mon+jam+tea\nat hour=9+at weekday=Sat+tea\n' --role date=at
    cp data.bin old.bin
    reads 'order,at,item\n7,2026-04-06 09:00,tea\n' 'at hour=9+at weekday=Mon+tea\n' --role date=at --like old.bin
    reads "$till" 'jam+tea\ntea\n'
    noticed '--role date=at would add'
    reads 'on,size\n"Feb 29, 2024",S\n1 March 2024,S\n' 'on month=Feb+on weekday=Thu+size=S\non month=Mar+on weekday=Fri+size=S\n' --role date=on --header
    reads 'at\n46090.75\n1775034000\n' 'at hour=18+at month=Mar+at weekday=Mon\nat hour=9+at month=Apr+at weekday=Wed\n' --role date=at --header
    refuses 'on,size\n2023-02-29,S\n' "input.txt:2: '2023-02-29' is no date" --role date=on --header
}

@test "day and month are told apart by a number above 12 or by points, or else asked about" {
    first='on month=Feb+on weekday=Sun'
    refuses 'on\n01/02/2026\n02/03/2026\n' '(--dates dmy) or the month (--dates mdy)' --role date=on --header
    reads 'on\n01/02/2026\n02/03/2026\n' "$first\non month=Mar+on weekday=Mon\n" --role date=on --header --dates dmy
    reads 'on\n01.02.2026\n02.03.2026\n' "$first\non month=Mar+on weekday=Mon\n" --role date=on --header
    reads 'on\n02/01/2026\n03/16/2026\n' "$first\non month=Mar+on weekday=Mon\n" --role date=on --header
}

@test "dates, times and phone numbers give no items, and postcodes no ranges" {
    table start,day_date,phone,zip '"2026-03-02 08:0" i % 3 ":00," 20260301 + i % 20 "," 4105550 + i * 7919 % 97 "123," 10115 + i % 20 * 37' >table.csv
    equal "$(rows table.csv | head -n 1)" line=L1+shift=day+zip=10152
}

@test "the marks of SPSS, Stata and SAS for no answer are missing, but file endings are not" {
    for mark in . .a .Z ._ '#NULL!' ' '; do
        equal "$(table score '(i > 1 ? i % 4 : "'"$mark"'")' | rows | head -n 1)" line=L1+shift=day
    done
    equal "$(table ending '(i % 2 ? ".c" : ".py")' | rows | head -n 1)" ending=.c+line=L1+shift=day
}

@test "a table's column is a list if its parts are also answers of their own" {
    for separator in ' ' '\n' ', '; do
        table pets '"\"" (i % 4 ? "pet" i % 5 : "pet" i % 5 "'"$separator"'pet" 4 - i % 3 "'"$separator"'pet" i % 7 % 5) "\""' >table.csv
        equal "$(rows table.csv | sed -n 4p)" line=L1+pets=pet3+pets=pet4+shift=night
    done
    table way 'substr("north     south     east      west      north eastsouth west", i % 6 * 10 + 1, 10)' >table.csv
    equal "$(rows table.csv | sed -n 4p)" 'line=L1+shift=night+way=north east'
}

@test "lines of types, several lines of totals and a title above baskets are no rows" {
    table visits 'i % 3' | sed '1a\
continuous,discrete,discrete\
,,class' >table.csv
    printf '60,Total,\n60,Grand Total,\n' >>table.csv
    equal "$(rows table.csv | sed -n '1p; 61p')" line=L1+shift=day+visits=1
    { echo 'Sales of the week,,' && lines 40 '"item" i % 5 ",item" 5 - i % 3 (i % 2 ? ",item9" : "")'; } >baskets.csv
    equal "$(rows baskets.csv | wc -l)" 40
}

@test "a header is no title, however many empty cells follow each line" {
    { echo order,item && lines 30 'int(i / 2) ",item " i % 7'; } | sed 's/$/,,,,,,,,/' >padded.csv
    rows padded.csv >actual
    noticed "long table of 'item' by 'order'"
}

@test "--header-rows takes in a question that looks like a title" {
    table size '(i % 3 ? "S" : "L")' | sed '1i\
Which of these describe your work?,,' >table.csv
    equal "$(rows --header-rows 2 table.csv | sed -n '1p; 60p')" $'line=L1+shift=day+size=S\nline=L0+shift=night+size=L'
    table size '(i % 3 ? "S" : "L")' | sed '1a\
# as of May\
a,b,c' | sed '1i\
Staff survey' >titled.csv
    equal "$(rows --header-rows 2 titled.csv | sed -n '1p; 61p')" 'line - c=L1+shift - b=day+size - a=S'
}

@test "numbered baskets under a short header, and columns of codes in falling order, are sets" {
    { echo ,goods && lines 60 'i ",item " i % 7 (i % 6 ? "" : ",item " (i + 3) % 7 ",item " (i + 1) % 7)'; } >baskets.csv
    equal "$(rows baskets.csv | sed -n 6p)" 'item 0+item 2+item 6'
    table dx3,dx2,dx1 '(i % 3 ? "" : 40100 + i % 17) "," (i % 3 == 1 ? "" : 25000 + i % 19) "," 41400 + i * 7 % 53' >table.csv
    equal "$(rows table.csv | sed -n 2p)" dx=25002+dx=41414+line=L2+shift=night
}

@test "ids that pandas wrote with a point make a long table" {
    { echo listenerid,bandid && lines 60 'int((i + 2) / 3) ".0," 100 + i * 7 % 23 ".0"'; } >plays.csv
    equal "$(rows plays.csv | head -n 1)" 107.0+114.0+121.0
}

@test "ARFF keeps blanks in quotes and says why it refuses a fraction of a row, and Latin-1 has every byte" {
    arff="@relation r\n@attribute a {' x','x'}\n@data\n"
    reads "$arff' x'\nx\n" 'a= x\na=x\n'
    refuses "${arff}x,{0.5}\n" 'each row must be a separate case'
    reads 'a\x81,b\n' 'a\xc2\x81+b\n' --encoding iso-8859-1
}

@test "six columns of words and measurements make a table, and signed numbers and counts stay quantities" {
    { echo lot,kind,gain,smartphone,c,d,e && lines 60 '5000 + int(i / 3) ",kind " i % 7 ",+" 100 + i * 7 % 50 "," i % 30 * 97 "," i * 7 % 41 "," i * 11 % 43 "," i * 13 % 47'; } >cars.csv
    rows cars.csv >actual
    noticed "number: 'lot', 'gain', 'smartphone', 'c'"
}
