/* Which theme an itemset only refines. */
#ifndef MTV_REPORT_THEMES_FOLD_H
#define MTV_REPORT_THEMES_FOLD_H

#include "mtv-report/themes/evidence.h"
#include "mtv-report/themes/report.h"

/* How closely `entry` repeats the theme that `lead` leads, up to 1; 0 if it is a finding of its own. Both
 * have their `along`, and `given` is the entry's. */
double closeness(const struct evidence *evidence, const struct entry *entry, const double *given,
                 const struct entry *lead);

#endif
