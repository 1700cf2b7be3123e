/* Item tables and binary data. */
#include "data/binary.h"
#include "base/checksum.h"
#include "base/memory.h"
#include "base/random.h"
#include "data/binary_format.h"
#include "data/dataset.h"
#include "support/check.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static uint32_t add(struct items *items, const char *name)
{
    return items_add(items, name, strlen(name));
}

static struct dataset *load(const char *bytes, size_t length, struct error *error)
{
    struct input *input = input_from_memory("data", bytes, length);
    struct dataset *dataset = dataset_read(input, error);
    input_close(input);
    return dataset;
}

/* Frees the output. */
static struct dataset *load_output(struct output *output, struct error *error)
{
    size_t length = 0;
    const char *bytes = output_text(output, &length);
    struct dataset *dataset = load(bytes, length, error);
    output_close(output);
    return dataset;
}

/* Writes one row of two items, each with an attribute or NULL. */
static void write_pair(struct output *output, const char *const names[2], const char *const attributes[2])
{
    struct items *items = items_new();
    for (size_t i = 0; i < 2; i++)
        items_set_attribute(items, add(items, names[i]), attributes[i]);
    struct binary_writer *writer = binary_writer_new(output, items);
    binary_write_row(writer, (struct row){(const uint32_t[]){0, 1}, 2});
    binary_writer_finish(writer);
    items_free(items);
}

static const char *attribute_of(const struct dataset *dataset, const char *name)
{
    const uint32_t attribute =
        items_attribute(dataset->items, items_find(dataset->items, name, strlen(name)));
    return attribute == NO_ATTRIBUTE ? "none" : items_attribute_name(dataset->items, attribute);
}

static void names_that_differ_in_one_byte_or_in_length_are_told_apart(void)
{
    struct items *items = items_new();
    char name[40];
    for (int pass = 0; pass < 2; pass++) {
        uint32_t expected = 0;
        for (size_t length = 1; length <= sizeof name; length++) {
            for (size_t odd = 0; odd <= length; odd++) {
                for (size_t i = 0; i < length; i++)
                    name[i] = i == odd ? 'b' : 'a';
                CHECK(items_find(items, name, length) == (pass == 0 ? NO_ITEM : expected));
                CHECK(items_add(items, name, length) == expected++);
            }
        }
    }
    items_free(items);
}

static void items_sort_by_name_with_digits_as_numbers(void)
{
    static const char *const sorted[] = {"02",  "2",   "10", "18446744073709551616", "A", "a", "a2",
                                         "a2b", "a10", "é"};
    struct items *items = items_new();
    for (size_t i = LENGTH(sorted); i-- > 0;)
        items_set_attribute(items, add(items, sorted[i]), sorted[i]);
    uint32_t *numbers = items_sort(items);
    for (uint32_t i = 0; i < LENGTH(sorted); i++) {
        CHECK_TEXT(items_name(items, i), sorted[i]);
        CHECK(add(items, sorted[i]) == i && numbers[LENGTH(sorted) - 1 - i] == i);
        CHECK(items_attribute(items, i) == i);
        CHECK_TEXT(items_attribute_name(items, i), sorted[i]);
    }
    free(numbers);
    items_free(items);
}

enum { ROW_SIZE_MOST = 12 };

static uint32_t draw_row(struct random *random, uint32_t item_count, uint32_t *row)
{
    const size_t size = (size_t)random_below(random, ROW_SIZE_MOST + 1);
    for (size_t i = 0; i < size; i++)
        row[i] = item_count - 1 - (uint32_t)random_below(random, item_count);
    return sort_unique(row, size);
}

