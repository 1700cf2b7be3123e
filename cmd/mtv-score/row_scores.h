/* The bits of each row of a stream under a model, as text. */
#ifndef MTV_SCORE_ROW_SCORES_H
#define MTV_SCORE_ROW_SCORES_H

#include "base/input.h"
#include "base/output.h"
#include "model/model.h"

struct score_view {
    bool items, why;  /* add those columns */
    uint64_t unusual; /* keep only so many rows, the most unusual; 0 for all */
    bool csv;
    bool words; /* those in sentences */
};

/* Scores binary data. Items that the model lacks add no bits, and are counted in a notice. */
bool row_scores_write(struct output *output, const struct model *model, struct input *data,
                      struct score_view view, struct error *error);

#endif
