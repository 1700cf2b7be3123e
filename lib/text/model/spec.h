/* What data, lists and earlier models say that a model is to hold, gathered before it is fitted. */
#ifndef MTV_TEXT_MODEL_SPEC_H
#define MTV_TEXT_MODEL_SPEC_H

#include "text/model/record.h"

/* Where frequencies come from, when lists are not to be trusted. */
struct count_source {
    const struct items *items;
    const struct margins *margins;

    /* False if it cannot tell; the list's own number is then used. */
    bool (*count)(void *context, struct itemset itemset, uint64_t *support);
    void *context;

    const struct dataset *dataset; /* NULL if the evidence is a list */
};

/* The options -b and --size-bins. What is not given comes from the first model that is read. */
struct background_choice {
    bool has_kinds, has_size_bins;
    unsigned kinds;
    uint64_t size_bins;
};

struct model_spec {
    const struct count_source
        *evidence; /* NULL if there is none: lists then name the items and give the numbers */
    struct background_choice background;
    enum score_kind score;
    struct items *items;
    struct margins margins;
    struct constraints known, summary;
    uint32_t lost_facts; /* known constraints that a cut model no longer has */
    bool seems_rounded;  /* some frequency that was taken from a list has the digits of a rounded one */

    /* Until spec_finish: */
    bool has_exclusive;     /* an earlier model has given the exclusive sets */
    uint32_t margin_count;  /* items that `margins` has room for */
    bool rows_differ;       /* between lists */
    uint64_t claimed_items; /* the largest `#items` */
    uint32_t *item_ranks;   /* by item: its place in an earlier model's order, from 1, or 0 */
};

struct model_spec *spec_new(const struct count_source *evidence, struct background_choice background);
void spec_free(struct model_spec *spec);

static inline bool spec_has_rows(const struct model_spec *spec)
{
    return spec->evidence != NULL && spec->evidence->dataset != NULL;
}

/* Reads a list or a model, into the summary or into what is `known`. With evidence, a known constraint whose
 * stated number is wrong is refused. The text's name must outlive the spec and its model. */
bool spec_read(struct model_spec *spec, const struct model_text *text, bool known, struct error *error);

/* Sorts the items, and drops repeats and the single items that the background has already. Afterwards
 * `known` and `summary` are final. Fails if one itemset is given two frequencies. */
bool spec_finish(struct model_spec *spec, struct error *error);

/* Items of a finished spec whose frequency its background wants, and that nothing gives. */
uint32_t spec_unknown_items(const struct model_spec *spec);

/* True if fitting the finished spec would only give `model` again. */
bool spec_matches(const struct model_spec *spec, const struct model *model);

/* The known constraints and then the summary, with borrowed itemsets; the caller frees the array. */
struct constraint *spec_constraints(const struct model_spec *spec);

struct model *spec_fit(const struct model_spec *spec, struct error *error);

/* Adds to the error of a failed fit that rounding is the likely cause, if it is. spec_fit does so itself. */
void spec_blame_rounding(const struct model_spec *spec, struct error *error);

/* A list's `#items` may count items that it does not name. They still count in scores, so this adds items
 * with made-up names until there are `claimed`. */
bool add_unnamed_items(struct items *items, uint64_t claimed, struct error *error);

#endif
