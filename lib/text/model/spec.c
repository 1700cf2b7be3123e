#include "text/model/spec.h"

#include "base/memory.h"
#include "data/exclusive.h"
#include "model/add_constraints.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define SAME_FREQUENCY 1e-9 /* frequencies are written to ten digits */

enum { UNNAMED_MOST = 1 << 20 };

struct model_spec *spec_new(const struct count_source *evidence, struct background_choice background)
{
    struct model_spec *spec = allocate(1, sizeof *spec);
    spec->evidence = evidence;
    spec->background = background;
    if (!background.has_kinds)
        spec->background.kinds = BACKGROUND_ITEMS | BACKGROUND_ATTRIBUTES;
    spec->items = evidence != NULL ? items_copy(evidence->items) : items_new();
    spec->margin_count = items_count(spec->items);
    spec->item_ranks = allocate(spec->margin_count, sizeof *spec->item_ranks);
    if (evidence != NULL)
        spec->margins = margins_copy(evidence->margins, spec->margin_count);
    return spec;
}

void spec_free(struct model_spec *spec)
{
    items_free(spec->items);
    margins_free(&spec->margins);
    constraints_free(&spec->known);
    constraints_free(&spec->summary);
    free(spec->item_ranks);
    free(spec);
}

static void renumber_constraints(const struct constraints *constraints, const uint32_t *numbers)
{
    for (uint32_t i = 0; i < constraints->count; i++) {
        itemset_renumber(constraints->at[i].itemset, numbers);
        itemset_renumber(constraints->at[i].consequent, numbers);
    }
}

bool add_unnamed_items(struct items *items, uint64_t claimed, struct error *error)
{
    if (claimed > (uint64_t)items_count(items) + UNNAMED_MOST)
        return FAIL(error,
                    "#items says %" PRIu64 ", which is over %d more than the list names; correct that line",
                    claimed, UNNAMED_MOST);
    for (uint32_t number = 1; items_count(items) < claimed; number++) {
        char name[32];
        items_add(items, name, (size_t)snprintf(name, sizeof name, "unnamed-%" PRIu32, number));
    }
    return true;
}

static bool settle_items(struct model_spec *spec, struct error *error)
{
    if (!add_unnamed_items(spec->items, spec->claimed_items, error))
        return false;
    const uint32_t item_count = items_count(spec->items);
    uint32_t *numbers = items_sort(spec->items);
    margins_renumber(&spec->margins, numbers, spec->margin_count, item_count);
    uint32_t *ranks = allocate(item_count, sizeof *ranks);
    for (uint32_t item = 0; item < spec->margin_count; item++)
        ranks[numbers[item]] = spec->item_ranks[item];
    free(spec->item_ranks);
    spec->item_ranks = ranks;
    renumber_constraints(&spec->known, numbers);
    renumber_constraints(&spec->summary, numbers);
    free(numbers);
    if (spec->rows_differ) {
        free(spec->margins.sizes);
        spec->margins = (struct margins){.frequencies = spec->margins.frequencies};
    }
    return true;
}

static int compare_constraints(const struct constraint *a, const struct constraint *b)
{
    const int order = itemset_compare(a->itemset, b->itemset);
    return order != 0 ? order : itemset_compare(a->consequent, b->consequent);
}

/* A constraint, with its place among the known ones and then the summary. */
struct placed {
    const struct constraint *constraint;
    uint32_t place;
};

static int compare_placed(const void *a, const void *b)
{
    const struct placed *left = a;
    const struct placed *right = b;
    const int order = compare_constraints(left->constraint, right->constraint);
    return order != 0 ? order : (left->place > right->place) - (left->place < right->place);
}

static bool refuse_pair(const struct model_spec *spec, const struct constraint *a, const struct constraint *b,
                        struct error *error)
{
    error_set(error, "frequencies contradict each other: ");
    constraint_describe(a, spec->items, error);
    error_append(error, " is %.10g, and ", a->frequency);
    constraint_describe(b, spec->items, error);
    error_append(error, " is %.10g", b->frequency);
    return false;
}

/* Flags, by place, each constraint that repeats an earlier one. */
static bool flag_repeats(const struct model_spec *spec, bool *dropped, struct error *error)
{
    const uint32_t count = spec->known.count + spec->summary.count;
    struct placed *all = allocate(count, sizeof *all);
    for (uint32_t place = 0; place < count; place++)
        all[place] = (struct placed){place < spec->known.count ? &spec->known.at[place]
                                                               : &spec->summary.at[place - spec->known.count],
                                     place};
    qsort(all, count, sizeof *all, compare_placed);
    bool agree = true;
    for (uint32_t i = 1; agree && i < count; i++) {
        dropped[all[i].place] = compare_constraints(all[i - 1].constraint, all[i].constraint) == 0;
        if (dropped[all[i].place] &&
            fabs(all[i - 1].constraint->frequency - all[i].constraint->frequency) > SAME_FREQUENCY)
            agree = refuse_pair(spec, all[i - 1].constraint, all[i].constraint, error);
    }
    free(all);
    return agree;
}

/* With the items as background, a single item gives its margin and is no constraint. */
static bool becomes_margin(struct model_spec *spec, const struct constraint *constraint)
{
    if ((spec->background.kinds & BACKGROUND_ITEMS) == 0 || constraint_size(constraint) > 1 ||
        literal_is_absent(constraint->itemset.literals[0]))
        return false;
    spec->margins.frequencies[constraint_item(constraint, 0)] = constraint->frequency;
    return true;
}

