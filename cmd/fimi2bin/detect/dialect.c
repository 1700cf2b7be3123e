#include "fimi2bin/detect/steps.h"

#include "fimi2bin/text/parts.h"

/* In the order of trust: names hold commas more often than tabs. */
static const char usual_separators[] = "\t;|,";

/* What comes of splitting the first lines in one way. */
struct trial {
    char separator;
    uint32_t lines, faults;
    uint32_t split_lines;  /* with more than one cell */
    uint32_t steady_lines; /* with as many cells as the line before, and more than one */
    size_t cells, distinct;
};

/* True if a quote opens behind another separator and does not close: the cell was cut off within quotes. */
static bool is_cut_in_quotes(const struct value *cell)
{
    const char *last = strrchr(cell->text.text, '"');
    return last != NULL && last > cell->text.text && last[1] != '\0' && is_one_of(last[-1], usual_separators);
}

static struct trial try_dialect(struct text preview, char separator, char quote)
{
    struct sample sample =
        sample_take(preview, &(struct dialect){separator, .quote = quote}, "", TRIAL_CELLS);
    struct trial trial = {separator, sample.row_count + sample.fault_count, sample.fault_count,
                          .distinct = sample.value_count - 1};
    for (uint32_t i = 0; i < sample.row_count; i++) {
        const bool is_cut = sample.rows[i].width > 1 && is_cut_in_quotes(sample.rows[i].cells[0]);
        trial.faults += is_cut;
        trial.split_lines += sample.rows[i].width > 1;
        trial.steady_lines +=
            !is_cut && sample.rows[i].width > 1 && i > 0 && sample.rows[i].width == sample.rows[i - 1].width;
        trial.cells += sample.rows[i].used_width;
    }
    sample_free(&sample);
    return trial;
}

/* The right separator gives cells that recur; a wrong one leaves each row a text of its own. */
static double variety(struct trial trial)
{
    return (double)(trial.distinct + trial.faults) / (double)MAX(trial.cells + trial.faults, 1);
}

static bool is_steady(struct trial trial)
{
    return trial.lines > 2 && reaches(trial.steady_lines, trial.lines - 1, MOST);
}

static bool is_better(struct trial trial, struct trial best)
{
    if (is_steady(trial) || is_steady(best))
        return is_steady(trial) &&
               (!is_steady(best) ||
                trial.steady_lines * (uint64_t)best.lines > (best.steady_lines + 1) * (uint64_t)trial.lines ||
                (trial.split_lines == trial.lines && best.split_lines < best.lines));
    if (trial.faults != best.faults)
        return trial.faults < best.faults;
    return variety(trial) != variety(best) ? variety(trial) < variety(best)
                                           : trial.split_lines > best.split_lines;
}

static bool rivals(struct trial trial, struct trial best)
{
    return !is_steady(best) && trial.faults <= best.faults &&
           ALL * variety(trial) < (ALL + SOME) * variety(best) &&
           trial.split_lines * (uint64_t)best.lines >= best.split_lines * (uint64_t)trial.lines;
}

struct line_counts {
    uint32_t lines;     /* that are neither empty nor remarks */
    uint32_t tagged;    /* not among those, and starting with a word such as #tea or @ann */
    uint32_t numeric;   /* with only digits and blanks */
    uint32_t spaced;    /* numeric, with only spaces between two numbers */
    uint32_t gapped;    /* with a tab at the start or after a tab */
    uint32_t bracketed; /* as a whole */
    uint32_t opened;    /* by a double quote */
    uint32_t quoted[2]; /* with a cell that starts with a double or a single quote */
};

static bool starts_cell(struct slice line, char quote)
{
    for (const char *at = memchr(line.text, quote, line.length); at != NULL;
         at = memchr(at + 1, quote, line.length - (size_t)(at + 1 - line.text))) {
        if (at == line.text || is_one_of(at[-1], " \t,;|"))
            return true;
    }
    return false;
}

static void count_line(struct slice line, struct line_counts *counts)
{
    const struct slice text = slice_trim(line);
    if (text.length == 0 || is_one_of(text.text[0], "#%@")) {
        counts->tagged += text.length > 0 && !is_remark(text, &(struct dialect){0}) &&
                          !slice_starts(text, "@ITEM=") && !slice_starts(text, "@CONVERTED_FROM_");
        return;
    }
    bool is_numeric = true;
    bool is_spaced = false;
    bool is_gapped = false;
    char last = '\t'; /* but for spaces */
    for (size_t i = 0; i < line.length && is_numeric; i++) {
        const char c = line.text[i];
        if (c == '#' && is_blank(line.text[i + 1])) /* a remark behind the numbers */
            break;
        is_numeric = is_digit(c) || is_blank(c);
        is_spaced = is_spaced || (is_digit(c) && is_digit(last) && line.text[i - 1] == ' ');
        is_gapped = is_gapped || (c == '\t' && last == '\t');
        last = (char)(c == ' ' ? last : c);
    }
    counts->lines++;
    counts->numeric += is_numeric;
    counts->spaced += is_numeric && is_spaced;
    counts->gapped += is_gapped;
    counts->bracketed += !is_numeric && is_in_brackets(text);
    counts->opened += text.text[0] == '"';
    counts->quoted[0] += !is_numeric && starts_cell(text, '"');
    counts->quoted[1] += !is_numeric && starts_cell(text, '\'');
}

static struct line_counts count_lines(struct text preview)
{
    struct line_counts counts = {0};
    for (struct slice line; counts.lines < TRIAL_CELLS && preview_line(&preview, &line);)
        count_line(line, &counts);
    return counts;
}

