#include "parsers/mutate.h"

#include "base/checksum.h"
#include "base/memory.h"
#include "data/binary_format.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { LENGTH_MOST = 1 << 19 }; /* past fimi2bin's preview and buffers, and still quick */

/* What some parser gives a meaning. */
static const char *const tokens[] = {
    ",",
    ";",
    "\t",
    "|",
    " ",
    "\n",
    "\r",
    "\r\n",
    "\n\n",
    "\"",
    "\"\"",
    "'",
    "\\",
    "\\s",
    "\\x2c",
    "#",
    "# ",
    "%",
    "@",
    "!",
    "=",
    " => ",
    "{",
    "}",
    "[",
    "]",
    "(",
    ")",
    "?",
    "NA",
    "nan",
    "inf",
    "-inf",
    "0",
    "1",
    "-1",
    "-2",
    "0.5",
    "1,5",
    "1e308",
    "1e-320",
    "100%",
    "true",
    "255",
    "65536",
    "4294967295",
    "4294967296",
    "18446744073709551615",
    "\xef\xbb\xbf",
    "\xff\xfe",
    "\xc3",
    "\xc3\x89",
    "\xc2\xa0",
    "\xf0\x9f\x8d\x9e",
    "\xff\xff\xff\x7f",
    "sep=;\n",
    "@ITEM=1=",
    "@data\n",
    "@attribute a numeric\n",
    "order_id",
    ":",
    "null",
    "\\ud83c",
    "{\"a\":",
    "<",
    "/>",
    "&#x1F;",
    "<![CDATA[",
    "]]>",
    "<!--",
    " r=\"XFD9\"",
    "PK\5\6",
    "items",
    "Item1",
    "#rows\t",
    "#item\t",
    "#end\t",
    "#SUP: ",
};

void bytes_splice(struct bytes *bytes, size_t offset, size_t removed, const char *added, size_t added_length)
{
    char *copy = duplicate(added, added_length, 1);
    RESERVE(bytes->at, bytes->capacity, bytes->length + added_length + 1);
    memmove(bytes->at + offset + added_length, bytes->at + offset + removed,
            bytes->length - offset - removed);
    memcpy(bytes->at + offset, copy, added_length);
    bytes->length += added_length - removed;
    free(copy);
}

struct piece {
    size_t start, length;
};

/* A few bytes, a field or a line; sometimes nothing. */
static struct piece draw_piece(const struct bytes *bytes, struct random *random)
{
    static const char *const bounds[] = {"\n", "\t\n,; "};
    const size_t kind = (size_t)random_below(random, LENGTH(bounds) + 1);
    size_t start = (size_t)random_below(
        random, (random_below(random, 4) == 0 ? MIN(bytes->length, 64) : bytes->length) + 1);
    if (kind == LENGTH(bounds))
        return (struct piece){start, (size_t)random_below(random, MIN(bytes->length - start, 16) + 1)};
    size_t end = start;
    while (start > 0 && strchr(bounds[kind], bytes->at[start - 1]) == NULL)
        start--;
    while (end < bytes->length && strchr(bounds[kind], bytes->at[end]) == NULL)
        end++;
    return (struct piece){start, end - start + (kind == 0 && end < bytes->length)};
}

static void repeat(struct bytes *bytes, struct piece piece, struct random *random)
{
    const uint64_t doublings = random_below(random, 512) == 0 ? 16 : 1 + random_below(random, 4);
    for (uint64_t i = 0; i < doublings && bytes->length + piece.length <= LENGTH_MOST; i++, piece.length *= 2)
        bytes_splice(bytes, piece.start, 0, bytes->at + piece.start, piece.length);
}

enum mutation {
    FLIP,
    SET,
    DELETE,
    CUT,
    INSERT_TOKEN,
    SET_TOKEN,
    SET_OWN_PIECE,
    INSERT_OTHER_PIECE,
    REPEAT,
    MUTATIONS
};

static void mutate_once(struct bytes *bytes, const struct bytes *other, struct random *random)
{
    const struct piece piece = draw_piece(bytes, random);
    const char *token = tokens[random_below(random, LENGTH(tokens))];
    const enum mutation mutation = (enum mutation)random_below(random, MUTATIONS);
    const struct bytes *source = mutation == SET_OWN_PIECE ? bytes : other;
    const struct piece taken = draw_piece(source, random);
    const size_t within = piece.start + (size_t)random_below(random, MAX(piece.length, 1));
    if (mutation == FLIP && within < bytes->length)
        bytes->at[within] = (char)(bytes->at[within] ^ 1 << random_below(random, 8));
    else if (mutation == SET && within < bytes->length)
        bytes->at[within] = (char)random_below(random, 256);
    else if (mutation == DELETE)
        bytes_splice(bytes, piece.start, piece.length, "", 0);
    else if (mutation == CUT && random_below(random, 2) == 0)
        bytes->length = within;
    else if (mutation == INSERT_TOKEN || mutation == SET_TOKEN)
        bytes_splice(bytes, piece.start, mutation == SET_TOKEN ? piece.length : 0, token, strlen(token));
    else if (mutation == SET_OWN_PIECE || mutation == INSERT_OTHER_PIECE)
        bytes_splice(bytes, piece.start, mutation == SET_OWN_PIECE ? piece.length : 0,
                     source->at + taken.start, taken.length);
    else if (mutation == REPEAT)
        repeat(bytes, piece, random);
}

void mutate(struct bytes *bytes, const struct bytes *other, struct random *random)
{
    for (uint64_t count = 1 + random_below(random, (uint64_t)1 << random_below(random, 5)); count > 0;
         count--)
        mutate_once(bytes, other, random);
}

/* Returns the offset behind the part's checksum, or SIZE_MAX if that does not fit. */
static size_t seal_part(struct bytes *bytes, size_t start, size_t length, uint32_t *checksum)
{
    if (start > bytes->length || length + WORD_SIZE > bytes->length - start)
        return SIZE_MAX;
    *checksum = checksum_extend(*checksum, bytes->at + start, length);
    store_number((uint8_t *)bytes->at + start + length, WORD_SIZE, *checksum);
    return start + length + WORD_SIZE;
}

void reseal_binary(struct bytes *bytes)
{
    for (size_t at = 0; at < bytes->length;) {
        uint32_t checksum = 0;
        at = seal_part(bytes, at, PREAMBLE_SIZE, &checksum);
        for (bool has_ended = false; !has_ended;) {
            const size_t payload = seal_part(bytes, at, BLOCK_HEAD_SIZE, &checksum);
            if (payload == SIZE_MAX)
                return;
            const uint8_t *head = (const uint8_t *)bytes->at + at;
            has_ended = head[0] == BLOCK_END;
            at = seal_part(bytes, payload, load_number(head + 1, WORD_SIZE), &checksum);
        }
    }
}

void reseal_model(struct bytes *bytes)
{
    static const char end[] = "\n#end";
    size_t length = 0;
    while (length + strlen(end) <= bytes->length && memcmp(bytes->at + length, end, strlen(end)) != 0)
        length++;
    bytes_splice(bytes, length, bytes->length - length, "\n", 1);
    char seal[32];
    snprintf(seal, sizeof seal, "#end\t%08" PRIx32 "\n", checksum_extend(0, bytes->at, bytes->length));
    bytes_splice(bytes, bytes->length, 0, seal, strlen(seal));
}
