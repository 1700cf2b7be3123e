#include "data/binary.h"

#include "base/checksum.h"
#include "base/memory.h"
#include "base/utf8.h"
#include "data/binary_format.h"
#include "data/row_sort.h"

#include <inttypes.h>
#include <string.h>

/* An item as the current member knows it. */
struct member_item {
    uint32_t item;      /* its number for the caller */
    uint32_t attribute; /* in `attributes`, or NO_ATTRIBUTE */
};

struct binary_reader {
    struct input *input;
    struct items *items;
    uint32_t callers_count; /* items that were there first, whose attributes are not ours to change */
    uint64_t offset;        /* of the next unread byte */
    uint64_t part_offset;   /* of the bytes last checked */
    uint32_t checksum;

    /* A member is what one writer wrote, from signature to end mark. */
    uint32_t version;       /* 0 between members */
    uint32_t earlier_count; /* items known before it */
    struct member_item *named;
    size_t named_count, named_capacity;
    bool is_renumbered; /* some item has another number for the caller */
    bool *is_named;     /* by the caller's numbers */
    size_t is_named_count, is_named_capacity;
    struct items *attributes; /* the names of the member's */

    uint32_t *numbers; /* a block of rows, each as its size and its items */
    size_t number_count, number_capacity, next_number;

    bool keeps_details;
    struct items *columns;    /* the names of all that have exact numbers */
    uint32_t *member_columns; /* those of this member, by their numbers in `columns` */
    size_t column_count, column_capacity;
    uint8_t *details; /* of the block of rows, as they were written */
    size_t detail_length, detail_capacity, next_detail;
    bool awaits_rows; /* the last block was one of details */
    double *exact;    /* the last row's numbers, by `columns` */
};

struct span {
    const uint8_t *bytes;
    size_t length;
};

static bool damaged(const struct binary_reader *reader, const char *cause, struct error *error)
{
    return FAIL(error,
                "%s: the binary data is damaged near byte %" PRIu64 " (%s); make it again with fimi2bin",
                reader->input->name, reader->part_offset, cause);
}

static struct span unread(const struct input *input)
{
    return (struct span){(const uint8_t *)input->buffer + input->start, input->end - input->start};
}

/* Takes `length` bytes and the checksum behind them. They are valid until the next call. */
static bool take_checked(struct binary_reader *reader, size_t length, struct span *part, struct error *error)
{
    if (!input_fill(reader->input, length + WORD_SIZE, error))
        return false;
    const struct span rest = unread(reader->input);
    if (rest.length < length + WORD_SIZE)
        return FAIL(error,
                    "%s: the binary data is truncated: it ends after %" PRIu64
                    " bytes, without its end mark; make it again with fimi2bin",
                    reader->input->name, reader->offset + rest.length);
    *part = (struct span){rest.bytes, length};
    reader->input->start += length + WORD_SIZE;
    reader->part_offset = reader->offset;
    reader->offset += length + WORD_SIZE;
    reader->checksum = checksum_extend(reader->checksum, rest.bytes, length);
    return reader->checksum == load_number(rest.bytes + length, WORD_SIZE) ||
           damaged(reader, "the checksum differs", error);
}

static bool starts_with(struct span span, const char *start)
{
    return span.length >= strlen(start) && memcmp(span.bytes, start, strlen(start)) == 0;
}

static bool refuse_foreign(const struct binary_reader *reader, struct span start, struct error *error)
{
    const char *name = reader->input->name;
    if (reader->offset > 0)
        return FAIL(error,
                    "%s: something that is not binary data follows the end mark at byte %" PRIu64
                    "; convert each file with fimi2bin before joining them",
                    name, reader->offset);
    if (start.length == 0)
        return FAIL(error, "%s: empty, where binary data from fimi2bin was expected", name);
    if (starts_with(start, "#mtv\t"))
        return FAIL(error, "%s: this is a list or a model, where binary data from fimi2bin was expected",
                    name);
    if (starts_with(start, "\x1f\x8b"))
        return FAIL(error,
                    "%s: this is gzip, not binary data; convert text with fimi2bin, or unpack it with zcat",
                    name);
    return FAIL(error, "%s: not binary data; convert text with fimi2bin first", name);
}

