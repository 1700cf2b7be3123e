/* --explain: a recipe as text. */
#include "fimi2bin/recipe.h"

#include "text/fields.h"
#include "text/glyphs.h"

#include <inttypes.h>

/* A category that may yet be binned is left to --format table; no role says that. */
static bool has_role(const struct recipe *recipe, uint32_t column, enum role role)
{
    const struct column *target = recipe_column(recipe, column);
    const bool is_there =
        column < recipe->column_count || (column == recipe->column_count && recipe->width == 0);
    return is_there && (target->reason == reason_id ? ROLE_NAME : target->role) == role &&
           !(role == ROLE_CATEGORY && target->may_bin);
}

static void write_role(const struct recipe *recipe, enum role role, struct output *output)
{
    for (uint32_t first = 0, last = 0, count = 0; first <= recipe->column_count; first = ++last) {
        if (!has_role(recipe, first, role))
            continue;
        while (has_role(recipe, last + 1, role))
            last++;
        if (count++ == 0)
            output_format(output, " --role %s", role_names[role]);
        output_char(output, count == 1 ? '=' : ',');
        if (last == recipe->column_count)
            output_format(output, "%" PRIu32 "-", first + 1);
        else if (last > first)
            output_format(output, "%" PRIu32 "-%" PRIu32, first + 1, last + 1);
        else
            output_string(output, column_argument(recipe, first).text);
    }
}

static void write_separator(const char *option, char separator, struct output *output)
{
    if (separator_named(separator_name(separator)) != '\0')
        output_format(output, " %s %s", option, separator_name(separator));
    else
        output_format(output, " %s '%c'", option, separator);
}

static void write_options(const struct recipe *recipe, const struct text *text, struct output *output)
{
    const char quote = recipe->dialect.quote;
    output_format(output, "#options\t--format %s", format_names[recipe->format]);
    if (!recipe->is_declared && recipe->format != FORMAT_FIMI &&
        recipe->dialect.separator != SEPARATOR_CELLS) {
        write_separator("--separator", recipe->dialect.separator, output);
        output_format(output, " --quote %s",
                      quoting_names[quote == '"'    ? QUOTING_DOUBLE
                                    : quote == '\'' ? QUOTING_SINGLE
                                                    : QUOTING_NONE]);
    }
    if (!recipe->is_declared && !text->counts_records)
        output_format(output, " --skip %" PRIu64, recipe->top_lines);
    if (!recipe->is_declared)
        output_string(output, recipe->header_rows > 0 ? " --header" : " --no-header");
    if (recipe->header_rows > 1)
        output_format(output, "-rows %" PRIu32, recipe->header_rows);
    for (enum role role = ROLE_ORDER; role <= ROLE_NAME; role++)
        write_role(recipe, role, output);
    if (recipe_count(recipe, ROLE_ANSWER) > 0)
        output_format(output, " --item %s,%s",
                      column_argument(recipe, recipe_next(recipe, ROLE_QUESTION, 0)).text,
                      column_argument(recipe, recipe_next(recipe, ROLE_ANSWER, 0)).text);
    if (recipe_count(recipe, ROLE_LIST) == 1)
        write_separator("--list-separator", recipe->columns[recipe_next(recipe, ROLE_LIST, 0)].list_separator,
                        output);
    output_string(output, recipe->weighs_last ? " --weight last\n" : "\n");
}

/* A field for people: with blanks for control characters, and otherwise as it is. */
static void write_field(const char *text, struct output *output)
{
    output_char(output, '\t');
    for (const char *next = text; *text != '\0'; text = next)
        glyph_copy(output, glyph_is_control(glyph_next(&next)) ? " " : text);
}

void recipe_explain(const struct recipe *recipe, const struct text *text, struct output *output)
{
    write_kind(output, "roles");
    output_string(output, "#file");
    write_field(text->name, output);
    output_char(output, '\n');
    write_options(recipe, text, output);
    write_columns(output, "column\tname\trole\treason");
    uint32_t count = recipe->column_count; /* but for the nameless ones that are as all later ones */
    while (recipe->width == 0 && count > 0 && recipe->columns[count - 1].heading == NULL &&
           recipe->columns[count - 1].reason == recipe->later.reason &&
           recipe->columns[count - 1].role == recipe->later.role)
        count--;
    for (uint32_t i = 0; i < count + (recipe->width == 0); i++) {
        const struct column *column = recipe_column(recipe, i);
        output_format(output, "%" PRIu32 "%s", i + 1, i == count ? "-" : "");
        write_field(column->heading != NULL ? column->name : "", output);
        output_format(output, "\t%s\t%s\n", role_names[column->role], column->reason);
    }
}
