/* Prints binary data from standard input for tests to compare: each row as its names in byte order, joined
 * by tabs; or with the argument "items", each item with its support and attribute; or with "details",
 * each row's name or "-", and its exact numbers as COLUMN=NUMBER. */
#include "base/memory.h"
#include "cli/tool.h"
#include "data/dataset.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void show_rows(const struct dataset *dataset)
{
    const char **names = allocate(items_count(dataset->items), sizeof *names);
    for (uint32_t r = 0; r < dataset->row_count; r++) {
        const struct row row = dataset_row(dataset, r);
        for (uint32_t i = 0; i < row.size; i++)
            names[i] = items_name(dataset->items, row.items[i]);
        qsort(names, row.size, sizeof *names, compare_names);
        for (uint32_t i = 0; i < row.size; i++)
            printf("%s%s", i > 0 ? "\t" : "", names[i]);
        putchar('\n');
    }
    free(names);
}

static void show_items(const struct dataset *dataset)
{
    for (uint32_t item = 0; item < items_count(dataset->items); item++) {
        const char *attribute = items_attribute_name(dataset->items, items_attribute(dataset->items, item));
        printf("%s\t%" PRIu32 "\t%s\n", items_name(dataset->items, item), dataset->supports[item],
               attribute != NULL ? attribute : "-");
    }
}

static void show_details(const struct dataset *dataset)
{
    for (uint32_t r = 0; r < dataset->row_count; r++) {
        printf("%s", dataset_row_name(dataset, r) != NULL ? dataset_row_name(dataset, r) : "-");
        for (uint32_t i = 0; dataset->numbers != NULL && i < items_attribute_count(dataset->items); i++) {
            if (dataset->numbers[i] != NULL && !isnan(dataset->numbers[i][r]))
                printf("\t%s=%.15g", items_attribute_name(dataset->items, i), dataset->numbers[i][r]);
        }
        putchar('\n');
    }
}

int main(int argc, char **argv)
{
    struct error error;
    tool_set_name("show_rows");
    struct dataset *dataset = dataset_load_whole(NULL, &error);
    if (dataset == NULL)
        die(&error);
    if (argc > 1 && strcmp(argv[1], "items") == 0)
        show_items(dataset);
    else if (argc > 1 && strcmp(argv[1], "details") == 0)
        show_details(dataset);
    else
        show_rows(dataset);
    dataset_free(dataset);
    return EXIT_DONE;
}
