#include "mtv-segments/marks.h"

#include "base/memory.h"
#include "text/condition_fields.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { FEWEST_MARKS = 3 };

#define NO_LEAD 1e-9    /* and less is rounding */
#define WEAK_MARK 0.4   /* of the first one's merit: a weaker mark only fills up the fewest */
#define WEAK_VALUE 0.25 /* of the lead of a condition's first value: a weaker one does not join it */
#define OPEN_END 0.9    /* of the best range's lead: enough for one with an open end, which reads better */
#define RANGE_WORTH 0.8 /* against a word, which names a segment better and was not cut to fit */
#define SETTLED 0.7     /* how far a rival fades once a mark tells it apart completely */

/* A column or a plain item, and the best mark that it offers. */
struct source {
    struct column column;
    uint32_t (*rows)[SEGMENT_LIMIT]; /* by code, then by segment */
    bool *chosen;                    /* by code: the values of the mark */
    uint32_t met[SEGMENT_LIMIT];     /* the rows that have one of those */
    uint32_t used_by;                /* the last segment, from 1, that took a mark from it */
};

/* A segment against the others, each of which counts by its size and by how much of a rival it is. */
struct contrast {
    const struct mixture *mixture;
    uint32_t segment;
    double settled[SEGMENT_LIMIT]; /* 0 for a full rival, 1 for none */
};

/* The share of these rows in the segment, less that in its rivals. */
static double lead_of(const struct contrast *contrast, const uint32_t *rows)
{
    const uint32_t *sizes = contrast->mixture->sizes;
    double others = 0;
    double total = 0;
    for (uint32_t s = 0; s < contrast->mixture->count; s++) {
        others += s != contrast->segment ? (1 - contrast->settled[s]) * rows[s] : 0;
        total += s != contrast->segment ? (1 - contrast->settled[s]) * sizes[s] : 0;
    }
    return (double)rows[contrast->segment] / sizes[contrast->segment] - others / total;
}

/* The run with the greatest lead, but not all values. `leads` become their running sums. */
static void choose_run(bool *chosen, double *leads, uint32_t count)
{
    double best = 0;
    uint32_t run[2] = {0};
    for (uint32_t last = 1, lowest = 0; last <= count; last++) {
        leads[last] += leads[last - 1];
        const double from_first = last < count ? leads[last] : 0;
        const double from_lowest =
            lowest > 0 ? (leads[last] - leads[lowest]) * (last < count ? OPEN_END : 1) : 0;
        if (fmax(from_first, from_lowest) > best) {
            best = fmax(from_first, from_lowest);
            run[0] = from_lowest > from_first ? lowest : 0;
            run[1] = last;
        }
        lowest = leads[last] <= leads[lowest] ? last : lowest;
    }
    memset(chosen + run[0] + 1, true, (run[1] - run[0]) * sizeof *chosen);
}

/* A few values with the greatest leads, but not all. leads[CODE_EMPTY] is the lead to beat. */
static void choose_values(bool *chosen, double *leads, uint32_t count)
{
    for (uint32_t named = 0; named < MOST_NAMED && named + 1 < count; named++) {
        uint32_t best = CODE_EMPTY;
        for (uint32_t code = 1; code <= count; code++)
            best = !chosen[code] && leads[code] > leads[best] ? code : best;
        chosen[best] = best != CODE_EMPTY;
        leads[CODE_EMPTY] = fmax(leads[CODE_EMPTY], WEAK_VALUE * leads[best]);
    }
}

/* Returns the mark's merit. It must also stand out against all other rows, which is how a reader sees it. */
static double choose_mark(struct source *source, const struct contrast *rivals, const struct contrast *all)
{
    const uint32_t count = source->column.count;
    const bool is_ordered = column_is_ordered(&source->column);
    double *leads = allocate((size_t)count + 1, sizeof *leads);
    /* A value that does not apply has no rows here, so a run over it would be miscounted. */
    for (uint32_t code = 1; code <= count; code++)
        leads[code] =
            is_ordered && source->column.values[code].support == 0 ? -2 : lead_of(rivals, source->rows[code]);
    memset(source->chosen, false, ((size_t)count + 1) * sizeof *source->chosen);
    (is_ordered ? choose_run : choose_values)(source->chosen, leads, count);
    free(leads);
    memset(source->met, 0, sizeof source->met);
    for (uint32_t code = 1; code <= count; code++) {
        for (uint32_t s = 0; source->chosen[code] && s < all->mixture->count; s++)
            source->met[s] += source->rows[code][s];
    }
    return fmin(lead_of(rivals, source->met), 2 * lead_of(all, source->met)) * (is_ordered ? RANGE_WORTH : 1);
}

