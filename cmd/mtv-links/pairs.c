#include "mtv-links/pairs.h"

#include "base/halt.h"
#include "base/heap.h"
#include "base/threads.h"
#include "mtv-links/link_kernels.h"

#include <math.h>

/* In a wide table, pairs are first sifted by their mutual information over a few groups of values. */
enum {
    WIDE = 150,         /* variables */
    SHORTLIST = 40,     /* partners of a variable that pass the sieve */
    LEAST_GROUPS = 3,   /* there are more as far as SIEVE_WORK allows */
    WORDS_PER_CELL = 4, /* a cell's logarithm takes as long as counting so many words */
};
#define SIEVE_WORK 2e9 /* words of bits that are counted */

enum { MOST_COARSER = 8 }; /* columns that are tried in place of one that fixes them */

struct pairing {
    const struct study *study;
    struct pairs *found;     /* by first variable */
    struct bitmaps *bitmaps; /* by variable; NULL without a sieve */
    double *n_log_n;
    size_t word_count;
    uint32_t most_groups;
};

double pair_gain(const struct study *study, const uint32_t *ends, struct given given, double enough,
                 uint64_t *work)
{
    struct cross_table table;
    *work += tabulate(study, ends, given, &table);
    return table_gain(&table, enough + study->price, NULL) - study->price;
}

static void fill_bitmaps(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    const struct pairing *pairing = context;
    const struct column *column = pairing->study->variables[index].column;
    struct bitmaps *bitmaps = &pairing->bitmaps[index];
    uint16_t *groups = allocate(column->count + 1, sizeof *groups);
    bitmaps->size = column_group(column, pairing->most_groups, groups);
    bitmaps->words = allocate(bitmaps->size * pairing->word_count, sizeof *bitmaps->words);
    for (uint32_t row = 0; row < pairing->study->row_count; row++) {
        const size_t group = groups[column->codes[row]];
        if (group != 0)
            bitmaps->words[(group - 1) * pairing->word_count + row / 64] |= UINT64_C(1) << (row % 64);
    }
    free(groups);
}

static void prepare_sieve(struct pairing *pairing)
{
    const struct study *study = pairing->study;
    pairing->word_count = study->row_count / 64 + 1;
    const double cells =
        SIEVE_WORK / (0.5 * study->count * study->count * (double)(pairing->word_count + WORDS_PER_CELL));
    pairing->most_groups = (uint32_t)MIN(MOST_GROUPS, MAX(LEAST_GROUPS, sqrt(cells)));
    pairing->n_log_n = allocate((size_t)study->row_count + 1, sizeof *pairing->n_log_n);
    for (uint32_t n = 1; n <= study->row_count; n++)
        pairing->n_log_n[n] = n * log2(n);
    pairing->bitmaps = allocate(study->count, sizeof *pairing->bitmaps);
    parallel_for(study->count, fill_bitmaps, pairing);
}

/* The later variables that are worth a closer look, the most promising first. */
static struct heap list_partners(const struct pairing *pairing, uint32_t first)
{
    const struct study *study = pairing->study;
    const struct link_kernels *kernels = SIMD_PICK(link_kernels);
    struct heap partners = {0};
    if (study->target != NO_VARIABLE)
        heap_push(&partners, (struct ranked){0, study->target, 0});
    for (uint32_t second = first + 1; second < study->count && study->target == NO_VARIABLE; second++) {
        if (pairing->bitmaps == NULL) {
            heap_push(&partners, (struct ranked){0, second, 0});
            continue;
        }
        const struct bitmaps one = pairing->bitmaps[first];
        const struct bitmaps other = pairing->bitmaps[second];
        const double chance = (one.size - 1.0) * (other.size - 1.0) * M_LOG2E / 2;
        const double bits = kernels->shared_bits(one, other, pairing->word_count, pairing->n_log_n) - chance;
        if (bits > study->price * 3 / 4)
            heap_push(&partners, (struct ranked){bits, second, 0});
    }
    heap_sort(&partners);
    partners.count = pairing->bitmaps == NULL ? partners.count : MIN(partners.count, SHORTLIST);
    return partners;
}

