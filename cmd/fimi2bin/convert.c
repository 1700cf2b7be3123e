#include "fimi2bin/convert.h"

#include "cli/tool.h"
#include "fimi2bin/detect/detect.h"
#include "fimi2bin/detect/shares.h"
#include "fimi2bin/like.h"
#include "fimi2bin/read/reading.h"

#include <inttypes.h>

enum { MISSING_WORDS_SHOWN = 4 };

static const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

/* Appends "; TITLE: COLUMNS" if some columns have the role and the reason. */
static bool list_columns(const struct recipe *recipe, enum role role, const char *reason, const char *title,
                         struct error *line)
{
    struct error names = {""};
    recipe_list(recipe, role, reason, &names);
    if (names.message[0] != '\0')
        error_append(line, "%s%s: %s", line->message[0] != '\0' ? "; " : "", title, names.message);
    return names.message[0] != '\0';
}

/* The summary has a long table's order and item, and a role that all columns share. */
static void note_columns(const struct recipe *recipe, const char *name)
{
    struct error line = {""};
    uint32_t roles = 0;
    for (enum role role = recipe->format == FORMAT_LONG ? ROLE_LIST : ROLE_ITEM; role < ROLE_IGNORE; role++)
        roles += list_columns(recipe, role, NULL, role_names[role], &line);
    if (roles == 1 && recipe->format != FORMAT_LONG)
        error_set(&line, "%s", recipe->weighs_last ? "weight: the last cell" : "");
    list_columns(recipe, ROLE_IGNORE, reason_unused, "not used", &line);
    const bool has_ids = list_columns(recipe, ROLE_IGNORE, reason_id, "dropped as an id", &line);
    if (line.message[0] != '\0')
        notice("%s: %s; %s--role changes that", name, line.message, has_ids ? "--keep-ids or " : "");
    if (recipe->dated != NULL && recipe_count(recipe, ROLE_DATE) == 0)
        notice("%s: --role date=%s would add the weekday, hour and month", name,
               column_argument(recipe, (uint32_t)(recipe->dated - recipe->columns)).text);
}

/* Appends "2 lines of remarks, 1 line with no order", or nothing. */
static void list_skipped(const struct reading *reading, struct error *line)
{
    static const char *const causes[SKIPS] = {
        [SKIP_TITLE] = "of title or remarks at the top (--skip N changes that)",
        [SKIP_REMARK] = "of remarks",
        [SKIP_HEADER] = "repeating the header",
        [SKIP_TOTALS] = "of totals at the end",
        [SKIP_UNWANTED] = "that --where leaves out",
        [SKIP_WEIGHTLESS] = "with a weight of 0",
        [SKIP_RETURN] = "with a quantity of 0 or less",
        [SKIP_NO_ORDER] = "with no order",
        [SKIP_NO_ITEM] = "with no item",
    };
    for (size_t i = 0, listed = 0; i < SKIPS; i++) {
        if (reading->source->skipped[i] > 0)
            error_append(line, "%s%" PRIu64 " line%s %s", listed++ > 0 ? ", " : "skipped ",
                         reading->source->skipped[i], plural(reading->source->skipped[i]), causes[i]);
    }
}

static void note_doubts(struct reading *reading)
{
    reading->missing_count += reading->source->unanswered;
    if (reading->source->unanswered > 0)
        items_add(reading->missing_words, "?", 1);
    const char *name = reading->text->name;
    struct error words = {""};
    for (uint32_t i = 0; i < MIN(items_count(reading->missing_words), MISSING_WORDS_SHOWN); i++)
        error_append(&words, "%s'%.*s'", i > 0 ? ", " : "",
                     SHOWN(slice_of(items_name(reading->missing_words, i))));
    if (reading->missing_count > 0)
        notice("%s: no item for %" PRIu64 " cell%s marked as missing by %s; --missing WORDS changes that",
               name, reading->missing_count, plural(reading->missing_count), words.message);
    if (reading->blank_count > 0)
        notice("%s: took %" PRIu64 " blank line%s for %s with no items", name, reading->blank_count,
               plural(reading->blank_count), reading->blank_count == 1 ? "a row" : "rows");
}