static void drop_needless(struct model_spec *spec, struct constraints *constraints, const bool *dropped)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < constraints->count; i++) {
        if (dropped[i] || becomes_margin(spec, &constraints->at[i]))
            constraint_free(&constraints->at[i]);
        else
            constraints->at[kept++] = constraints->at[i];
    }
    constraints->count = kept;
}

static bool settle_exclusive_sets(struct model_spec *spec, struct error *error)
{
    if ((spec->background.kinds & BACKGROUND_EXCLUSIVE) == 0 || spec->has_exclusive)
        return true;
    if (!spec_has_rows(spec))
        return FAIL(error, "the background 'exclusive' is found in the rows; give the data with -d");
    exclusive_sets_declare(spec->evidence->dataset, spec->items);
    return true;
}

bool spec_finish(struct model_spec *spec, struct error *error)
{
    if ((spec->evidence == NULL && !settle_items(spec, error)) || !settle_exclusive_sets(spec, error))
        return false;
    if ((spec->background.kinds & BACKGROUND_SIZES) == 0)
        spec->background.size_bins = 0;
    const uint32_t known_count = spec->known.count;
    bool *dropped = allocate((size_t)known_count + spec->summary.count, sizeof *dropped);
    const bool agree = flag_repeats(spec, dropped, error);
    if (agree) {
        drop_needless(spec, &spec->known, dropped);
        drop_needless(spec, &spec->summary, dropped + known_count);
    }
    free(dropped);
    return agree;
}

uint32_t spec_unknown_items(const struct model_spec *spec)
{
    uint32_t count = 0;
    for (uint32_t item = 0;
         (spec->background.kinds & BACKGROUND_ITEMS) != 0 && item < items_count(spec->items); item++)
        count += isnan(spec->margins.frequencies[item]) != 0;
    return count;
}

static bool same_constraints(const struct constraints *specified, const struct constraint *fitted,
                             uint32_t count)
{
    bool same = specified->count == count;
    for (uint32_t i = 0; same && i < count; i++)
        same = compare_constraints(&specified->at[i], &fitted[i]) == 0 &&
               specified->at[i].frequency == fitted[i].frequency;
    return same;
}

static bool same_item(const struct model_spec *spec, const struct model *model, uint32_t item)
{
    const uint32_t specified = items_attribute(spec->items, item);
    const uint32_t fitted = items_attribute(model->items, item);
    const double frequency = spec->margins.frequencies[item];
    return strcmp(items_name(spec->items, item), items_name(model->items, item)) == 0 &&
           (isnan(frequency) ? isnan(model->margins.frequencies[item])
                             : frequency == model->margins.frequencies[item]) &&
           (specified == NO_ATTRIBUTE || fitted == NO_ATTRIBUTE
                ? specified == fitted
                : strcmp(items_attribute_name(spec->items, specified),
                         items_attribute_name(model->items, fitted)) == 0);
}

static bool same_sizes(const struct margins *a, const struct margins *b)
{
    return a->sizes != NULL && a->size_count == b->size_count &&
           memcmp(a->sizes, b->sizes, a->size_count * sizeof *a->sizes) == 0;
}

bool spec_matches(const struct model_spec *spec, const struct model *model)
{
    bool same = spec->background.kinds == model->background &&
                spec->background.size_bins == model->size_bins && spec->margins.rows == model->margins.rows &&
                items_count(spec->items) == items_count(model->items) &&
                ((model->background & BACKGROUND_SIZES) == 0 || same_sizes(&spec->margins, &model->margins));
    for (uint32_t item = 0; same && item < items_count(model->items); item++)
        same = same_item(spec, model, item);
    return same && same_constraints(&spec->known, model->known, model->known_count) &&
           same_constraints(&spec->summary, model->summary, model->summary_count);
}

struct constraint *spec_constraints(const struct model_spec *spec)
{
    struct constraint *all = allocate((size_t)spec->known.count + spec->summary.count, sizeof *all);
    for (uint32_t i = 0; i < spec->known.count; i++)
        all[i] = spec->known.at[i];
    for (uint32_t i = 0; i < spec->summary.count; i++)
        all[spec->known.count + i] = spec->summary.at[i];
    return all;
}

void spec_blame_rounding(const struct model_spec *spec, struct error *error)
{
    const bool is_unsolved = strstr(error->message, "contradict each other") != NULL ||
                             strstr(error->message, "not converge") != NULL;
    if (spec->seems_rounded && is_unsolved)
        error_append(error,
                     "; the likely cause is that the list's numbers are rounded, so give the data with "
                     "-d DATA to have them counted");
}

static struct model *fit(const struct model_spec *spec, struct error *error)
{
    struct model *model = model_new(spec->items, &spec->margins, spec->background.kinds,
                                    (uint32_t)spec->background.size_bins, error);
    if (model == NULL)
        return NULL;
    model->score = spec->score;
    struct constraint *all = spec_constraints(spec);
    const struct indices order = indices_below(items_count(spec->items));
    indices_sort_by(order, spec->item_ranks);
    const bool fitted = model_add_list(model, all, spec->known.count + spec->summary.count, spec->known.count,
                                       order.at, error);
    free(order.at);
    free(all);
    if (fitted)
        return model;
    model_free(model);
    return NULL;
}

struct model *spec_fit(const struct model_spec *spec, struct error *error)
{
    struct model *model = fit(spec, error);
    if (model == NULL)
        spec_blame_rounding(spec, error);
    return model;
}
