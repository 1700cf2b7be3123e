/* The reader: the columns that give no items decide whether a line counts, how often, and for which row. */
#include "fimi2bin/read/reading.h"

#include "fimi2bin/text/cell.h"

#include <math.h>

struct reader {
    struct reading *reading;
    uint32_t *steering, steering_count; /* the columns that decide about a line */
    struct orders orders;
    uint32_t id;        /* the column that names the rows, or NO_COLUMN */
    struct output *key; /* the line's order; NULL unless the table is long */
};

static bool names_purchase(const struct reader *reader, enum role role)
{
    return reader->key != NULL && (role == ROLE_ITEM || role == ROLE_LIST || role == ROLE_ANSWER);
}

/* Returns the first cause for which the line gives nothing, or SKIPS. `*faulty` becomes a column whose
 * quantity is no number. */
static enum skip steer(const struct reader *reader, uint32_t *faulty)
{
    struct reading *reading = reader->reading;
    enum skip skip = SKIPS;
    uint32_t purchases[2] = {0, 0}; /* cells that name one, and that do not */
    for (const uint32_t *i = reader->steering; i < reader->steering + reader->steering_count; i++) {
        const struct column *column = &reading->recipe->columns[*i];
        const struct slice cell = *i < reading->record.used_count ? reading->record.cells[*i] : slice_of("");
        const bool is_missing = cell_is_missing(cell, reading->recipe->missing);
        double quantity = 1;
        if (column->wanted != NULL && items_find(column->wanted, cell.text, cell.length) == NO_ITEM)
            return SKIP_UNWANTED;
        if (column->role == ROLE_ORDER) {
            output_write(reader->key, cell.text, cell.length);
            output_char(reader->key, '\r'); /* which no cell has */
            skip = is_missing ? MIN(skip, SKIP_NO_ORDER) : skip;
        } else if (column->role == ROLE_QUANTITY && !is_missing &&
                   (slice_digits(cell) < cell.length || cell.text[0] == '0')) {
            *faulty = cell_any_number(cell, &quantity) ? *faulty : *i;
            skip = quantity <= 0 ? SKIP_RETURN : skip;
        }
        reading->source->weight = column->role == ROLE_WEIGHT ? cell : reading->source->weight;
        purchases[is_missing] += names_purchase(reader, column->role);
    }
    return purchases[0] == 0 && purchases[1] > 0 ? MIN(skip, SKIP_NO_ITEM) : skip;
}

/* A weight beyond the limit stays so, for the sink to refuse. */
static bool parse_weight(const struct reading *reading, uint32_t *weight)
{
    const struct slice cell = reading->source->weight;
    double number = 0;
    const bool is_number =
        cell_number(cell, reading->recipe->dialect.separator == ';' ? ',' : '.', &number) ||
        cell_any_number(cell, &number);
    if (!is_number || number != floor(number) || !is_digit(cell.text[0]) ||
        !is_digit(cell.text[cell.length - 1]))
        return FAIL(reading->error,
                    "the weight '%.*s' is not a whole number of rows, and each row must be a separate case; "
                    "mend it, or %s",
                    SHOWN(cell), reading->recipe->is_declared ? "remove the weights" : "--drop its column");
    *weight = (uint32_t)MIN(number, COPIES_MOST + 2);
    return true;
}

static bool read_line(struct reader *reader)
{
    struct reading *reading = reader->reading;
    struct record *record = &reading->record;
    uint32_t faulty = NO_COLUMN;
    uint32_t weight = 1;
    if (reading->recipe->weighs_last)
        reading->source->weight = record->used_count > 0 ? record->cells[--record->used_count] : slice_of("");
    if (reader->key != NULL)
        output_flush(reader->key);
    const enum skip skip = steer(reader, &faulty);
    if (skip == SKIPS && faulty != NO_COLUMN)
        return FAIL(reading->error, "the quantity '%.*s' is not a number; mend it, or --drop %s",
                    SHOWN(record->cells[faulty]), column_argument(reading->recipe, faulty).text);
    if (skip == SKIPS && reading->source->weight.text != NULL && !parse_weight(reading, &weight))
        return false;
    if (skip != SKIPS || weight == 0) {
        reading->source->skipped[weight == 0 ? SKIP_WEIGHTLESS : skip]++;
        return true;
    }
    if (reader->key == NULL && reader->id < record->used_count)
        sink_name_row(reading->sink, record->cells[reader->id]);
    if (reader->key == NULL)
        return cells_read(reading) && sink_end_row(reading->sink, weight, reading->error);
    struct slice key;
    key.text = output_text(reader->key, &key.length);
    return cells_read(reading) && orders_add(&reader->orders, key, weight, reading);
}

static bool read_lines(struct reader *reader)
{
    struct reading *reading = reader->reading;
    reading->record.line_number = reading->recipe->top_lines + 1;
    enum read_status status = READ_OK;
    bool is_read = cells_open(reading);
    while (is_read && (status = reading->source->next(reading->source, &reading->record)) == READ_OK)
        is_read = read_line(reader);
    if (!is_read || (status == READ_END && !orders_write(&reader->orders, reading)))
        return text_blame(reading->text, reading->record.line_number, reading->error);
    return status == READ_END;
}

bool read_by_roles(struct reading *reading)
{
    const struct recipe *recipe = reading->recipe;
    struct reader reader = {reading, allocate(recipe->column_count, sizeof(uint32_t)),
                            .orders.keys.words = items_new(), .id = NO_COLUMN};
    reader.key = recipe->format == FORMAT_LONG ? output_to_memory() : NULL;
    reading->sink->may_be_plural =
        reading->sink->may_be_plural || reader.key != NULL || recipe_count(recipe, ROLE_ANSWER) > 0;
    for (uint32_t i = 0; i < recipe->column_count; i++) {
        const enum role role = recipe->columns[i].role;
        if (recipe->columns[i].wanted != NULL || role == ROLE_ORDER || role == ROLE_WEIGHT ||
            role == ROLE_QUANTITY || names_purchase(&reader, role))
            reader.steering[reader.steering_count++] = i;
        if (recipe->columns[i].reason == reason_id)
            reader.id = MIN(reader.id, i);
    }
    const bool is_read = cells_close(reading, read_lines(&reader));
    if (reader.key != NULL)
        output_close(reader.key);
    lexicon_free(&reader.orders.keys);
    free(reader.orders.sales);
    free(reader.steering);
    return is_read;
}
