/* Whether the sizes of the rows are a cause of what goes together, or only its effect. */
#ifndef MTV_REPORT_THEMES_DISPERSION_H
#define MTV_REPORT_THEMES_DISPERSION_H

#include "mtv-report/themes/evidence.h"
#include "mtv-report/themes/report.h"

/* True if sizes vary more or less than independent items would make them, and the summary's itemsets are not
 * why. Among few items, a row is large because it has a pattern, and its size would explain any. The evidence
 * has sizes, and the entries their `rarest_first`. */
bool sizes_vary_by_themselves(const struct report *report, const struct evidence *evidence);

#endif
