/* The lines of a file that may be a model, and whether they are still as a tool wrote them. */
#ifndef MTV_TEXT_MODEL_TEXT_H
#define MTV_TEXT_MODEL_TEXT_H

#include "text/result.h"

/* The `#` lines of a model; formats/model.md says what each holds. */
enum model_key {
    KEY_MTV,
    KEY_ROWS,
    KEY_ITEMS,
    KEY_BACKGROUND,
    KEY_BITS,
    KEY_MDL,
    KEY_BIC,
    KEY_STOP,
    KEY_SCORE,
    KEY_BACKGROUND_BITS,
    KEY_SIZE_BINS,
    KEY_KNOWN,
    KEY_COLUMNS,
    KEY_WEIGHT,
    KEY_FACT,
    KEY_SIZE,
    KEY_SIZE_WEIGHT,
    KEY_ITEM,
    KEY_END,
    KEY_NONE, /* no key; those after it stay out of the checksum, since the first readers skip them */
    KEY_TOO_WIDE,
};

#define FOUND_MARK "found" /* on an `#item` line, after an attribute that is an exclusive set */

/* Reads all of the input. Fails on a read error or a newer version; free(text->bytes) otherwise. */
bool model_text_read(struct model_text *text, struct input *input, struct error *error);
bool model_text_load(struct model_text *text, const char *path, struct error *error);

/* Why a text that is not whole cannot be used as it is, and the cure. Returns false. */
bool model_text_refuse(const struct model_text *text, struct error *error);

/* "#rows" for KEY_ROWS, and so on. */
const char *model_key_name(enum model_key key);

#endif
