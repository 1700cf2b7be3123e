#include "text/fields.h"

#include "base/utf8.h"
#include "text/unicode.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void write_kind(struct output *output, const char *kind)
{
    output_format(output, "#mtv\t%s\t%d\n", kind, TEXT_VERSION);
}

void write_count_line(struct output *output, const char *key, uint64_t count)
{
    output_format(output, "#%s\t", key);
    output_count(output, count);
    output_char(output, '\n');
}

void write_columns(struct output *output, const char *columns)
{
    output_format(output, "#columns\t%s\n", columns);
}

/* These characters are escaped as the letter in the same place; all others as themselves. */
static const char spaces[] = "\t\n\r ";
static const char space_letters[] = "tnrs";

/* Beyond the separators, this guards whatever a reader would take for quoting, a rule or another miner's
 * notation. */
static bool needs_escape(const char *name, const char *at, bool alone)
{
    switch (*at) {
    case ',':
    case '\\':
    case '\t':
    case '\n':
    case '\r':
        return true;
    case ' ':
        return alone || at == name || at[1] == '\0' || at[1] == '=';
    case '#':
    case '!':
    case '"':
        return at == name;
    case '{':
        return at == name || at[-1] == '(' || at == name + strspn(name, BESIDE_COLLECTION);
    case '[':
        return at[1] == '\'';
    default:
        return at == name && starts_with(name, BYTE_ORDER_MARK);
    }
}

void write_escaped_control(struct output *output, uint32_t code)
{
    output_format(output, code < 0x80 ? "\\x%02" PRIx32 : "\\u%04" PRIx32, code);
}

static void write_escaped(struct output *output, const char *name, bool alone)
{
    const char *written = name;
    const char *at = name;
    for (const char *next = at; *at != '\0'; at = next) {
        const uint32_t code = *at >= ' ' && *at <= '~' ? (uint32_t)*next++ : glyph_next(&next);
        if (needs_escape(name, at, alone)) {
            const char *space = strchr(spaces, *at);
            output_write(output, written, (size_t)(at - written));
            output_char(output, '\\');
            output_write(output, space != NULL ? &space_letters[space - spaces] : at, 1);
            written = at + 1;
        } else if ((*at < ' ' || *at > '~') && glyph_is_control(code)) {
            output_write(output, written, (size_t)(at - written));
            write_escaped_control(output, code);
            written = next;
        }
    }
    output_write(output, written, (size_t)(at - written));
}

void write_name(struct output *output, const char *name)
{
    write_escaped(output, name, false);
}

void write_itemset(struct output *output, const struct items *items, struct itemset itemset)
{
    for (uint32_t i = 0; i < itemset.size; i++) {
        if (i > 0)
            output_char(output, ',');
        if (literal_is_absent(itemset.literals[i]))
            output_char(output, '!');
        /* On a line with no comma, a blank would separate items. */
        write_escaped(output, items_name(items, literal_item(itemset.literals[i])), itemset.size == 1);
    }
}

void write_reason(struct output *output, const struct items *items, struct itemset itemset)
{
    struct output *plain = output_to_memory();
    write_itemset(plain, items, itemset);
    size_t length = 0;
    for (const char *at = output_text(plain, &length); *at != '\0'; at++) {
        if (*at == ';')
            output_char(output, '\\');
        output_char(output, *at);
    }
    output_close(plain);
}

/* What "%.10g" prints for a usual probability, and far sooner. The product below is off by at most 1e-6,
 * so it rounds as the exact one does unless it is close to a half; that case is left to printf. */
static bool write_probability(struct output *output, double real)
{
    static const double scales[] = {1e10, 1e11, 1e12, 1e13};
    if (!(real > 1e-4 && real < 1))
        return false;
    const size_t zeros = (size_t)(real < 1e-1) + (real < 1e-2) + (real < 1e-3);
    const double scaled = real * scales[zeros];
    uint64_t digits = (uint64_t)(scaled + 0.5);
    if (scaled < 1e9 || scaled > 1e10 - 1 || fabs(scaled - (double)digits) > 0.499)
        return false;
    while (digits % 10 == 0)
        digits /= 10;
    output_write(output, "0.000", 2 + zeros);
    output_count(output, digits);
    return true;
}

void write_real_field(struct output *output, double real)
{
    output_char(output, '\t');
    if (write_probability(output, real))
        return;
    char text[32] = "NA";
    if (!isnan(real))
        (void)snprintf(text, sizeof text, "%.10g", real == 0 ? 0 : real); /* never "-0" */
    output_string(output, text);
    if (text[strspn(text, "-0123456789")] == '\0')
        output_string(output, ".0");
}

void write_exact(struct output *output, double real)
{
    if (isnan(real))
        output_string(output, "\tNA");
    else if (real == 0)
        output_string(output, "\t0");
    else
        output_format(output, "\t%.17g", real);
}

size_t split_fields(char *line, char **fields, size_t most)
{
    for (size_t count = 1;; count++) {
        if (count <= most)
            fields[count - 1] = line;
        line = strchr(line, '\t');
        if (line == NULL)
            return count;
        *line++ = '\0';
    }
}

uint32_t read_escaped_control(const char *at)
{
    char digits[5] = "";
    for (size_t i = 0; at[1] == 'u' && i < 4 && isxdigit((unsigned char)at[2 + i]); i++)
        digits[i] = at[2 + i];
    const uint32_t code = digits[3] != '\0' ? (uint32_t)strtoul(digits, NULL, 16) : 0;
    return code >= 0x80 && glyph_is_control(code) ? code : 0;
}

/* Writes the bytes that the escape at `at` stands for to `*end`, and moves that on. Returns the escape's
 * length; 0 if it is none. */
static size_t read_escape(const char *at, char **end)
{
    const uint32_t control = read_escaped_control(at);
    if (control != 0) {
        if (control >= 0x800)
            *(*end)++ = (char)(0xe0 | control >> 12);
        *(*end)++ = (char)((control >= 0x800 ? 0x80 : 0xc0) | (control >> 6 & 0x3f));
        *(*end)++ = (char)(0x80 | (control & 0x3f));
        return 6;
    }
    if (at[1] == 'x' && at[2] >= '0' && at[2] <= '7' && isxdigit((unsigned char)at[3])) {
        const char digits[] = {at[2], at[3], '\0'};
        return (*(*end)++ = (char)strtol(digits, NULL, 16)) != '\0' ? 4 : 0;
    }
    const char letter = at[1];
    const char *found = strchr(space_letters, letter);
    if (letter == '\0' || (isalnum((unsigned char)letter) && found == NULL))
        return 0;
    *(*end)++ = (char)(found != NULL ? spaces[found - space_letters] : letter);
    return 2;
}

bool unescape_name(char *text, struct error *error)
{
    for (const char *at = strchr(text, '\\'); at != NULL; at = strchr(at + 2, '\\')) {
        char bytes[3];
        if (read_escape(at, &(char *){bytes}) == 0)
            return FAIL(error, "stray backslash in '%.200s'; write a backslash in a name as \\\\", text);
    }
    char *end = text;
    for (const char *at = text; *at != '\0';) {
        if (*at == '\\')
            at += read_escape(at, &end);
        else
            *end++ = *at++;
    }
    *end = '\0';
    return true;
}

bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

bool check_text_version(uint64_t version, uint64_t newest, struct error *error)
{
    if (version <= newest)
        return true;
    return FAIL(error,
                "the file has version %" PRIu64 " of the text format, and this mtv reads up to %" PRIu64
                "; install a newer mtv",
                version, newest);
}
