/* A link as one sentence: where one column has these values, the other has those more often, or is higher. */
#ifndef MTV_LINKS_SENTENCE_H
#define MTV_LINKS_SENTENCE_H

#include "mtv-links/outcome.h"
#include "mtv-links/pairs.h"

enum { MOST_BARS = 14 };

struct sentence {
    const struct pair *pair;
    struct clause condition, outcome;
    struct figures plain[SIDE_COUNT]; /* by the side of the condition */
    bool has_medians;
    enum trend trend;

    /* Where another column turns the link around in the plain counts: some of its values, and the figures
     * there. */
    struct clause within;
    struct figures inside[SIDE_COUNT];

    /* The outcome for each of a few values or ranges of the condition's column, for a chart. */
    uint16_t *bar_of; /* by code: from 1 to bar_count, or 0 for none */
    uint32_t bar_count;
    struct figures bars[MOST_BARS + 1];

    uint32_t group; /* from 1 if it is folded with others; see groups.h */
    bool is_alike;  /* its group is of columns that are answered alike */
    double p_value; /* NAN unless tested; see holdout.h */
};

struct sentences {
    struct sentence *at;
    size_t count;
};

/* One for each pair, which it points to. */
struct sentences make_sentences(const struct study *study, const struct pairs *pairs);
void sentences_free(struct sentences *sentences);

#endif
