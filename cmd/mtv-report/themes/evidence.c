#include "mtv-report/themes/evidence.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

static const struct itemset no_items = {NULL, 0};

struct evidence evidence_of(const struct model *model, struct model *background,
                            const struct dataset *dataset)
{
    struct evidence evidence = {.model = model,
                                .background = background,
                                .item_count = items_count(model->items),
                                .estimator = estimator_new()};
    if (dataset != NULL) {
        evidence.margins = margins_of(dataset);
        evidence.counter = counter_new(dataset);
    } else {
        evidence.margins = margins_copy(&model->margins, evidence.item_count);
        double *estimates = allocate(evidence.item_count, sizeof *estimates);
        estimate_given(evidence.estimator, model, no_items, estimates);
        for (uint32_t item = 0; item < evidence.item_count; item++) {
            if (isnan(evidence.margins.frequencies[item]))
                evidence.margins.frequencies[item] = estimates[item];
        }
        free(estimates);
    }
    return evidence;
}

void evidence_free(struct evidence *evidence)
{
    margins_free(&evidence->margins);
    if (evidence->counter != NULL)
        counter_free(evidence->counter);
    estimator_free(evidence->estimator);
    model_free(evidence->background);
}

double evidence_literal(const struct evidence *evidence, uint32_t literal)
{
    const double frequency = evidence->margins.frequencies[literal_item(literal)];
    return literal_is_absent(literal) ? 1 - frequency : frequency;
}

double evidence_frequency(const struct evidence *evidence, struct itemset itemset)
{
    if (itemset.size == 1)
        return evidence_literal(evidence, itemset.literals[0]);
    if (evidence->counter != NULL)
        return counter_support(evidence->counter, itemset, 0) / (double)evidence->margins.rows;
    double log_estimate;
    estimate_logs(evidence->estimator, evidence->model, &itemset, 1, &log_estimate);
    return exp(log_estimate);
}

double evidence_log_chance(const struct evidence *evidence, struct itemset itemset)
{
    double log_chance;
    estimate_logs(evidence->estimator, evidence->background, &itemset, 1, &log_chance);
    /* In other data than the model's, items have other frequencies, and chance must follow them. */
    for (uint32_t i = 0; (evidence->model->background & BACKGROUND_ITEMS) != 0 && i < itemset.size; i++) {
        const uint32_t literal = itemset.literals[i];
        const double frequency = evidence->model->margins.frequencies[literal_item(literal)];
        const double fitted = literal_is_absent(literal) ? 1 - frequency : frequency;
        if (fitted > 0)
            log_chance += log(evidence_literal(evidence, literal) / fitted);
    }
    return fmin(log_chance, 0);
}

double evidence_joint(const struct evidence *evidence, struct itemset a, struct itemset b)
{
    const struct itemset both = itemset_union(a, b);
    const double frequency = evidence_frequency(evidence, both);
    free(both.literals);
    return frequency;
}

double evidence_given(const struct evidence *evidence, struct itemset itemset, double *given)
{
    if (evidence->counter == NULL) {
        const double frequency = exp(estimate_given(evidence->estimator, evidence->model, itemset, given));
        if (frequency == 0)
            memset(given, 0, evidence->item_count * sizeof *given);
        return frequency;
    }
    memset(given, 0, evidence->item_count * sizeof *given);
    const struct extensions counts = counter_extend(evidence->counter, itemset, NULL, 0, 1, 0);
    for (uint32_t i = 0; i < counts.count; i++) {
        if (counts.items[i] < evidence->item_count)
            given[counts.items[i]] = counts.supports[i] / (double)counts.support;
    }
    return counts.support / (double)evidence->margins.rows;
}

static double weighted_log(double observed, double expected)
{
    return observed > 0 ? observed * log2(observed / fmax(expected, 0)) : 0;
}

double divergence_bits(double rows, double observed, double expected)
{
    return rows * (weighted_log(observed, expected) + weighted_log(1 - observed, 1 - expected));
}

bool evidence_suffices(const struct evidence *evidence, double bits, uint32_t size)
{
    /* Frequencies without rows were stated by the user, and are not due to chance. */
    return evidence->margins.rows == 0 || bits > size * log2(evidence->item_count);
}
