/* The mixture of mtv-segments, against a direct computation from the rows. */
#include "mtv-segments/mixture.h"
#include "base/memory.h"
#include "base/random.h"
#include "base/threads.h"
#include "support/check.h"
#include "support/datasets.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum { COLUMNS = 4, VALUES = 3, PLAIN_ITEMS = 5, ITEMS = COLUMNS * VALUES + PLAIN_ITEMS, SEEDS = 40 };
enum { MANY_ROWS = 25000 }; /* enough for several slices */

struct sample {
    struct dataset *dataset;
    struct features features;
    struct patterns *rows, *distinct;
    struct mixture *mixture;
};

/* Columns with empty cells, and plain items. All lean on a hidden coin. */
static struct dataset *random_dataset(struct random *random, uint32_t row_count)
{
    struct items *items = items_new();
    for (uint32_t item = 0; item < ITEMS; item++) {
        char name[16];
        items_add(items, name,
                  (size_t)snprintf(name, sizeof name, "%c=%" PRIu32, 'a' + (int)item / VALUES, item));
        name[1] = '\0';
        items_set_attribute(items, item, item < COLUMNS * VALUES ? name : NULL);
    }
    struct row *rows = allocate(row_count, sizeof *rows);
    uint32_t *cells = allocate(row_count, ITEMS * sizeof *cells);
    for (size_t r = 0; r < row_count; r++) {
        uint32_t *own = cells + r * ITEMS;
        const uint32_t coin = (uint32_t)random_below(random, 2);
        rows[r].items = own;
        for (uint32_t column = 0; column < COLUMNS; column++) {
            const uint32_t value = (uint32_t)random_below(random, VALUES + 3);
            if (value != VALUES)
                own[rows[r].size++] = column * VALUES + (value < VALUES ? value : coin);
        }
        for (uint32_t item = COLUMNS * VALUES; item < ITEMS; item++) {
            if (random_unit(random) < (item % 2 == coin ? 0.5 : 0.1))
                own[rows[r].size++] = item;
        }
    }
    struct dataset *dataset = dataset_from_rows(items, rows, row_count);
    free(rows);
    free(cells);
    return dataset;
}

/* The mixture has from 1 to SEGMENT_LIMIT segments, and has had one round from random counts. */
static void sample_make(struct sample *sample, uint32_t seed)
{
    static const bool is_restated[ITEMS];
    check_case("seed %" PRIu32, seed);
    struct random random = random_seeded(seed);
    sample->dataset =
        random_dataset(&random, seed == 2 ? MANY_ROWS : 1 + (uint32_t)random_below(&random, 300));
    sample->features = features_new(sample->dataset, is_restated);
    sample->rows = patterns_of_rows(sample->dataset, &sample->features);
    sample->distinct = patterns_distinct(sample->rows, 1);
    sample->mixture = mixture_new(&sample->features, 1 + seed % SEGMENT_LIMIT);
    for (size_t f = 0; f <= sample->features.count; f++) {
        for (uint32_t s = 0; s < sample->mixture->count; s++)
            sample->mixture->counts[f * sample->mixture->stride + s] = 20 * random_unit(&random);
    }
    mixture_fit(sample->mixture, sample->distinct, (struct precision){0, 1});
}

static void sample_free(struct sample *sample)
{
    free(sample->mixture);
    free(sample->distinct);
    free(sample->rows);
    features_free(&sample->features);
    dataset_free(sample->dataset);
}

static double weight_of(const struct mixture *mixture, size_t feature, uint32_t segment)
{
    return mixture->weights[feature * mixture->stride + segment];
}

/* Writes p(segment, row) for each segment, and returns their sum. */
static double joint_chances(const struct sample *sample, uint32_t r, double *chances)
{
    const struct row row = dataset_row(sample->dataset, r);
    double total = 0;
    for (uint32_t s = 0; s < sample->mixture->count; s++) {
        chances[s] = exp(weight_of(sample->mixture, sample->features.count, s));
        for (uint32_t i = 0; i < row.size; i++) {
            const uint32_t feature = sample->features.of_item[row.items[i]];
            chances[s] *= feature != NO_FEATURE ? exp(weight_of(sample->mixture, feature, s)) : 1;
        }
        total += chances[s];
    }
    return total;
}

static void likelihood_and_chances_are_the_direct_ones(void)
{
    for (uint32_t seed = 0; seed < SEEDS; seed++) {
        struct sample sample;
        sample_make(&sample, seed);
        const double of_distinct = sample.mixture->log_likelihood;
        struct verdict *verdicts = mixture_judge(sample.mixture, sample.rows);
        uint32_t sizes[SEGMENT_LIMIT] = {0};
        double sum = 0;
        for (uint32_t r = 0; r < sample.dataset->row_count; r++) {
            double chances[SEGMENT_LIMIT] = {0};
            const double total = joint_chances(&sample, r, chances);
            double most = 0;
            for (uint32_t s = 0; s < sample.mixture->count; s++)
                most = fmax(most, chances[s]);
            CHECK_NEAR(verdicts[r].log_likelihood, log(total), 1e-11);
            CHECK_NEAR(verdicts[r].chance, most / total, 1e-12);
            CHECK_NEAR(chances[verdicts[r].label] / most, 1, 1e-12);
            sizes[verdicts[r].label]++;
            sum += log(total);
        }
        CHECK_NEAR(sample.mixture->log_likelihood, sum, 1e-6);
        CHECK_NEAR(of_distinct, sum, 1e-6);
        for (uint32_t s = 0; s < sample.mixture->count; s++)
            CHECK(sample.mixture->sizes[s] == sizes[s]);
        free(verdicts);
        sample_free(&sample);
    }
}

