/* The kind `predictions`, written while the rows are read. */
#ifndef MTV_PREDICT_PREDICTIONS_H
#define MTV_PREDICT_PREDICTIONS_H

#include "base/output.h"
#include "rules/rules.h"

bool predictions_write(struct output *output, const struct rules *rules, struct input *data, bool is_csv,
                       struct error *error);

#endif
