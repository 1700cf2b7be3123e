#include "data/dataset.h"

#include "base/memory.h"
#include "data/binary.h"
#include "data/row_sort.h"

#include <inttypes.h>
#include <string.h>

/* A dataset that still grows. */
struct builder {
    struct dataset *dataset;
    size_t start_capacity, cell_capacity;
};

static struct builder builder_new(struct items *items)
{
    struct builder builder = {allocate(1, sizeof *builder.dataset), 0, 0};
    builder.dataset->items = items;
    RESERVE(builder.dataset->starts, builder.start_capacity, 1);
    RESERVE(builder.dataset->cells, builder.cell_capacity, 1);
    builder.dataset->starts[0] = 0;
    return builder;
}

static inline void append_row(struct builder *builder, struct row row)
{
    struct dataset *dataset = builder->dataset;
    const size_t start = dataset->starts[dataset->row_count++];
    if (dataset->row_count >= builder->start_capacity)
        RESERVE(dataset->starts, builder->start_capacity, (size_t)dataset->row_count + 1);
    if (start + row.size > builder->cell_capacity)
        RESERVE(dataset->cells, builder->cell_capacity, start + row.size);
    if (row.size > 0)
        memcpy(dataset->cells + start, row.items, row.size * sizeof *row.items);
    dataset->starts[dataset->row_count] = start + row.size;
}

static struct dataset *with_supports(struct dataset *dataset)
{
    const size_t cell_count = dataset->starts[dataset->row_count];
    dataset->supports = allocate(items_count(dataset->items), sizeof *dataset->supports);
    for (size_t cell = 0; cell < cell_count; cell++)
        dataset->supports[dataset->cells[cell]]++;
    return dataset;
}

/* Takes over `items`, also when it fails. */
static struct dataset *read_dataset(struct input *input, struct items *items, struct error *error)
{
    struct builder builder = builder_new(items);
    struct binary_reader *reader = binary_reader_new(input, items);
    struct row row;
    enum read_status status = READ_OK;
    while ((status = binary_read_row(reader, &row, error)) == READ_OK &&
           builder.dataset->row_count < ROW_LIMIT)
        append_row(&builder, row);
    binary_reader_free(reader);
    if (status == READ_END)
        return builder.dataset;
    if (status == READ_OK)
        error_set(error, "%s: more rows than the limit of %" PRIu32, input->name, ROW_LIMIT);
    dataset_free(builder.dataset);
    return NULL;
}

static void sort_items(struct dataset *dataset)
{
    const uint32_t item_count = items_count(dataset->items);
    uint32_t *numbers = items_sort(dataset->items);
    uint32_t unmoved = 0;
    while (unmoved < item_count && numbers[unmoved] == unmoved)
        unmoved++;
    for (uint32_t row = 0; row < dataset->row_count && unmoved < item_count; row++) {
        uint32_t *items = dataset->cells + dataset->starts[row];
        const size_t size = dataset->starts[row + 1] - dataset->starts[row];
        for (size_t i = 0; i < size; i++)
            items[i] = numbers[items[i]];
        sort_row(items, size, item_count);
    }
    free(numbers);
}

/* Takes all items from each attribute of which some row has two values. Returns one such, or NO_ATTRIBUTE. */
static uint32_t dissolve_broken_attributes(struct dataset *dataset)
{
    const uint32_t attribute_count = items_attribute_count(dataset->items);
    if (attribute_count == 0)
        return NO_ATTRIBUTE;
    const uint32_t item_count = items_count(dataset->items);
    uint32_t *attributes = allocate(item_count, sizeof *attributes); /* plain items share one more */
    uint32_t *rows_passed = allocate((size_t)attribute_count + 1, sizeof *rows_passed);
    bool *is_broken = allocate((size_t)attribute_count + 1, sizeof *is_broken);
    for (uint32_t item = 0; item < item_count; item++)
        attributes[item] = MIN(items_attribute(dataset->items, item), attribute_count);
    for (uint32_t r = 0; r < dataset->row_count; r++) {
        const struct row row = dataset_row(dataset, r);
        for (uint32_t i = 0; i < row.size; i++) {
            const uint32_t attribute = attributes[row.items[i]];
            if (rows_passed[attribute] > r)
                is_broken[attribute] = true;
            rows_passed[attribute] = r + 1;
        }
    }
    uint32_t broken = NO_ATTRIBUTE;
    for (uint32_t item = 0; item < item_count; item++) {
        if (attributes[item] < attribute_count && is_broken[attributes[item]]) {
            broken = attributes[item];
            items_set_attribute(dataset->items, item, NULL);
        }
    }
    free(attributes);
    free(rows_passed);
    free(is_broken);
    return broken;
}

struct dataset *dataset_read(struct input *input, struct error *error)
{
    struct dataset *dataset = read_dataset(input, items_new(), error);
    if (dataset == NULL)
        return NULL;
    sort_items(dataset);
    const uint32_t broken = dissolve_broken_attributes(dataset);
    if (broken == NO_ATTRIBUTE)
        return with_supports(dataset);
    error_set(error,
              "%s: the binary data is damaged (a row has two values of '%s'); make it again with fimi2bin",
              input->name, items_attribute_name(dataset->items, broken));
    dataset_free(dataset);
    return NULL;
}

struct dataset *dataset_load(const char *path, struct error *error)
{
    struct input *input = input_open(path, error);
    struct dataset *dataset = input == NULL ? NULL : dataset_read(input, error);
    input_close(input);
    return dataset;
}

struct dataset *dataset_load_numbered(const char *path, const struct items *items, struct error *error)
{
    struct input *input = input_open(path, error);
    struct dataset *dataset = input == NULL ? NULL : read_dataset(input, items_copy(items), error);
    input_close(input);
    if (dataset == NULL)
        return NULL;
    dissolve_broken_attributes(dataset);
    return with_supports(dataset);
}

void dataset_free(struct dataset *dataset)
{
    if (dataset == NULL)
        return;
    items_free(dataset->items);
    free(dataset->starts);
    free(dataset->cells);
    free(dataset->supports);
    free(dataset);
}
