/* The pieces of the text format: escaped names, itemsets, numbers and header lines. */
#ifndef MTV_TEXT_FIELDS_H
#define MTV_TEXT_FIELDS_H

#include "base/output.h"
#include "data/items.h"
#include "data/itemset.h"

enum { TEXT_VERSION = 1, RULES_VERSION = 2 /* rules without ranges are written as version 1 */ };

#define RANGES_MARK "\tranges" /* ends the line of a rule with a range, which is no itemset of the data */

/* All that may stand beside another miner's {a,b} on its line: numbers, separators and quotes. */
#define BESIDE_COLLECTION "0123456789.eE+-%,;|\" \t"

/* Writes "#mtv KIND 1". */
void write_kind(struct output *output, const char *kind);

/* Fails, with the cure, if a file's version is later than the newest that can be read. */
bool check_text_version(uint64_t version, uint64_t newest, struct error *error);

/* Writes "#key count". */
void write_count_line(struct output *output, const char *key, uint64_t count);

/* Writes "#columns ..."; `columns` are separated by tabs. */
void write_columns(struct output *output, const char *columns);

/* Escaped so that every reader gets the same name back, with or without a table of items. Use write_name for
 * a field that holds one name, and write_itemset wherever an itemset is read, even one of a single item. */
void write_name(struct output *output, const char *name);
void write_itemset(struct output *output, const struct items *items, struct itemset itemset);

/* The escape of a control character: \x1b, or beyond ASCII \u202e. The reader takes the second form at its
 * backslash, and answers 0 for any other text. */
void write_escaped_control(struct output *output, uint32_t code);
uint32_t read_escaped_control(const char *at);

/* write_itemset for a field of several that "; " parts: it escapes semicolons too. */
void write_reason(struct output *output, const struct items *items, struct itemset itemset);

/* Writes a tab, then the number to 10 significant digits, or NA for NAN. It always has a point or an
 * exponent, so that a frequency of 1 never reads as a support. */
void write_real_field(struct output *output, double real);

/* Writes a tab, then a number that reads back as the same double, or NA. */
void write_exact(struct output *output, double real);

/* Cuts a line at its tabs, in place. Stores at most `most` fields, and returns how many there are. */
size_t split_fields(char *line, char **fields, size_t most);

/* Undoes write_name, in place. */
bool unescape_name(char *text, struct error *error);

bool starts_with(const char *text, const char *start);

#endif