/* Each mark turns the search towards the segments that those before it have not told apart. */
static void mark_segment(struct output *output, struct source *sources, const struct contrast *all)
{
    const uint32_t *sizes = all->mixture->sizes;
    struct contrast rivals = *all;
    double first_merit = 0;
    for (uint32_t made = 0; made < MOST_MARKS; made++) {
        struct source *best = NULL;
        double best_merit = made < FEWEST_MARKS ? NO_LEAD : WEAK_MARK * first_merit;
        for (struct source *source = sources; source->rows != NULL; source++) {
            const double merit = source->used_by <= all->segment ? choose_mark(source, &rivals, all) : 0;
            best = merit > best_merit ? source : best;
            best_merit = fmax(merit, best_merit);
        }
        if (best == NULL)
            return;
        best->used_by = all->segment + 1;
        first_merit = made == 0 ? best_merit : first_merit;
        output_format(output, "#mark\t%" PRIu32, best->used_by);
        for (uint32_t s = 0; s < all->mixture->count; s++) {
            output_format(output, "\t%" PRIu32, best->met[s]);
            const double lead =
                (double)best->met[all->segment] / sizes[all->segment] - (double)best->met[s] / sizes[s];
            rivals.settled[s] += (1 - rivals.settled[s]) * SETTLED * fmax(0, lead);
        }
        struct condition condition = condition_of_values(&best->column, best->chosen);
        write_condition(output, &condition);
        condition_free(&condition);
    }
}

static struct source source_of(struct column column)
{
    return (struct source){.column = column,
                           .rows = allocate((size_t)column.count + 1, sizeof(uint32_t[SEGMENT_LIMIT])),
                           .chosen = allocate((size_t)column.count + 1, sizeof(bool))};
}

void marks_write(struct output *output, const struct table *table, const struct mixture *mixture,
                 const struct verdict *verdicts)
{
    const struct dataset *dataset = table->dataset;
    struct source *sources =
        allocate((size_t)mixture->features->count + table->columns.count + 1, sizeof *sources);
    struct source *end = sources;
    uint32_t **present =
        allocate(items_count(dataset->items), sizeof *present); /* by plain item, then by segment */
    for (uint32_t item = 0; item < items_count(dataset->items); item++) {
        if (mixture->features->of_item[item] == NO_FEATURE ||
            items_attribute(dataset->items, item) != NO_ATTRIBUTE)
            continue;
        *end = source_of(
            (struct column){.name = items_name(dataset->items, item), .kind = COLUMN_ITEM, .count = 2});
        present[item] = end++->rows[CODE_PRESENT];
    }
    for (uint32_t r = 0; r < dataset->row_count && end > sources; r++) {
        for (size_t cell = dataset->starts[r]; cell < dataset->starts[r + 1]; cell++) {
            if (present[dataset->cells[cell]] != NULL)
                present[dataset->cells[cell]][verdicts[r].label]++;
        }
    }
    for (uint32_t c = 0; c < table->columns.count; c++, end++) {
        *end = source_of(table->columns.at[c]);
        for (uint32_t r = 0; r < dataset->row_count && !table->structure.standings[c].is_left_out; r++)
            end->rows[end->column.codes[r]][verdicts[r].label]++;
    }
    for (uint32_t segment = 0; segment < mixture->count && mixture->count > 1; segment++)
        mark_segment(output, sources, &(struct contrast){.mixture = mixture, .segment = segment});
    while (end > sources) {
        free((--end)->rows);
        free(end->chosen);
    }
    free(sources);
    free(present);
}
