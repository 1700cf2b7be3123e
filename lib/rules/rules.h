/* A model of a target given the rest of the row:
 *
 *     p(value | row) ∝ exp (base weight of the value + its weights in all the rules that the row matches) */
#ifndef MTV_RULES_RULES_H
#define MTV_RULES_RULES_H

#include "base/indices.h"
#include "model/model.h"
#include "rules/target.h"

struct rule {
    struct itemset itemset; /* owned */
    uint64_t support;
    uint32_t value;    /* the one whose share in those rows the rule raises most */
    double confidence; /* that share */
    double expected;   /* what the rules above made of it */
    uint32_t adjusts;  /* the rank of the rule above that lowered it most, if they lowered it; otherwise 0 */
    double gain;       /* bits by which the score fell */
    double *weights;   /* owned; by value */
};

enum caution {
    CAUTION_FIXES, /* one column nearly tells the target */
    CAUTION_NAMES, /* rules name single values of a column that has many */
    CAUTION_KINDS
};

/* It owns all that it points to. */
struct rules {
    struct items *items; /* those of the data; then the ranges, each with the attribute that it is about */
    struct cut *cuts;    /* of those last items */
    uint32_t cut_count;
    double *places;   /* by item of the data: the number that it counts as in ranges, or NAN. May be NULL */
    bool is_segments; /* these stand in for segments: no row has their target */
    struct target target;
    uint64_t rows;        /* that have a value */
    uint64_t lone_rows;   /* others, left out for having no item but the target */
    uint64_t *supports;   /* by value */
    double *base_weights; /* by value */
    struct rule *at;      /* in the order chosen */
    uint32_t count;
    size_t capacity;
    struct rule
        otherwise; /* only the support, commonest value and confidence of the rows that match no rule */
    double background_bits, bits; /* of the target's values in the data, without the rules and with them */
    double mdl;                   /* `bits`, and those that the rules take */
    enum stop stop;
    char *cautions[CAUTION_KINDS]; /* the column that each is about, or NULL */
};

/* The number of the first item that is a range. */
static inline uint32_t rules_first_range(const struct rules *rules)
{
    return items_count(rules->items) - rules->cut_count;
}

void rules_free(struct rules *rules);

/* Rule r, and after the last one `otherwise`. */
static inline const struct rule *rules_at(const struct rules *rules, uint32_t r)
{
    return r < rules->count ? &rules->at[r] : &rules->otherwise;
}

/* The value that most rows have; of equals, the first. */
uint32_t commonest(const uint64_t *supports, uint32_t value_count);

/* Scratch space for one row at a time, and what the rules say of it. */
struct prediction {
    struct indices matched;    /* rules, in their order */
    double *log_probabilities; /* by value */
    uint32_t value, runner_up;
    bool *has_item; /* false between calls */

    /* Each rule is listed under one item that it needs, or else past all items. Lists hold ranks, and end
     * with 0. */
    uint32_t *first_of_item, *next_of_rule;
};

struct prediction prediction_new(const struct rules *rules);
void prediction_free(struct prediction *prediction);

/* The row has items of the rules, in any order, and among them the ranges that hold. */
void rules_predict(const struct rules *rules, struct row row, struct prediction *prediction);

#endif
