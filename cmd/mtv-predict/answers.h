/* A row's line of predictions, in the text format or as CSV. */
#ifndef MTV_PREDICT_ANSWERS_H
#define MTV_PREDICT_ANSWERS_H

#include "base/output.h"
#include "rules/predictor.h"

struct answers;

/* The rules must outlive it. */
struct answers *answers_new(const struct rules *rules, bool is_csv);
void answers_free(struct answers *answers);

void answers_write_heading(struct output *output, const struct answers *answers);
void answers_write(struct output *output, const struct answers *answers, uint64_t number,
                   const struct predicted_row *row);

#endif