/* Gaps that go with gaps are people who dropped out, which is structure. */
static bool may_link(const struct study *study, const uint32_t *ends)
{
    const struct variable *one = &study->variables[ends[0]];
    const struct variable *other = &study->variables[ends[1]];
    if (one->source == other->source || (one->is_gap && other->is_gap))
        return false;
    if (one->is_gap || other->is_gap || study->target != NO_VARIABLE)
        return true;
    return !structure_fixes(&study->structure, one->source, other->source) &&
           !structure_fixes(&study->structure, other->source, one->source);
}

/* The i-th of a variable itself and those that it fixes; NO_VARIABLE for one that is not used. */
static uint32_t coarser(const struct study *study, uint32_t variable, uint32_t i)
{
    return i == 0 ? variable
                  : study->variable_of[study->structure.standings[study->variables[variable].source]
                                           .fixed.at[i - 1]];
}

/* True if columns that the ends fix tell half as much: a link of counties is then told for that of their
 * towns. */
static bool has_coarser_pair(const struct study *study, const uint32_t *ends, double gain)
{
    uint32_t counts[2];
    for (uint32_t side = 0; side < 2; side++) {
        const struct variable *end = &study->variables[ends[side]];
        counts[side] =
            1 + (end->is_gap ? 0 : MIN(study->structure.standings[end->source].fixed.count, MOST_COARSER));
    }
    for (uint32_t i = 1; i < counts[0] * counts[1] && study->target == NO_VARIABLE; i++) {
        const uint32_t others[] = {coarser(study, ends[0], i % counts[0]),
                                   coarser(study, ends[1], i / counts[0])};
        uint64_t work = 0;
        if (others[0] != NO_VARIABLE && others[1] != NO_VARIABLE && may_link(study, others) &&
            pair_gain(study, others, NOTHING_GIVEN, gain, &work) >= gain / 2)
            return true;
    }
    return false;
}

static void pair_with_others(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    const struct pairing *pairing = context;
    if (halt_requested() != HALT_NONE)
        return;
    struct pairs *found = &pairing->found[index];
    const struct heap partners = list_partners(pairing, (uint32_t)index);
    for (size_t i = 0; i < partners.count; i++) {
        const uint32_t ends[] = {(uint32_t)index, partners.at[i].index};
        uint64_t work = 0;
        const double gain = may_link(pairing->study, ends)
                                ? pair_gain(pairing->study, ends, NOTHING_GIVEN, INFINITY, &work)
                                : 0;
        if (gain > 0 && !has_coarser_pair(pairing->study, ends, gain)) {
            RESERVE(found->at, found->capacity, found->count + 1);
            found->at[found->count++] = (struct pair){{ends[0], ends[1]}, gain, gain, NOTHING_GIVEN, false};
        }
    }
    free(partners.at);
}

struct pairs find_pairs(const struct study *study)
{
    struct pairing pairing = {.study = study, .found = allocate(study->count, sizeof *pairing.found)};
    if (study->count > WIDE && study->target == NO_VARIABLE)
        prepare_sieve(&pairing);
    parallel_for(study->count, pair_with_others, &pairing);
    struct pairs all = {0};
    for (uint32_t i = 0; i < study->count; i++) {
        RESERVE(all.at, all.capacity, all.count + pairing.found[i].count);
        for (size_t j = 0; j < pairing.found[i].count; j++)
            all.at[all.count++] = pairing.found[i].at[j];
        free(pairing.found[i].at);
        free(pairing.bitmaps != NULL ? pairing.bitmaps[i].words : NULL);
    }
    free(pairing.found);
    free(pairing.bitmaps);
    free(pairing.n_log_n);
    return all;
}
