#!/usr/bin/env bats
# The role of each column: how options give it, what it does, and how it is detected.

load ../helpers
load ../support/inputs

@test "each role gives what the manual says, and the last one for a column counts" {
    text='a,b,c,d,e,f\ntea,x;y,SNV,red,2,z\njam,y,no,,1,z\n'
    reads "$text" 'b=x+b=y+c+d=red+tea\nb=x+b=y+c+d=red+tea\nb=y+jam\n' --header \
        --role item=a --role list=b --role flag=c,d --role category=d --role weight=e --role ignore=f
    equal "$(items | grep -v -- '-$')" $'d=red\t2\td'
    fails_with 2 '--role takes ROLE=COLUMNS' fimi2bin --role price=2
    fails_with 2 '--role takes ROLE=COLUMNS' fimi2bin --role item
}

@test "a flag is set by any mark that does not say no" {
    reads 'id,a\n1,x\n2,Unchecked\n3,0\n4,-2\n5,NA\n6,maybe\n7,No\n' 'a\n\n\n\n\na\n\n' --header --drop id --role flag=a
}

@test "a number is cut into ranges even if it has few values, and a category never" {
    { echo k,age && lines 40 '"p," i % 4'; } >few.csv
    equal "$(rows --role number=age --bins 2 few.csv | sort -u)" $'age=0..1+k=p\nage=2..3+k=p'
    { echo k,zip && lines 40 '"p," i * 7 % 41'; } >many.csv
    equal "$(rows --role category=zip many.csv | head -n 1)" k=p+zip=7
}

@test "a table of counts is found by its heading, also beside chosen or dropped columns" {
    text='sex,left,Freq\nf,yes,2\nf,no,0\nm,yes,1\nm,no,1\n'
    reads "$text" 'left=yes+sex=f\nleft=yes+sex=f\nleft=yes+sex=m\nleft=no+sex=m\n'
    noticed "weight: 'Freq'"
    noticed 'skipped 1 line with a weight of 0'
    reads "$text" 'sex=f\nsex=f\nsex=m\nsex=m\n' --columns sex
    reads "$text" 'sex=f\nsex=f\nsex=m\nsex=m\n' --drop left
    refuses "${text/yes,1/yes,about 1}" "input.txt:4: the weight 'about 1'"
    refuses "${text}m,no,5\n" '--weight Freq'
}

@test "a count is an attribute if lines repeat, and is asked about if they may differ by chance" {
    { echo sex,left,count && lines 30 '(i % 2 ? "f" : "m") "," (i % 3 ? "yes" : "no") "," i % 4'; } >repeated.csv
    equal "$(rows repeated.csv | wc -l)" 30
    { echo a,b,c,count && lines 30 '"a" i % 7 ",b" i % 9 ",c" i % 11 "," 1 + i % 2'; } >sparse.csv
    fails_with 1 '(--weight count), or be an attribute (--role number=count)' fimi2bin sparse.csv
    equal "$(rows --weight count sparse.csv | wc -l)" 45
    equal "$(rows --role number=count sparse.csv | wc -l)" 30
}

@test "a weight that is no whole number of rows is refused at its line, and a huge one at once" {
    for weight in 1.5 -1 many '' NA 5%; do
        refuses "k,w\nx,2.0\ny,$weight\n" "input.txt:3: the weight '$weight' is not a whole number" --header --weight w
    done
    for weight in 10000002 100000002 4294967297 1e300; do
        refuses "k,w\nx,$weight\n" 'input.txt:2: the weights add more than the limit of 20000000 ' --header --weight w
    done
    refuses 'k,v,w\nx,1,2\n' 'only one column can be the weight' --header --weight v,w
}

@test "ranges hold equal numbers of rows, not of lines" {
    { echo age,w && lines 20 'i "," (i <= 5 ? 3 : 1)'; } >weighted.csv
    equal "$(rows --weight w --bins 2 --keep-ids --role number=age weighted.csv | uniq -c | xargs)" '15 age=1..5 15 age=6..20'
}

@test "the last cell is the weight of ragged, padded and blank-separated lines" {
    reads 'tea,jam,2\ntea,1\n' 'jam+tea\njam+tea\ntea\n' --weight last
    reads 'tea,jam,2\ntea,1,\n' 'jam+tea\njam+tea\ntea\n' --weight last
    reads '7 8 2\n7 1\n' '7+8\n7+8\n7\n' --weight last
    reads 'k,w\nx,2\ny,1\n' 'k=x\nk=x\nk=y\n' --weight last --format table
}