bool is_numeric_text(struct text preview)
{
    const struct line_counts counts = count_lines(preview);
    return counts.lines == 0 ? counts.tagged == 0 : reaches(counts.numeric, counts.lines, MOST);
}

/* A separator that few lines have, or that leaves little to recur, may be a character in a word of FIMI. The
 * words of names keep their places, as in "red cup" and "red pot", where an item is first in one cell and
 * later in another. */
static bool blanks_rival(struct text preview, struct trial best, char quote)
{
    if (is_steady(best) || best.lines < FEW_ROWS || !slice_has(text_unread(&preview), ' '))
        return false;
    const struct trial words = try_dialect(preview, SEPARATOR_BLANKS, quote);
    const bool is_rare = !reaches(best.split_lines, best.lines, SOME);
    const bool is_varied = reaches(best.distinct, best.cells, HALF) && variety(words) < variety(best);
    if (words.faults > 0 || (words.distinct * 2 >= best.distinct && !(is_rare && is_varied)))
        return false;
    struct sample cells =
        sample_take(preview, &(struct dialect){best.separator, .quote = quote}, "", TRIAL_CELLS);
    struct sample parts =
        sample_split(&(struct body){&cells, cells.rows, .row_count = cells.row_count}, NO_COLUMN, ' ');
    const struct pattern pattern =
        pattern_of(&(struct body){&parts, parts.rows, parts.row_count, .widest = NARROW}, NULL, 0, NO_COLUMN);
    sample_free(&parts);
    sample_free(&cells);
    return is_rare || reaches(pattern.leading, pattern.cells, HALF);
}

/* With no other separator, a line is several words or one name. */
static char separator_of_words(const struct inquiry *inquiry, struct line_counts counts)
{
    struct slice first = slice_of("");
    preview_line(&(struct text){.at = inquiry->preview.at, .end = inquiry->preview.end}, &first);
    const bool is_headed = counts.lines > 1 && means_item(heading_meaning(slice_trim(first)));
    const bool is_enclosed =
        reaches(counts.opened, counts.quoted[0], ALL) && try_dialect(inquiry->preview, ',', '"').faults == 0;
    return inquiry->settings->format == FORMAT_BASKETS || is_headed || is_enclosed ? ',' : SEPARATOR_BLANKS;
}

/* 0 after a refusal. */
static char choose_separator(const struct inquiry *inquiry, struct line_counts counts, char quote)
{
    const struct text preview = inquiry->preview;
    if (counts.numeric == counts.lines || reaches(counts.spaced, counts.lines, HALF))
        return counts.gapped > 0 && is_steady(try_dialect(preview, '\t', QUOTE_NONE)) ? '\t'
                                                                                      : SEPARATOR_BLANKS;
    if (counts.bracketed + 1 >= counts.lines && 2 * counts.bracketed > counts.lines)
        return SEPARATOR_NONE;
    struct trial trials[LENGTH(usual_separators)] = {{0}};
    struct trial best = {0};
    for (size_t i = 0; usual_separators[i] != '\0'; i++) {
        if (slice_has(text_unread(&preview), usual_separators[i]))
            trials[i] = try_dialect(preview, usual_separators[i], quote);
        if (trials[i].split_lines > 0 && (best.split_lines == 0 || is_better(trials[i], best)))
            best = trials[i];
    }
    if (best.split_lines == 0)
        return separator_of_words(inquiry, counts);
    const char *rival =
        inquiry->settings->format == FORMAT_UNKNOWN && blanks_rival(preview, best, quote) ? "blank" : NULL;
    for (const struct trial *trial = trials; trial < trials + LENGTH(trials); trial++)
        rival = trial->split_lines > 0 && trial->separator != best.separator && rivals(*trial, best)
                    ? separator_name(trial->separator)
                    : rival;
    if (rival == NULL)
        return best.separator;
    error_set(inquiry->error,
              "the items may be between %ss (--separator %s) or %ss (--separator %s); say which, or name the "
              "--format",
              separator_name(best.separator), separator_name(best.separator), rival, rival);
    return '\0';
}

/* Single quotes count only if they all pair up, unlike apostrophes, and are not those of a list in a cell. */
bool detect_dialect(struct inquiry *inquiry)
{
    const char declared = take_declared_separator(&inquiry->preview);
    inquiry->recipe->title_lines = inquiry->settings->has_skip ? 0 : skip_remarks(&inquiry->preview);
    static const char quotes[QUOTING_UNKNOWN + 1] = {'"', '\'', QUOTE_NONE, '"'};
    const struct text preview = inquiry->preview;
    const struct line_counts counts = count_lines(preview);
    struct dialect *dialect = &inquiry->recipe->dialect;
    dialect->quote = quotes[inquiry->settings->quoting];
    dialect->separator =
        (char)(inquiry->settings->separator != '\0' ? inquiry->settings->separator : declared);
    if (dialect->separator == '\0')
        dialect->separator = choose_separator(inquiry, counts, dialect->quote);
    if (inquiry->settings->quoting == QUOTING_UNKNOWN && counts.quoted[1] > counts.quoted[0] &&
        !slice_has(text_unread(&preview), '[') && try_dialect(preview, dialect->separator, '\'').faults == 0)
        dialect->quote = '\'';
    dialect->is_numeric = dialect->separator == SEPARATOR_BLANKS && is_numeric_text(preview);
    return dialect->separator != '\0';
}
