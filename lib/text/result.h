/* Reading what a tool wrote for another: `#key` lines and records, both with fields parted by tabs.
 * This module checks the kind and the version, and puts "FILE:LINE: " in front of every error. */
#ifndef MTV_TEXT_RESULT_H
#define MTV_TEXT_RESULT_H

#include "base/input.h"
#include "model/model.h"

enum model_state { MODEL_WHOLE, MODEL_EDITED, MODEL_CUT, MODEL_PLAIN_LIST };

/* A whole file in memory, as text/model/text.h loads it. */
struct model_text {
    const char *name; /* the input's */
    char *bytes;      /* UTF-8, with LF after each line that had an end */
    size_t length;
    enum model_state state;
};

struct result_kind {
    const char *name;   /* as in the `#mtv` line; NULL if the caller has checked that line */
    uint64_t version;   /* the newest that can be read */
    const char *maker;  /* the tool that writes it, for messages */
    bool may_be_sifted; /* by sort or grep, so that the `#mtv` line may come late or not at all */
};

/* A line that is not blank. Its fields may be changed, and last until the next line. */
struct result_line {
    char **fields; /* the first is the key, such as "#rows", unless the line is a record */
    size_t count;
    uint64_t number;
    struct error *error;
};

/* Takes what it knows of a line, and returns true for any other: a later release may add keys and fields. */
typedef bool result_taker(void *context, const struct result_line *line);

/* Streams a file through `take`. NULL and "-" mean standard input. */
bool result_load(const char *path, const struct result_kind *kind, result_taker *take, void *context,
                 struct error *error);

/* The same for a text in memory, which can be read several times. */
bool result_parse(const struct model_text *text, const struct result_kind *kind, result_taker *take,
                  void *context, struct error *error);

/* True if the text has the `#mtv` line of this kind, of whichever version. */
bool result_is(const struct model_text *text, const char *kind);

/* Checks the `#end` line of write_sealed. It covers the records and the lines of `keys`, which ends with
 * NULL. A text that is not MODEL_WHOLE is left to the caller to refuse. */
bool result_read_seal(const struct model_text *text, const struct result_kind *kind, const char *const *keys,
                      enum model_state *state, struct error *error);

bool is_key(const struct result_line *line, const char *key);
bool is_record(const struct result_line *line);

/* "" past the end of the line. */
const char *field_text(const struct result_line *line, size_t field);
bool field_is_unknown(const struct result_line *line, size_t field); /* NA */

/* Fails with "'FIELD' is not WANTED", as those below do on a field of another form. */
bool field_refuse(const struct result_line *line, size_t field, const char *wanted);

bool field_count(const struct result_line *line, size_t field, uint64_t least, uint64_t most,
                 uint64_t *count);
bool field_real(const struct result_line *line, size_t field, double *real);
bool field_real_or_nan(const struct result_line *line, size_t field, double *real); /* NAN for NA */
bool field_share(const struct result_line *line, size_t field, double *share);      /* from 0 to 1 */

/* A number so small that no sum of such overflows. */
bool field_weight(const struct result_line *line, size_t field, double *weight);

/* The place of the field among `words`, which ends with NULL. */
bool field_choice(const struct result_line *line, size_t field, const char *const *words, const char *wanted,
                  uint32_t *choice);

/* What `#stop` says; STOP_NONE for a word that this release does not know. */
enum stop field_stop(const struct result_line *line, size_t field);

/* Undoes write_name in place, so that field_text then gives the name. It must not be empty. */
bool field_unescape(const struct result_line *line, size_t field);

/* free(itemset->literals). */
bool field_itemset(const struct result_line *line, size_t field, const struct items *items,
                   struct itemset *itemset);

#endif
