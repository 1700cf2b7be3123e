/* The features that margins give a model: the values of its variables, and ranges of row sizes. */
#ifndef MTV_MODEL_BACKGROUND_H
#define MTV_MODEL_BACKGROUND_H

#include "base/indices.h"
#include "data/margins.h"
#include "model/variables.h"

/* The weight of what no row has. It is finite, so that no sum of weights is undefined. */
#define WEIGHT_NEVER (-1e30)

enum background_kind {
    BACKGROUND_ITEMS = 1,
    BACKGROUND_SIZES = 2,
    BACKGROUND_ATTRIBUTES = 4,
    BACKGROUND_EXCLUSIVE = 8, /* attributes are also found in the rows; never without the kind above */
};

/* A part keeps a chain for each value of the variable that it hangs from. */
enum { MOST_SEPARATING_VALUES = 32 };

/* Ranges of row sizes: bin b is from starts[b] up to the next start, and the last has no end. */
struct size_bins {
    uint32_t count; /* 0 if sizes are not background */
    uint32_t *starts;
};

/* A target is a feature's wanted mean. It is NAN where nothing is known, and the weight is then 0. */
struct background {
    struct variables variables;
    double *value_targets, *value_weights; /* by the numbers of variables.first_value */
    struct size_bins bins;
    double *size_targets, *size_weights; /* by bin */

    /* A variable on its own: */
    double *lone_chances, *lone_weights; /* by value */
    double *lone_entropies;              /* by variable, in nats */

    /* By variable: its distribution is fixed, so constraints that meet only in it can be fitted apart. */
    bool *separates;
};

/* Every variable starts with the weights that fit it on its own. `kinds` are background_kinds. With sizes,
 * `margins` must have them, and at most `size_bins` ranges are told apart; 0 means every size. Fails if the
 * values of an attribute have more than the whole frequency; free it in either case. */
bool background_init(struct background *background, const struct items *items, const struct margins *margins,
                     unsigned kinds, uint32_t size_bins, struct error *error);
void background_free(struct background *background);

/* The weight that a row gains by having so many items; 0 if sizes are not background. */
double background_size_weight(const struct background *background, uint32_t size);

/* "items,sizes", or "none", in a buffer that the next call reuses. */
const char *background_name(unsigned kinds);
bool background_parse(const char *text, unsigned *kinds);

#endif
