#include "mtv-links/pairs.h"

#include "base/halt.h"
#include "base/heap.h"
#include "base/threads.h"
#include "mtv-links/link_kernels.h"

#include <math.h>

/* In a wide table, pairs are first sifted by their mutual information over a few groups of values. */
enum {
    WIDE = 150,     /* variables */
    SHORTLIST = 40, /* partners of a variable that pass the sieve */

    WORDS_PER_CELL = 4, /* a cell's logarithm takes as long as counting so many words */
};
#define NEAR_THE_PRICE 0.75
#define SIEVE_WORK 2e9 /* words of bits that are counted; it decides how many groups there are */

enum { MOST_COARSER = 8 }; /* columns that are tried in place of one that fixes them */

struct pairing {
    const struct study *study;
    struct pairs *found;    /* by first variable */
    struct bitmaps bitmaps; /* of no variables without a sieve */
};

static struct pair pair_of(const struct study *study, const uint32_t *ends)
{
    struct pair pair = {.ends = {ends[0], ends[1]}, .given = NOTHING_GIVEN};
    struct cross_table table;
    tabulate(study, ends, NOTHING_GIVEN, &table);
    pair.gain = pair.plain_gain = table_gain(&table, INFINITY, &pair.split) - study->price;
    return pair;
}

static void fill_bitmaps(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    const struct pairing *pairing = context;
    const struct column *column = pairing->study->variables[index].column;
    const struct bitmaps *bitmaps = &pairing->bitmaps;
    uint16_t *groups = allocate(column->count + 1, sizeof *groups);
    column_group(column, (uint32_t)bitmaps->groups, groups);
    for (uint32_t row = 0; row < pairing->study->row_count; row++) {
        const size_t group = groups[column->codes[row]];
        if (group != 0)
            bitmaps->words[(index * bitmaps->groups + group - 1) * bitmaps->word_count + row / 64] |=
                UINT64_C(1) << (row % 64);
    }
    free(groups);
}

static void prepare_sieve(struct pairing *pairing)
{
    const struct study *study = pairing->study;
    const size_t word_count = study->row_count / 64 + 1;
    const double cells =
        SIEVE_WORK / (0.5 * study->count * study->count * (double)(word_count + WORDS_PER_CELL));
    uint32_t groups = LEAST_GROUPS;
    for (uint32_t i = 0; i < study->count; i++)
        groups = MAX(groups, MIN(study->variables[i].axis.size, (uint32_t)MIN(MOST_GROUPS, sqrt(cells))));
    pairing->bitmaps =
        (struct bitmaps){allocate(study->count * word_count, groups * sizeof(uint64_t)), study->count, groups,
                         word_count, allocate((size_t)study->row_count + 1, sizeof(double))};
    for (uint32_t n = 1; n <= study->row_count; n++)
        pairing->bitmaps.n_log_n[n] = n * log2(n);
    parallel_for(study->count, fill_bitmaps, pairing);
}

/* The later variables whose mutual information, less what chance gives, comes near the price of a link. */
static struct heap sift_partners(const struct pairing *pairing, uint32_t first)
{
    const struct study *study = pairing->study;
    const size_t groups = pairing->bitmaps.groups;
    double *bits = allocate_aligned(study->count, sizeof *bits);
    SIMD_PICK(link_kernels)->share_bits(&pairing->bitmaps, first, bits);
    const double chance =
        (double)(MIN(groups, study->variables[first].axis.size) - 1) * M_LOG2E / 2; /* per group */
    const double least = NEAR_THE_PRICE * study->price;
    struct heap partners = {0};
    for (uint32_t second = first + 1; second < study->count; second++) {
        if (bits[second] > least)
            bits[second] -= chance * (double)(MIN(groups, study->variables[second].axis.size) - 1);
        if (bits[second] > least)
            heap_push(&partners, (struct ranked){bits[second], second, 0});
    }
    free(bits);
    heap_sort(&partners);
    partners.count = MIN(partners.count, SHORTLIST);
    return partners;
}

static struct heap list_partners(const struct pairing *pairing, uint32_t first)
{
    const struct study *study = pairing->study;
    if (pairing->bitmaps.count > 0)
        return sift_partners(pairing, first);
    struct heap partners = {0};
    for (uint32_t second = 0; second < study->count; second++) {
        if (study->target == NO_VARIABLE ? second > first : second == study->target)
            heap_push(&partners, (struct ranked){0, second, 0});
    }
    return partners;
}

/* Gaps that go with gaps are people who dropped out, which is structure. */
static bool may_link(const struct study *study, const uint32_t *ends)
{
    const struct variable *one = &study->variables[ends[0]];
    const struct variable *other = &study->variables[ends[1]];
    if (one->source == other->source || (one->is_gap && other->is_gap))
        return false;
    return study->target != NO_VARIABLE ||
           (!study_fixes(study, ends[0], ends[1]) && !study_fixes(study, ends[1], ends[0]));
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
    if (study->target != NO_VARIABLE)
        return false;
    uint32_t counts[2];
    for (uint32_t side = 0; side < 2; side++) {
        const struct variable *end = &study->variables[ends[side]];
        counts[side] =
            1 + (end->is_gap ? 0 : MIN(study->structure.standings[end->source].fixed.count, MOST_COARSER));
    }
    for (uint32_t i = 1; i < counts[0] * counts[1]; i++) {
        const uint32_t others[] = {coarser(study, ends[0], i % counts[0]),
                                   coarser(study, ends[1], i / counts[0])};
        if (others[0] != NO_VARIABLE && others[1] != NO_VARIABLE && may_link(study, others) &&
            pair_of(study, others).gain >= gain / 2)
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
        const struct pair pair =
            may_link(pairing->study, ends) ? pair_of(pairing->study, ends) : (struct pair){0};
        if (pair.gain > 0 && !has_coarser_pair(pairing->study, ends, pair.gain)) {
            RESERVE(found->at, found->capacity, found->count + 1);
            found->at[found->count++] = pair;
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
    }
    free(pairing.found);
    free(pairing.bitmaps.words);
    free(pairing.bitmaps.n_log_n);
    return all;
}