static bool begin_member(struct binary_reader *reader, struct error *error)
{
    const struct span start = unread(reader->input);
    if (start.length == 0 || memcmp(start.bytes, BINARY_SIGNATURE, MIN(start.length, SIGNATURE_SIZE)) != 0)
        return refuse_foreign(reader, start, error);
    struct span preamble;
    reader->checksum = 0;
    if (!take_checked(reader, PREAMBLE_SIZE, &preamble, error))
        return false;
    const uint32_t version = load_number(preamble.bytes + SIGNATURE_SIZE, WORD_SIZE);
    if (version > BINARY_VERSION)
        return FAIL(error,
                    "%s: the binary data has format version %" PRIu32
                    ", newer than the %d that this mtv reads; upgrade mtv, or make it again with fimi2bin",
                    reader->input->name, version, BINARY_VERSION);
    reader->version = version;
    reader->column_count = 0;
    reader->earlier_count = items_count(reader->items);
    reader->named_count = 0;
    reader->is_renumbered = false;
    items_free(reader->attributes);
    reader->attributes = items_new();
    return version > 0 || damaged(reader, "version 0", error);
}

/* Takes a name and its NUL off the front of `payload`. Returns its length, or 0 if it is no valid name. */
static size_t take_name(struct span *payload)
{
    const size_t length = utf8_valid_length((const char *)payload->bytes, payload->length);
    if (length == payload->length || payload->bytes[length] != '\0' || length > NAME_LIMIT)
        return 0;
    *payload = (struct span){payload->bytes + length + 1, payload->length - length - 1};
    return length;
}

static bool read_names(struct binary_reader *reader, struct span payload, struct error *error)
{
    while (payload.length > 0) {
        const char *name = (const char *)payload.bytes;
        const size_t length = take_name(&payload);
        if (length == 0)
            return damaged(reader, "a name is empty, too long or not UTF-8", error);
        if (items_count(reader->items) >= ITEM_LIMIT && items_find(reader->items, name, length) == NO_ITEM)
            return FAIL(error, "%s: more items than the limit of %d", reader->input->name, ITEM_LIMIT);
        const uint32_t item = items_add(reader->items, name, length);
        RESERVE(reader->is_named, reader->is_named_capacity, (size_t)item + 1);
        while (reader->is_named_count <= item)
            reader->is_named[reader->is_named_count++] = false;
        if (reader->is_named[item])
            return damaged(reader, "two items have one name", error);
        reader->is_named[item] = true;
        reader->is_renumbered = reader->is_renumbered || item != reader->named_count;
        RESERVE(reader->named, reader->named_capacity, reader->named_count + 1);
        reader->named[reader->named_count++] = (struct member_item){item, NO_ATTRIBUTE};
    }
    return true;
}

static bool read_columns(struct binary_reader *reader, struct span payload, struct error *error)
{
    while (payload.length > 0) {
        const char *name = (const char *)payload.bytes;
        const size_t length = take_name(&payload);
        if (length == 0 || reader->column_count == ITEM_LIMIT || items_count(reader->columns) == ITEM_LIMIT)
            return damaged(reader, "a column of numbers lacks a valid name", error);
        RESERVE(reader->member_columns, reader->column_capacity, reader->column_count + 1);
        reader->member_columns[reader->column_count++] = items_add(reader->columns, name, length);
    }
    reader->exact = reallocate(reader->exact, items_count(reader->columns), sizeof *reader->exact);
    return true;
}

static void keep_details(struct binary_reader *reader, struct span payload)
{
    reader->awaits_rows = true;
    reader->detail_length = reader->keeps_details ? payload.length : 0;
    RESERVE(reader->details, reader->detail_capacity, reader->detail_length + 1);
    memcpy(reader->details, payload.bytes, reader->detail_length);
}

