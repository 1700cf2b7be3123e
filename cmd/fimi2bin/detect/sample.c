#include "fimi2bin/detect/sample.h"

#include "fimi2bin/text/parts.h"

static const struct value empty = {.text = {"", 0}};

const struct value *cell_of(const struct sample_row *row, uint32_t column)
{
    return column < row->width ? row->cells[column] : &empty;
}

static const struct value *add_value(struct sample *sample, struct slice cell, const char *missing_words)
{
    const uint32_t number = items_add(sample->texts, cell.text, cell.length);
    if (number >= sample->value_count) {
        struct value *value = allocate(1, sizeof *value + cell.length + 1);
        const struct slice text = {memcpy(value + 1, cell.text, cell.length), cell.length};
        *value =
            (struct value){text, number, 0, cell_kind(cell, missing_words), cell_truth(cell), text, 0, 0};
        value->length = value->stem.length -=
            value->kind == CELL_INTEGER && slice_digits(text) < text.length ? strlen(".0") : 0;
        while (value->stem.length > 0 && is_digit(text.text[value->stem.length - 1]))
            value->stem.length--;
        value->serial = strtoull(text.text + value->stem.length, NULL, 10);
        if (value->stem.length == value->length || value->serial == UINT64_MAX)
            value->stem = (struct slice){0};
        sample->values =
            reserve(sample->values, &sample->value_capacity, ++sample->value_count, sizeof(struct value *));
        sample->values[number] = value;
    }
    sample->values[number]->count++;
    return cell.length > 0 ? sample->values[number] : &empty;
}

/* The row has room for one more cell. */
static struct sample_row *add_row(struct sample *sample, size_t width)
{
    RESERVE(sample->rows, sample->row_capacity, ++sample->row_count);
    sample->rows[sample->row_count - 1] =
        (struct sample_row){.cells = allocate(width + 1, sizeof(struct value *))};
    return &sample->rows[sample->row_count - 1];
}

static void add_cell(struct sample *sample, struct sample_row *row, struct slice cell,
                     const char *missing_words)
{
    row->cells[row->width++] = add_value(sample, cell, missing_words);
    row->filled += cell.length > 0;
    row->used_width = cell.length > 0 ? row->width : row->used_width;
    sample->cell_count++;
}

static struct sample sample_new(void)
{
    struct sample sample = {.texts = items_new()};
    add_value(&sample, empty.text, NULL);
    return sample;
}

struct sample sample_take(struct text preview, const struct dialect *dialect, const char *missing_words,
                          size_t cells)
{
    struct sample sample = sample_new();
    struct record record = {0};
    struct slice line;
    struct error fault;
    bool follows_gap = false;
    while ((sample.cell_count < cells || sample.row_count < SAMPLE_ROWS) &&
           sample.fault_count < SAMPLE_ROWS && text_peek(&preview, &line, &fault) == READ_OK) {
        const bool is_skipped = is_remark(line, dialect) && (sample.row_count > 0 || dialect->is_numeric);
        if (is_skipped || record_read(&preview, dialect, &record, &fault) != READ_OK) {
            preview_line(&preview, &line);
            sample.fault_count += !is_skipped;
        } else if (record.used_count == 0 || (sample.row_count > 1 && record_is_totals(&record))) {
            follows_gap = true;
        } else {
            struct sample_row *row = add_row(&sample, record.count);
            *row = (struct sample_row){row->cells, .line_number = record.line_number, follows_gap,
                                       record.starts_quoted};
            for (uint32_t i = 0; i < record.count; i++)
                add_cell(&sample, row, record.cells[i], missing_words);
            follows_gap = false;
        }
    }
    record_free(&record);
    return sample;
}

