/* A distribution over rows, as a product of independent groups and of lone variables.
 *
 * A group is a tree of parts, in which neighbours share one variable. A row's probability is that of the
 * root's variables, times that of each other part given the variable that it shares with its parent. */
#ifndef MTV_MODEL_DISTRIBUTION_H
#define MTV_MODEL_DISTRIBUTION_H

#include "model/part.h"

/* A level of a part. */
struct place {
    struct part *part;
    uint32_t level;
};

struct places {
    struct place *at; /* by part_key */
    size_t count, capacity;
};

/* Where a variable is decided: in that of its parts which is nearest to the root. A variable that nothing
 * links is lone: it has no part, and costs nothing. With row sizes, one part has all variables. */
struct home {
    struct part *part;
    uint32_t level;
    uint32_t rank;  /* the part's */
    uint32_t row;   /* of its value 0, in the descent of its group */
    uint32_t group; /* named by the first variable of its root; a lone variable is a group of its own */
};

struct distribution {
    struct background background;   /* its weights are those of the whole, as a model file has them */
    struct constraint *constraints; /* owned */
    uint32_t constraint_count;
    size_t constraint_capacity;

    struct places *places; /* by variable */
    struct home *homes;    /* by variable */
    double *marginals;     /* by item: its probability */
    uint64_t version;      /* rises with each change of a part */
    uint64_t *changed;     /* by variable: the version that last changed its group */
    uint64_t *moved;       /* by variable: the last that may have moved its weights or chances noticeably */
    double *moved_weights; /* by value: the weights then */
};

/* Takes over the background. It answers no query until groups_assemble. */
struct distribution *distribution_new(struct background background, uint32_t item_count);
void distribution_free(struct distribution *distribution);

static inline struct home distribution_home(const struct distribution *distribution, uint32_t item)
{
    return distribution->homes[distribution->background.variables.of_item[item]];
}

/* All parts, group by group and by rank. free(result.at). */
struct parts distribution_parts(const struct distribution *distribution);

/* The part that has a constraint as a member. */
struct part *distribution_part_of(const struct distribution *distribution, uint32_t number);

/* Appends a copy of a constraint, which has no effect until a part has it as a member. */
void distribution_append(struct distribution *distribution, const struct constraint *constraint);

/* Deletes a constraint that is no member of any part, and renumbers the later ones. */
void distribution_delete(struct distribution *distribution, uint32_t number);

/* In nats. */
double distribution_entropy(const struct distribution *distribution);

/* Every variable, in an order that has each part's. free(result.at). */
struct indices distribution_order(const struct distribution *distribution);

#endif
