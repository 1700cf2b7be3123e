/* Labels: the names that a miner's numbers stand for, as lines of id<TAB>name. See formats/inputs.md. */
#ifndef MTV_TEXT_LABELS_H
#define MTV_TEXT_LABELS_H

#include "base/input.h"
#include "base/output.h"
#include "data/items.h"

struct labels;

struct labels *labels_read(struct input *input, struct error *error);
struct labels *labels_load(const char *path, struct error *error); /* NULL and "-" mean standard input */
void labels_free(struct labels *labels);

/* The name for an id, or NULL. It is a valid item name, and lives as long as the labels. */
const char *labels_name(const struct labels *labels, const char *id, size_t length);

/* Labels each item with its number plus one. */
void labels_write(struct output *output, const struct items *items);

#endif