struct sample sample_split(const struct body *body, uint32_t column, char separator)
{
    struct sample sample = sample_new();
    struct parts parts = {0};
    for (const struct sample_row *row = body->rows; row < body->rows + body->row_count; row++) {
        for (uint32_t i = column == NO_COLUMN ? 0 : column; i < row->width && i <= column; i++) {
            if (!is_filled(row->cells[i]))
                continue;
            struct sample_row *list = add_row(&sample, row->cells[i]->text.length);
            struct slice part;
            for (parts_of_cell(&parts, row->cells[i]->text, NULL); parts_next(&parts, separator, &part);)
                add_cell(&sample, list, part, "");
        }
    }
    parts_free(&parts);
    return sample;
}

void sample_free(struct sample *sample)
{
    for (uint32_t i = 0; i < sample->value_count; i++)
        free(sample->values[i]);
    for (uint32_t i = 0; i < sample->row_count; i++)
        free(sample->rows[i].cells);
    items_free(sample->texts);
    free(sample->values);
    free(sample->rows);
}

uint64_t serial_rise(const struct value *from, const struct value *to)
{
    const bool are_alike =
        from->stem.text != NULL && to->stem.text != NULL && slice_equals(from->stem, to->stem);
    return are_alike && to->serial > from->serial ? to->serial - from->serial : 0;
}

/* `counts` has a zero for each value, and is left so. */
static struct profile make_profile(const struct body *body, uint32_t column, uint32_t *counts)
{
    struct profile it = {.first = &empty, .shortest = SIZE_MAX};
    const struct value *previous = &empty;
    for (uint32_t row = 0; row < body->row_count; row++) {
        const struct value *value = cell_of(&body->rows[row], column);
        it.kinds[value->kind]++;
        if (!is_filled(value))
            continue;
        const uint32_t count = ++counts[value->number];
        const uint64_t step = count == 1 && value->kind != CELL_NUMBER ? serial_rise(previous, value) : 0;
        it.first = it.filled++ == 0 ? value : it.first;
        it.truths[value->truth]++;
        it.numbers += value->kind <= CELL_NUMBER;
        it.years += value->kind == CELL_INTEGER && value->serial >= 1900 && value->serial < 2100;
        it.runs += value != previous;
        it.shortest = MIN(it.shortest, value->length);
        it.longest = MAX(it.longest, value->length);
        it.dialled += is_one_of(value->text.text[0], value->length < PHONE_DIGITS ? "0" : "0+") &&
                      value->length >= CODE_DIGITS &&
                      slice_digits(slice_from(value->text, 1)) + 1 == value->text.length;
        it.distinct += count == 1;
        it.distinct_words += count == 1 && value->kind > CELL_NUMBER;
        it.singles = it.singles + (count == 1) - (count == 2);
        it.uniques += value->count == 1;
        it.rises += step > 0;
        it.steps += step == 1;
        previous = value;
    }
    for (uint32_t row = 0; row < body->row_count; row++)
        counts[cell_of(&body->rows[row], column)->number] = 0;
    it.has_dates = reaches(it.kinds[CELL_DATE], it.filled, MOST);
    it.counts_rows = body->row_count >= FEW_ROWS && reaches(it.steps, body->row_count - 1, NEARLY_ALL);
    it.has_repeats = it.distinct < it.filled;
    it.is_key_shaped = reaches(it.kinds[CELL_INTEGER] + it.kinds[CELL_CODE], it.filled, NEARLY_ALL);
    it.has_serial_numbers =
        it.is_key_shaped && it.shortest == it.longest && it.longest >= CODE_DIGITS && it.years < it.filled;
    it.has_addresses =
        reaches(it.dialled, it.filled, TRACE) || (it.has_serial_numbers && it.longest >= PHONE_DIGITS);
    it.is_grouped = it.distinct >= ORDERS_LEAST && reaches(it.filled, body->row_count, NEARLY_ALL) &&
                    reaches(it.distinct, it.runs, NEARLY_ALL) && !reaches(it.distinct, it.filled, NEARLY_ALL);
    return it;
}

