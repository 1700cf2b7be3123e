/* FIMI, the fast path: a row a line, its items between blanks. */
#include "fimi2bin/read/reading.h"

#include "cli/tool.h"
#include "fimi2bin/sources/foreign.h"
#include "text/fields.h"

#include <inttypes.h>

enum { QUICK_DIGITS_MOST = 6 }; /* numbers this short find their item in an array */

struct fimi {
    struct reading *reading;
    struct lexicon words; /* those that are not quick numbers */
    uint32_t *by_number;  /* the item plus one, or 0 */
    size_t number_capacity;
    struct lexicon spmf_ids; /* of @ITEM lines; each means a name */
    struct items *spmf_names;
    bool has_noted_word;
};

/* Digits around colons, as in "3:10:2" of utility files and "3:0.5" of LIBSVM. */
static bool is_weighted(struct slice word)
{
    return is_digit(word.text[0]) && slice_has(word, ':') && slice_span(word, "0123456789:.-") == word.length;
}

/* A file that was only taken for FIMI may show later that it is something else. */
static bool check_word(struct fimi *fimi, struct slice word)
{
    const struct reading *reading = fimi->reading;
    const bool is_stated = reading->settings->format == FORMAT_FIMI || reading->settings->separator != '\0';
    static const char cure[] = "name the --format and --separator, or insist with --format fimi";
    if (is_stated || slice_digits(word) == word.length)
        return true;
    if (slice_is(word, "-1") || slice_is(word, "-2"))
        return FAIL(reading->error, "%s, or insist with --format fimi", sequences_verdict);
    if (slice_is(word, "#SUP:"))
        return FAIL(reading->error,
                    "this is a miner's list of itemsets, not rows of data; give it to mtv-cands -c");
    if (is_weighted(word))
        return FAIL(
            reading->error,
            "'%.*s' looks like an item with a weight; cut off the weights, or insist with --format fimi",
            SHOWN(word));
    if (slice_has(word, ',') || slice_has(word, ';') || slice_has(word, '|') || word.text[0] == '"')
        return FAIL(reading->error, "'%.*s' has a separator or a quote that the lines before it lack; %s",
                    SHOWN(word), cure);
    if (reading->recipe->dialect.is_numeric && !fimi->has_noted_word)
        notice("%s:%" PRIu64 ": warning: '%.*s' stands among numbers, and is taken for an item",
               reading->text->name, reading->text->line_number, SHOWN(word));
    fimi->has_noted_word = true;
    return true;
}

/* Without a sign to the contrary, backslashes are the escapes that bin2fimi writes. */
static uint32_t new_item(struct fimi *fimi, struct slice word)
{
    struct sink *sink = fimi->reading->sink;
    const uint32_t id = items_find(fimi->spmf_ids.words, word.text, word.length);
    if (id != NO_ITEM && sink->settings->labels == NULL)
        return sink_item(sink, slice_of(""),
                         slice_of(items_name(fimi->spmf_names, fimi->spmf_ids.meanings[id] - 1)),
                         fimi->reading->error);
    if (!check_word(fimi, word))
        return NO_ITEM;
    if (!slice_has(word, '\\') || fimi->reading->recipe->keeps_backslashes)
        return sink_item(sink, slice_of(""), word, fimi->reading->error);
    char *name = duplicate_text(word.text, word.length);
    const bool is_escaped = count_escapes(word) > 0;
    const uint32_t item = !is_escaped || unescape_name(name, fimi->reading->error)
                              ? sink_item(sink, slice_of(""), slice_of(name), fimi->reading->error)
                              : NO_ITEM;
    free(name);
    return item;
}

static inline uint32_t *place_of_number(struct fimi *fimi, uint32_t number)
{
    const size_t known = fimi->number_capacity;
    if (number >= known) {
        RESERVE(fimi->by_number, fimi->number_capacity, (size_t)number + 1);
        memset(fimi->by_number + known, 0, (fimi->number_capacity - known) * sizeof *fimi->by_number);
    }
    return &fimi->by_number[number];
}

/* Takes the word at `*at`, which a blank or LF ends. Returns where its item is, or will be, kept. Digits are
 * read eight at a time, since a loop over them would guess its end wrongly for most words. */
