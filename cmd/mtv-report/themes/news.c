#include "mtv-report/themes/news.h"

#include "mtv-report/themes/thresholds.h"

#include <math.h>

/* With its items' frequencies given, an itemset's frequency varies less than a binomial one, and a departure
 * tells more: four times as much for a pair of items that half of the rows have. */
static double margin_factor(const struct evidence *evidence, struct itemset itemset)
{
    if ((evidence->model->background & BACKGROUND_ITEMS) == 0 || itemset.size == 1)
        return 1;
    double product = 1;
    double odds_against = 0;
    for (uint32_t i = 0; i < itemset.size; i++) {
        const double frequency = evidence_literal(evidence, itemset.literals[i]);
        product *= frequency;
        odds_against += (1 - frequency) / frequency;
    }
    const double left = 1 - product - product * odds_against;
    return left > 0 ? (1 - product) / left : 1;
}

static double baseline_of(const struct entry *entry, struct cause cause)
{
    return fmin(exp(log(entry->chance) + cause.log_lift), 1);
}

/* A few large rows share hundreds of items, and any handful of those seems surprising. So an itemset must pay
 * for naming the bystanders too. */
static bool stands_out(const struct evidence *evidence, const struct entry *entry, struct cause cause,
                       double spare_bits)
{
    const double baseline = baseline_of(entry, cause);
    const double bits = divergence_bits((double)evidence->margins.rows, entry->frequency, baseline) *
                        cause.certainty * margin_factor(evidence, entry->itemset);
    return (entry_is_rare(entry) ? entry->frequency < baseline : entry->frequency > baseline) &&
           evidence_suffices(evidence, bits - spare_bits, entry->itemset.size + cause.bystanders);
}

/* The share of the way from `from` to the entry's frequency that is left at `baseline`. */
static double share_left(const struct entry *entry, double from, double baseline)
{
    return (entry->frequency - baseline) / (entry->frequency - from);
}

bool departs_from_chance(const struct evidence *evidence, const struct entry *entry)
{
    return stands_out(evidence, entry, (struct cause){.certainty = 1}, 0);
}

bool is_correction(const struct evidence *evidence, const struct entry *entry)
{
    /* An estimate that was right already, or is unknown, was not repaired. */
    const bool had_gain = entry->gain > 0 || (isnan(entry->gain) && entry->frequency != entry->expected);
    return !departs_from_chance(evidence, entry) ||
           (had_gain && share_left(entry, entry->expected, entry->chance) < 0.5);
}

bool is_explained_by(const struct evidence *evidence, const struct entry *entry, struct cause cause)
{
    const double baseline = baseline_of(entry, cause);
    const double odds_ratio = entry->frequency * (1 - baseline) / (baseline * (1 - entry->frequency));
    const bool is_at_work = (entry_is_rare(entry) ? -cause.log_lift : cause.log_lift) > log(SLIGHT) / 2;
    return !stands_out(evidence, entry, cause, is_at_work ? SPARE_BITS : 0) ||
           (fabs(log(odds_ratio)) < log(SLIGHT) && share_left(entry, entry->chance, baseline) < 0.5);
}

double gain_beyond(const struct entry *entry, struct cause cause)
{
    const double baseline = baseline_of(entry, cause);
    if (share_left(entry, entry->chance, baseline) <= 0)
        return 0;
    const double share =
        divergence_bits(1, entry->frequency, baseline) / divergence_bits(1, entry->frequency, entry->chance);
    return fmax(entry->gain, 0) * fmin(share, 1);
}
