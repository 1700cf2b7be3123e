/* The records of a file that are data: not empty, not remarks, not the header again, not totals. */
#include "fimi2bin/sources/source.h"

#include <inttypes.h>

enum { LOOKAHEAD = 1 << 12 }; /* bytes kept in memory beyond a line's start, to see that it is the last */

static bool has_width(const struct record *record, uint32_t width)
{
    return record->count >= width && record->used_count <= width;
}

/* Joined files repeat their header. */
static bool is_header_again(const struct recipe *recipe, const struct record *record)
{
    if (recipe->header_rows == 0 || record->used_count > recipe->column_count)
        return false;
    for (uint32_t i = 0; i < recipe->column_count; i++) {
        const char *top = recipe->columns[i].top != NULL ? recipe->columns[i].top : "";
        const struct slice cell = i < record->count ? record->cells[i] : slice_of("");
        if ((cell.length > 0 && cell.text[0] != top[0]) || !slice_equals(cell, slice_of(top)))
            return false;
    }
    return !recipe->has_echoes || recipe->format != FORMAT_MATRIX;
}

/* A line that looks like a remark is one, unless it is as wide as the others. */
static bool is_at_remark(struct text alone, const struct recipe *recipe, struct record *record)
{
    struct slice line;
    if (alone.at == alone.end || !is_one_of(*alone.at, "#%@") || !preview_line(&alone, &line) ||
        !is_remark(line, &recipe->dialect))
        return false;
    struct error fault;
    alone = (struct text){alone.name, .at = line.text, .end = alone.at};
    return recipe->dialect.is_numeric || record_read(&alone, &recipe->dialect, record, &fault) != READ_OK ||
           record->count == 1 || (recipe->width > 0 && !has_width(record, recipe->width));
}

/* True if the record and all that follow are totals or empty. */
static bool starts_totals(struct text rest, const struct recipe *recipe, const struct record *record)
{
    if (text_unread(&rest).length >= LOOKAHEAD || (recipe->width <= 1 && !recipe->weighs_last) ||
        !record_is_totals(record))
        return false;
    struct record next = {0};
    struct error fault;
    enum read_status status = READ_OK;
    for (rest.supply = NULL; status == READ_OK && (next.used_count == 0 || record_is_totals(&next));)
        status = record_read(&rest, &recipe->dialect, &next, &fault);
    record_free(&next);
    return status == READ_END;
}

/* Reads one record or remark. `*skip` says why it is no data, or stays. */
static enum read_status read_any(struct source *source, struct record *record, enum skip *skip)
{
    const struct recipe *recipe = source->recipe;
    struct text *text = source->text;
    struct slice line;
    if (text_unread(text).length < (size_t)2 * LOOKAHEAD &&
        text_fill(text, (size_t)2 * LOOKAHEAD, source->error) == READ_FAILED)
        return READ_FAILED;
    if (is_at_remark(*text, recipe, record)) {
        *skip = SKIP_REMARK;
        return text_line(text, &line, source->error);
    }
    enum read_status status = record_read(text, &recipe->dialect, record, source->error);
    if (status == READ_OK && is_header_again(recipe, record)) {
        *skip = SKIP_HEADER;
        for (uint32_t i = 1; i < recipe->header_rows && status == READ_OK;
             i++, source->skipped[SKIP_HEADER]++)
            status = record_read(text, &recipe->dialect, record, source->error);
    } else if (status == READ_OK && starts_totals(*text, recipe, record)) {
        *skip = SKIP_TOTALS;
    }
    return status;
}

/* "" alone is a row with no items. So is a line of empty cells where rows must keep their places. */
enum read_status next_line(struct source *source, struct record *record)
{
    const struct recipe *recipe = source->recipe;
    const uint32_t width = recipe->width;
    for (bool is_data = false; !is_data;) {
        enum skip skip = SKIPS;
        const enum read_status status = read_any(source, record, &skip);
        if (status != READ_OK)
            return status;
        if (skip != SKIPS)
            source->skipped[skip]++;
        else
            is_data = record->used_count > 0 || (record->count == 1 && record->starts_quoted && width <= 1) ||
                      (recipe->keeps_empty && record->count >= width) ||
                      (source->settings.like != NULL && record->count >= MAX(width, 2));
    }
    if (width == 0 || has_width(record, width))
        return READ_OK;
    const uint32_t count = record->count < width ? record->count : record->used_count;
    error_set(source->error,
              "the line has %" PRIu32 " cell%s where %s has %" PRIu32
              "; mend it%s, or use --format baskets if rows may differ",
              count, count == 1 ? "" : "s", recipe->header_rows > 0 ? "the header" : "a row", width,
              count > width ? " (a cell with a separator in it needs quotes)" : "");
    text_blame(source->text, record->line_number, source->error);
    return READ_FAILED;
}
