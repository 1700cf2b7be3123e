#include "data/dataset.h"

#include "base/memory.h"
#include "data/row_sort.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

struct dataset_details {
    struct items *names; /* of the columns of numbers */
    double **columns;    /* each has room for `row_capacity` rows, as `name_starts` has */
    size_t *name_starts, row_capacity;
    struct output *text; /* in memory: the rows' names, each with its NUL */
    double *row_numbers; /* what dataset_row_details hands out */
};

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

static struct dataset_details *new_details(void)
{
    struct dataset_details *details = allocate(1, sizeof *details);
    details->names = items_new();
    details->text = output_to_memory();
    return details;
}

/* Appends the details of the next row. Earlier rows have no number in a new column. */
static void append_details(struct dataset_details *details, uint32_t row, struct row_details given)
{
    const uint32_t known = items_count(details->names), count = MAX(known, given.number_count);
    if (row >= details->row_capacity || count > known) {
        RESERVE(details->name_starts, details->row_capacity, (size_t)row + 1);
        details->columns = reallocate(details->columns, count, sizeof *details->columns);
        details->row_numbers = reallocate(details->row_numbers, count, sizeof(double));
        for (uint32_t column = 0; column < count; column++)
            details->columns[column] = reallocate(column < known ? details->columns[column] : NULL,
                                                  details->row_capacity, sizeof(double));
    }
    for (uint32_t column = known; column < count; column++) {
        items_add(details->names, items_name(given.columns, column),
                  strlen(items_name(given.columns, column)));
        for (uint32_t earlier = 0; earlier < row; earlier++)
            details->columns[column][earlier] = NAN;
    }
    for (uint32_t column = 0; column < count; column++)
        details->columns[column][row] = column < given.number_count ? given.numbers[column] : NAN;
    output_text(details->text, &details->name_starts[row]);
    output_string(details->text, given.name != NULL ? given.name : "");
    output_char(details->text, '\0');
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
static struct dataset *read_dataset(struct input *input, struct items *items, bool is_whole,
                                    struct error *error)
{
    struct builder builder = builder_new(items);
    struct binary_reader *reader = binary_reader_new(input, items);
    struct row row;
    enum read_status status = READ_OK;
    struct row_details details = {0};
    if (is_whole)
        builder.dataset->details = new_details();
    while ((status = is_whole ? binary_read_whole_row(reader, &row, &details, error)
                              : binary_read_row(reader, &row, error)) == READ_OK &&
           builder.dataset->row_count < ROW_LIMIT) {
        if (is_whole)
            append_details(builder.dataset->details, builder.dataset->row_count, details);
        append_row(&builder, row);
    }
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

/* Gives each attribute its column of numbers. A column that is no attribute's stays among the details. */
static void match_numbers(struct dataset *dataset)
{
    const struct dataset_details *details = dataset->details;
    const uint32_t count = items_attribute_count(dataset->items);
    if (details == NULL || items_count(details->names) == 0)
        return;
    dataset->numbers = allocate(count, sizeof *dataset->numbers);
    for (uint32_t attribute = 0; attribute < count; attribute++) {
        const char *name = items_attribute_name(dataset->items, attribute);
        const uint32_t column = items_find(details->names, name, strlen(name));
        dataset->numbers[attribute] = column == NO_ITEM ? NULL : details->columns[column];
    }
}

/* `numbering` may be NULL. */
static struct dataset *read_numbered(struct input *input, const struct items *numbering, bool is_whole,
                                     struct error *error)
{
    struct dataset *dataset =
        read_dataset(input, numbering != NULL ? items_copy(numbering) : items_new(), is_whole, error);
    if (dataset == NULL)
        return NULL;
    if (numbering == NULL)
        sort_items(dataset);
    const uint32_t broken = dissolve_broken_attributes(dataset);
    if (broken == NO_ATTRIBUTE || numbering != NULL) {
        match_numbers(dataset);
        return with_supports(dataset);
    }
    error_set(error,
              "%s: the binary data is damaged (a row has two values of '%s'); make it again with fimi2bin",
              input->name, items_attribute_name(dataset->items, broken));
    dataset_free(dataset);
    return NULL;
}

static struct dataset *load(const char *path, const struct items *numbering, bool is_whole,
                            struct error *error)
{
    struct input *input = input_open(path, error);
    struct dataset *dataset = input == NULL ? NULL : read_numbered(input, numbering, is_whole, error);
    input_close(input);
    return dataset;
}

struct dataset *dataset_read(struct input *input, struct error *error)
{
    return read_numbered(input, NULL, true, error);
}

struct dataset *dataset_load(const char *path, struct error *error)
{
    return load(path, NULL, false, error);
}

struct dataset *dataset_load_numbered(const char *path, const struct items *items, struct error *error)
{
    return load(path, items, false, error);
}

struct dataset *dataset_load_whole(const char *path, struct error *error)
{
    return load(path, NULL, true, error);
}

const char *dataset_row_name(const struct dataset *dataset, uint32_t row)
{
    const struct dataset_details *details = dataset->details;
    const char *name = details != NULL ? output_text(details->text, NULL) + details->name_starts[row] : "";
    return name[0] != '\0' ? name : NULL;
}

struct row_details dataset_row_details(struct dataset *dataset, uint32_t row)
{
    struct dataset_details *details = dataset->details;
    if (details == NULL)
        return (struct row_details){0};
    const uint32_t count = items_count(details->names);
    for (uint32_t column = 0; column < count; column++)
        details->row_numbers[column] = details->columns[column][row];
    return (struct row_details){dataset_row_name(dataset, row), details->names, details->row_numbers, count};
}

static void free_details(struct dataset_details *details)
{
    if (details == NULL)
        return;
    for (uint32_t column = 0; column < items_count(details->names); column++)
        free(details->columns[column]);
    items_free(details->names);
    free(details->columns);
    free(details->row_numbers);
    output_close(details->text);
    free(details->name_starts);
    free(details);
}

void dataset_free(struct dataset *dataset)
{
    if (dataset == NULL)
        return;
    items_free(dataset->items);
    free(dataset->starts);
    free(dataset->cells);
    free(dataset->supports);
    free(dataset->numbers);
    free_details(dataset->details);
    free(dataset);
}
