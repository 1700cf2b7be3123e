#include "mtv-segments/write.h"

#include "base/memory.h"
#include "text/fields.h"
#include "text/seal.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* Compares the held-out rows' log-likelihoods, in pairs, with those under 1 segment, then 2, and so on.
 * Writes the first comparison that chance could explain, or else the last. */
static void write_holdout(struct output *output, struct outcome *outcome)
{
    struct search *search = &outcome->search;
    struct verdict *own = mixture_judge(search->best[search->count], outcome->held);
    uint32_t count = 0;
    double sum = 0;
    double p_value = 0;
    while (p_value < SIGNIFICANCE && count + 1 < search->count) {
        struct verdict *fewer = mixture_judge(search_finish(search, ++count, outcome->rows), outcome->held);
        double squares = sum = 0;
        for (uint32_t r = 0; r < outcome->held->count; r++) {
            const double gain = own[r].log_likelihood - fewer[r].log_likelihood;
            sum += gain;
            squares += gain * gain;
        }
        p_value = squares > 0 ? erfc(sum / sqrt(2 * squares)) / 2 : 1;
        free(fewer);
    }
    output_format(output, "#holdout\t%" PRIu32 "\t%" PRIu32 "\t%.6f\t%.6g\n", outcome->held->count, count,
                  sum / outcome->held->count / M_LN2, p_value);
    free(own);
}

static void write_items(struct output *output, const struct items *items, const struct mixture *mixture)
{
    for (uint32_t item = 0; item < items_count(items); item++) {
        const uint32_t feature = mixture->features->of_item[item];
        output_string(output, "#item\t");
        write_name(output, items_name(items, item));
        output_char(output, '\t');
        if (items_attribute(items, item) != NO_ATTRIBUTE)
            write_name(output, items_attribute_name(items, items_attribute(items, item)));
        for (uint32_t s = 0; s < mixture->count && feature != NO_FEATURE; s++)
            write_real_field(output, mixture->weights[feature * mixture->stride + s]);
        output_char(output, '\n');
    }
}

void write_segments(struct output *output, struct outcome *outcome)
{
    const struct mixture *mixture = outcome->search.best[outcome->search.count];
    uint32_t clear[SEGMENT_LIMIT] = {0};
    for (uint32_t r = 0; r < outcome->rows->count; r++)
        clear[outcome->verdicts[r].label] += outcome->verdicts[r].chance >= CLEAR_CHANCE;
    struct output *lines = output_to_memory();
    write_kind(lines, "segments");
    write_count_line(lines, "rows", outcome->rows->count);
    output_format(lines, "#stop\t%s\n", stop_name(outcome->stop));
    write_columns(lines, "segment\trows\tclear\tweight");
    for (uint32_t s = 0; s < mixture->count; s++) {
        output_format(lines, "%" PRIu32 "\t%" PRIu32 "\t%" PRIu32, s + 1, mixture->sizes[s], clear[s]);
        write_real_field(lines, mixture->weights[mixture->features->count * mixture->stride + s]);
        output_char(lines, '\n');
    }
    marks_write(lines, &outcome->table, mixture, outcome->verdicts);
    if (outcome->held != NULL && mixture->count > 1)
        write_holdout(lines, outcome);
    write_items(lines, outcome->table.dataset->items, mixture);
    write_sealed(output, lines);
}

void write_labelled(struct output *output, const struct outcome *outcome)
{
    struct dataset *dataset = outcome->table.dataset;
    const uint32_t first = items_count(dataset->items);
    for (uint32_t s = 0; s < outcome->search.count; s++)
        segment_item_add(dataset->items, s);
    struct binary_writer *writer = binary_writer_new(output, dataset->items);
    uint32_t *items = allocate((size_t)first + 1, sizeof *items);
    for (uint32_t r = 0; r < dataset->row_count; r++) {
        const struct row row = dataset_row(dataset, r);
        memcpy(items, row.items, row.size * sizeof *items);
        items[row.size] = first + outcome->verdicts[r].label;
        binary_write_whole_row(writer, (struct row){items, row.size + 1}, dataset_row_details(dataset, r));
    }
    binary_writer_finish(writer);
    free(items);
}
