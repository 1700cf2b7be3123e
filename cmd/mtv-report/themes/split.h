/* An itemset read as a rule, and what it adds to its parts. Its ratio to chance does not tell: that of {left,
 * Sales, Sales Executive} is high just because the role implies the department. So it is split in two, and
 * each side is taken whole. */
#ifndef MTV_REPORT_THEMES_SPLIT_H
#define MTV_REPORT_THEMES_SPLIT_H

#include "mtv-report/themes/evidence.h"
#include "mtv-report/themes/report.h"

/* The rule from the one or two items that raise the share of rows with the others most; or, if the entry is
 * rarer than by chance, that speak most against them. Without data it is always from one. An itemset of one
 * item has no rule. */
struct association strongest_association(const struct evidence *evidence, const struct entry *entry);

/* The entry's itemset less its padding: the items that the rows with the others have about as often as any
 * row does. At least a pair is left. */
struct itemset without_padding(const struct report *report, const struct evidence *evidence,
                               const struct entry *entry);

/* Finds the rule that a theme is told by, with the share that the background predicts as its baseline. It is
 * the entry's own rule, unless that parts items which are known to go together and are half of all or more:
 * those then make one side. For a single item it has no sides. False if it does not bear the entry out. */
bool claim_find(const struct report *report, const struct evidence *evidence, const struct entry *entry,
                struct association *claim);

#endif
