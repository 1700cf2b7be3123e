/* Whether equal rows are separate cases. Every search takes each row as evidence of its own, so rows that
 * were repeated by a join, or by a weight that counts no cases, make chance look like a finding. */
#ifndef MTV_DATA_COPIES_H
#define MTV_DATA_COPIES_H

#include "data/dataset.h"

/* True if rows are repeated far more often than chance would have it; `warning` then says so, with the cure.
 * A table of counts passes. */
bool copies_exceed_chance(const struct dataset *dataset, struct error *warning);

#endif
