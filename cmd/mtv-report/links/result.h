/* What mtv-links found, as read from its file: see formats/links.md. */
#ifndef MTV_REPORT_LINKS_RESULT_H
#define MTV_REPORT_LINKS_RESULT_H

#include "data/structure/structure.h"
#include "mtv-report/section.h"
#include "text/result.h"

#define LINK_LEVEL 0.05 /* a link is confirmed if its adjusted p-value is at most this */

enum trend { TREND_NONE, TREND_RISES, TREND_FALLS };
enum fold { FOLD_NONE, FOLD_ALIKE, FOLD_PARALLEL };

/* Some rows, and the outcome in them. A number that does not apply is NAN. */
struct outcome_figures {
    uint64_t rows;
    double share;     /* of them that meet the link's `then` */
    double median;    /* of the column of `then`, if the link is told in medians */
    double low, high; /* of a bar: the median's 95% interval */
};

/* The rows of a few values, or of a range, of one column. */
struct bar {
    struct condition condition;
    struct outcome_figures figures; /* only `rows` in a column's profile */
};

struct bars {
    struct bar *at;
    size_t count, capacity;
};

/* A link, or a piece of structure. */
struct link {
    enum relation relation;
    const char *first, *second;
    struct condition condition; /* on the first: a link's `if`, or where the second does not apply */

    /* Only of a link. */
    struct condition then;
    double gain;
    struct outcome_figures plain[2]; /* the rows that meet the condition, and the others */
    enum trend trend;
    uint64_t group; /* 0 for none */
    enum fold fold;
    double p_value;
    const char *through[2];
    uint32_t through_count;
    struct condition within;          /* its column is NULL unless the link is told only there */
    struct outcome_figures inside[2]; /* as `plain`, within that */
    struct bars bars;                 /* along the first, and within that */
    struct finding *finding;          /* that shows it, if any */
};

struct column_profile {
    const char *name;
    uint64_t empty_rows, value_count;
    struct bars bars; /* may leave out the rarest values */
};

struct links_result {
    uint64_t rows, varying_columns, held_rows;
    const char *target, *containing; /* or NULL */
    enum stop stop;
    struct link *links; /* best first, and then the structure */
    size_t count, capacity;
    struct column_profile *columns; /* of a wide table, only those of the best links */
    size_t column_count, column_capacity;
};

/* It lasts as the pool does. Ends the tool on a damaged file. */
struct links_result *read_links(const struct model_text *text);

/* The two figures that the link is told by: `inside` if it has a `within`, or else `plain`. */
static inline const struct outcome_figures *link_figures(const struct link *link)
{
    return link->within.column == NULL ? link->plain : link->inside;
}

static inline bool link_is_confirmed(const struct link *link)
{
    return link->p_value <= LINK_LEVEL;
}

#endif
