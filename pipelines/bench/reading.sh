# shellcheck shell=sh disable=SC2154 # run sets the variables
# The section of the benchmark that times fimi2bin on made-up workbooks, JSON and wide tables.

# order_lines FORMAT: 500,000 lines of orders, each printed from its number, order, day, product, quantity and price.
order_lines() {
    awk -v format="$1" 'BEGIN {
        for (n = 2; n <= 500001; n++) {
            seed = (seed * 16807 + 1) % 2147483647
            order += seed % 4 == 0
            product = int((seed % 1000) * (seed % 997) / 333)
            printf format "\n", n, 100000 + order, 1 + int(order / 5000), product, 1 + seed % 5, 1 + product % 40
        }
    }'
}

workbook_of_orders() {
    printf '%s\n' '== [Content_Types].xml' '== xl/workbook.xml' '<workbook><sheet name="Sales" id="a"/></workbook>' \
        '== xl/_rels/workbook.xml.rels' '<Relationships><Relationship Id="a" Target="a.xml"/>' \
        '<Relationship Id="s" Type="/sharedStrings" Target="s.xml"/><Relationship Id="f" Type="/styles" Target="f.xml"/>' \
        '</Relationships>' '== xl/f.xml' '<styleSheet><cellXfs><xf/><xf numFmtId="14"/></cellXfs></styleSheet>' \
        '== xl/s.xml' '<sst>'
    seq 0 2999 | sed 's,.*,<si><t>product no. &</t></si>,'
    printf '%s\n' '</sst>' '== xl/a.xml' '<worksheet><sheetData><row>'
    printf '<c t="str"><v>%s</v></c>' Order Date Product Quantity Price
    echo '</row>'
    order_lines '%d %d %d %d %d %d' | awk '{
        printf "<row r=\"%d\" spans=\"1:5\"><c r=\"A%d\"><v>%d</v></c><c r=\"B%d\" s=\"1\"><v>%d</v></c>", $1, $1, $2, $1, 46000 + $3
        printf "<c r=\"C%d\" t=\"s\"><v>%d</v></c><c r=\"D%d\"><v>%d</v></c>", $1, $4, $1, $5
        printf "<c r=\"E%d\"><v>%.17g</v></c></row>", $1, $6 - 0.01
    }'
    echo '</sheetData></worksheet>'
}

section_reading() {
    if prepare retail; then
        timed -- fimi2bin -q "$work/retail.dat"
        row fimi2bin retail - - "$units" 0.05 "$megabytes" -
    fi
    is_chosen made-up || return 0
    workbook_of_orders | "$BUILD/tests/tools/pack_zip" >"$work/orders.xlsx"
    order_lines '{"line": %d, "order": %d, "date": "2026-03-%02d", "product": "product no. %d", "quantity": %d, "price": %d.99}' \
        >"$work/orders.jsonl"
    for ending in xlsx jsonl; do
        timed -- fimi2bin -q "$work/orders.$ending"
        row "fimi2bin, 500,000 order lines, .$ending" made-up - - "$units" 2 "$megabytes" 150
    done
    awk 'BEGIN {
        for (row = 0; row <= 50; row++)
            for (column = 1; column <= 20000; column++)
                printf "%s%s", row ? (seed = (seed * 16807 + 1) % 2147483647) % 1000 : "gene" column, column < 20000 ? "," : "\n"
    }' >"$work/wide.csv"
    timed --into "$work/wide.bin" -- fimi2bin -q "$work/wide.csv"
    row "fimi2bin, 50 rows of 20,000 columns" made-up - - "$units" - "$megabytes" -
    alone=$seconds
    timed -- fimi2bin -q --like "$work/wide.bin" "$work/wide.csv"
    row "  with --like" made-up "$(ratio "$seconds" "$alone")" 2x "$units" - "$megabytes" -
}
