/* Rows put aside to be read once more: in memory while they are few, then in a temporary file. */
#ifndef FIMI2BIN_WRITE_SPOOL_H
#define FIMI2BIN_WRITE_SPOOL_H

#include "base/error.h"

#include <stdint.h>
#include <stdio.h>

/* A row as it was read. */
struct held_row {
    uint32_t *items;
    uint32_t size, weight;
    const char *name; /* empty if it has none */
};

/* Starts zeroed. */
struct spool {
    uint32_t *batch; /* rows, each as its size, its weight, its items and its name */
    size_t count, capacity;
    size_t next; /* where the next row to read begins */
    FILE *file;  /* earlier batches, each as its count and its numbers */
    bool is_reading;
};

bool spool_write(struct spool *spool, struct held_row row, struct error *error);
void spool_free(struct spool *spool);

/* Ends writing, and gives the next row, from the first on. It is valid until the next call. */
enum read_status spool_read(struct spool *spool, struct held_row *row, struct error *error);

#endif
