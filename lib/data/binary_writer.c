#include "data/binary.h"

#include "base/checksum.h"
#include "base/memory.h"
#include "data/binary_format.h"

#include <string.h>

/* Blocks end at about these sizes, so that they stay in a processor's cache. */
enum { BLOCK_NUMBERS = 1 << 14, BLOCK_BYTES = 1 << 16, DETAIL_BYTES = 1 << 17 };

struct bytes {
    uint8_t *start;
    size_t length, capacity;
};

struct binary_writer {
    struct output *output;
    const struct items *items;
    uint32_t version;     /* of the member that is begun; 0 before the first */
    uint32_t named_count; /* items whose names it has */
    uint32_t checksum;
    uint32_t *numbers; /* rows not yet written, each as its size and its items */
    size_t number_count, number_capacity;
    struct bytes payload;  /* of the block in the making */
    struct bytes details;  /* of the rows not yet written */
    uint32_t column_count; /* of exact numbers, whose names are written */
};

static void write_checked(struct binary_writer *writer, const uint8_t *bytes, size_t length)
{
    uint8_t checksum[WORD_SIZE];
    writer->checksum = checksum_extend(writer->checksum, bytes, length);
    store_number(checksum, WORD_SIZE, writer->checksum);
    output_write(writer->output, bytes, length);
    output_write(writer->output, checksum, sizeof checksum);
}

static void write_block(struct binary_writer *writer, enum block_kind kind, struct bytes *payload)
{
    uint8_t head[BLOCK_HEAD_SIZE] = {(uint8_t)kind};
    store_number(head + 1, WORD_SIZE, (uint32_t)payload->length);
    write_checked(writer, head, sizeof head);
    write_checked(writer, payload->start, payload->length);
    payload->length = 0;
}

/* Returns the place of `length` new bytes. */
static uint8_t *extend(struct bytes *bytes, size_t length)
{
    bytes->length += length;
    RESERVE(bytes->start, bytes->capacity, bytes->length);
    return bytes->start + bytes->length - length;
}

static void append_name(struct bytes *bytes, const char *name)
{
    const size_t size = strlen(name) + 1;
    memcpy(extend(bytes, size), name, size);
}

static inline void append_numbers(struct binary_writer *writer, const uint32_t *numbers, size_t count,
                                  size_t width)
{
    uint8_t *bytes = extend(&writer->payload, count * width);
    for (size_t i = 0; i < count; i++)
        store_number(bytes + i * width, width, numbers[i]);
}

/* Writes the names from number `from` up to `count`, and returns `count`. */
static uint32_t write_names(struct binary_writer *writer, enum block_kind kind, const struct items *names,
                            uint32_t from, uint32_t count)
{
    while (from < count) {
        append_name(&writer->payload, items_name(names, from++));
        if (writer->payload.length >= BLOCK_BYTES || from == count)
            write_block(writer, kind, &writer->payload);
    }
    return count;
}

static void begin_member(struct binary_writer *writer, uint32_t version)
{
    uint8_t preamble[PREAMBLE_SIZE] = BINARY_SIGNATURE;
    store_number(preamble + SIGNATURE_SIZE, WORD_SIZE, version);
    writer->version = version;
    writer->named_count = writer->checksum = 0;
    write_checked(writer, preamble, sizeof preamble);
}

static void write_rows(struct binary_writer *writer)
{
    if (writer->version == 0)
        begin_member(writer, PLAIN_VERSION);
    writer->named_count =
        write_names(writer, BLOCK_NAMES, writer->items, writer->named_count, items_count(writer->items));
    if (writer->number_count == 0)
        return;
    if (writer->details.length > 0)
        write_block(writer, BLOCK_DETAILS, &writer->details);
    const uint8_t width = writer->named_count <= UINT8_MAX ? 1 : writer->named_count <= UINT16_MAX ? 2 : 4;
    *extend(&writer->payload, 1) = width;
    if (width == 1) /* a constant width gives each case a loop of its own */
        append_numbers(writer, writer->numbers, writer->number_count, 1);
    else if (width == 2)
        append_numbers(writer, writer->numbers, writer->number_count, 2);
    else
        append_numbers(writer, writer->numbers, writer->number_count, 4);
    write_block(writer, BLOCK_ROWS, &writer->payload);
    writer->number_count = 0;
}

