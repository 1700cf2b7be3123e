/* How an outcome varies with another column: its shares, its medians and its trend. */
#ifndef MTV_LINKS_OUTCOME_H
#define MTV_LINKS_OUTCOME_H

#include "mtv-links/clause.h"

enum trend { TREND_NONE, TREND_RISES, TREND_FALLS };

/* Of one group of rows, as far as they have a value of the outcome's column. */
struct figures {
    struct hits count;
    double median, low, high; /* the last two bound it with 95% confidence. NAN unless asked for */
};

struct grouping {
    const struct column *column;
    const uint16_t *groups; /* by code: from 1 to `count`, or 0 for none */
    uint32_t count;
    struct clause within; /* only its chosen rows count */
};

/* Fills figures[0..grouping.count]; the first is of the rows in no group. */
void measure_outcome(struct clause outcome, bool has_medians, struct grouping grouping, uint32_t row_count,
                     struct figures *figures);

/* A trend holds throughout: no step from one range to the next goes against it by more than chance would. */
enum trend trend_along(const struct column *along, const struct column *outcome, uint32_t row_count);

#endif
