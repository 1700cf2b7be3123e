#include "mtv-score/sizes.h"

#include "base/memory.h"
#include "model/query/rows.h"

#include <math.h>

#define LARGE_SHARE 0.05
#define UNKNOWN_VARIANCE 1.0 /* about that of shoppers' baskets */
#define FREE_VARIANCE 100.0  /* beside size weights, those of the items have no level of their own */

enum {
    SAMPLES = 1000, /* they give a variance to within a tenth */
    LEAST_LARGE =
        4, /* in a row of no more items the model's errors do not add up, however small the others are */
};

struct moments {
    double count, sum, squares;
};

static void count_size(struct moments *moments, double size, double rows)
{
    moments->count += rows;
    moments->sum += rows * size;
    moments->squares += rows * size * size;
}

static double mean_of(struct moments moments)
{
    return moments.sum / moments.count;
}

static double variance_of(struct moments moments)
{
    return fmax(moments.squares / moments.count - mean_of(moments) * mean_of(moments), 0);
}

static struct moments sampled_sizes(const struct model *model)
{
    struct row_model *rows = row_model_new(model);
    struct random random = random_seeded(1);
    struct moments moments = {0};
    for (int i = 0; i < SAMPLES; i++)
        count_size(&moments, row_sample(rows, &random).size, 1);
    row_model_free(rows);
    return moments;
}

struct size_habits size_habits_of(const struct model *model)
{
    const struct margins *margins = &model->margins;
    const struct moments sampled = sampled_sizes(model);
    if (margins->size_count == 0)
        return (struct size_habits){UNKNOWN_VARIANCE, fmax(3 * mean_of(sampled) + 1, LEAST_LARGE)};
    struct moments seen = {0};
    double large = LEAST_LARGE;
    for (uint32_t size = 0; size < margins->size_count; size++) {
        large = seen.count < (1 - LARGE_SHARE) * (double)margins->rows ? MAX(size, LEAST_LARGE) : large;
        count_size(&seen, size, (double)margins->sizes[size]);
    }
    if ((model->background & BACKGROUND_SIZES) != 0)
        return (struct size_habits){FREE_VARIANCE, large};
    const double missed = variance_of(seen) - variance_of(sampled);
    return (struct size_habits){missed > 0 ? log1p(missed / (mean_of(seen) * mean_of(seen))) : 0, large};
}