/* Item i is named "count - i", so loading reverses the numbers. Items are added as rows need them. */
static void check_round_trip(uint32_t item_count, uint32_t row_count)
{
    struct output *output = output_to_memory();
    struct items *items = items_new();
    struct binary_writer *writer = binary_writer_new(output, items);
    struct random random = random_seeded(item_count);
    uint32_t row[ROW_SIZE_MOST];
    for (uint32_t r = 1; r <= row_count; r++) {
        const uint32_t known = (uint32_t)MAX((uint64_t)item_count * r / row_count, 1);
        for (char name[16]; items_count(items) < known; add(items, name))
            snprintf(name, sizeof name, "%" PRIu32, item_count - items_count(items));
        binary_write_row(writer, (struct row){row, draw_row(&random, known, row)});
    }
    binary_writer_finish(writer);
    items_free(items);

    struct error error;
    struct dataset *dataset = load_output(output, &error);
    if (!CHECK(dataset != NULL))
        return;
    CHECK(dataset->row_count == row_count && items_count(dataset->items) == item_count);
    random = random_seeded(item_count);
    for (uint32_t r = 1; r <= dataset->row_count; r++) {
        const uint32_t size = draw_row(&random, (uint32_t)MAX((uint64_t)item_count * r / row_count, 1), row);
        const struct row loaded = dataset_row(dataset, r - 1);
        CHECK(loaded.size == size);
        for (uint32_t i = 0; i < MIN(size, loaded.size); i++)
            CHECK(loaded.items[i] == item_count - 1 - row[size - 1 - i]);
    }
    dataset_free(dataset);
}

static void rows_come_back_at_every_width_and_across_blocks(void)
{
    static const uint32_t item_counts[] = {1, 255, 256, 512, 513, 65535, 65536};
    for (size_t i = 0; i < LENGTH(item_counts); i++) {
        check_case("%" PRIu32 " items", item_counts[i]);
        check_round_trip(item_counts[i], 8000);
    }
}

/* Row r has a name from row `first` on, unless 7 divides r; and a number in column c from row first + 3000 c
 * on, unless 5 divides r. So details begin late, also after a block of version 1, and columns are added. */
static double number_of(uint32_t r, uint32_t column, uint32_t first)
{
    return r >= first + 3000 * column && r % 5 != 0 ? r / 3.0 - column : NAN;
}

static void check_details(uint32_t first)
{
    enum { COLUMNS = 3, ROWS = 20000 };
    static const char *const names[COLUMNS] = {"a", "b", "c"};
    struct output *output = output_to_memory();
    struct items *items = items_new();
    for (uint32_t i = 0; i < COLUMNS; i++)
        items_set_attribute(items, add(items, names[i]), names[i]);
    struct binary_writer *writer = binary_writer_new(output, items);
    char name[16];
    for (uint32_t r = 0; r < ROWS; r++) {
        const double numbers[] = {number_of(r, 0, first), number_of(r, 1, first), number_of(r, 2, first)};
        snprintf(name, sizeof name, "%" PRIu32, r);
        binary_write_whole_row(writer, (struct row){(const uint32_t[]){r % COLUMNS}, 1},
                               (struct row_details){r >= first && r % 7 != 0 ? name : NULL, items, numbers,
                                                    r < first ? 0 : MIN(1 + (r - first) / 3000, COLUMNS)});
    }
    binary_writer_finish(writer);
    items_free(items);

    struct error error;
    struct dataset *dataset = load_output(output, &error);
    if (!CHECK(dataset != NULL && dataset->row_count == ROWS))
        return;
    for (uint32_t r = 0; r < ROWS; r++) {
        const char *loaded = dataset_row_name(dataset, r);
        snprintf(name, sizeof name, "%" PRIu32, r);
        CHECK(r >= first && r % 7 != 0 ? loaded != NULL && strcmp(loaded, name) == 0 : loaded == NULL);
        CHECK(dataset_row(dataset, r).items[0] == r % COLUMNS);
        for (uint32_t i = 0; i < COLUMNS; i++) {
            const double expected = number_of(r, i, first);
            CHECK(isnan(expected) ? isnan(dataset->numbers[i][r]) : dataset->numbers[i][r] == expected);
        }
    }
    dataset_free(dataset);
}