@test "the lines of an order share its weight" {
    reads 'order,item,w\n1,a,2\n1,b,2\n2,a,1\n' 'a+b\na+b\na\n' --weight w
    refuses 'order,item,w\n1,a,2\n1,b,3\n' 'input.txt:3: the lines of one order differ in weight' --weight w
}

@test "a line with a quantity of zero or less is no purchase, and an order without one is no row" {
    text='order;item;Qty\n1;a;2\n1;b;0\n2;a;-1,5\n3;c;\n3;b;0,5\n'
    reads "$text" 'a\nb+c\n'
    noticed 'skipped 2 lines with a quantity of 0 or less'
    reads 'order,item,qty\n1,a,2\n1,b,(1)\n1,c,3-\n1,d,−1\n' 'a\n'
    reads "$text" 'a+b\na\nb+c\n' --drop qty
    refuses 'order,item,n\n1,a,2\n1,b,two\n' "input.txt:3: the quantity 'two' is not a number" --role quantity=n
}

@test "orders that are named only on their first line are refused" {
    { echo order,item,price && lines 20 '(i % 2 ? 100 + i : "") ",p" i % 3 ",1.50"'; } >pivot.csv
    fails_with 1 'only on its first line' fimi2bin pivot.csv
}

@test "questions and answers give attributes, but for one that a row answers twice" {
    reads 'who,q,a\n1,size,L\n1,pet,cat\n1,pet,dog\n2,size,S\n2,pet,NA\n' 'pet=cat+pet=dog+size=L\nsize=S\n' \
        --header --order who --item q,a
    equal "$(items | cut -f 3 | xargs)" '- - size size'
    reads '2,ham,x\n' '2=ham+2=x\n' --format baskets --no-header --item 1,3 --role category=2
    refuses 'a,b,c,d\n1,2,3,4\n' '--item takes one column or two' --order 1 --item 2-4
}

@test "--where takes any of a column's values, and all of the columns" {
    text='shop,day,size\neast,mon,S\nwest,mon,L\nnorth,mon,S\neast,tue,L\n'
    reads "$text" 'shop=east+size=S\nshop=west+size=L\n' -f table --header --where shop=east --where shop=west --where day=mon
    noticed 'skipped 2 lines that --where leaves out'
    refuses "$text" 'no rows; skipped 4 lines that --where leaves out' -f table --header --where shop=East
    refuses "$text" "--where: there is no column 'town'" -f table --header --where town=Ayr
    fails_with 2 COLUMN=VALUE fimi2bin --where shop
}

@test "--exclude keeps the rows, takes ranges and escapes, and warns of a name that it did not meet" {
    reads 'bag,tea\nbag\n"nuts, hot",jam\n' 'tea\n\njam\n' --exclude 'bag,nuts\, hot' --exclude bgs
    noticed "there is no item 'bgs'"
    noticed '3 rows, 2 items'
    { echo k,age && lines 20 '"p," i * 7 % 20'; } >ages.csv
    equal "$(rows --bins 2 --exclude age=0..9 ages.csv | sort -u)" $'age=10..19+k=p\nk=p'
}

@test "a header of several lines is joined, and skipped where it comes again" {
    text='shop,Sold,\n,tea,jam\neast,S,L\nshop,Sold,\n,tea,jam\nwest,L,L\n'
    reads "$text" 'Sold - jam=L+Sold - tea=S+shop=east\nSold - jam=L+Sold - tea=L+shop=west\n' --header-rows 2 -f table
    noticed 'skipped 2 lines repeating the header'
    fails_with 2 contradict fimi2bin --header-rows 2 --no-header
}

@test "a line of units is part of the header, and a rare first row is not" {
    { printf 'kind,mass\n,kg\n' && lines 30 '(i % 2 ? "p" : "q") "," i % 3'; } >units.csv
    equal "$(rows units.csv | head -n 1)" 'kind=p+mass - kg=1'
    { printf 'country,language\nMalta,Maltese\n' && repeat 50 'Peru,Spanish\nChad,French\n'; } >rare.csv
    equal "$(rows --header rare.csv | head -n 1)" country=Malta+language=Maltese
    equal "$(rows rare.csv | wc -l)" 101
}

