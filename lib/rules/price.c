#include "rules/price.h"

#include "base/memory.h"
#include "data/ranges.h"

#include <math.h>

#define FEW_ROWS 4.0   /* of a value in a rule; at 1, targets of hundreds of values get rules from chance */
#define DIGIT_COST 0.5 /* bits: of two cuts that do about as well, the rounder wins */
#define JOINT_COST 3.0 /* bits for each item but the first: the best of many pairs is often so by chance */
#define ITEM_WORTH 1.5 /* the factor by which a further item has to raise a gain; 2 splits real pairs */

enum {
    LAST_DISCOUNT = 4, /* the rank after which rules get no cheaper, or a long list would feed itself */
    TABLED_SUPPORTS = 1 << 15,
};

/* The first only keeps weights finite. The second goes with cheap rules, which would else fit single rows. */
static const struct prior SLIGHT_PRIOR = {.ridge = 0.02, .easing = 0};
static const struct prior FIRM_PRIOR = {.ridge = 4, .easing = 4};

static int larger_first(const void *a, const void *b)
{
    return (*(const double *)a < *(const double *)b) - (*(const double *)a > *(const double *)b);
}

static double *shares_of_values(const struct examples *examples)
{
    double *shares = allocate(examples->value_count, sizeof *shares);
    for (uint32_t e = 0; e < examples->count; e++)
        shares[examples->values[e]] += examples->repeats[e];
    for (uint32_t v = 0; v < examples->value_count; v++)
        shares[v] /= (double)examples->rows;
    qsort(shares, examples->value_count, sizeof *shares, larger_first);
    return shares;
}

/* 1 for 40, 1.3 for 45 and 2 for 46. */
static double digits_of(double number)
{
    return number == 0 ? 1 : floor(log10(fabs(number))) + 1 - log10(round_step(number));
}

/* A range that holds just the first or the last label would only repeat that item. */
static void price_scale(const struct scale *scale, double column_cost, double *costs)
{
    const uint32_t count = scale->count;
    const bool is_exact = scale->column->numbers != NULL;
    for (uint32_t i = 1; i < count; i++) {
        const double cost =
            column_cost + log2(count) + DIGIT_COST * digits_of(scale_cut(scale, scale->first + i).number);
        costs[scale->first + i] = is_exact || i + 1 < count ? cost : INFINITY;
        costs[scale->first + count + i] = is_exact || i > 1 ? cost : INFINITY;
    }
}

/* An item is named by its column and then its value. A plain item is a column of its own. */
static void price_by_column(const struct examples *examples, double *costs)
{
    const struct items *items = examples->distinct->items;
    const uint32_t attribute_count = items_attribute_count(items);
    uint32_t *counts = allocate((size_t)attribute_count + 1, sizeof *counts); /* plain items share one more */
    for (uint32_t item = 0; item < examples->first_range; item++)
        counts[MIN(items_attribute(items, item), attribute_count)]++;
    const double column_cost = log2(attribute_count + counts[attribute_count]);
    counts[attribute_count] = 1;
    for (uint32_t item = 0; item < examples->first_range; item++)
        costs[item] = column_cost + log2(counts[MIN(items_attribute(items, item), attribute_count)]);
    for (uint32_t i = 0; i < examples->scale_count; i++)
        price_scale(&examples->scales[i], column_cost, costs);
    free(counts);
}

/* The bits of the weight of a value that `rows` of a rule's rows would have by chance. The first term is the
 * weight's precision. The second is for few rows, where chance alone would gain more than that. */
static double weight_cost(double rows)
{
    return log2(1 + rows) / 2 + log2(1 + 1 / rows) * rows / (1 + rows / FEW_ROWS);
}

/* All of a rule's bits that depend on its support. One weight tells the two commonest values apart. */
static double weights_cost(const struct prices *prices, double support)
{
    const struct examples *examples = prices->examples;
    const double rows = (double)examples->rows;
    double cost = examples->scale_count > 0
                      ? log2(1 + support * (1 - support / rows) * prices->shares[0] * prices->shares[1]) / 2
                      : log2(rows) + examples->first_range * log2(1 + 1.0 / examples->first_range) + 1;
    for (uint32_t v = 2; v < examples->value_count; v++)
        cost += weight_cost(support * prices->shares[v]);
    return cost;
}

struct prices prices_new(const struct examples *examples)
{
    const uint32_t item_count = items_count(examples->distinct->items);
    const size_t tabled = (size_t)MIN(examples->rows, TABLED_SUPPORTS);
    const struct prices prices = {examples,
                                  examples->scale_count > 0 ? FIRM_PRIOR : SLIGHT_PRIOR,
                                  shares_of_values(examples),
                                  allocate(tabled + 1, sizeof(double)),
                                  allocate(item_count, sizeof(double)),
                                  1};
    for (size_t support = 1; support <= tabled; support++)
        prices.weight_costs[support] = weights_cost(&prices, (double)support);
    for (uint32_t item = 0; item < item_count; item++)
        prices.item_costs[item] = item < examples->first_range ? log2(examples->first_range) : INFINITY;
    if (examples->scale_count > 0)
        price_by_column(examples, prices.item_costs);
    return prices;
}

void prices_free(struct prices *prices)
{
    free(prices->shares);
    free(prices->weight_costs);
    free(prices->item_costs);
}

double price_of(const struct prices *prices, struct itemset itemset, uint64_t support)
{
    double cost = 0;
    for (uint32_t i = 0; i < itemset.size; i++)
        cost +=
            prices->item_costs[literal_item(itemset.literals[i])] + literal_is_absent(itemset.literals[i]);
    if (prices->examples->scale_count > 0) /* the order of the rules need not be told: that saves log rank */
        cost = MAX(cost + JOINT_COST * (itemset.size - 1) - log2(2.0 * MIN(prices->rank, LAST_DISCOUNT)), 1);
    return cost + (support <= TABLED_SUPPORTS ? prices->weight_costs[support]
                                              : weights_cost(prices, (double)support));
}

double rating_of(const struct prices *prices, struct itemset itemset, double gain)
{
    for (uint32_t i = 1; i < itemset.size && gain > 0 && prices->examples->scale_count > 0; i++)
        gain /= ITEM_WORTH;
    return gain;
}
