#!/usr/bin/env bats
# Packing, encodings, line ends, quotes and limits: all that comes before a layout.

load ../helpers
load ../support/inputs

@test "characters and line ends survive the borders between reads" {
    for shift in '' x xx xxx; do
        { echo "a$shift" && repeat 20000 'é€𝄞,z\r\n'; } >big.csv
        equal "$(rows --format baskets big.csv | sed 1d | uniq -c | tr -s ' ')" ' 20000 z+é€𝄞'
    done
}

@test "UTF-16 is read in both byte orders, with pairs of surrogates" {
    reads '\xff\xfea\0,\0\x3c\xd8\x5e\xdf\n\0' 'a+🍞\n'
    reads '\xfe\xff\0a\0,\xd8\x3c\xdf\x5e\0\n' 'a+🍞\n'
    refuses '\xff\xfea\0\n\0\x3c\xd8a\0' 'input.txt:2: half a character'
    refuses '\xff\xfea\0\n\0b' 'input.txt:2: the UTF-16 text is truncated'
}

@test "Windows-1252 that first shows far down the file is read" {
    { repeat 40000 'tea,jam\njam\n' && printf '\x80 coin,caf\xe9\n'; } >late.csv
    equal "$(rows late.csv | tail -n 1)" 'café+€ coin'
    noticed Windows-1252
}

@test "a mixture of encodings is refused at its line, unless one is named" {
    refuses 'café,tea\ncr\xe8me\n' 'input.txt:2: byte 0xE8 is not UTF-8'
    refuses 'cr\xe8me,tea\ncafé\n' 'input.txt:2: UTF-8 follows'
    reads 'cr\xe8me,tea\ncafé\n' 'crème+tea\ncafÃ©\n' --encoding windows-1252
    refuses 'cr\xe8me\n' 'not UTF-8' --encoding utf-8
}

@test "other code pages are refused with the cure" {
    refuses 'tea,\xec\xee\xeb\xee\xea\xee\n' iconv # Windows-1251
    refuses 'tea,caf\x82\n' iconv                  # code page 850
    refuses 'tea,caf\x8e\n' iconv                  # Mac OS Roman
    refuses 'tea,\x83\x70\x83\x93\n' iconv         # Shift JIS
    refuses '\xff\xfe\0\0a\0\0\0' UTF-32
}

@test "any encoding of iconv can be named, and holds across the borders between reads" {
    reads 'tea,\xec\xee\xeb\xee\xea\xee\n' 'tea+молоко\n' --encoding windows-1251
    reads '\xff\xfe\0\0a\0\0\0' 'a\n' --encoding UTF-32
    repeat 30000 'パン,z\n' | iconv -f UTF-8 -t SHIFT_JIS >japanese.csv
    equal "$(rows --format baskets --encoding SHIFT_JIS japanese.csv | uniq -c | tr -s ' ')" ' 30000 z+パン'
    refuses 'a,b\nc\x83' 'input.txt:2: the line is not text in that --encoding' --encoding SHIFT_JIS
}

@test "overlong forms and surrogates never get into a name" {
    refuses 'é,a\xc0\xafb\n' 'not UTF-8'
    refuses 'é,a\xed\xa0\x80\n' 'not UTF-8'
    refuses 'a,b\nc\0d,e,f,g,h,i,j,k\n' 'input.txt:2: a NUL byte'
}

@test "what joining and converting files leaves behind is no part of a name" {
    reads '1 2\r\r\n3\r\r\n\xef\xbb\xbf1 3\r\n\x1a' '1+2\n3\n1+3\n'
}

@test "files of other programs are refused with the cure" {
    refuses 'PAR1\x15\x04\x15' 'Parquet file; export it as CSV'
    refuses '\xd0\xcf\x11\xe0\xa1\xb1' 'save the sheet as CSV'
    refuses '<?xml version="1.0"?>\n' XML
    refuses 'BZh91AY&SY' bzcat
    refuses '>gene\nACGTACGTACGTACGTACGTACGT\n' sequence
    refuses ' id | item\n----+------\n  1 | tea\n' 'export the data as CSV'
    refuses '1 2 #SUP: 3\n' 'mtv-cands -c'
    echo 1 2 | fimi2bin -q >data.bin
    fails_with 1 'binary data already' fimi2bin data.bin
}

@test "gzip that is cut at any byte is refused, and other bytes behind it get a warning" {
    printf '1 2\n3\n' | gzip >whole.gz
    for ((length = 2; length < $(wc -c <whole.gz); length++)); do
        head -c "$length" whole.gz | fails_with 1 truncated fimi2bin
    done
    equal "$(echo '4 5' | cat whole.gz - | rows)" $'1+2\n3'
    noticed 'other bytes follow the end of the gzip data'
}

