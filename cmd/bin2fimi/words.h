/* The ways in which bin2fimi writes one item. */
#ifndef BIN2FIMI_WORDS_H
#define BIN2FIMI_WORDS_H

#include "base/output.h"
#include "data/items.h"

typedef void word_writer(struct output *output, const struct items *items, uint32_t item);

/* The name with the escapes of the text format, but with nothing left in it that a miner would take for a
 * separator or a comment, or that a reader of its results would take for the miner's own notation. */
word_writer write_miner_word;

/* The name, in quotes where a reader of CSV or fimi2bin needs them. */
word_writer write_csv_cell;

/* The same for a terminal, with control characters spelled out. CSV has no escape that would read back. */
word_writer write_visible_cell;

/* The number that labels_write gives it. */
word_writer write_label_number;

#endif