static bool is_id(const struct profile *it, uint32_t rows, bool is_first)
{
    if ((it->meaning == MEANS_ROW_NUMBER && it->distinct > FEW_NUMBERS) || it->counts_rows ||
        (means_key(it->meaning) && it->distinct > 1 &&
         reaches(it->distinct, rows, rows < MANY_ROWS ? ALL : HALF)))
        return true;
    if (reaches(it->numbers, it->filled, HALF))
        return (is_first && rows >= FEW_ROWS && it->rises == rows - 1) ||
               (it->may_be_id && it->meaning == MEANS_NOTHING && rows >= MANY_ROWS && it->distinct == rows);
    return (it->filled >= MANY_ROWS && reaches(it->distinct, it->filled, NEARLY_ALL)) ||
           (is_first && rows >= FEW_ROWS && it->distinct == rows);
}

void body_take_headings(struct body *body, const struct recipe *recipe)
{
    struct items *headings = items_new();
    const uint32_t count = recipe->header_rows > 0 ? MIN(body->profile_count, recipe->width) : 0;
    for (uint32_t i = 0; i < count; i++)
        items_add(headings, recipe->columns[i].top, strlen(recipe->columns[i].top));
    for (uint32_t i = 0; i < body->profile_count; i++) {
        const struct column *column = recipe_column(recipe, i);
        const char *name = i >= count ? "?" : column->top[0] != '\0' ? column->top : column->heading;
        struct profile *it = &body->profiles[i];
        it->meaning = i == 0 && name[0] == '\0' ? MEANS_ROW_NUMBER : heading_meaning_beside(headings, name);
        it->may_be_id =
            it->meaning == MEANS_NOTHING ? heading_may_be_id(name) : it->meaning > MEANS_ROW_NUMBER;
        it->has_dates |= it->shortest > CODE_DIGITS && heading_shows_date(name, it->first->text);
        it->has_addresses |= it->meaning == MEANS_ADDRESS && it->longest >= CODE_DIGITS &&
                             it->longest < 2 * it->shortest && it->kinds[CELL_NUMBER] <= it->dialled;
        it->is_key_shaped &= !it->has_dates && it->meaning != MEANS_ADDRESS;
        it->is_ticked = i < count && it->distinct == 1 && cell_echoes(it->first->text, column->heading);
        it->is_id = is_id(it, body->row_count, i == 0);
    }
    items_free(headings);
}

struct body body_of(const struct sample *sample, uint32_t first)
{
    struct body body = {.sample = sample};
    if (sample->row_count > 0)
        body = (struct body){sample, sample->rows + first, .row_count = sample->row_count - first};
    uint32_t *counts = allocate(MAX(sample->cell_count + 2, sample->value_count), sizeof *counts);
    for (uint32_t row = 0; row < body.row_count; row++) {
        body.widest = MAX(body.widest, body.rows[row].used_width);
        if (++counts[body.rows[row].width] > counts[body.usual_width])
            body.usual_width = body.rows[row].width;
    }
    body.odd_rows = body.row_count - counts[body.usual_width];
    body.is_rectangular =
        reaches(counts[body.usual_width], body.row_count, body.usual_width > 1 ? MOST : ALL);
    body.profile_count = MIN(body.widest, MAX(body.usual_width, COLUMNS_TRIED));
    body.profiles = allocate(body.profile_count, sizeof *body.profiles);
    memset(counts, 0, sample->value_count * sizeof *counts);
    for (uint32_t column = 0; column < body.profile_count; column++)
        body.profiles[column] = make_profile(&body, column, counts);
    free(counts);
    return body;
}

const struct profile *profile_of(const struct body *body, uint32_t column)
{
    static const struct profile none = {.first = &empty};
    return column < body->profile_count ? &body->profiles[column] : &none;
}

uint32_t count_combinations(const struct body *body, const uint32_t *columns, uint32_t count)
{
    struct items *seen = items_new();
    uint32_t *key = allocate(count, sizeof *key);
    for (uint32_t row = 0; row < body->row_count; row++) {
        for (uint32_t i = 0; i < count; i++)
            key[i] = cell_of(&body->rows[row], columns != NULL ? columns[i] : i)->number;
        items_add(seen, (const char *)key, count * sizeof *key);
    }
    const uint32_t combinations = items_count(seen);
    items_free(seen);
    free(key);
    return combinations;
}

