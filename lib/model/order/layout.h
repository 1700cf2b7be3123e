/* A part before it has a trellis: its constraints, and an order of its variables. */
#ifndef MTV_MODEL_ORDER_LAYOUT_H
#define MTV_MODEL_ORDER_LAYOUT_H

#include "base/indices.h"
#include "model/constraint.h"
#include "model/order/order.h"

struct layout {
    struct indices members;                /* the model's number of each constraint */
    const struct constraint **constraints; /* by member; borrowed */
    struct term *terms;                    /* their features are places in `members` */
    struct links links;
    struct order order;
};

/* The variables stand in the order of `listed`, not yet measured. Member i is all[i]; `added`, unless NULL,
 * is one more and gets the number `added_number`. */
struct layout *layout_new(const struct background *background, struct indices listed,
                          const struct constraint *all, struct indices members,
                          const struct constraint *added, uint32_t added_number);
void layout_free(struct layout *layout);

/* Measures all widths; false at one above `most`. */
bool layout_measure(struct layout *layout, uint32_t most);

#endif
