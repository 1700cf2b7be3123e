#include "mtv-links/view.h"

#include "base/memory.h"
#include "data/binary.h"

#include <string.h>

static const char *view_of_table(const struct items *items, const uint64_t *supports, size_t counted,
                                 const char *containing)
{
    if (containing != NULL)
        return items_find_attribute(items, containing, strlen(containing)) != NO_ATTRIBUTE ? "links"
                                                                                           : "themes";
    uint64_t ones[2] = {0, 0}; /* of plain items, of columns */
    for (uint32_t item = 0; item < counted; item++)
        ones[items_attribute(items, item) != NO_ATTRIBUTE] += supports[item];
    return ones[1] > ones[0] ? "links" : "themes";
}

const char *choose_view(const char *data_path, const char *target, const char *containing,
                        struct error *error)
{
    struct input *input = input_open(data_path, error);
    if (input == NULL)
        return NULL;
    struct items *items = items_new();
    struct binary_reader *reader = binary_reader_new(input, items);
    uint64_t *supports = NULL;
    size_t capacity = 0;
    size_t counted = 0;
    struct row row;
    struct row_details details = {0};
    enum read_status status = READ_OK;
    while ((status = binary_read_whole_row(reader, &row, &details, error)) == READ_OK) {
        RESERVE(supports, capacity, items_count(items));
        for (; counted < items_count(items); counted++)
            supports[counted] = 0;
        for (uint32_t i = 0; i < row.size; i++)
            supports[row.items[i]]++;
    }
    const char *view = view_of_table(items, supports, counted, containing);
    if (target != NULL && details.columns != NULL &&
        items_find(details.columns, target, strlen(target)) != NO_ITEM)
        view = "links";
    else if (target != NULL)
        view = strcmp(view, "links") == 0 ? "both" : "rules";
    free(supports);
    binary_reader_free(reader);
    items_free(items);
    input_close(input);
    return status == READ_END ? view : NULL;
}