static void counts_are_the_rows_shared_out_by_their_chances(void)
{
    for (uint32_t seed = 0; seed < SEEDS; seed++) {
        struct sample sample;
        sample_make(&sample, seed);
        double counts[ITEMS + 1][SEGMENT_LIMIT] = {{0}};
        for (uint32_t r = 0; r < sample.dataset->row_count; r++) {
            double chances[SEGMENT_LIMIT] = {0};
            const double total = joint_chances(&sample, r, chances);
            for (uint32_t item = 0; item <= ITEMS; item++) {
                const uint32_t f = item < ITEMS ? sample.features.of_item[item] : sample.features.count;
                const bool has =
                    f != NO_FEATURE && (item == ITEMS || row_has(dataset_row(sample.dataset, r), item));
                for (uint32_t s = 0; has && s < sample.mixture->count; s++)
                    counts[f][s] += chances[s] / total;
            }
        }
        for (size_t f = 0; f <= sample.features.count; f++) {
            for (uint32_t s = 0; s < sample.mixture->count; s++)
                CHECK_NEAR(sample.mixture->counts[f * sample.mixture->stride + s], counts[f][s], 1e-7);
        }
        sample_free(&sample);
    }
}

static void each_variable_has_a_distribution_in_each_segment(void)
{
    for (uint32_t seed = 0; seed < SEEDS; seed++) {
        struct sample sample;
        sample_make(&sample, seed);
        double of_segments = 0;
        for (uint32_t s = 0; s < sample.mixture->count; s++) {
            of_segments += exp(weight_of(sample.mixture, sample.features.count, s));
            for (uint32_t v = 0; v < sample.features.variable_count; v++) {
                double sum = 0;
                for (uint32_t f = sample.features.starts[v]; f < sample.features.starts[v + 1]; f++)
                    sum += exp(weight_of(sample.mixture, f, s));
                CHECK_NEAR(sum, 1, 1e-12);
            }
        }
        CHECK_NEAR(of_segments, 1, 1e-12);
        sample_free(&sample);
    }
}

static void no_round_lowers_the_objective(void)
{
    for (uint32_t seed = 0; seed < SEEDS; seed++) {
        struct sample sample;
        sample_make(&sample, seed);
        double before = -INFINITY;
        for (int round = 0; round < 25; round++) {
            const double objective = mixture_fit(sample.mixture, sample.distinct, (struct precision){0, 1});
            double direct = sample.mixture->log_likelihood;
            for (uint32_t f = 0; f <= sample.features.count; f++) {
                const double prior = f < sample.features.count ? sample.features.priors[f] : SIZE_PRIOR;
                for (uint32_t s = 0; s < sample.mixture->count; s++)
                    direct += prior * weight_of(sample.mixture, f, s);
            }
            CHECK_NEAR(objective, direct, 1e-7);
            CHECK(objective >= before - 1e-7);
            before = objective;
        }
        sample_free(&sample);
    }
}

/* With one segment, integrating the weights out is Pólya's urn: each draw has the chance that the priors and
 * the draws before it give. */
static void the_score_of_one_segment_is_that_of_an_urn(void)
{
    for (uint32_t seed = 0; seed < SEEDS * SEGMENT_LIMIT; seed += SEGMENT_LIMIT) {
        struct sample sample;
        sample_make(&sample, seed);
        const struct features *features = &sample.features;
        double score = 0;
        for (uint32_t v = 0; v < features->variable_count; v++) {
            double balls = 0;
            for (uint32_t f = features->starts[v]; f < features->starts[v + 1]; f++)
                balls += features->priors[f];
            for (uint32_t item = 0; item < ITEMS; item++) {
                const uint32_t f = features->of_item[item];
                const bool is_own = f >= features->starts[v] && f < features->starts[v + 1];
                for (uint32_t drawn = 0; is_own && drawn < sample.dataset->supports[item]; drawn++)
                    score += log((features->priors[f] + drawn) / balls++);
            }
        }
        CHECK_NEAR(sample.mixture->score, score, 1e-6);
        sample_free(&sample);
    }
}

int main(void)
{
    threads_set_count(2);
    RUN(likelihood_and_chances_are_the_direct_ones);
    RUN(counts_are_the_rows_shared_out_by_their_chances);
    RUN(each_variable_has_a_distribution_in_each_segment);
    RUN(no_round_lowers_the_objective);
    RUN(the_score_of_one_segment_is_that_of_an_urn);
    return check_finish();
}
