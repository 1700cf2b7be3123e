#include "text/list/header.h"

#include "base/memory.h"
#include "base/number.h"
#include "text/fields.h"
#include "text/list/forms.h"

#include <string.h>
#include <strings.h>

#define SEPARATORS "\t,;"

enum { TITLES_MOST = 256 }; /* bytes in a row of titles */

static bool is_among(const char *word, const char *const *words)
{
    while (*words != NULL && strcasecmp(word, *words) != 0)
        words++;
    return *words != NULL;
}

bool is_hash_line(const char *line)
{
    return line[0] == '#' || (line[0] == '"' && line[1] == '#');
}

static bool read_kind(struct list_layout *layout, char **cells, struct error *error)
{
    uint64_t version = 0;
    const uint64_t newest = strcmp(cells[1], "rules") == 0 ? RULES_VERSION : TEXT_VERSION;
    if (parse_count(cells[2], &version) && !check_text_version(version, newest, error))
        return false;
    if (strcmp(cells[1], "score") == 0)
        return FAIL(error, "these are scores of rows, not a list of itemsets");
    if (strcmp(cells[1], "predictions") == 0)
        return FAIL(error, "these are predictions for rows, not a list of itemsets");
    const char separator = layout->separator;
    *layout = USUAL_LAYOUT;
    layout->separator = separator;
    layout->is_ours = true;
    layout->awaits_end = strcmp(cells[1], "model") == 0 || strcmp(cells[1], "rules") == 0;
    layout->has_frequencies = strcmp(cells[1], "query") == 0 && cells[2][0] != '\0';
    return true;
}

/* The separator that follows the key of a `#` line. Only a key of ours can change the list's. */
static char separator_after_key(struct list_layout *layout, const char *line)
{
    static const char *const keys[] = {"#mtv", "#columns", "#rows", "#items", "#margin", "#size"};
    line += line[0] == '"';
    for (size_t i = 0; i < LENGTH(keys); i++) {
        if (!starts_with(line, keys[i]))
            continue;
        const char *after = line + strlen(keys[i]);
        after += after[0] == '"';
        if (after[0] == ' ' && after[strspn(after, " 0123456789")] == '\0')
            return ' '; /* "#rows 100", typed by hand */
        if (after[0] == '\t' || ((after[0] == ',' || after[0] == ';') && after[1] != ' ' && after[1] != '\0'))
            layout->separator = after[0];
    }
    return layout->separator;
}

bool layout_read_hash_line(struct list_layout *layout, char *line, char **cells, struct error *error)
{
    const char separator = separator_after_key(layout, line);
    const size_t count = cut_cells(line, separator, cells, CELLS_MOST);

    if (strcmp(cells[0], "#mtv") == 0)
        return read_kind(layout, cells, error);
    if (strcmp(cells[0], "#end") == 0)
        layout->awaits_end = false;
    if (strcmp(cells[0], "#columns") == 0 && strcmp(cells[1], "itemset") == 0 && count > 2)
        layout->has_frequencies = strcmp(cells[2], "estimate") == 0;
    return true;
}

static bool read_titles(struct list_layout *layout, char *line, char separator)
{
    static const char *const itemsets[] = {"itemset", "itemsets", "items", "pattern", NULL};
    static const char *const supports[] = {"support", "count", "freq", NULL};
    static const char *const frequencies[] = {"frequency", "estimate", NULL};
    char *cells[CELLS_MOST];
    size_t itemset_cell = CELLS_MOST;
    size_t number_cell = CELLS_MOST;
    for (size_t i = cut_cells(line, separator, cells, CELLS_MOST); i-- > 0;) {
        if (is_among(cells[i], itemsets))
            itemset_cell = i;
        if (is_among(cells[i], supports) || is_among(cells[i], frequencies))
            number_cell = i;
    }
    if (itemset_cell == CELLS_MOST || number_cell == CELLS_MOST)
        return false;
    if (separator != ' ') { /* R's titles, above collections that need no cells */
        layout->separator = separator;
        layout->itemset_cell = itemset_cell;
        layout->number_cell = number_cell;
        layout->has_frequencies = is_among(cells[number_cell], frequencies);
    }
    return true;
}

bool layout_read_titles(struct list_layout *layout, const char *line)
{
    const size_t length = strlen(line);
    if (length == strlen("sep=;") && starts_with(line, "sep=") &&
        strchr(SEPARATORS, line[length - 1]) != NULL) {
        layout->separator = line[length - 1]; /* a hint for Excel */
        return true;
    }
    if (rule_titles_read(&layout->rules, line) || continues_rule_table(&layout->rules, line))
        return true;
    if (length >= TITLES_MOST || strpbrk(line, "0123456789") != NULL)
        return false;
    for (const char *separator = SEPARATORS " "; *separator != '\0'; separator++) {
        char copy[TITLES_MOST];
        if (read_titles(layout, memcpy(copy, line, length + 1), *separator))
            return true;
    }
    return false;
}
