/* What the sizes of a model's rows say about judging one. */
#ifndef MTV_SCORE_SIZES_H
#define MTV_SCORE_SIZES_H

#include "model/model.h"

struct size_habits {
    double tilt_variance; /* of the log of a factor on all odds of a row: the spread that the itemsets miss */
    double large;         /* at most one row in twenty is larger */
};

struct size_habits size_habits_of(const struct model *model);

#endif
