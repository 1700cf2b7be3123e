#include "mtv-segments/search.h"

#include "base/halt.h"
#include "base/indices.h"
#include "base/memory.h"
#include "base/random.h"
#include "base/threads.h"

#include <math.h>

/* Small data has many optima and costs little, so it gets more starts: as many as START_CELLS pays for. */
enum { MOST_STARTS = 48, START_CELLS = 250000, CELLS_PER_PATTERN = 8 };
enum { FEWEST_SPLITS = 2, MOST_SPLITS = 4 }; /* starts for each segment */

/* Large data is searched in a sample of so many cells, and only the last fit sees all rows. */
enum { SAMPLE_CELLS = 300000, SAMPLE_CELLS_PER_FEATURE = 50 };

/* A segment must save the larger share of what all have saved so far. The smaller is enough where the gains
 * end sharply, as they do if the rows truly are of a few kinds. */
#define WORTHY_SHARE 0.1
#define LEAST_SHARE 0.02

static const struct precision ROUGH = {1e-3, 8};  /* enough to tell good starts from bad ones */
static const struct precision CLOSE = {5e-4, 16}; /* enough to compare scores */
static const struct precision FINAL = {1e-5, 60};

/* Fits that run side by side. One that is NULL starts at random, with `segments` segments. */
struct contest {
    const struct patterns *patterns;
    uint32_t segments, count;
    struct precision precision;
    struct mixture *at[SEGMENT_LIMIT + MOST_STARTS];
};

/* Each segment starts from a pattern of its own, and draws the rows by the features they share with it. */
static struct mixture *random_start(const struct patterns *patterns, uint32_t count, uint64_t seed)
{
    struct mixture *mixture = mixture_new(patterns->features, count);
    struct random random = random_seeded(scramble(count) + seed);
    const uint32_t spacing = MAX(1, patterns->count / count);
    for (uint32_t s = 0; s < count; s++) {
        const uint64_t place = (uint64_t)s * spacing + random_below(&random, spacing);
        const struct itemset features = patterns->at[place % patterns->count].features;
        for (uint32_t i = 0; i < features.size; i++)
            mixture->weights[features.literals[i] * mixture->stride + s] = 1;
    }
    mixture_expect(mixture, patterns, NULL);
    return mixture;
}

static void run_entry(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    struct contest *contest = context;
    if (contest->at[index] == NULL)
        contest->at[index] = random_start(contest->patterns, contest->segments, index);
    mixture_fit(contest->at[index], contest->patterns, contest->precision);
}

/* Keeps the `kept` entries of the highest score, and returns the very best. */
static struct mixture *keep_best(struct contest *contest, uint32_t kept)
{
    for (uint32_t i = 1; i < contest->count; i++) {
        struct mixture *entry = contest->at[i];
        uint32_t place = i;
        for (; place > 0 && contest->at[place - 1]->score < entry->score; place--)
            contest->at[place] = contest->at[place - 1];
        contest->at[place] = entry;
    }
    for (; contest->count > kept; contest->at[contest->count] = NULL)
        free(contest->at[--contest->count]);
    return contest->at[0];
}

static struct mixture *run_round(struct contest *contest, struct precision precision, uint32_t kept)
{
    contest->precision = precision;
    parallel_for(contest->count, run_entry, contest);
    return keep_best(contest, kept);
}

static struct mixture *undivided(const struct patterns *patterns)
{
    return run_round(&(struct contest){.patterns = patterns, .segments = 1, .count = 1},
                     (struct precision){0, 1}, 1);
}

static uint32_t affordable_starts(const struct patterns *patterns)
{
    const size_t cost = patterns->cells + (size_t)CELLS_PER_PATTERN * patterns->count;
    return (uint32_t)MIN(MOST_STARTS, START_CELLS / cost);
}

struct splits {
    const struct mixture *whole;
    const struct patterns *patterns;
    struct verdict *verdicts;
    struct mixture **results;
};

