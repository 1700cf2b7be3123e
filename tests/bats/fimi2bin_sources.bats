#!/usr/bin/env bats
# Workbooks, zips and JSON.

load ../helpers
load ../support/inputs

TILL_ROWS=$'a b é<+green tea\n<jam>\ngreen tea'

# till [SED-SCRIPT]: writes book.xlsx from the sample's parts, changed so.
till() {
    sed "${1-}" "$EXPORTS/book-till.bundle" | pack_zip >book.xlsx
}

# sheet: writes book.xlsx with the rows on standard input in place of the sample's.
sheet() {
    { sed "${1-}; /^<x:worksheet>/,\$d" "$EXPORTS/book-till.bundle" && echo '<worksheet><sheetData>' && cat &&
        echo '</sheetData></worksheet>'; } | pack_zip >book.xlsx
}

# cells: lines with bars between their cells, as rows of inline strings.
cells() {
    sed 's,|,</t></is></c><c t="inlineStr"><is><t>,g; s,.*,<row><c t="inlineStr"><is><t>&</t></is></c></row>,'
}

# shown CELL [SED-SCRIPT]: the text that one cell gives.
shown() {
    echo "<row>$1</row>" | sheet "${2-}" && rows --format baskets --no-header --missing '' book.xlsx
}

@test "a workbook gives its visible sheet, with shared, rich and inline strings, gaps and formulas' values" {
    for manner in packed stored wide; do
        pack_zip "$manner" <"$EXPORTS/book-till.bundle" >book.xlsx
        equal "$(rows book.xlsx)" "$TILL_ROWS"
    done
    noticed "book.xlsx:Till & web: workbook long table of 'product' by 'order'"
    equal "$(gzip <book.xlsx | rows)" "$TILL_ROWS"
    equal "$({ echo '== book.xlsx' && cat book.xlsx; } | pack_zip | rows --sheet 2)" "$TILL_ROWS"
}

