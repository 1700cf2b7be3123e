#include "mtv-links/direct.h"

#include "base/halt.h"
#include "base/heap.h"
#include "base/threads.h"
#include "cli/tool.h"
#include "mtv-links/graph.h"

#include <math.h>

enum {
    MOST_TRIED = 24, /* variables that one pair is tested against */
    MOST_PAIRED = 4, /* of those, the ones that explain most are also tried in twos */
    BATCH = 16,      /* pairs that are judged at once; the same for any number of threads */
    WORK_PER_ROW = 8000,
};
#define LEAST_WORK 1e9 /* rows and cells, each about a nanosecond */

/* A given number is known only by its range, so it leaves a trace of the pairs that it explains. In many rows
 * that trace would pay. */
#define TRACE 0.01

/* A weak link stops paying as soon as a little of it is explained. But to say that a column only seems to
 * tell of a target, others must leave less of its first split than this. */
#define MOSTLY 0.5

/* Of a pair's plain gain, what each of two paths needs so that they can explain it together. */
#define WEAKEST_EDGE 0.25

struct trial {
    uint32_t variable;
    double gain;
    uint32_t partners; /* a bit for each earlier trial with which it was tried */
};

/* What a pair has been tested against. */
struct record {
    struct trial *trials;
    uint32_t count;
    uint64_t work;
};

struct choosing {
    struct graph graph;
    struct pair *pairs;
    struct record *records;
    uint32_t batch[BATCH];
};

/* Returns the gain; above the pair's plain gain it is not exact. */
static double try_given(const struct study *study, struct pair *pair, struct record *record,
                        struct given given)
{
    const double enough = given.variables[1] == NO_VARIABLE ? pair->plain_gain : pair->gain;
    struct cross_table table;
    record->work += tabulate(study, pair->ends, given, &table);
    const double left = split_unexplained(&table, &pair->split);
    const double least =
        study->target != NO_VARIABLE && left > MOSTLY ? left * left * pair->plain_gain : -INFINITY;
    const double own = table_gain(&table, enough + study->price, NULL) - study->price;
    const double gain = MAX(own, least);
    if (gain < pair->gain) {
        pair->gain = gain < TRACE * pair->plain_gain ? 0 : gain;
        pair->given = given;
    }
    return gain;
}

static void try_in_twos(const struct study *study, struct pair *pair, struct record *record,
                        struct heap *best)
{
    heap_sort(best);
    for (size_t i = 1; i < MIN(best->count, MOST_PAIRED); i++) {
        for (size_t j = 0; j < i && pair->gain > 0; j++) {
            struct trial *later = &record->trials[MAX(best->at[i].index, best->at[j].index)];
            const uint32_t earlier = UINT32_C(1) << MIN(best->at[i].index, best->at[j].index);
            if ((later->partners & earlier) == 0)
                try_given(study, pair, record, (struct given){{best->at[j].tag, best->at[i].tag}});
            later->partners |= earlier;
        }
    }
}

/* Lowers the pair's gain to what the graph now leaves of it. */
static void judge(const struct graph *graph, struct pair *pair, struct record *record)
{
    const struct indices between = graph_between(graph, pair->ends, WEAKEST_EDGE * pair->plain_gain);
    struct heap best = {0};
    for (uint32_t i = 0; i < between.count && pair->gain > 0; i++) {
        uint32_t at = 0;
        while (at < record->count && record->trials[at].variable != between.at[i])
            at++;
        if (at == MOST_TRIED)
            continue;
        if (at == record->count) {
            const double gain =
                try_given(graph->study, pair, record, (struct given){{between.at[i], NO_VARIABLE}});
            record->trials = reallocate(record->trials, ++record->count, sizeof *record->trials);
            record->trials[at] = (struct trial){between.at[i], gain, 0};
        }
        heap_push(&best, (struct ranked){-record->trials[at].gain, at, between.at[i]});
    }
    try_in_twos(graph->study, pair, record, &best);
    record->work += 8 * (uint64_t)graph->study->count;
    free(best.at);
    free(between.at);
}

static void judge_in_batch(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    const struct choosing *choosing = context;
    struct pair *pair = &choosing->pairs[choosing->batch[index]];
    if (graph_joins(&choosing->graph, pair->ends[0], pair->ends[1]))
        pair->gain = 0;
    else
        judge(&choosing->graph, pair, &choosing->records[choosing->batch[index]]);
}

/* Gains only fall, so a pair that stays on top of the heap once it is judged anew is the best. An entry's tag
 * is the number of links that there were when it was judged. */
