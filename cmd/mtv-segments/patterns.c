#include "mtv-segments/patterns.h"

#include "base/indices.h"
#include "base/memory.h"
#include "base/random.h"

#include <math.h>
#include <string.h>

/* An item of very few rows ties those rows to whatever segment they start in, says little of any other, and
 * crowds the processor's cache. The least support grows with the root of the rows, from 2 to USEFUL_SUPPORT.
 */
enum { USEFUL_SUPPORT = 20, ROWS_PER_SQUARE = 200 };

/* Rows for each value of a variable, spread over its values as all rows are. Kinds differ less in a plain
 * item. */
#define PRIOR_PER_VALUE 0.5
#define PRIOR_PER_ITEM 1.5

static void add_variable(struct features *features, const struct dataset *dataset, struct indices items)
{
    const bool is_plain = items_attribute(dataset->items, items.at[0]) == NO_ATTRIBUTE;
    const double prior = items.count * (is_plain ? PRIOR_PER_ITEM : PRIOR_PER_VALUE);
    double draws = 0;
    for (uint32_t i = 0; i < items.count; i++)
        draws += dataset->supports[items.at[i]];
    for (uint32_t i = 0; i < items.count; i++) {
        features->priors[features->count] = prior * dataset->supports[items.at[i]] / draws;
        features->of_item[items.at[i]] = features->count++;
    }
    features->starts[++features->variable_count] = features->count;
}

struct features features_new(const struct dataset *dataset, const bool *is_restated)
{
    const uint32_t item_count = items_count(dataset->items);
    const double least_support =
        fmin(USEFUL_SUPPORT, 2 + floor(sqrt((double)dataset->row_count / ROWS_PER_SQUARE)));
    struct features features = {.item_count = item_count,
                                .of_item = allocate(item_count, sizeof(uint32_t)),
                                .starts = allocate((size_t)item_count + 1, sizeof(uint32_t)),
                                .priors = allocate(item_count, sizeof(double))};
    uint32_t *attributes = allocate(item_count, sizeof *attributes);
    struct indices kept = {allocate(item_count, sizeof *kept.at), 0};
    for (uint32_t item = 0; item < item_count; item++) {
        features.of_item[item] = NO_FEATURE;
        attributes[item] = items_attribute(dataset->items, item);
        if (dataset->supports[item] >= least_support && !is_restated[item])
            indices_push(&kept, item);
    }
    indices_sort_by(kept, attributes);
    for (uint32_t start = 0, end = 0; start < kept.count; start = end) {
        while (end < kept.count && attributes[kept.at[end]] == attributes[kept.at[start]])
            end++;
        if (end - start > 1)
            add_variable(&features, dataset, (struct indices){kept.at + start, end - start});
    }
    free(kept.at);
    free(attributes);
    return features;
}

void features_free(struct features *features)
{
    free(features->of_item);
    free(features->starts);
    free(features->priors);
}

static struct patterns *with_room(const struct features *features, size_t count, size_t cells)
{
    struct patterns *patterns =
        allocate(1, sizeof *patterns + count * sizeof(struct pattern) + cells * sizeof(uint32_t));
    patterns->features = features;
    patterns->space = (void *)(patterns->at + count);
    return patterns;
}

/* The pattern's features may be in the patterns' space already. */
static void append(struct patterns *patterns, struct pattern pattern)
{
    const uint32_t size = pattern.features.size;
    pattern.features.literals = memmove(patterns->space, pattern.features.literals, size * sizeof(uint32_t));
    patterns->at[patterns->count++] = pattern;
    patterns->rows += pattern.copies;
    patterns->cells += size;
    patterns->space += size;
}

struct patterns *patterns_of_rows(const struct dataset *dataset, const struct features *features)
{
    struct patterns *rows = with_room(features, dataset->row_count, dataset->starts[dataset->row_count]);
    for (uint32_t r = 0; r < dataset->row_count; r++) {
        const struct row row = dataset_row(dataset, r);
        struct itemset own = {rows->space, 0};
        for (uint32_t i = 0; i < row.size && row.items[i] < features->item_count; i++) {
            if (features->of_item[row.items[i]] != NO_FEATURE)
                own.literals[own.size++] = features->of_item[row.items[i]];
        }
        append(rows, (struct pattern){own, 1});
    }
    return rows;
}

/* By size first: the processor then foresees where the loops over a pattern end. */
static int compare_patterns(const void *one, const void *other)
{
    const struct itemset a = ((const struct pattern *)one)->features;
    const struct itemset b = ((const struct pattern *)other)->features;
    return a.size != b.size ? (a.size > b.size) - (a.size < b.size) : itemset_compare(a, b);
}

struct patterns *patterns_distinct(const struct patterns *rows, double share)
{
    struct pattern *sorted = allocate(rows->count, sizeof *sorted);
    struct random random = random_seeded(0);
    size_t count = 0;
    for (uint32_t r = 0; r < rows->count; r++) {
        if (random_unit(&random) < share)
            sorted[count++] = rows->at[r];
    }
    qsort(sorted, count, sizeof *sorted, compare_patterns);
    struct patterns *distinct = with_room(rows->features, count, rows->cells);
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && compare_patterns(&sorted[start], &sorted[end]) == 0)
            end++;
        append(distinct, (struct pattern){sorted[start].features, (uint32_t)(end - start)});
    }
    free(sorted);
    return distinct;
}

struct patterns *patterns_labelled(const struct patterns *all, const struct verdict *verdicts, uint32_t label)
{
    struct patterns *some = with_room(all->features, all->count, all->cells);
    for (uint32_t p = 0; p < all->count; p++) {
        if (verdicts[p].label == label)
            append(some, all->at[p]);
    }
    return some;
}