@test "numbers, truth values, errors and the dates of both systems are read as a spreadsheet shows them" {
    equal "$(shown '<c><v>2.2999999999999998</v></c>')" 2.3
    equal "$(shown '<c><v>1.23456789012E+11</v></c>')" 123456789012
    equal "$(shown '<c t="b"><v>0</v></c><c t="b"><v>1</v></c>')" FALSE+TRUE
    equal "$(shown '<c t="e"><v>#DIV/0!</v></c>')" '#N/A'
    equal "$(shown '<c s="2"><v>59</v></c><c s="2"><v>61</v></c>')" 1900-02-28+1900-03-01
    equal "$(shown '<c s="1"><v>36526.75</v></c>')" '2000-01-01 18:00:00'
    equal "$(shown '<c s="2"><v>35064</v></c>' s/1904=.0/1904=\"1/)" 2000-01-01
    equal "$(shown '<c s="2"><v>0.5</v></c>' s/Id=.14/Id=\"20/)" 12:00:00
    equal "$(shown '<c s="1"><v>3</v></c>' 's/formatCode="[^"]*/formatCode="0 \&quot;days\&quot;[Red]/')" 3
    equal "$(shown '<c><v>7</v></c><c><f>A1</f><v/></c>')" 7
    noticed 'formulas without a value: 1'
}

@test "a sheet has titles, merged headings, lists and totals as its CSV has, and errors name its rows" {
    { printf 'Visits\n\nRoom||Guests||pets\nsize|view|size|nights|\n' &&
        lines 30 '(i % 2 ? "S" : "L") "|" (i % 3 ? "sea" : "yard") "|" i % 3 "|" i % 5 "|" (i % 4 ? "cat" : "dog~cat")' &&
        echo 'Total|||60'; } | cells | sed 's/~/\&#10;/' | sheet
    rows --role list=pets book.xlsx >actual
    equal "$(sed -n '4p; 31p' actual)" 'Guests - nights=4+Guests - size=1+Room - size=L+Room - view=sea+pets=cat+pets=dog'
    printf 'order|item|qty\n1|tea|1\n\n1|jam|some\n' | cells | sheet
    fails_with 1 'book.xlsx:Till & web:4: the quantity' fimi2bin --role quantity=qty book.xlsx
}

@test "of sheets that are about as large, one must be named, and each name and number in the question works" {
    till 's/ state="hidden"//; s,<row><c t="inl.*</row>,&&&,'
    fails_with 1 "say which to read: 'Old' (--sheet 1), 'Till & web' (--sheet 2)" fimi2bin book.xlsx
    equal "$(rows --sheet 2 book.xlsx)" "$TILL_ROWS"
    equal "$(rows --sheet 'till & WEB' book.xlsx)" "$TILL_ROWS"
    fails_with 1 '--sheet names none of' fimi2bin --sheet 3 book.xlsx
    till
    equal "$(rows --sheet Old book.xlsx)" old
    refuses 'tea,jam\n' '--sheet names nothing' --sheet 1
}

@test "a zip gives its one file of data, and asks which of two" {
    printf '== __MACOSX/._a.csv\nxxxxxxxxxxxxxxxx\n== README.txt\nAll about these baskets\n== d/a.csv\ntea,jam\n' >bundle
    equal "$(pack_zip <bundle | rows)" jam+tea
    printf '== b.json\n[["fig"]]\n' | cat bundle - | pack_zip >two.zip
    fails_with 1 "'d/a.csv' (--sheet 3), 'b.json' (--sheet 4)" fimi2bin two.zip
    equal "$(rows --sheet b.json two.zip)" fig
    printf '== mimetype\nx\n== content.xml\n<a/>\n' | pack_zip | fails_with 1 'save the sheet as .xlsx or CSV' fimi2bin
}

@test "a zip that is cut or has a changed byte is refused with the place, and leaves no result" {
    lines 300 '"tea,item" i' | sed '1i== a.csv' | pack_zip stored >whole.zip
    for length in 4 100 $(($(wc -c <whole.zip) - 1)); do
        head -c "$length" whole.zip | fails_with 1 'truncated or damaged at byte' fimi2bin -o cut.bin
    done
    LC_ALL=C sed 's/item299/item298/' whole.zip | fails_with 1 'a.csv: the packed data is damaged' fimi2bin -o cut.bin
    [[ ! -e cut.bin ]]
}

@test "damaged XML is refused with its part and place, and no DTD is read" {
    while IFS='|' read -r change cause; do
        till "$change"
        fails_with 1 "$cause" fimi2bin -o book.bin book.xlsx || complain "after $change"
    done <<'END'
$d|xl/till.xml: at byte
s,</x:row>,</x:rwo>,|closes a tag that is not open
s,r="A5",r=A5,|broken tag
s,<v>4</v>,<v>5</v>,|shared string that is not there
s,r="C5",r="A5",|a cell is out of order
s,row r="5",row r="2",|a row is out of order
s,green tea,\&tea;,|unknown entity
s,green tea,\&#xd800;,|not UTF-8
s,<sst>,<!DOCTYPE sst [<!ENTITY a "b">]>&,|has a DTD
s,== xl/s.xml,== xl/t.xml,|lacks its xl/s.xml
END
    [[ ! -e book.bin ]]
}

@test "deep nesting, and files that unpack beyond all measure, are refused at their limits" {
    repeat 100 '<a>' | sheet
    fails_with 1 'nested deeper than the limit of 64' fimi2bin book.xlsx
    refuses "$(repeat 300 '[')" 'nested deeper than the limit of 200'
    { echo '== a.csv' && head -c 70000000 /dev/zero; } | pack_zip | fails_with 1 'more than the limit of 64 MiB' fimi2bin
    repeat 6000 '<row><c r="XFD1"><v>1</v></c></row>' | sheet
    fails_with 1 'the cells take more than the limit' fimi2bin book.xlsx
}

@test "JSON gives the same rows as a list, as lines, within an object and under ids" {
    for text in '[["tea","jam"],[],["tea"]]' '// sales\n["tea","jam"]\n[]\n["tea"]\n' '{"a":{"b":[\n["tea",\n"jam"],[],["tea"]]},"n":3}' \
        '{"x":["tea","jam"],"y":[],"z":["tea"]}' '[[{"name":"tea"},{"name":"jam"}],[],[{"name":"tea"}]]'; do
        reads "$text" 'jam+tea\n\ntea\n'
    done
    for text in '[{"a":"x","b":"y"},{"b":"z","a":null},{"a":"x"}]' '{"a":["x",null,"x"],"b":["y","z",null]}' \
        '{"columns":["a","b"],"index":[0,1,2],"data":[["x","y"],[null,"z"],["x",null]]}'; do
        reads "$text" 'a=x+b=y\nb=z\na=x\n'
    done
}

@test "a key that only a late record has is a column too, also in one line longer than a preview" {
    { lines 20000 '(i > 1 ? "," : "[") "{\"size\":\"" (i % 2 ? "S" : "L") "\"}"' && echo ',{"late":"x"}]'; } | tr -d '\n' >late.json
    equal "$(rows late.json | tail -n 2)" $'size=L\nlate=x'
}

@test "--item chooses among lists, and among the keys of their objects" {
    text='{"tags":["new"],"lines":[{"sku":"T4","product":{"name":"tea"}},{"sku":"J1"}]}\n{"tags":["old"],"lines":[]}\n'
    reads "$text" 'new\nold\n' --item tags
    reads "$text" 'tea\n\n' --item lines
    reads "$text" 'J1+T4\n\n' --item lines.sku
    refuses "$text" "the key 'nmae'" --item lines.nmae
}

@test "lists as JSON and Python write them are read within a cell" {
    reads 'id,items\n1,"[{""title"": ""a|b"", ""n"": 1}]"\n2,"[""caf\\u00e9"", null]"\n' 'a|b\ncafé\n' --header
    reads "items\n\"frozenset({'tea', 'jam'})\"\n\"('tea',)\"\nset()\n\"{'fig': 2}\"\n" 'jam+tea\ntea\n\nfig\n'
}

@test "damaged JSON is refused with its line, and a bad value with its record" {
    refuses '[\n{"a": 1},\n{"a" 2}\n]\n' "input.txt:3: at '2}', the JSON lacks a comma"
    refuses '{"a": 1}\n{"a": tea}\n' "input.txt:2: at 'tea}', the JSON lacks a value"
    refuses '{"a": "b}\n{"a": 1}\n' 'the JSON lacks a closing quote'
    refuses '[{"a": 1},\n{"a": 2}' 'input.txt:2: the JSON is truncated'
    refuses '{"a": 1}\n["tea"]\n' 'record 2: objects and lists are mixed'
    refuses '[{"a":"x","n":1},{"a":"y","n":0.5}]' 'record 2: the weight' --weight n
}