@test "headings that share a long stem give short names, which stay apart" {
    pies='Which of these pies do you serve on a feast day?' sides='And which side dishes are usually on your table then?'
    { echo "size,$pies [Apple],$pies [None],$sides - Corn,$sides - None" && repeat 5 'S,Apple,,,None\nL,,None,Corn,\n'; } >ticks.csv
    equal "$(rows ticks.csv | head -n 2)" "And which side dishes are usually on... None+Apple+size=S
Corn+Which of these pies do you serve on a... None+size=L"
    equal "$(rows --drop "$pies [Apple],Corn,3,5" ticks.csv | head -n 1)" size=S
}

@test "a message shows the part in which long headings differ" {
    start='Thinking back over all of the twelve months that have just passed how often did you'
    end='in a typical week when you were not on holiday or away'
    refuses "$start walk $end,$start swim $end\nx,y\n" '...walk in a' --header --drop nothing
    refuses "$start walk $end,$start swim $end\nx,y\n" '...swim in a' --header --drop nothing
}

@test "a part of a list that only ever follows another gets a notice" {
    { echo id,ways && lines 40 'i "," (i % 4 ? i % 2 ? "\"Bus, Tram\"" : "Tram" : "\"Bus, Bike, own\"")'; } >ways.csv
    rows --role list=ways --drop id ways.csv >/dev/null
    noticed "'own' only ever follows 'Bike'"
    lacks "$(<notices)" "'Tram' only"
}

@test "a number that also heads another column is ambiguous, and a range is not" {
    text='name,1,2\nx,p,q\ny,r,s\n'
    refuses "$text" "'1' is ambiguous; write 1-1 for the column with that number, or 2-2" -f table --header --drop 1
    reads "$text" '1=p+2=q\n1=r+2=s\n' -f table --header --drop 1-1
    reads '1,2\np,q\n' '2=q\n' -f table --header --drop 1
}

@test "numbered columns of codes are a set, and numbered measurements are not" {
    { echo sex,dx1,dx2,score1,score2 && lines 60 '(i % 2 ? "f" : "m") ",E" i % 17 "," (i % 3 ? "" : "I" i % 5) "," i % 7 "," (i % 3 ? "" : 9)'; } >visits.csv
    equal "$(rows visits.csv | sed -n 3p)" dx=E3+dx=I3+score1=3+score2=9+sex=f
}

@test "ratings without a header, and codes by visit and patient, are asked about with options that work" {
    lines 600 'i * 7 % 50 "\t" i * 11 % 301 "\t" 1 + i % 5 "\t" 880000000 + i * 997 % 7919' >ratings.dat
    fails_with 1 '--order 1 --item 2' fimi2bin ratings.dat
    equal "$(rows --order 1 --item 2 ratings.dat | wc -l)" 50
    { echo row_id,subject_id,stay_id,seq,icd_code && lines 120 'i "," 100 + int(i / 8) "," 900 + int(i / 4) "," i % 4 "," 4000 + i * 7 % 31'; } >codes.csv
    fails_with 1 '--order stay_id --item icd_code; or --order subject_id' fimi2bin codes.csv
    equal "$(rows --order stay_id --item icd_code codes.csv | wc -l)" 31
}

@test "a catalogue is a table, though its products stand in groups" {
    { echo product,category_id,stocked && lines 40 '"thing " i "," int(i / 5) "," (i % 2 ? "yes" : "soon")'; } >catalogue.csv
    equal "$(rows catalogue.csv | head -n 1)" category_id=0+stocked=yes
}

@test "--explain converts nothing, and prints each column's role and the options" {
    fimi2bin --explain "$EXPORTS/long-with-shop.csv" >roles
    equal "$(body roles | cut -f 1-3 | xargs)" '1 InvoiceNo order 2 Description item 3 Quantity quantity 4 shop ignore'
    contains "$(header options roles)" '--role order=InvoiceNo --role item=Description --role quantity=Quantity'
    equal "$(fimi2bin --explain "$INPUTS/baskets-comma.csv" | body | cut -f 1,3)" $'1-\titem'
}

