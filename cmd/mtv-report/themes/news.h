/* Whether an itemset is news by itself, or has a plainer cause. */
#ifndef MTV_REPORT_THEMES_NEWS_H
#define MTV_REPORT_THEMES_NEWS_H

#include "mtv-report/themes/evidence.h"
#include "mtv-report/themes/report.h"

/* By more than luck would give. */
bool departs_from_chance(const struct evidence *evidence, const struct entry *entry);

/* True if the entry mostly repairs what earlier itemsets overshot, or departs from chance too little to tell.
 */
bool is_correction(const struct evidence *evidence, const struct entry *entry);

/* Something other than its items that may make an itemset frequent or rare. */
struct cause {
    double log_lift;     /* what it does to the entry's chance */
    double certainty;    /* as in struct size_effect */
    uint32_t bystanders; /* other items that it puts into most of the entry's rows */
};

/* True if the cause leaves little of the entry to tell. */
bool is_explained_by(const struct evidence *evidence, const struct entry *entry, struct cause cause);

/* The entry's gain, less the share that the cause accounts for; 0 if it is unknown or negative. */
double gain_beyond(const struct entry *entry, struct cause cause);

#endif