static enum stop add_links(struct choosing *choosing, struct heap *heap, struct indices *links)
{
    double work_left = MAX(LEAST_WORK, (double)WORK_PER_ROW * choosing->graph.study->row_count);
    while (heap->count > 0 && work_left > 0 && halt_requested() == HALT_NONE) {
        if (heap->at[0].tag == links->count) {
            indices_push(links, heap_pop(heap).index);
            const struct pair *link = &choosing->pairs[links->at[links->count - 1]];
            graph_join(&choosing->graph, link->ends, link->plain_gain);
            progress("%u links, %zu pairs left", (unsigned)links->count, heap->count);
            continue;
        }
        size_t count = 0;
        while (count < BATCH && heap->count > 0 && heap->at[0].tag != links->count)
            choosing->batch[count++] = heap_pop(heap).index;
        parallel_for(count, judge_in_batch, choosing);
        for (size_t i = 0; i < count; i++) {
            const uint32_t index = choosing->batch[i];
            work_left -= (double)choosing->records[index].work;
            choosing->records[index].work = 0;
            if (choosing->pairs[index].gain > 0)
                heap_push(heap, (struct ranked){choosing->pairs[index].gain, index, links->count});
        }
    }
    return stop_by_halt(heap->count > 0 ? STOP_STEPS : STOP_CONVERGED);
}

/* A link that stays keeps the gain with which it came in, and so its rank. */
static void drop_explained(struct choosing *choosing, struct indices links)
{
    for (uint32_t i = links.count; i-- > 0;) {
        struct pair *pair = &choosing->pairs[links.at[i]];
        const double gain = pair->gain;
        if (halt_requested() == HALT_NONE)
            judge(&choosing->graph, pair, &choosing->records[links.at[i]]);
        pair->is_direct = pair->gain > 0;
        if (pair->is_direct)
            pair->gain = gain;
        else
            graph_part(&choosing->graph, pair->ends);
    }
}

static int compare_pairs(const void *left, const void *right)
{
    const struct pair *a = left;
    const struct pair *b = right;
    if (a->is_direct != b->is_direct)
        return a->is_direct ? -1 : 1;
    if (a->gain != b->gain)
        return a->gain > b->gain ? -1 : 1;
    const uint32_t side = a->ends[0] == b->ends[0];
    return (a->ends[side] > b->ends[side]) - (a->ends[side] < b->ends[side]);
}

/* A column's values and its gaps are two variables, but one pair of columns is told once. So are a column's
 * gaps. */
static bool is_repeat(const struct study *study, const struct pair *one, const struct pair *other)
{
    const struct variable *variables = study->variables;
    for (uint32_t i = 0; i < 4; i++) {
        if (one->ends[i / 2] == other->ends[i % 2] && variables[one->ends[i / 2]].is_gap)
            return true;
    }
    return variables[one->ends[0]].source == variables[other->ends[0]].source &&
           variables[one->ends[1]].source == variables[other->ends[1]].source;
}

static void keep_findings(const struct study *study, struct pairs *pairs)
{
    size_t count = 0;
    for (size_t i = 0; i < pairs->count; i++) {
        struct pair pair = pairs->at[i];
        const bool is_explained = pair.gain <= 0 && study->target != NO_VARIABLE;
        pair.gain = is_explained ? pair.plain_gain : pair.gain;
        if (pair.is_direct || is_explained)
            pairs->at[count++] = pair;
    }
    if (count > 0)
        qsort(pairs->at, count, sizeof *pairs->at, compare_pairs);
    pairs->count = 0;
    for (size_t i = 0; i < count; i++) {
        size_t twin = 0;
        while (twin < pairs->count && !is_repeat(study, &pairs->at[twin], &pairs->at[i]))
            twin++;
        if (twin == pairs->count)
            pairs->at[pairs->count++] = pairs->at[i];
    }
}

enum stop choose_links(const struct study *study, struct pairs *pairs)
{
    struct choosing choosing = {
        graph_new(study), pairs->at, allocate(pairs->count, sizeof *choosing.records), {0}};
    struct heap heap = {0};
    for (uint32_t i = 0; i < pairs->count; i++)
        heap_push(&heap, (struct ranked){pairs->at[i].gain, i, UINT32_MAX});
    struct indices links = {allocate(pairs->count, sizeof *links.at), 0};
    const enum stop stop = add_links(&choosing, &heap, &links);
    drop_explained(&choosing, links);
    progress_clear();
    for (size_t i = 0; i < pairs->count; i++)
        free(choosing.records[i].trials);
    free(choosing.records);
    free(links.at);
    free(heap.at);
    graph_free(&choosing.graph);
    keep_findings(study, pairs);
    return stop;
}