static void names_and_numbers_come_back_wherever_they_begin(void)
{
    static const uint32_t firsts[] = {0, 100, 9000};
    for (size_t i = 0; i < LENGTH(firsts); i++) {
        check_case("from row %" PRIu32, firsts[i]);
        check_details(firsts[i]);
    }
}

static void data_without_rows_keeps_its_items(void)
{
    struct output *output = output_to_memory();
    struct items *items = items_new();
    add(items, "unused");
    binary_writer_finish(binary_writer_new(output, items));
    struct error error;
    struct dataset *dataset = load_output(output, &error);
    CHECK(dataset != NULL && dataset->row_count == 0 && items_count(dataset->items) == 1);
    dataset_free(dataset);
    items_free(items);
}

static void only_a_cut_between_members_loads_and_no_flipped_bit_does(void)
{
    struct output *output = output_to_memory();
    size_t first_length = 0;
    size_t length = 0;
    write_pair(output, (const char *[]){"a", "b"}, (const char *[]){"x", NULL});
    output_text(output, &first_length);
    write_pair(output, (const char *[]){"c", "a"}, (const char *[]){NULL, "x"});
    const char *text = output_text(output, &length);
    char *bytes = duplicate(text, length, 1);
    struct error error;
    for (size_t place = 0; place < length; place++) {
        check_case("byte %zu", place);
        struct dataset *dataset = load(bytes, place, &error);
        CHECK((dataset != NULL) == (place == first_length));
        dataset_free(dataset);
        for (int bit = 0; bit < 8; bit++) {
            bytes[place] = (char)(text[place] ^ 1 << bit);
            CHECK(load(bytes, length, &error) == NULL);
        }
        bytes[place] = text[place];
    }
    free(bytes);
    output_close(output);
}

static void members_that_disagree_on_an_attribute_leave_the_item_plain(void)
{
    struct output *output = output_to_memory();
    write_pair(output, (const char *[]){"agreed", "moved"}, (const char *[]){"x", "y"});
    write_pair(output, (const char *[]){"moved", "late"}, (const char *[]){"z", NULL});
    write_pair(output, (const char *[]){"late", "agreed"}, (const char *[]){"y", "x"});
    write_pair(output, (const char *[]){"moved", "once"}, (const char *[]){"y", "x"});
    struct error error;
    struct dataset *dataset = load_output(output, &error);
    if (!CHECK(dataset != NULL))
        return;
    CHECK_TEXT(attribute_of(dataset, "agreed"), "x");
    CHECK_TEXT(attribute_of(dataset, "once"), "x");
    CHECK_TEXT(attribute_of(dataset, "moved"), "none");
    CHECK_TEXT(attribute_of(dataset, "late"), "none");
    CHECK(items_attribute_count(dataset->items) == 1);
    dataset_free(dataset);
}

static void a_row_with_two_values_of_one_attribute_is_refused(void)
{
    struct output *output = output_to_memory();
    write_pair(output, (const char *[]){"a", "b"}, (const char *[]){"x", "x"});
    struct error error;
    CHECK(load_output(output, &error) == NULL && strstr(error.message, "two values of 'x'") != NULL);
}

static void write_checked(struct output *output, const void *bytes, size_t length, uint32_t *checksum)
{
    uint8_t stored[WORD_SIZE];
    *checksum = checksum_extend(*checksum, bytes, length);
    store_number(stored, WORD_SIZE, *checksum);
    output_write(output, bytes, length);
    output_write(output, stored, sizeof stored);
}

struct block {
    char kind;
    uint8_t length;
    const char *payload;
};

