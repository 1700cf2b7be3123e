/* An itemset read as a rule. */
#ifndef MTV_REPORT_THEMES_STRONGEST_H
#define MTV_REPORT_THEMES_STRONGEST_H

#include "mtv-report/themes/evidence.h"
#include "mtv-report/themes/report.h"

/* From the one or two items that raise the share of rows with the others most; or, if the entry is rarer than
 * by chance, that speak most against them. Without data it is always from one. An itemset of one item has no
 * rule. The caller frees both sides. */
struct association strongest_association(const struct evidence *evidence, const struct entry *entry);

#endif
