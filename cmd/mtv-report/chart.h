/* The page's pictures, as data. A kind of result chooses a type and gives marks; forms/page draws them. */
#ifndef MTV_REPORT_CHART_H
#define MTV_REPORT_CHART_H

#include "data/dataset.h"

enum chart_type {
    CHART_BARS,    /* a bar for each mark's share `value`; `end` fills the width, or 1 if that is 0 */
    CHART_DOTS,    /* the same with a dot for each `value`, between `start` and `end` */
    CHART_GRID,    /* shares in lines of `columns` marks, each shaded by how far it is from `usual` */
    CHART_NETWORK, /* `nodes`, joined by marks; one without a finding is dashed */
    CHART_STEPS,   /* a line from `start` through each mark's `value`, and dashes from there to `end` */
    CHART_SCATTER, /* each mark's `value` against its `usual`, in powers of ten from `start` on */
    CHART_ITEMS,   /* which `items` each mark's `itemset` joins */
    CHART_ROWS, /* the rows of `dataset`, each under the mark of least `value` whose `itemset` it matches */
};

/* A number that does not apply is NAN. */
struct chart_mark {
    const struct finding *finding; /* gives it a colour, a tooltip and a link; a bar may have none */
    const char *label;             /* of such a bar, or of a line of a grid */
    const char *text;              /* what follows its value, such as "of 3,875" */
    double value;
    double low, high; /* the ends of its 95% interval */
    double usual;     /* what `value` is compared with: that of all rows, or what was expected */
    double tested;    /* the value in held-out rows */
    double weight;    /* how much it matters, in any unit */
    struct itemset itemset;
    uint32_t ends[2]; /* the nodes that it joins */
};

struct chart {
    enum chart_type type;
    const char *id; /* a word, unique on the page; a finding's chart needs none */
    const char *heading, *caption;
    const char *x_name, *y_name;
    bool has_shares; /* its numbers read as percentages */
    double start, end;
    const struct items *items;
    const struct dataset *dataset;
    const struct listing *nodes;
    uint32_t columns;
    struct chart_mark *marks;
    uint32_t count;
};

/* A copy of `chart` with room for `most` marks. */
struct chart *chart_new(struct chart chart, uint32_t most);
struct chart_mark *chart_add(struct chart *chart, const struct finding *finding, double value);

#endif
