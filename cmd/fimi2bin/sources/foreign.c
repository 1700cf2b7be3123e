#include "fimi2bin/sources/foreign.h"

#include "base/memory.h"
#include "data/binary_format.h"

#define BYTES(literal)                                                                                       \
    {                                                                                                        \
        (literal), sizeof(literal) - 1                                                                       \
    }

const char sequences_verdict[] = "this is a sequence file, in which -1 ends an itemset and -2 a line; mtv "
                                 "takes sets, so remove those marks, as with sed 's/ -[12]//g'";

const char utf32_verdict[] = "this is UTF-32; read it with --encoding UTF-32";
static const char arrow[] = "this is an Arrow or Feather file; export it as CSV";
static const char r_data[] = "this is R data; export it as CSV, with write.csv";

static const struct signature {
    size_t offset;
    struct slice bytes;
    const char *verdict;
} signatures[] = {
    {0, BYTES("PK\x03\x04"), "this is a zip within a zip within a zip; unpack it first"},
    {0, BYTES("\xd0\xcf\x11\xe0"),
     "this is an .xls workbook, or one with a password; save the sheet as CSV, or as .xlsx without one"},
    {0, BYTES("ARROW1\0"), arrow},
    {0, BYTES("FEA1\0"), arrow},
    {0, BYTES("SQLite format 3\0"),
     "this is an SQLite database; export a query as CSV, with sqlite3 -csv -header"},
    {0, BYTES("\x89HDF"), "this is an HDF5 file; export it as CSV"},
    {0, BYTES("\x93NUMPY"), "this is a NumPy array; export it as CSV, with numpy.savetxt"},
    {0, BYTES("X\n\0\0\0"), r_data},
    {4, BYTES("\nX\n\0\0\0"), r_data},
    {0, BYTES("$FL2@"), "this is an SPSS file; export it as CSV"},
    {0, BYTES("%PDF-"), "this is a PDF document; export the data as CSV"},
    {4, BYTES("1AY&SY"), "this is packed with bzip2; pipe it through bzcat"},
    {0, BYTES("\xfd\x37zXZ\0"), "this is packed with xz; pipe it through xzcat"},
    {0, BYTES("\x28\xb5\x2f\xfd"), "this is packed with zstd; pipe it through zstdcat"},
    {0, BYTES("7z\xbc\xaf"), "this is a 7-Zip archive; unpack it first"},
    {0, BYTES("\x1f\x8b"), "this is packed with gzip twice; pipe it through zcat"},
    {257, BYTES("ustar\0"), "this is a tar archive; unpack it first"},
    {257, BYTES("ustar  \0"), "this is a tar archive; unpack it first"},
    {0, BYTES("\xff\xfe\0\0"), utf32_verdict},
    {0, BYTES("\0\0\xfe\xff"), utf32_verdict},
    {0, BYTES(BINARY_SIGNATURE), "this is binary data already; give it to the other tools as it is"},
};

const char *foreign_bytes(struct slice start)
{
    for (size_t i = 0; i < LENGTH(signatures); i++) {
        const struct signature *known = &signatures[i];
        if (start.length >= known->offset + known->bytes.length &&
            memcmp(start.text + known->offset, known->bytes.text, known->bytes.length) == 0)
            return known->verdict;
    }
    if (slice_starts(start, "PAR1") && (slice_has(start, 0) || slice_has(start, 0x15)))
        return "this is a Parquet file; export it as CSV, with DuckDB or pandas";
    return NULL;
}

/* In SPMF's sequences, -1 ends an itemset and -2 the line. */
bool has_sequences(struct text preview)
{
    struct slice line;
    while (preview_line(&preview, &line)) {
        line = slice_trim(line);
        if (line.length > 0 && !is_one_of(line.text[0], "#%@"))
            return slice_ends(line, slice_of(" -1 -2"));
    }
    return false;
}

/* Such as "---+---" below the header of a database's or Markdown's table. */
static bool is_rule(struct slice text)
{
    const struct slice rule = {text.text, slice_span(text, "-+|: ")};
    return rule.length >= 7 && rule.length < text.length && text.text[rule.length] == '\n' &&
           slice_span(slice_from(rule, slice_span(rule, "+|: ")), "-") >= 3 &&
           (slice_has(rule, '+') || slice_has(rule, '|'));
}

const char *foreign_text(struct slice start)
{
    const struct slice text = slice_trim(start);
    if (slice_starts(text, "<?xml") || slice_starts(text, "<!doctype") || slice_starts(text, "<html") ||
        slice_starts(text, "<table"))
        return "this is XML or a web page; export the data as CSV";
    if (slice_starts(text, "{\\rtf"))
        return "this is rich text; save it as plain text or CSV";
    if (slice_starts(text, "%%MatrixMarket"))
        return "this is a Matrix Market file; cut off its first lines, and read the rest with --order 1 "
               "--item 2";
    if (slice_starts(text, "#mtv\t"))
        return "this is a list or a model, not rows of data; mtv-fit and mtv-report read those";
    if (slice_starts(text, "version https://git-lfs"))
        return "this is a Git LFS pointer; fetch the file itself with git lfs pull";
    const char *second_line = memchr(text.text, '\n', text.length);
    if (slice_starts(text, "```") || is_rule(text) ||
        (second_line != NULL && is_rule(slice_between(second_line + 1, text.text + text.length))))
        return "this is text laid out for reading, with rules or fences; export the data as CSV, or remove "
               "those lines";
    if (second_line != NULL && text.text[0] == '>' &&
        slice_span(slice_between(second_line + 1, text.text + text.length), "ACDEFGHIKLMNPQRSTUVWYacgtn") >=
            20)
        return "this is a FASTA sequence file; mtv takes sets of items, a row a line";
    return NULL;
}
