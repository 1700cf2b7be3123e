#include "mtv-links/holdout.h"

#include "base/logs.h"
#include "model/query/significance.h"

#include <math.h>
#include <string.h>

/* To the chosen values, or to all that count: a mark for "does not apply" is on neither side. */
static void narrow(struct clause clause, bool to_chosen, const struct columns *held, bool *matches)
{
    if (clause.variable == NULL || (clause.variable->column->kind == COLUMN_ITEM && !to_chosen))
        return;
    uint16_t *sides = duplicate(clause.sides, clause.variable->column->count + 1, sizeof *sides);
    for (uint32_t code = 1; code <= clause.variable->column->count && !to_chosen; code++)
        sides[code] = sides[code] == SIDE_NONE ? SIDE_NONE : SIDE_CHOSEN;
    struct condition condition = group_condition(clause.variable, sides, SIDE_CHOSEN);
    condition_narrow(&condition, held, matches);
    condition_free(&condition);
    free(sides);
}

static double count_rows(const struct sentence *sentence, bool meet_condition, bool have_outcome,
                         const struct columns *held)
{
    bool *matches =
        memset(allocate(held->row_count, sizeof *matches), true, held->row_count * sizeof *matches);
    narrow(sentence->condition, meet_condition, held, matches);
    narrow(sentence->outcome, have_outcome, held, matches);
    narrow(sentence->within, true, held, matches);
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
        log_p = log_add(log_p, term);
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
        const double both = count_rows(sentence, true, true, held);
        const double misses = count_rows(sentence, true, false, held) - both;
        const double other_hits = count_rows(sentence, false, true, held) - both;
        const double rest = count_rows(sentence, false, false, held) - both - misses - other_hits;
        outcomes[i].log_p = log_fisher(both, misses, other_hits, rest);
    }
    significance_adjust(outcomes, sentences.count, ADJUST_HOLM);
    for (size_t i = 0; i < sentences.count; i++)
        sentences.at[i].p_value = exp(outcomes[i].log_adjusted);
    free(outcomes);
}