/* Where a value has been met. */
struct sighting {
    uint32_t count, column;
    const struct sample_row *row;
    bool wanders, leads, is_alone;
};

static void add_row_pattern(const struct sample_row *row, const struct recipe *recipe, uint32_t first,
                            uint32_t end, struct sighting *sightings, struct pattern *pattern)
{
    const size_t earlier_repeats = pattern->repeats;
    bool is_open = false; /* the last cell was missing */
    bool has_hole = false;
    bool is_rising = true;
    const struct value *previous = NULL;
    for (uint32_t column = first; column < MIN(row->width, end); column++) {
        const struct value *value = row->cells[column];
        if (recipe != NULL && recipe_column(recipe, column)->role != ROLE_OPEN)
            continue;
        has_hole = has_hole || (is_open && is_filled(value));
        is_open = !is_filled(value);
        if (is_open)
            continue;
        is_rising = is_rising && value->kind == CELL_INTEGER &&
                    (previous == NULL || serial_rise(previous, value) > 0);
        previous = value;
        struct sighting *seen = &sightings[value->number];
        pattern->repeats += seen->row == row;
        *seen = (struct sighting){seen->count + 1,
                                  column,
                                  row,
                                  seen->wanders || (seen->count > 0 && seen->column != column),
                                  seen->leads || column == 0,
                                  seen->is_alone || row->width == 1};
    }
    pattern->repeating_rows += pattern->repeats > earlier_repeats;
    pattern->holed_rows += has_hole;
    pattern->padded_rows += is_open;
    pattern->rising_rows += is_rising;
}

static void compare_columns(const struct body *body, const struct recipe *recipe, struct pattern *pattern)
{
    uint32_t numeric = 0, wordy = 0, fewest = UINT32_MAX, most = 0;
    for (uint32_t i = recipe_next(recipe, ROLE_OPEN, 0); i < body->profile_count;
         i = recipe_next(recipe, ROLE_OPEN, i + 1)) {
        const struct profile *it = &body->profiles[i];
        const bool has_fractions = reaches(it->kinds[CELL_NUMBER], it->filled, HALF);
        numeric += it->filled >= FEW_ROWS && (it->numbers == it->filled || has_fractions);
        wordy += it->filled >= FEW_ROWS && (it->numbers == 0 || has_fractions);
        fewest = it->filled == body->row_count ? MIN(fewest, it->distinct) : fewest;
        most = MAX(most, it->distinct);
    }
    pattern->has_own_kinds = numeric > 0 && wordy > 0;
    pattern->is_uneven = !pattern->has_own_kinds && body->odd_rows == 0 && fewest <= MANY_ROWS &&
                         !reaches(fewest, most, TRACE);
}

struct pattern pattern_of(const struct body *body, const struct recipe *recipe, uint32_t first, uint32_t end)
{
    struct pattern pattern = {0};
    struct sighting *sightings = allocate(body->sample->value_count, sizeof *sightings);
    uint32_t *own_cells = allocate((size_t)body->widest + 1, sizeof *own_cells);
    for (uint32_t row = 0; row < body->row_count; row++)
        add_row_pattern(&body->rows[row], recipe, first, MIN(end, body->widest), sightings, &pattern);
    for (const struct sighting *seen = sightings; seen < sightings + body->sample->value_count; seen++) {
        pattern.cells += seen->count;
        pattern.lone_values += seen->is_alone;
        pattern.recurring += seen->count > 1 ? seen->count : 0;
        pattern.wandering += seen->wanders ? seen->count : 0;
        pattern.leading += seen->wanders && seen->leads ? seen->count : 0;
        own_cells[seen->column] += seen->count > 1 && !seen->wanders ? seen->count : 0;
        pattern.has_own_column =
            pattern.has_own_column || reaches(own_cells[seen->column], body->row_count, NEARLY_ALL);
    }
    if (recipe != NULL)
        compare_columns(body, recipe, &pattern);
    free(own_cells);
    free(sightings);
    return pattern;
}