__attribute__((always_inline)) static inline uint32_t *take_word(struct fimi *fimi, const char **at)
{
    const uint64_t ones = 0x0101010101010101;
    const char *start = *at;
    uint64_t digits = 0;
    memcpy(&digits, start, TEXT_PADDING);
    digits = (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(digits) : digits) ^ '0' * ones;
    const uint64_t others = ((digits + (0x80 - 10) * ones) | digits) & 0x80 * ones;
    const int length = __builtin_ctzll(others | UINT64_C(1) << 8 * QUICK_DIGITS_MOST) / 8;
    *at += length;
    if ((**at != '\n' && !is_blank(**at)) || (*start == '0' && length > 1)) {
        *at += strcspn(*at, " \t\n");
        return lexicon_meaning(&fimi->words, slice_between(start, *at));
    }
    digits <<= 64 - 8 * MAX(length, 1);
    digits = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
    digits = (digits * 100 + (digits >> 16)) & 0x0000ffff0000ffff;
    return place_of_number(fimi, (uint32_t)(digits * 10000 + (digits >> 32)));
}

static bool read_row(struct fimi *fimi, struct slice line)
{
    const struct recipe *recipe = fimi->reading->recipe;
    const char *at = line.text;
    for (uint32_t column = 0;; column++) {
        while (is_blank(*at))
            at++;
        if (*at == '\n' || (*at == '#' && recipe->dialect.is_numeric && is_blank(at[1])))
            return true;
        if (recipe_column(recipe, column)->role != ROLE_ITEM) {
            at += strcspn(at, " \t\n");
            continue;
        }
        const char *start = at;
        uint32_t *place = take_word(fimi, &at);
        if (*place == 0)
            *place = new_item(fimi, slice_between(start, at)) + 1; /* NO_ITEM wraps to 0 */
        if (*place == 0)
            return false;
        sink_add(fimi->reading->sink, *place - 1);
    }
}

/* `rest` is "12=whole milk". */
static bool read_spmf_name(struct fimi *fimi, struct slice rest)
{
    const char *equals = memchr(rest.text, '=', rest.length);
    const struct slice id = slice_trim(slice_between(rest.text, equals != NULL ? equals : rest.text));
    const struct slice name =
        slice_trim(equals != NULL ? slice_between(equals + 1, rest.text + rest.length) : id);
    if (id.length == 0 || name.length == 0)
        return FAIL(fimi->reading->error, "a name in SPMF's manner is @ITEM=NUMBER=NAME");
    uint32_t *meaning = lexicon_meaning(&fimi->spmf_ids, id);
    const uint32_t earlier = *meaning;
    *meaning = items_add(fimi->spmf_names, name.text, name.length) + 1;
    if (earlier != 0)
        return earlier == *meaning ||
               FAIL(fimi->reading->error, "%.*s was named '%.*s' before; convert joined files one by one",
                    SHOWN(id), SHOWN(slice_of(items_name(fimi->spmf_names, earlier - 1))));
    char *word = slices_join(id, "\n", slice_of("padding"));
    const bool is_new = *take_word(fimi, &(const char *){word}) == 0;
    free(word);
    return is_new || FAIL(fimi->reading->error,
                          "%.*s is named after it is used; move the @ITEM lines to the top", SHOWN(id));
}

static bool read_line(struct fimi *fimi, struct slice line)
{
    struct reading *reading = fimi->reading;
    while (line.length > 0 && is_blank(line.text[0]))
        line = slice_from(line, 1);
    if (line.text[0] == '@' && slice_starts(line, "@ITEM="))
        return read_spmf_name(fimi, slice_from(line, strlen("@ITEM=")));
    if (line.text[0] == '@' && slice_starts(line, "@CONVERTED_FROM_"))
        return true;
    if (is_remark(line, &reading->recipe->dialect)) {
        reading->source->skipped[SKIP_REMARK]++;
        return true;
    }
    reading->blank_count += line.length == 0;
    return read_row(fimi, line) && sink_end_row(reading->sink, 1, reading->error);
}

bool read_fimi(struct reading *reading)
{
    struct fimi fimi = {
        reading, {.words = items_new()}, .spmf_ids = {.words = items_new()}, .spmf_names = items_new()};
    struct slice line;
    enum read_status status = text_line(reading->text, &line, reading->error);
    while (status == READ_OK && read_line(&fimi, line))
        status = text_line(reading->text, &line, reading->error);
    items_free(fimi.spmf_names);
    lexicon_free(&fimi.spmf_ids);
    lexicon_free(&fimi.words);
    free(fimi.by_number);
    return status == READ_OK ? text_blame(reading->text, reading->text->line_number, reading->error)
                             : status == READ_END;
}
