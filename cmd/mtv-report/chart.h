/* The page's pictures, as data. A kind of result chooses a type and gives marks; forms/page draws them. */
#ifndef MTV_REPORT_CHART_H
#define MTV_REPORT_CHART_H

#include "data/dataset.h"

enum chart_type {
    CHART_BARS,    /* a bar for each mark's share `value` */
    CHART_STEPS,   /* a line from `start` through each mark's `value`, and dashes from there to `end` */
    CHART_SCATTER, /* each mark's `value` against its `usual`, in powers of ten from `start` on */
    CHART_ITEMS,   /* which `items` each mark's `itemset` joins */
    CHART_ROWS, /* the rows of `dataset`, each under the mark of least `value` whose `itemset` it matches */
};

/* A number that does not apply is NAN. */
struct chart_mark {
    const struct finding *finding; /* gives it a colour, a tooltip and a link */
    const char *text;              /* what follows its value, such as "of 3,875" */
    double value;
    double usual;  /* what `value` is compared with: that of all rows, or what was expected */
    double tested; /* the value in held-out rows */
    double weight; /* how much it matters, in any unit */
    struct itemset itemset;
};

struct chart {
    enum chart_type type;
    const char *id; /* a word, unique on the page */
    const char *heading, *caption;
    const char *x_name, *y_name;
    bool has_shares; /* its numbers read as percentages */
    double start, end;
    const struct items *items;
    const struct dataset *dataset;
    struct chart_mark *marks;
    uint32_t count;
};

/* A copy of `chart` with room for `most` marks. */
struct chart *chart_new(struct chart chart, uint32_t most);
struct chart_mark *chart_add(struct chart *chart, const struct finding *finding, double value);

#endif