@test "--like gives new rows the ranges, roles and items of earlier data" {
    { echo name,age,marks,pets,sex && lines 100 '"n" i "," i * 37 % 100 * 2 "," i % 3 "," (i % 2 ? "cat;dog" : "dog") "," (i % 2 ? "f" : "m")'; } >old.csv
    fimi2bin -q --bins 2 -o old.bin old.csv
    reads 'name,sex,age,pets\nAnn,f,-5,cat\nBob,x,99.4,dog\nCy,m,500,cat;dog\nDi,f,98.9,\n' \
        'age=0..98+pets=cat+sex=f\nage=100..198+pets=dog+sex=x\nage=100..198+pets=cat+pets=dog+sex=m\nage=0..98+sex=f\n' --like old.bin
    noticed "1 item is not in the --like data, such as 'sex=x'"
    noticed "it lacks 1 of the columns of the --like data: 'marks'"
    equal "$(items | grep -c marks=)" 0
    reads 'sex,age,marks,pets\nf,0,1,dog\n,,,\n\nm,0,,\n' 'age=0..98+marks=1+pets=dog+sex=f\n\nage=0..98+sex=m\n' --like old.bin
    equal "$(items | grep marks=2)" $'marks=2\t0\tmarks'
    { echo sex,marks && lines 40 '"f," i * 7 % 41'; } >new.csv
    equal "$(rows --like old.bin new.csv | head -n 1)" marks=7+sex=f
    fimi2bin -q --like old.bin old.csv | show_rows | cmp - <(show_rows <old.bin)
    fails_with 1 'old.csv' fimi2bin --like old.csv new.csv
}

@test "--like keeps a table without a header, and a matrix of yes and no, as they were read" {
    repeat 10 'red,S\nblue,L\n' | fimi2bin -q -f table --no-header -o table.bin
    reads 'blue,S\n' '1=blue+2=S\n' --like table.bin
    text="cat,dog\n$(repeat 5 'yes,no\nno,yes\n')"
    printf '%b' "$text" | fimi2bin -q -f matrix -o matrix.bin
    equal "$(printf '%b' "$text" | rows --like matrix.bin | head -n 1)" cat
}

@test "--labels takes a product list, and finds the names by their heading" {
    printf 'sku;shelf;Product name;price\n1;7;"tea; green";2\n2;7;jam;3\n3;8;;1\n' >products.csv
    reads '1 2\n' 'jam+tea; green\n' --labels products.csv
    refuses '3\n' "'3' has no name" --labels products.csv
    printf ',id,title\n0,5,tea\n1,6,nuts, hot\n' >indexed.csv
    refuses '5\n' 'indexed.csv:3: the line of 6 has more cells than the heading' --labels indexed.csv
}

@test "ARFF is cut as Weka cuts it" {
    top="@relation r\n@attribute 'a b'{'?' \"it's\" 'x\\\\ty' 'p%q'} % two\n@attribute n NUMERIC%\n@data\n"
    reads "$top'?',1 % one\n?\t2,\n'it\\\\'s' , 3\n'x\\\\ty',?\n'p%q',,4,{2}\n{1 5}, {0}\n{0 ?}\n" \
        "a b=?+n=1\nn=2\na b=it's+n=3\na b=x+y\na b=p%q+n=4\na b=p%q+n=4\nn=0\n"
    refuses "$top?,1,{0.5}\n" "input.txt:5: the weight '0.5' is not a whole number"
    refuses "$top'?,1\n" 'input.txt:5: a quote opens here'
    reads '@relation r\n@attribute a {very high, low}\n@attribute b {x}\n@data\nvery high,x\n' 'a=very high+b=x\n'
}

@test "--distinct keeps the first of equal rows, in any order of items and whatever their weight" {
    reads '1 2\n2 1 1\n\n3\n\n1 2\n' '1+2\n\n3\n' --distinct
    reads 'order,item\n1,tea\n1,jam\n2,jam\n2,tea\n3,tea\n' 'jam+tea\ntea\n' --distinct
    reads 'size,n\nS,3\nL,2\nS,1\n' 'size=S\nsize=L\n' --distinct --format table --weight n
}

@test "--table-if makes a table of a file whose column it names, and changes no other" {
    printf 'order,product,price\n1,tea,2\n1,jam,3\n2,tea,2\n' >till.csv
    for target in price 'price<3' 'price>=3' price=2; do
        contains "$(rows --table-if "$target" till.csv)" 'price=3+product=jam'
    done
    equal "$(rows --table-if tea till.csv)" $'jam+tea\ntea'
    equal "$(rows --table-if price --order order till.csv)" $'jam+tea\ntea'
}

@test "several columns of words make a table, though one column's numbers stand together as orders do" {
    { echo lot,street,roof,wall && lines 60 '5000 + int(i / 3) ",road " i % 7 ",tile " i % 3 ",brick " i % 4'; } >houses.csv
    rows houses.csv >actual
    noticed 'table of 4 attributes'
}

@test "several columns of words make a table, though one is headed as an order" {
    { echo maker,trans,fuel,body && lines 200 '"maker " i % 7 ",auto(" i % 9 "),fuel " i % 3 ",body " i % 4'; } >cars.csv
    rows cars.csv >actual
    noticed 'table of 4 attributes'
}