static void describe_layout(const struct recipe *recipe, struct error *summary)
{
    const uint32_t list = recipe_next(recipe, ROLE_LIST, 0);
    const uint32_t givers = recipe_count_givers(recipe);
    error_append(summary, "%s", format_names[recipe->format]);
    if (recipe->format == FORMAT_BASKETS && list != NO_COLUMN) {
        error_append(summary, " as %s lists in ", separator_name(recipe->columns[list].list_separator));
        recipe_list(recipe, ROLE_LIST, NULL, summary);
    } else if (recipe->format == FORMAT_LONG) {
        error_append(summary, " table%s",
                     recipe_count(recipe, ROLE_ITEM) + recipe_count(recipe, ROLE_ANSWER) > 0 ? " of " : "");
        recipe_list(recipe, recipe_count(recipe, ROLE_ANSWER) > 0 ? ROLE_ANSWER : ROLE_ITEM, NULL, summary);
        error_append(summary, " by ");
        recipe_list(recipe, ROLE_ORDER, NULL, summary);
    } else if (recipe->format == FORMAT_TABLE) {
        const bool is_mixed =
            recipe_count(recipe, ROLE_CATEGORY) + recipe_count(recipe, ROLE_NUMBER) < givers;
        error_append(summary, " of %" PRIu32 " %s%s", givers, is_mixed ? "column" : "attribute",
                     plural(givers));
    }
}

static void summarise(const struct reading *reading, uint64_t rows, struct error *summary)
{
    const struct recipe *recipe = reading->recipe;
    const enum encoding encoding = text_encoding(reading->source->file);
    const bool has_cells = recipe->format != FORMAT_FIMI && !recipe->is_declared;
    error_set(summary, "%s: %s", reading->text->name, reading->source->kind);
    describe_layout(recipe, summary);
    if (has_cells && recipe->dialect.separator != SEPARATOR_NONE &&
        recipe->dialect.separator != SEPARATOR_CELLS)
        error_append(summary, ", %s-separated", separator_name(recipe->dialect.separator));
    if (recipe->header_rows > 1)
        error_append(summary, ", with a header of %" PRIu32 " lines", recipe->header_rows);
    else if (has_cells || (recipe->header_rows > 0 && !recipe->is_declared))
        error_append(summary, ", %s header", recipe->header_rows > 0 ? "with" : "no");
    if (encoding > ENCODING_UTF8 && encoding < ENCODING_OTHER)
        error_append(summary, ", %s", encoding == ENCODING_WINDOWS_1252 ? "Windows-1252" : "UTF-16");
    error_append(summary, ": %" PRIu64 " row%s", rows, plural(rows));
}

static bool follow_recipe(struct reading *reading, struct error *summary, struct error *error)
{
    const char *name = reading->text->name;
    const struct recipe *recipe = reading->recipe;
    const uint64_t earlier_rows = reading->sink->row_count, earlier_repeats = reading->sink->repeats;
    reading->source->skipped[SKIP_TITLE] = reading->recipe->title_lines;
    if (reading->settings->like != NULL)
        like_adopt(reading->settings, recipe, name, reading->sink->written);
    if (!(reading->recipe->format == FORMAT_FIMI ? read_fimi(reading) : read_by_roles(reading)))
        return false;
    struct error skipped = {""};
    list_skipped(reading, &skipped);
    const uint32_t order = recipe_next(recipe, ROLE_ORDER, 0);
    if (reaches(reading->source->skipped[SKIP_NO_ORDER], reading->record.line_number, HALF) &&
        !recipe->columns[order].is_chosen)
        return FAIL(error, "%s: most lines lack their %s; name another --order, or insist with --order %s",
                    name, column_label(recipe, order).text, column_argument(recipe, order).text);
    if (reading->sink->row_count == earlier_rows && reading->sink->repeats == earlier_repeats)
        return FAIL(error, "%s: the input is empty%s%s%s", name,
                    recipe->header_rows > 0 && skipped.message[0] == '\0' ? " but for its header"
                                                                          : ": it has no rows",
                    skipped.message[0] != '\0' ? "; " : "", skipped.message);
    note_columns(reading->recipe, name);
    if (skipped.message[0] != '\0')
        notice("%s: %s", name, skipped.message);
    note_doubts(reading);
    summarise(reading, reading->sink->row_count - earlier_rows, summary);
    return true;
}

bool convert_file(struct input *input, struct sink *sink, bool only_explains, struct error *summary,
                  struct error *error)
{
    struct recipe recipe = {.format = FORMAT_UNKNOWN, .missing = sink->settings->missing};
    struct source *source = &(struct source){*sink->settings, &recipe, error, .kind = ""};
    bool is_read = source_open(source, input) &&
                   (source->settings.sheet == NULL ||
                    FAIL(error, "%s: --sheet names nothing in it; leave that out", source->name.message));
    struct reading reading = {source, source->text, &source->settings, &recipe, sink, .error = error};
    reading.missing_words = items_new();
    is_read = is_read && detect(source->text, &source->settings, &recipe, error) &&
              (only_explains || follow_recipe(&reading, summary, error));
    if (is_read && only_explains)
        recipe_explain(&recipe, source->text, sink->output);
    items_free(reading.missing_words);
    record_free(&reading.record);
    recipe_free(&recipe);
    source_close(source);
    return is_read;
}
