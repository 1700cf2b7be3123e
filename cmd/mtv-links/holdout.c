#include "mtv-links/holdout.h"

#include "model/query/significance.h"

#include <math.h>
#include <string.h>

static void narrow(struct clause clause, enum side side, const struct columns *held, bool *matches)
{
    if (clause.variable == NULL)
        return;
    struct condition condition = group_condition(clause.variable, clause.sides, side);
    condition_narrow(&condition, held, matches);
    condition_free(&condition);
}

static double count_rows(const struct sentence *sentence, enum side condition, enum side outcome,
                         const struct columns *held)
{
    bool *matches =
        memset(allocate(held->row_count, sizeof *matches), true, held->row_count * sizeof *matches);
    narrow(sentence->condition, condition, held, matches);
    narrow(sentence->outcome, outcome, held, matches);
    narrow(sentence->within, SIDE_CHOSEN, held, matches);
    uint32_t count = 0;
    for (uint32_t row = 0; row < held->row_count; row++)
        count += matches[row];
    free(matches);
    return count;
}

static double log_choose(double some, double others)
{
    return lgamma(some + others + 1) - lgamma(some + 1) - lgamma(others + 1);
}

/* ln of the chance of `a` or more in the table [a b; c d], given its margins. */
static double log_fisher(double a, double b, double c, double d)
{
    double log_p = -INFINITY;
    for (uint32_t moved = 0; moved <= MIN(b, c); moved++) {
        const double term =
            log_choose(a + moved, b - moved) + log_choose(c - moved, d + moved) - log_choose(a + c, b + d);
        log_p = MAX(log_p, term) + log1p(exp(-fabs(log_p - term)));
        if (term < log_p - 40) /* past the mode, and lost in rounding */
            break;
    }
    return MIN(log_p, 0);
}

void test_sentences(struct sentences sentences, const struct columns *held)
{
    struct outcome *outcomes = allocate(sentences.count, sizeof *outcomes);
    for (size_t i = 0; i < sentences.count; i++) {
        const struct sentence *sentence = &sentences.at[i];
        outcomes[i].log_p = log_fisher(count_rows(sentence, SIDE_CHOSEN, SIDE_CHOSEN, held),
                                       count_rows(sentence, SIDE_CHOSEN, SIDE_OTHER, held),
                                       count_rows(sentence, SIDE_OTHER, SIDE_CHOSEN, held),
                                       count_rows(sentence, SIDE_OTHER, SIDE_OTHER, held));
    }
    significance_adjust(outcomes, sentences.count, ADJUST_HOLM);
    for (size_t i = 0; i < sentences.count; i++)
        sentences.at[i].p_value = exp(outcomes[i].log_adjusted);
    free(outcomes);
}
