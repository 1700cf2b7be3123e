/* Applying rules to a stream of binary data, whose items and columns are matched with theirs by name. */
#ifndef MTV_RULES_PREDICTOR_H
#define MTV_RULES_PREDICTOR_H

#include "rules/rules.h"

struct predicted_row {
    struct prediction prediction;
    uint32_t value;     /* the row's own, as target_value gives it */
    const char *name;   /* or NULL */
    const char *unseen; /* an item of the row that means nothing to the rules, or NULL */
};

struct predictor;

/* The caller keeps the rules and the input. */
struct predictor *predictor_new(const struct rules *rules, struct input *data);
void predictor_free(struct predictor *predictor);

/* The next row, valid until the next call. It fails where a row's range of numbers leaves a rule open, and at
 * the end if the data lacks a column that a rule needs. Segments need none. */
enum read_status predictor_next(struct predictor *predictor, const struct predicted_row **row,
                                struct error *error);

/* The first column of a rule that the data has not named so far, or of which no row has had a value; or NULL.
 */
const char *predictor_lacking(const struct predictor *predictor, bool wants_value);

#endif
