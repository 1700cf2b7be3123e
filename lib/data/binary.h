/* Binary data as a stream of rows; formats/binary.md specifies the bytes. */
#ifndef MTV_DATA_BINARY_H
#define MTV_DATA_BINARY_H

#include "base/input.h"
#include "base/output.h"
#include "data/items.h"
#include "data/itemset.h"

/* What a row may have beside its items. {0} is nothing. */
struct row_details {
    const char *name;            /* or NULL */
    const struct items *columns; /* the names of the attributes that have exact numbers */
    const double *numbers;       /* of the first `number_count` of those; NAN where the row has none */
    uint32_t number_count;
};

struct binary_writer;

/* `items` may grow between rows. Every item that it holds at the end is written, used or not, with the
 * attribute that it has then. */
struct binary_writer *binary_writer_new(struct output *output, const struct items *items);
void binary_write_row(struct binary_writer *writer, struct row row);

/* The same with details, which make the data version 2. All rows have one `columns`, which may grow. */
void binary_write_whole_row(struct binary_writer *writer, struct row row, struct row_details details);

/* Writes the end mark and frees the writer. The output stays open. */
void binary_writer_finish(struct binary_writer *writer);

/* Frees a writer, or NULL, without the end mark, so that no reader takes what it wrote for whole. */
void binary_writer_abandon(struct binary_writer *writer);

struct binary_reader;

/* Rows are numbered by `items`: names that it has keep their numbers, others are added as they are met.
 * Concatenated files read as one. Added items have their attributes by READ_END; the others keep theirs.
 * The caller keeps `input` and `items`. */
struct binary_reader *binary_reader_new(struct input *input, struct items *items);
void binary_reader_free(struct binary_reader *reader);

/* The next row, valid until the next call. READ_END comes only after a sound end mark. */
enum read_status binary_read_row(struct binary_reader *reader, struct row *row, struct error *error);

/* The same with the row's details; a reader is used with one of the two. `details->columns` is the reader's.
 * It grows as columns are met, and a column keeps its number. */
enum read_status binary_read_whole_row(struct binary_reader *reader, struct row *row,
                                       struct row_details *details, struct error *error);

#endif
