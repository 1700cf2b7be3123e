#include "mtv-links/groups.h"

#include "base/union_find.h"

#include <math.h>
#include <string.h>

/* Two columns are answered alike if their answers differ by this much less than they would by chance. That is
 * Cohen's kappa; for ordered answers it weighs a difference by its square. */
#define ALIKE 0.35

enum { LONGEST_SCALE = 12, MOST_FOLDED = 200 /* links; the rest are too far down to matter */ };

/* True if the two have the same labels. codes[c] is then the second's code for the first's code c. */
static bool share_scale(const struct variable *one, const struct variable *other, uint32_t *codes)
{
    const struct column *first = one->column;
    const struct column *second = other->column;
    if (one->is_gap || other->is_gap || first->numbers != NULL || second->numbers != NULL ||
        first->count != second->count || first->count > LONGEST_SCALE)
        return false;
    for (uint32_t code = 1; code <= first->count; code++) {
        codes[code] = second->count;
        while (codes[code] > 0 && strcmp(first->values[code].label, second->values[codes[code]].label) != 0)
            codes[code]--;
        if (codes[code] == 0)
            return false;
    }
    return true;
}

static bool are_alike(const struct study *study, uint32_t one, uint32_t other)
{
    uint32_t codes[LONGEST_SCALE + 1];
    if (!share_scale(&study->variables[one], &study->variables[other], codes))
        return false;
    struct cross_table table;
    tabulate(study, (const uint32_t[]){one, other}, NOTHING_GIVEN, &table);
    const struct variable *first = &study->variables[one];
    const struct variable *second = &study->variables[other];
    double observed = 0;
    double expected = 0;
    for (uint32_t i = 1; i <= first->column->count; i++) {
        for (uint32_t j = 1; j <= first->column->count; j++) {
            const uint32_t cell = (first->groups[i] - 1U) * second->axis.size + second->groups[codes[j]] - 1;
            const double distance = first->axis.is_ordered ? ((double)i - j) * ((double)i - j) : i != j;
            observed += distance * table.observed[cell];
            expected += distance * table.expected[cell];
        }
    }
    return observed < (1 - ALIKE) * expected;
}

/* Joins the sets of the two ends if all their members are alike. */
static void join_if_alike(const struct study *study, uint32_t *sets, const uint32_t *ends)
{
    const uint32_t roots[] = {union_find(sets, ends[0]), union_find(sets, ends[1])};
    for (uint32_t one = roots[0]; one < study->count && roots[0] != roots[1]; one++) {
        for (uint32_t other = roots[1]; other < study->count && union_find(sets, one) == roots[0]; other++) {
            if (union_find(sets, other) == roots[1] && !are_alike(study, one, other))
                return;
        }
    }
    union_join(sets, roots[0], roots[1]);
}

static bool choose_alike(struct clause one, struct clause other)
{
    uint32_t codes[LONGEST_SCALE + 1];
    bool is_alike = share_scale(one.variable, other.variable, codes);
    for (uint32_t code = 1; is_alike && code <= one.variable->column->count; code++)
        is_alike = one.sides[code] == other.sides[codes[code]];
    return is_alike;
}

/* Whether the two choose the same labels of one column, or both its upper numbers, or both its lower. */
static bool lean_alike(struct clause one, struct clause other)
{
    if (one.variable != other.variable)
        return false;
    return one.variable->axis.is_ordered ? one.sides[1] == other.sides[1] : choose_alike(one, other);
}

/* A scale of numbers is no sign that columns are of one kind. */
static bool differ_in_name(const struct sentence *one, const struct sentence *other, bool in_outcome)
{
    const struct clause firsts[] = {one->condition, one->outcome};
    const struct clause seconds[] = {other->condition, other->outcome};
    return one->within.variable == NULL && other->within.variable == NULL &&
           firsts[in_outcome].variable->column->kind != COLUMN_NUMBERS &&
           lean_alike(firsts[!in_outcome], seconds[!in_outcome]) &&
           choose_alike(firsts[in_outcome], seconds[in_outcome]);
}

enum fold { AMONG_ALIKE, BY_OUTCOME, BY_CONDITION, FOLDS };

static bool folds_with(const struct sentence *first, const struct sentence *later, enum fold fold,
                       uint32_t *sets)
{
    if (later->group != 0)
        return false;
    if (fold != AMONG_ALIKE)
        return differ_in_name(first, later, fold == BY_OUTCOME);
    const uint32_t set = union_find(sets, first->pair->ends[0]);
    return union_find(sets, later->pair->ends[0]) == set && union_find(sets, later->pair->ends[1]) == set &&
           union_find(sets, first->pair->ends[1]) == set;
}

void fold_sentences(const struct study *study, struct sentences sentences)
{
    const size_t count = study->target == NO_VARIABLE ? MIN(sentences.count, MOST_FOLDED) : 0;
    uint32_t *sets = indices_below(study->count).at;
    for (size_t i = 0; i < count; i++)
        join_if_alike(study, sets, sentences.at[i].pair->ends);
    uint32_t groups = 0;
    for (size_t i = 0; i < count * FOLDS; i++) {
        struct sentence *first = &sentences.at[i / FOLDS];
        const enum fold fold = (enum fold)(i % FOLDS);
        size_t members[MOST_FOLDED];
        size_t size = 0;
        for (size_t later = i / FOLDS; later < count && first->group == 0; later++) {
            if (folds_with(first, &sentences.at[later], fold, sets))
                members[size++] = later;
        }
        if (size < (fold == AMONG_ALIKE ? 2 : 3))
            continue;
        for (groups++; size-- > 0;) {
            sentences.at[members[size]].group = groups;
            sentences.at[members[size]].is_alike = fold == AMONG_ALIKE;
        }
    }
    free(sets);
}