/* Whether a member loads that has the items a and b, then these blocks, all with right checksums. */
static bool member_loads(const char *preamble, struct block first, struct block second, struct block third)
{
    const struct block blocks[] = {{'N', 4, "a\0b"}, first, second, third, {'E', 0, ""}};
    struct output *output = output_to_memory();
    uint32_t checksum = 0;
    write_checked(output, preamble, PREAMBLE_SIZE, &checksum);
    for (size_t i = 0; i < LENGTH(blocks); i++) {
        write_checked(output, (uint8_t[BLOCK_HEAD_SIZE]){(uint8_t)blocks[i].kind, blocks[i].length},
                      BLOCK_HEAD_SIZE, &checksum);
        write_checked(output, blocks[i].payload, blocks[i].length, &checksum);
    }
    struct error error;
    struct dataset *dataset = load_output(output, &error);
    const bool loads = dataset != NULL;
    dataset_free(dataset);
    return loads;
}

static const struct block no_names = {'N', 0, ""};

static bool loads_with(struct block block)
{
    return member_loads(BINARY_SIGNATURE "\1\0\0", block, no_names, no_names);
}

static void details_that_do_not_fit_their_rows_are_refused(void)
{
    static const char version_2[] = BINARY_SIGNATURE "\2\0\0";
    const struct block column = {'C', 2, "x"};
    const struct block details = {'D', 10, "n\0\0\0\0\0\0\0\0"};
    const struct block row = {'R', 3, "\1\1\0"};
    CHECK(member_loads(version_2, column, details, row));
    CHECK(member_loads(version_2, column, no_names, row));
    CHECK(!member_loads(BINARY_SIGNATURE "\1\0\0", column, details, row));
    CHECK(!member_loads(version_2, details, column, row));                                 /* apart */
    CHECK(!member_loads(version_2, column, details, (struct block){'R', 3, "\1\0\0"}));    /* two rows */
    CHECK(!member_loads(version_2, column, (struct block){'D', 9, details.payload}, row)); /* cut */
    CHECK(!member_loads(version_2, no_names, (struct block){'D', 2, "\xe9"}, row));
    CHECK(!member_loads(version_2, (struct block){'C', 1, ""}, details, row));
}

static void blocks_that_break_the_format_are_refused_despite_their_checksums(void)
{
    CHECK(loads_with((struct block){'R', 4, "\1\2\0\1"}));
    CHECK(loads_with((struct block){'A', 6, "x\0\1\0\0\0"}));
    CHECK(!loads_with((struct block){'R', 4, "\1\2\1\0"})); /* falling */
    CHECK(!loads_with((struct block){'R', 4, "\1\2\1\1"})); /* an item twice */
    CHECK(!loads_with((struct block){'R', 3, "\1\1\2"}));   /* an item without a name */
    CHECK(!loads_with((struct block){'R', 3, "\1\2\0"}));   /* a row beyond its block */
    CHECK(!loads_with((struct block){'R', 4, "\3\0\0\0"})); /* no such width */
    CHECK(!loads_with((struct block){'N', 2, "a"}));        /* a name twice */
    CHECK(!loads_with((struct block){'N', 1, ""}));
    CHECK(!loads_with((struct block){'N', 1, "c"})); /* without its NUL */
    CHECK(!loads_with((struct block){'N', 2, "\xe9"}));
    CHECK(!loads_with((struct block){'A', 6, "x\0\2\0\0\0"}));
    CHECK(!loads_with((struct block){'X', 0, ""}));
}

int main(void)
{
    RUN(names_that_differ_in_one_byte_or_in_length_are_told_apart);
    RUN(items_sort_by_name_with_digits_as_numbers);
    RUN(rows_come_back_at_every_width_and_across_blocks);
    RUN(names_and_numbers_come_back_wherever_they_begin);
    RUN(data_without_rows_keeps_its_items);
    RUN(only_a_cut_between_members_loads_and_no_flipped_bit_does);
    RUN(members_that_disagree_on_an_attribute_leave_the_item_plain);
    RUN(a_row_with_two_values_of_one_attribute_is_refused);
    RUN(blocks_that_break_the_format_are_refused_despite_their_checksums);
    RUN(details_that_do_not_fit_their_rows_are_refused);
    return check_finish();
}
