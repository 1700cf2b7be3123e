/* The items that complete an itemset to the pattern that a person would name. */
#ifndef MTV_REPORT_THEMES_ALONG_H
#define MTV_REPORT_THEMES_ALONG_H

#include "mtv-report/themes/evidence.h"
#include "mtv-report/themes/report.h"
#include "mtv-report/themes/sizes.h"

struct company {
    struct itemset along; /* the caller frees the literals */
    double mean_size;     /* of the entry's rows */
    uint32_t bystanders;  /* items that would be along, but that the size of the rows explains */
};

/* The items that most of the entry's rows have, and far more often than other rows. given[y] is the frequency
 * of the item y in its rows. `sizes` may be NULL. */
struct company items_along(const struct evidence *evidence, const struct size_model *sizes,
                           const struct entry *entry, const double *given);

/* For a pair that is rarer than by chance: the items that later entries find rare with each of the two. The
 * corrections must be known. The caller frees the literals. */
struct itemset items_apart(const struct report *report, const struct entry *entry);

#endif