/* True if the details are one name and one set of numbers for each row of the block. */
static bool details_fit_rows(const struct binary_reader *reader)
{
    struct span rest = {reader->details, reader->detail_length};
    const size_t numbers_size = reader->column_count * EXACT_SIZE;
    for (size_t at = 0; at < reader->number_count; at += 1 + (size_t)reader->numbers[at]) {
        const uint8_t *end = memchr(rest.bytes, '\0', MIN(rest.length, NAME_LIMIT + 1));
        const size_t length = end == NULL ? 0 : (size_t)(end - rest.bytes);
        if (end == NULL || utf8_valid_length((const char *)rest.bytes, length) < length ||
            rest.length - length <= numbers_size)
            return false;
        rest = (struct span){end + 1 + numbers_size, rest.length - length - 1 - numbers_size};
    }
    return rest.length == 0;
}

static inline void unpack(uint32_t *restrict numbers, const uint8_t *restrict bytes, size_t count,
                          size_t width)
{
    for (size_t i = 0; i < count; i++)
        numbers[i] = load_number(bytes + i * width, width);
}

static bool rows_are_sound(const uint32_t *numbers, size_t count, size_t item_count)
{
    for (size_t at = 0; at < count; at += 1 + (size_t)numbers[at]) {
        const uint32_t size = numbers[at];
        if (size >= count - at || (size > 0 && numbers[at + size] >= item_count))
            return false;
        for (size_t i = at + 1; i < at + size; i++) {
            if (numbers[i] >= numbers[i + 1])
                return false;
        }
    }
    return true;
}

static bool read_rows(struct binary_reader *reader, struct span payload, struct error *error)
{
    const size_t width = payload.length > 0 ? payload.bytes[0] : 0;
    if ((width != 1 && width != 2 && width != 4) || (payload.length - 1) % width != 0)
        return damaged(reader, "rows have a wrong width", error);
    const size_t count = (payload.length - 1) / width;
    RESERVE(reader->numbers, reader->number_capacity, count);
    if (width == 1) /* a constant width gives each case a loop of its own */
        unpack(reader->numbers, payload.bytes + 1, count, 1);
    else if (width == 2)
        unpack(reader->numbers, payload.bytes + 1, count, 2);
    else
        unpack(reader->numbers, payload.bytes + 1, count, 4);
    if (!rows_are_sound(reader->numbers, count, reader->named_count))
        return damaged(reader, "a row is cut, is out of order or has an item without a name", error);
    reader->number_count = count;
    reader->next_number = reader->next_detail = 0;
    const bool has_details = reader->awaits_rows && reader->keeps_details;
    reader->detail_length = has_details ? reader->detail_length : 0;
    reader->awaits_rows = false;
    return !has_details || details_fit_rows(reader) ||
           damaged(reader, "the details do not fit their rows", error);
}

static bool read_attribute(struct binary_reader *reader, struct span payload, struct error *error)
{
    const char *name = (const char *)payload.bytes;
    const size_t length = take_name(&payload);
    if (length == 0 || payload.length == 0 || payload.length % WORD_SIZE != 0)
        return damaged(reader, "an attribute lacks a valid name or values", error);
    const uint32_t attribute = items_add(reader->attributes, name, length);
    for (size_t at = 0; at < payload.length; at += WORD_SIZE) {
        const uint32_t number = load_number(payload.bytes + at, WORD_SIZE);
        if (number >= reader->named_count || reader->named[number].attribute != NO_ATTRIBUTE)
            return damaged(reader, "an attribute's value has no name, or has another attribute", error);
        reader->named[number].attribute = attribute;
    }
    return true;
}

/* An item is the value of an attribute only if all members that name it agree. */
static void end_member(struct binary_reader *reader)
{
    for (size_t i = 0; i < reader->named_count; i++) {
        const uint32_t item = reader->named[i].item;
        const uint32_t attribute = reader->named[i].attribute;
        const char *stated = attribute == NO_ATTRIBUTE ? NULL : items_name(reader->attributes, attribute);
        const char *held = items_attribute_name(reader->items, items_attribute(reader->items, item));
        if (item >= reader->earlier_count)
            items_set_attribute(reader->items, item, stated);
        else if (item >= reader->callers_count &&
                 (stated == NULL || held == NULL || strcmp(stated, held) != 0))
            items_set_attribute(reader->items, item, NULL);
        reader->is_named[item] = false;
    }
    reader->version = 0;
}