@test "quotes protect separators, quotes and line ends" {
    reads '"a,b","c""d"\n"e\r\nf",g,h\n12" pizza\n' 'a,b+c"d\ne\nf+g+h\n12" pizza\n'
    reads "'a,b','c'\n'c'\n'd','c','e'\n" 'a,b+c\nc\nc+d+e\n'
    reads "'tis,tea\njam\n" "'tis+tea\njam\n"
    reads '"whole milk" tea\ntea jam "rye bread"\n' 'tea+whole milk\njam+rye bread+tea\n'
}

@test "a quote that is not closed in its place is refused at the line where it opens" {
    refuses 'a,b\n"c,d\ne,"f",g\nh\n' 'input.txt:2: a quote opens here'
    refuses 'a,b\n"c,d\ne,12"\nh\n' 'input.txt:2: a quote opens here'
    { echo '"a,b' && repeat 50000 'c,d\nc\n'; } >far.csv
    fails_with 1 'far.csv:1: a quote opens here and never closes' fimi2bin far.csv
    reads 'a,b\n"c,d\n' 'a+b\n"c+d\n' --quote none
}

@test "a name may have 65536 bytes and no more" {
    repeat 65536 x >name
    equal "$(rows name | wc -c)" 65537
    repeat 65537 x | fails_with 1 'standard input:1: the name' fimi2bin
}

@test "a row may have a hundred thousand items" {
    lines 100000 i | paste -s -d ' ' >wide.dat
    lines 100000 '"p" i' | paste -s -d , >wide.csv
    for file in wide.dat wide.csv; do
        rows "$file" >/dev/null
        noticed '1 row, 100000 items'
    done
}

# endless TEXT: fimi2bin on TEXT without end, in 2 GB.
endless() (
    [[ -n ${SANITIZER-} ]] || ulimit -v 2000000
    yes "$(repeat 1000 "$1")" | tr -d '\n' | fimi2bin
)

@test "an endless line is refused" {
    fails_with 1 'standard input:1: the line is longer than the limit' endless '1 '
    fails_with 1 'a NUL byte' fimi2bin </dev/zero
}

@test "an endless quote is refused" {
    { echo 'a,b' && echo '"c' && yes "$(repeat 1000 'd,')"; } |
        fails_with 1 'standard input:2: a quote opens here and never closes' fimi2bin
}

@test "a failure late in the input leaves a reader of the pipe with an error too" {
    { repeat 50000 '1 2\n3\n' && echo '4,5'; } >late.dat
    fails_with 1 'late.dat:100001:' fimi2bin late.dat
    exits 1 fimi2bin late.dat 2>/dev/null | fails_with 1 truncated bin2fimi
}

@test "options that cannot be meant are wrong usage" {
    fails_with 2 --format fimi2bin --format csv
    fails_with 2 --separator fimi2bin --separator ',;'
    fails_with 2 --encoding fimi2bin --encoding ebcdic
    fails_with 2 contradict fimi2bin --header --no-header
    fails_with 2 --order fimi2bin --format table --order 1
    fails_with 2 --bins fimi2bin --bins 1
    fails_with 2 'standard input' fimi2bin - -
    fails_with 2 'standard input' fimi2bin --labels -
}

@test "a missing file, a folder and a full disk are named" {
    fails_with 1 'absent.csv: cannot open' fimi2bin absent.csv
    fails_with 1 'cannot read' fimi2bin .
    fails_with 1 'cannot write' fimi2bin -o /dev/full "$INPUTS/fimi-plain.dat"
}

@test "labels may be saved by a spreadsheet, in its encodings, quotes and separators" {
    printf '1\t"nuts, ""hot"""\r\n"2"\tcaf\xc3\xa9\r\n' >quoted
    iconv -f UTF-8 -t UTF-16 quoted >wide
    iconv -f UTF-8 -t WINDOWS-1252 quoted >western
    tr '\t' , <quoted >commas
    tr '\t' ';' <quoted >semicolons
    for labels in quoted wide western commas semicolons; do
        reads '1 2\n' 'caf\xc3\xa9+nuts, "hot"\n' --labels "$labels"
    done
    echo '1,nuts, salted' >unclear
    refuses '1\n' 'unclear:1: it is not clear where the name of 1 ends' --labels unclear
}

@test "Latin accents in a Chinese code page are not taken for Windows-1252" {
    refuses 'tea,caf\xa8\xa6\ntea\n' 'seems not to be Windows-1252'
}