/* Divides the rows of which a segment is the likeliest. The result's score is what that gains. */
static void split_segment(void *context, size_t segment, uint32_t thread)
{
    (void)thread;
    const struct splits *splits = context;
    const uint32_t starts = MIN(MOST_SPLITS, MAX(FEWEST_SPLITS, affordable_starts(splits->patterns)));
    struct patterns *own = patterns_labelled(splits->patterns, splits->verdicts, (uint32_t)segment);
    struct mixture *one = undivided(own);
    struct mixture *two =
        run_round(&(struct contest){.patterns = own, .segments = 2, .count = starts}, ROUGH, 1);
    struct mixture *result = mixture_new(own->features, splits->whole->count + 1);
    for (uint32_t s = 0; s < splits->whole->count; s++)
        mixture_take(result, s, s == segment ? two : splits->whole, s == segment ? 0 : s);
    mixture_take(result, splits->whole->count, two, 1);
    result->score = two->score - one->score;
    splits->results[segment] = result;
    free(two);
    free(one);
    free(own);
}

/* Tries the most promising splits of one segment, and fresh starts. */
static struct mixture *with_one_more(struct mixture *whole, const struct patterns *patterns)
{
    struct contest contest = {.patterns = patterns, .segments = whole->count + 1, .count = whole->count};
    struct splits splits = {whole, patterns, mixture_judge(whole, patterns), contest.at};
    parallel_for(whole->count, split_segment, &splits);
    free(splits.verdicts);
    keep_best(&contest, 1 + affordable_starts(patterns));
    contest.count += affordable_starts(patterns);
    run_round(&contest, ROUGH, 1 + contest.count / 4);
    return run_round(&contest, CLOSE, 1);
}

/* What the last of `count` segments adds to saved[count], the rise in the score over one segment, as a share.
 */
static double share_saved(const double *saved, uint32_t count)
{
    return saved[count] > saved[count - 1] ? 1 - saved[count - 1] / saved[count] : 0;
}

/* `price` is that of one segment's weights. The priors know the shares of all rows, so one segment could do
 * without. More segments must save that too, or else rare values would make them out of chance. */
static uint32_t choose_count(const double *saved, uint32_t reached, double price)
{
    bool is_divided = false;
    uint32_t count = 1;
    for (uint32_t k = 2; k <= MIN(reached, MOST_CHOSEN) && share_saved(saved, k) >= LEAST_SHARE; k++) {
        const bool ends_sharply = saved[k] - saved[k - 1] > price && saved[k + 1] <= saved[k];
        count = ends_sharply || share_saved(saved, k) >= WORTHY_SHARE ? k : count;
        is_divided = is_divided || saved[k] > price;
    }
    return is_divided ? count : 1;
}

struct search search_segments(const struct patterns *rows, uint32_t wanted, void (*on_step)(uint32_t count))
{
    const double sample = SAMPLE_CELLS + (double)rows->features->count * SAMPLE_CELLS_PER_FEATURE;
    struct patterns *patterns = patterns_distinct(rows, sample / (double)(rows->cells + 1));
    struct search search = {.best[1] = undivided(patterns), .distinct = patterns->count};
    const uint32_t most = wanted == 0 ? MOST_CHOSEN + 1 : wanted <= patterns->count ? wanted : 1;
    double saved[SEGMENT_LIMIT + 1] = {0};
    uint32_t count = 1;
    while (count < most && halt_requested() == HALT_NONE) {
        search.best[count + 1] = with_one_more(search.best[count], patterns);
        if (!isfinite(search.best[count + 1]->score))
            break;
        on_step(++count);
        saved[count] = search.best[count]->score - search.best[1]->score;
        if (wanted == 0 && share_saved(saved, count) < LEAST_SHARE)
            break;
    }
    const double price = search.best[1]->log_likelihood - search.best[1]->score;
    search.count = wanted > 0 ? count : choose_count(saved, count, price);
    free(patterns);
    while (search_finish(&search, search.count, rows)->sizes[search.count - 1] == 0 && search.count > 1)
        search.count--;
    return search;
}

struct mixture *search_finish(struct search *search, uint32_t count, const struct patterns *rows)
{
    struct mixture *found = search->best[count];
    mixture_fit(found, rows, FINAL);
    uint32_t others[SEGMENT_LIMIT];
    for (uint32_t s = 0; s < count; s++)
        others[s] = rows->rows - found->sizes[s];
    const struct indices order = indices_below(count);
    indices_sort_by(order, others);
    search->best[count] = mixture_new(found->features, count);
    for (uint32_t s = 0; s < count; s++) {
        mixture_take(search->best[count], s, found, order.at[s]);
        search->best[count]->sizes[s] = found->sizes[order.at[s]];
    }
    free(order.at);
    free(found);
    return search->best[count];
}