/* One block for each attribute that has items. A found one belongs to a model, and not to data. */
static void write_attributes(struct binary_writer *writer)
{
    const struct items *items = writer->items;
    const uint32_t attribute_count = items_attribute_count(items);
    if (attribute_count == 0)
        return;
    uint32_t *first = allocate(attribute_count, sizeof *first);
    uint32_t *next = allocate(items_count(items), sizeof *next);
    for (uint32_t attribute = 0; attribute < attribute_count; attribute++)
        first[attribute] = NO_ITEM;
    for (uint32_t item = items_count(items); item-- > 0;) {
        const uint32_t attribute = items_attribute(items, item);
        if (attribute != NO_ATTRIBUTE) {
            next[item] = first[attribute];
            first[attribute] = item;
        }
    }
    for (uint32_t attribute = 0; attribute < attribute_count; attribute++) {
        if (first[attribute] == NO_ITEM || items_attribute_is_found(items, attribute))
            continue;
        append_name(&writer->payload, items_attribute_name(items, attribute));
        for (uint32_t item = first[attribute]; item != NO_ITEM; item = next[item])
            append_numbers(writer, &item, 1, WORD_SIZE);
        write_block(writer, BLOCK_ATTRIBUTE, &writer->payload);
    }
    free(first);
    free(next);
}

static void end_member(struct binary_writer *writer)
{
    write_rows(writer);
    write_attributes(writer);
    write_block(writer, BLOCK_END, &writer->payload);
}

struct binary_writer *binary_writer_new(struct output *output, const struct items *items)
{
    struct binary_writer *writer = allocate(1, sizeof *writer);
    writer->output = output;
    writer->items = items;
    return writer;
}

/* A member that is begun keeps its version, so details that come late begin another. Rows that wait have as
 * many numbers as there were columns, so they go before more are named. */
static void append_details(struct binary_writer *writer, struct row_details details)
{
    if (writer->version == PLAIN_VERSION)
        end_member(writer);
    if (writer->version != BINARY_VERSION)
        begin_member(writer, BINARY_VERSION);
    if (writer->number_count > 0 &&
        (writer->details.length == 0 || details.number_count > writer->column_count))
        write_rows(writer);
    if (details.number_count > writer->column_count)
        writer->column_count =
            write_names(writer, BLOCK_COLUMNS, details.columns, writer->column_count, details.number_count);
    append_name(&writer->details, details.name != NULL ? details.name : "");
    uint8_t *bytes = extend(&writer->details, (size_t)writer->column_count * EXACT_SIZE);
    for (size_t i = 0; i < writer->column_count; i++)
        store_exact(bytes + i * EXACT_SIZE, i < details.number_count ? details.numbers[i] : NAN);
}

void binary_write_whole_row(struct binary_writer *writer, struct row row, struct row_details details)
{
    if (details.name != NULL || details.number_count > 0 || writer->details.length > 0)
        append_details(writer, details);
    const size_t needed = writer->number_count + 1 + row.size;
    if (needed > writer->number_capacity)
        RESERVE(writer->numbers, writer->number_capacity, needed);
    writer->numbers[writer->number_count] = row.size;
    if (row.size > 0)
        memcpy(writer->numbers + writer->number_count + 1, row.items, row.size * sizeof *row.items);
    writer->number_count = needed;
    if (needed >= BLOCK_NUMBERS || writer->details.length >= DETAIL_BYTES)
        write_rows(writer);
}

void binary_write_row(struct binary_writer *writer, struct row row)
{
    binary_write_whole_row(writer, row, (struct row_details){0});
}

void binary_writer_finish(struct binary_writer *writer)
{
    end_member(writer);
    binary_writer_abandon(writer);
}

void binary_writer_abandon(struct binary_writer *writer)
{
    if (writer == NULL)
        return;
    free(writer->numbers);
    free(writer->payload.start);
    free(writer->details.start);
    free(writer);
}
