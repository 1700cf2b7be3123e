/* A row's reasons as a field of the text format, and as sentences. */
#ifndef MTV_SCORE_WORDING_H
#define MTV_SCORE_WORDING_H

#include "base/output.h"
#include "mtv-score/surprise.h"
#include "mtv-score/table.h"

struct explanation {
    const struct model *model;
    const struct items *items; /* the model's, then those that it lacks */
    const struct table *table; /* NULL for baskets */
    const double *numbers;     /* the row's, by attribute */
    struct reasons reasons;
    uint32_t far; /* the item whose number lies far out, or NO_ITEM */
};

void write_reasons(struct output *output, const struct explanation *why);

/* A tab before each sentence. They lack their subject: "has tea + jam together". */
void write_sentences(struct output *output, const struct explanation *why);

#endif
