#include "mtv-report/themes/skipped.h"

#include "base/memory.h"
#include "mtv-report/themes/thresholds.h"

#include <math.h>

struct finder {
    const struct evidence *evidence;
    const struct items *items;
    double *empty;         /* by attribute: the frequency of rows with no value; 0 once it is in a skip */
    double *empty_given;   /* the same among the rows that skip the columns so far */
    struct itemset absent; /* all values of those columns; it has room for every item */
};

static void sum_empty(const struct items *items, const double *frequencies, double *empty)
{
    for (uint32_t attribute = 0; attribute < items_attribute_count(items); attribute++)
        empty[attribute] = 1;
    for (uint32_t item = 0; item < items_count(items); item++) {
        if (items_attribute(items, item) != NO_ATTRIBUTE)
            empty[items_attribute(items, item)] -= frequencies[item];
    }
}

static bool is_often_empty(const struct finder *finder, uint32_t attribute)
{
    return finder->empty[attribute] >= SKIP_FREQUENCY;
}

static void add_column(struct finder *finder, struct skip *skip, uint32_t attribute)
{
    struct itemset *absent = &finder->absent;
    for (uint32_t item = 0; item < items_count(finder->items); item++) {
        if (items_attribute(finder->items, item) == attribute)
            absent->literals[absent->size++] = literal_absent(item);
    }
    absent->size = sort_unique(absent->literals, absent->size);
    skip->attributes.at = reallocate(skip->attributes.at, skip->attributes.count + 1, sizeof(uint32_t));
    indices_push(&skip->attributes, attribute);
    skip->frequency = evidence_given(finder->evidence, *absent, skip->given);
    sum_empty(finder->items, skip->given, finder->empty_given);
    finder->empty[attribute] = 0;
}

/* Between skipping and something that has these frequencies among the rows that skip, and among all. It is 0
 * if chance could have made it. */
static double correlation(const struct finder *finder, const struct skip *skip, double given, double overall)
{
    const double rows = skip->frequency * (double)finder->evidence->margins.rows;
    const double variances = (1 - skip->frequency) * overall * (1 - overall);
    return variances > 0 && evidence_suffices(finder->evidence, divergence_bits(rows, given, overall), 2)
               ? (given - overall) * sqrt(skip->frequency / variances)
               : 0;
}

static bool is_skipped_with(const struct finder *finder, const struct skip *skip, uint32_t attribute)
{
    const double given = finder->empty_given[attribute];
    return correlation(finder, skip, given, finder->empty[attribute]) >= SKIP_CORRELATION &&
           skip->frequency * given >= SKIP_FREQUENCY;
}

/* Follow-up questions are put only to those who gave some answer to another. */
static struct itemset find_condition(const struct finder *finder, const struct skip *skip)
{
    struct itemset condition = {pool_allocate(1, sizeof(uint32_t)), 0};
    double best = SAME_ROWS;
    for (uint32_t item = 0; item < items_count(finder->items); item++) {
        const double value =
            correlation(finder, skip, skip->given[item], finder->evidence->margins.frequencies[item]);
        if (fabs(value) > best && !itemset_has(finder->absent, literal_absent(item))) {
            best = fabs(value);
            condition.literals[0] = value > 0 ? literal_present(item) : literal_absent(item);
            condition.size = 1;
        }
    }
    return condition;
}

static struct skip skip_from(struct finder *finder, uint32_t first)
{
    struct skip skip = {.given = pool_allocate(items_count(finder->items), sizeof(double))};
    finder->absent.size = 0;
    add_column(finder, &skip, first);
    for (uint32_t attribute = first + 1; attribute < items_attribute_count(finder->items); attribute++) {
        if (is_often_empty(finder, attribute) && is_skipped_with(finder, &skip, attribute))
            add_column(finder, &skip, attribute);
    }
    skip.condition = find_condition(finder, &skip);
    pool_adopt(skip.attributes.at, free);
    return skip;
}

/* About the bits that a row would save by saying once whether it skips. */
static double weight_of(const struct skip *skip)
{
    return (skip->attributes.count + skip->condition.size - 1) *
           (1 - divergence_bits(1, skip->frequency, 0.5));
}

static int best_first(const void *left, const void *right)
{
    const struct skip *a = left;
    const struct skip *b = right;
    if (weight_of(a) != weight_of(b))
        return weight_of(a) > weight_of(b) ? -1 : 1;
    return a->attributes.at[0] < b->attributes.at[0] ? -1 : 1;
}

void skips_find(struct report *report, const struct evidence *evidence)
{
    const struct items *items = report->model->items;
    const uint32_t attribute_count = items_attribute_count(items);
    struct finder finder = {
        .evidence = evidence,
        .items = items,
        .empty = pool_allocate(attribute_count, sizeof(double)),
        .empty_given = pool_allocate(attribute_count, sizeof(double)),
        .absent = {pool_allocate(items_count(items), sizeof(uint32_t)), 0},
    };
    sum_empty(items, evidence->margins.frequencies, finder.empty);
    report->skips = pool_allocate(attribute_count, sizeof *report->skips);
    for (uint32_t attribute = 0; attribute < attribute_count; attribute++) {
        if (!is_often_empty(&finder, attribute))
            continue;
        struct skip skip = skip_from(&finder, attribute);
        if (skip.attributes.count > 1 || skip.condition.size > 0)
            report->skips[report->skip_count++] = skip;
    }
    qsort(report->skips, report->skip_count, sizeof *report->skips, best_first);
}

/* The items that rows which skip seldom have, be they in those columns or in tick-boxes beside them, are left
 * to the other rows, which share them independently. What else sets the rows that skip apart stays news. */
static double lift_of(const struct skip *skip, const struct evidence *evidence, struct itemset itemset)
{
    double skipping = skip->frequency; /* each over the product of the literals' frequencies */
    double answering = 1 - skip->frequency;
    for (uint32_t i = 0; i < itemset.size; i++) {
        const uint32_t literal = itemset.literals[i];
        const double frequency = evidence_literal(evidence, literal);
        const double given = skip->given[literal_item(literal)];
        if (frequency <= 0 || given >= SELDOM * evidence->margins.frequencies[literal_item(literal)])
            continue;
        const double if_skipping = literal_is_absent(literal) ? 1 - given : given;
        skipping *= if_skipping / frequency;
        answering *= fmax(1 - if_skipping * skip->frequency / frequency, 0) / (1 - skip->frequency);
    }
    return skipping + answering;
}

double skips_log_lift(const struct report *report, const struct evidence *evidence, struct itemset itemset)
{
    double log_lift = 0;
    for (uint32_t s = 0; s < report->skip_count; s++)
        log_lift += log(lift_of(&report->skips[s], evidence, itemset));
    return log_lift;
}
