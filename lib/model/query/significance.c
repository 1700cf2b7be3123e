#include "model/query/significance.h"

#include "base/heap.h"
#include "base/memory.h"
#include "base/threads.h"
#include "data/counter.h"
#include "model/add_constraints.h"
#include "model/query/binomial.h"
#include "model/query/estimate.h"

#include <math.h>

enum { TASK_SIZE = 256 }; /* itemsets, which share passes over the model */

struct study {
    const struct model *null_model;
    const struct itemset *itemsets;
    struct outcome *outcomes;
    size_t count;
    struct counter *counter;
    uint32_t rows;
};

static void test_some(void *context, size_t task, uint32_t thread)
{
    const struct study *study = context;
    const size_t first = task * TASK_SIZE, count = MIN(TASK_SIZE, study->count - first);
    double logs[TASK_SIZE];
    struct estimator *estimator = estimator_new();
    estimate_logs(estimator, study->null_model, study->itemsets + first, count, logs);
    estimator_free(estimator);
    for (size_t i = 0; i < count; i++) {
        const uint32_t support = counter_support(study->counter, study->itemsets[first + i], thread);
        const double log_p = binomial_log_p(support, study->rows, logs[i]);
        study->outcomes[first + i] = (struct outcome){support, logs[i], log_p, log_p};
    }
}

static void test_all(struct study study)
{
    parallel_for((study.count + TASK_SIZE - 1) / TASK_SIZE, test_some, &study);
}

/* Adds the summary to `growing` an itemset at a time, and first tests that one again wherever it is listed.
 */
static bool retest_summary(struct study study, const struct model *model, struct model *growing,
                           struct error *error)
{
    for (uint32_t step = 0; step < model->summary_count; step++) {
        if (step > 0 && !model_add_summary(growing, model->summary[step - 1], error))
            return false;
        for (size_t i = 0; i < study.count; i++)
            if (itemset_compare(study.itemsets[i], model->summary[step].itemset) == 0)
                test_all((struct study){growing, &study.itemsets[i], &study.outcomes[i], 1, study.counter,
                                        study.rows});
    }
    return true;
}

struct outcome *significance_test(const struct model *model, enum against against,
                                  const struct dataset *holdout, const struct itemset *itemsets, size_t count,
                                  struct error *error)
{
    struct model *background = NULL;
    if (against != AGAINST_MODEL && (background = model_without_summary(model, error)) == NULL)
        return NULL;

    struct study study = {
        .null_model = against == AGAINST_BACKGROUND ? background : model,
        .itemsets = itemsets,
        .outcomes = allocate(count, sizeof *study.outcomes),
        .count = count,
        .counter = counter_new(holdout),
        .rows = holdout->row_count,
    };
    test_all(study);
    if (against == AGAINST_PREVIOUS && !retest_summary(study, model, background, error)) {
        free(study.outcomes);
        study.outcomes = NULL;
    }
    counter_free(study.counter);
    model_free(background);
    return study.outcomes;
}

/* The smallest p-value is multiplied by the number of tests, the next by one less, and so on; none ends below
 * one that was smaller. Equal values thus stay equal, in whichever order they are sorted. */
static void adjust_by_holm(struct outcome *outcomes, size_t count)
{
    struct heap left = {0};
    for (uint32_t i = 0; i < count; i++)
        heap_push(&left, (struct ranked){-outcomes[i].log_p, i, 0});
    for (double largest = -INFINITY; left.count > 0;) {
        struct outcome *outcome = &outcomes[heap_pop(&left).index];
        largest = fmax(largest, outcome->log_p + log((double)left.count + 1));
        outcome->log_adjusted = fmin(largest, 0);
    }
    free(left.at);
}

void significance_adjust(struct outcome *outcomes, size_t count, enum adjustment adjustment)
{
    if (adjustment == ADJUST_HOLM) {
        adjust_by_holm(outcomes, count);
        return;
    }
    const double log_factor = adjustment == ADJUST_BONFERRONI ? log((double)count) : 0;
    for (size_t i = 0; i < count; i++)
        outcomes[i].log_adjusted = fmin(outcomes[i].log_p + log_factor, 0);
}
