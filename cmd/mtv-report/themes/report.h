/* What is known of a summary: its itemsets, the themes that they fold into, and the skipped columns. All its
 * arrays are in the pool. */
#ifndef MTV_REPORT_THEMES_REPORT_H
#define MTV_REPORT_THEMES_REPORT_H

#include "data/dataset.h"
#include "model/model.h"
#include "mtv-report/section.h"

#include <math.h>
#include <stdlib.h>

/* Hands an itemset's array over to the pool. */
static inline struct itemset pooled(struct itemset itemset)
{
    return (struct itemset){pool_adopt(itemset.literals, free), itemset.size};
}

enum role {
    ROLE_LEAD,       /* the first itemset of a theme */
    ROLE_DETAIL,     /* it refines a theme */
    ROLE_CORRECTION, /* it repairs what earlier ones overshot, and is no news by itself */
    ROLE_SIZE,       /* the sizes of the rows explain it */
    ROLE_SKIPPED,    /* columns that are left empty together explain it */
};

/* A rule: rows that match `given` match `then` too. Both are empty if there is none. */
struct association {
    struct itemset given, then;
    double confidence;
    double baseline; /* the share that the confidence is compared with */
};

/* The confidence over the baseline; NAN if that is 0 or unknown. */
static inline double association_lift(const struct association *rule)
{
    return rule->baseline > 0 ? rule->confidence / rule->baseline : NAN;
}

/* One itemset of the summary. Whatever is unknown is NAN. */
struct entry {
    uint32_t rank; /* from 1 */
    struct itemset itemset;
    double frequency; /* observed */
    double expected;  /* the frequency predicted just before the itemset was added */
    double gain;      /* bits by which the score then fell */
    double adjusted;  /* the p-value of its holdout test */
    enum verdict verdict;

    /* Set by themes_find. */
    double chance; /* the frequency under the background alone */
    enum role role;
    uint32_t theme;          /* its rank, or 0 */
    struct itemset along;    /* other items that most of its rows have; of a rare pair, that both avoid */
    uint32_t *rarest_first;  /* the itemset's literals */
    struct association rule; /* its baseline is the frequency of `then` */
};

/* One finding: an itemset, and those that only refine it. */
struct theme {
    struct entry *lead;       /* a copy of the summary's, less its padding */
    struct association claim; /* what its sentence and its figure say */
    double gain;              /* of the lead and the details, less the share that row sizes explain */
};

/* Columns of a table that rows leave empty together, or one that they leave empty on a condition. */
struct skip {
    struct indices attributes;
    double frequency;         /* of the rows that leave all of them empty */
    double *given;            /* by item, its frequency in those rows */
    struct itemset condition; /* a literal that nearly the same rows match, or none */
};

struct report {
    const struct model *model;
    const struct dataset *dataset; /* numbered by the model's items; NULL without DATA */
    uint64_t rows;                 /* of the dataset, or else of the model; 0 if unknown */
    bool is_other_data;            /* the dataset's counts are not those that the model was fitted to */
    double background_score;       /* bits; NAN if the model's rows are unknown */
    double score;
    struct entry *entries;
    uint32_t entry_count;
    bool is_tested;

    struct theme *themes; /* best first */
    uint32_t theme_count;
    struct skip *skips;
    uint32_t skip_count;
    bool lacks_sizes;      /* so that their effects cannot be told from themes */
    bool has_small_orders; /* as margins_show_small_orders tells */
};

/* Counts the itemsets in `dataset`, unless it is NULL. The arguments must outlive the report. */
struct report report_of(const struct model *model, const struct dataset *dataset);

/* Joins the holdout tests that mtv-pval wrote. Fails if one is of an itemset that the summary lacks. */
bool report_load_verdicts(struct report *report, const char *path, struct error *error);

/* The share of the background's score that the summary saves; negative if the summary does not pay. */
double report_explained(const struct report *report);

/* The items of a set that `-b exclusive` found; none for another attribute. */
struct itemset report_exclusive_set(const struct report *report, uint32_t attribute);

/* The rows that a frequency stands for; NAN if the rows are unknown. */
double report_rows_at(const struct report *report, double frequency);

/* Infinite if none were expected, NAN if that is unknown. */
static inline double entry_ratio(const struct entry *entry, double expected)
{
    return entry->frequency == expected ? 1 : entry->frequency / expected;
}

static inline bool entry_is_rare(const struct entry *entry)
{
    return entry->frequency < entry->chance;
}

/* Writes the JSON and the CSV of the report into the section. */
void report_export(const struct report *report, struct section *section);

#endif