static bool read_block(struct binary_reader *reader, struct error *error)
{
    struct span head;
    struct span payload;
    if (!take_checked(reader, BLOCK_HEAD_SIZE, &head, error))
        return false;
    const uint8_t kind = head.bytes[0];
    const uint32_t length = load_number(head.bytes + 1, WORD_SIZE);
    if (length > INT32_MAX)
        return damaged(reader, "a block is too long", error);
    if (!take_checked(reader, length, &payload, error))
        return false;
    if (reader->awaits_rows && kind != BLOCK_ROWS)
        return damaged(reader, "details lack their rows", error);
    if (reader->version == PLAIN_VERSION && (kind == BLOCK_COLUMNS || kind == BLOCK_DETAILS))
        return damaged(reader, "a block is of a kind that version 1 does not have", error);
    switch (kind) {
    case BLOCK_NAMES:
        return read_names(reader, payload, error);
    case BLOCK_ROWS:
        return read_rows(reader, payload, error);
    case BLOCK_ATTRIBUTE:
        return read_attribute(reader, payload, error);
    case BLOCK_COLUMNS:
        return read_columns(reader, payload, error);
    case BLOCK_DETAILS:
        keep_details(reader, payload);
        return true;
    case BLOCK_END:
        end_member(reader);
        return length == 0 || damaged(reader, "the end mark is not empty", error);
    default:
        return damaged(reader, "a block is of no known kind", error);
    }
}

static enum read_status read_on(struct binary_reader *reader, struct error *error)
{
    if (reader->version > 0)
        return read_block(reader, error) ? READ_OK : READ_FAILED;
    if (!input_fill(reader->input, SIGNATURE_SIZE, error))
        return READ_FAILED;
    if (reader->offset > 0 && unread(reader->input).length == 0)
        return READ_END;
    return begin_member(reader, error) ? READ_OK : READ_FAILED;
}

struct binary_reader *binary_reader_new(struct input *input, struct items *items)
{
    struct binary_reader *reader = allocate(1, sizeof *reader);
    reader->input = input;
    reader->items = items;
    reader->callers_count = items_count(items);
    reader->columns = items_new();
    return reader;
}

void binary_reader_free(struct binary_reader *reader)
{
    if (reader == NULL)
        return;
    items_free(reader->attributes);
    free(reader->named);
    free(reader->is_named);
    free(reader->numbers);
    items_free(reader->columns);
    free(reader->member_columns);
    free(reader->details);
    free(reader->exact);
    free(reader);
}

enum read_status binary_read_row(struct binary_reader *reader, struct row *row, struct error *error)
{
    while (reader->next_number == reader->number_count) {
        const enum read_status status = read_on(reader, error);
        if (status != READ_OK)
            return status;
    }
    const uint32_t size = reader->numbers[reader->next_number];
    uint32_t *items = reader->numbers + reader->next_number + 1;
    reader->next_number += 1 + (size_t)size;
    if (reader->is_renumbered) {
        for (uint32_t i = 0; i < size; i++)
            items[i] = reader->named[items[i]].item;
        sort_row(items, size, items_count(reader->items));
    }
    *row = (struct row){items, size};
    return READ_OK;
}

enum read_status binary_read_whole_row(struct binary_reader *reader, struct row *row,
                                       struct row_details *details, struct error *error)
{
    reader->keeps_details = true;
    const enum read_status status = binary_read_row(reader, row, error);
    *details = (struct row_details){.columns = reader->columns, .numbers = reader->exact};
    if (status != READ_OK || reader->detail_length == 0)
        return status;
    const char *name = (const char *)reader->details + reader->next_detail;
    reader->next_detail += strlen(name) + 1;
    details->name = name[0] != '\0' ? name : NULL;
    details->number_count = items_count(reader->columns);
    for (uint32_t i = 0; i < details->number_count; i++)
        reader->exact[i] = NAN;
    for (size_t i = 0; i < reader->column_count; i++, reader->next_detail += EXACT_SIZE)
        reader->exact[reader->member_columns[i]] = load_exact(reader->details + reader->next_detail);
    return READ_OK;
}
