/* Positions are percentages of the plot, so that a chart stretches to any screen while its text does not. */
#include "charts.h"

#include "base/memory.h"
#include "figures.h"

#include <inttypes.h>
#include <math.h>

enum {
    MOST_TICKS = 5,
    MOST_STEP_DOTS = 40,     /* more would hide the curve */
    MOST_LABELLED_DOTS = 12, /* the first itemsets show their rank */
    LABEL_CLEARANCE = 6,     /* percent of the plot that must be free of other labels */
};

struct axis {
    double low, high;
    double step; /* between ticks */
};

struct point {
    double x, y;
};

static double place(struct axis axis, double value)
{
    return 100 * (value - axis.low) / (axis.high - axis.low);
}

/* The least of 1, 2, 5, 10, 20... that spans `range` in MOST_TICKS steps. */
static double round_step(double range)
{
    const double least = MAX(range / MOST_TICKS, 1);
    const double power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

static void write_x_tick(const struct page *page, double x, const char *label)
{
    output_format(page->output,
                  "<line class=\"grid\" x1=\"%.2f%%\" x2=\"%.2f%%\" y2=\"100%%\"/>"
                  "<text class=\"x\" x=\"%.2f%%\" y=\"100%%\" dy=\"18\">%s</text>\n",
                  x, x, x, label);
}

/* `y` counts from the bottom, as everywhere in this file. */
static void write_y_tick(const struct page *page, double y, const char *label)
{
    output_format(page->output,
                  "<line class=\"grid\" x2=\"100%%\" y1=\"%.2f%%\" y2=\"%.2f%%\"/>"
                  "<text class=\"y\" x=\"-8\" y=\"%.2f%%\" dy=\"4\">%s</text>\n",
                  100 - y, 100 - y, 100 - y, label);
}

static void open_plot(const struct page *page, const char *x_name, const char *y_name)
{
    output_format(page->output,
                  "<div class=\"plot\"><svg role=\"img\" aria-label=\"%s against %s\">\n"
                  "<text class=\"x name\" x=\"50%%\" y=\"100%%\" dy=\"38\">%s</text>"
                  "<text class=\"name\" y=\"-14\">%s</text>\n",
                  y_name, x_name, x_name, y_name);
}

static void close_plot(const struct page *page)
{
    output_string(page->output, "</svg></div>\n</section>\n");
}

static void write_dot(const struct page *page, const struct entry *entry, struct point at, double radius)
{
    html_open_link(page, entry);
    output_format(page->output, "<circle cx=\"%.2f%%\" cy=\"%.2f%%\" r=\"%.1f\"/></a>\n", at.x, 100 - at.y,
                  radius);
}

/* The score before the first itemset and after each, by their gains. The caller frees it. */
static double *scores_by_step(const struct report *report)
{
    double *scores = allocate((size_t)report->entry_count + 1, sizeof *scores);
    scores[0] = report->background_score;
    for (uint32_t i = 0; i < report->entry_count; i++)
        scores[i + 1] = scores[i] - (isnan(report->entries[i].gain) ? 0 : report->entries[i].gain);
    return scores;
}

static struct axis score_axis(const struct report *report, const double *scores)
{
    double low = report->score;
    double high = report->score;
    for (uint32_t i = 0; i <= report->entry_count; i++) {
        low = fmin(low, scores[i]);
        high = fmax(high, scores[i]);
    }
    const double margin = fmax((high - low) / 20, 1);
    return (struct axis){low - margin, high + margin, round_step(high - low + 2 * margin)};
}

static void write_linear_ticks(const struct page *page, struct axis axis,
                               void (*write_tick)(const struct page *, double, const char *))
{
    for (int tick = 0; tick <= MOST_TICKS; tick++) {
        const double value = (ceil(axis.low / axis.step) + tick) * axis.step;
        if (value <= axis.high)
            write_tick(page, place(axis, value), figure_whole(value).text);
    }
}

static void write_score_curve(const struct page *page, const double *scores, struct axis x, struct axis y)
{
    struct output *path = page->scratch;
    output_flush(path);
    for (uint32_t i = 0; i <= page->report->entry_count; i++)
        output_format(path, "%c%.2f %.2f", i == 0 ? 'M' : 'L', place(x, i), 100 - place(y, scores[i]));
    output_format(page->output,
                  "<svg viewBox=\"0 0 100 100\" preserveAspectRatio=\"none\">"
                  "<path class=\"area\" d=\"%sV100H0Z\"/><path class=\"curve\" d=\"%s\"/></svg>\n",
                  output_text(path, NULL), output_text(path, NULL));
}

void write_score_chart(const struct page *page)
{
    const struct report *report = page->report;
    if (!isfinite(report->score))
        return;
    double *scores = scores_by_step(report);
    const struct axis x = {0, report->entry_count, round_step(report->entry_count)};
    const struct axis y = score_axis(report, scores);
    const double curve_end = place(y, scores[report->entry_count]);
    const double final = place(y, report->score);
    const bool has_remainder = fabs(curve_end - final) > 1;

    html_open_section(
        page, "score", "The score, step by step",
        has_remainder
            ? "Bits needed to describe the rows, less each itemset&#8217;s gain when it was chosen. "
              "The dashes lead to the final score, which also counts what no listed gain does, such as the "
              "dropping of itemsets."
            : "Bits needed to describe the rows, as each itemset joins the summary. "
              "Where the curve flattens, further itemsets tell little.");
    open_plot(page, "itemsets", "bits");
    write_linear_ticks(page, x, write_x_tick);
    write_linear_ticks(page, y, write_y_tick);
    write_score_curve(page, scores, x, y);
    if (has_remainder) {
        output_format(page->output,
                      "<line class=\"guide\" x1=\"100%%\" x2=\"100%%\" y1=\"%.2f%%\" y2=\"%.2f%%\"/>"
                      "<circle class=\"final\" cx=\"100%%\" cy=\"%.2f%%\" r=\"4\"/>\n",
                      100 - curve_end, 100 - final, 100 - final);
    }
    for (uint32_t i = 1; report->entry_count <= MOST_STEP_DOTS && i <= report->entry_count; i++)
        write_dot(page, &report->entries[i - 1], (struct point){place(x, i), place(y, scores[i])}, 4);
    close_plot(page);
    free(scores);
}

/* The power of ten of the rows at a frequency, or of the frequency if the rows are unknown. */
static double magnitude(const struct report *report, double frequency)
{
    return log10(report->rows > 0 ? report_rows_at(report, frequency) : frequency);
}

/* In powers of ten. What is less than the least, such as an itemset that never occurs, is drawn at `low`. */
static struct axis surprise_axis(const struct report *report, bool *is_clipped)
{
    const double least = report->rows > 0 ? -1 : -6;
    double low = INFINITY;
    double high = least;
    for (uint32_t i = 0; i < report->entry_count; i++) {
        const double observed = magnitude(report, report->entries[i].frequency);
        const double expected = magnitude(report, report->entries[i].expected);
        low = fmin(low, fmin(observed, expected));
        high = fmax(high, fmax(observed, expected));
    }
    *is_clipped = low < least;
    low = fmax(floor(low), least);
    high = fmax(high + 0.15, low + 1);
    return (struct axis){low, high, ceil((high - low) / (MOST_TICKS + 1))};
}

static void write_surprise_ticks(const struct page *page, struct axis axis, bool is_clipped)
{
    for (int power = (int)axis.low; power <= axis.high; power += (int)axis.step) {
        const double value = pow(10, power);
        output_flush(page->scratch);
        output_string(page->scratch, is_clipped && power == axis.low ? "&#8804;" : "");
        if (page->report->rows == 0)
            output_format(page->scratch, "%g%%", 100 * value);
        else
            output_string(page->scratch, power < 0 ? figure_amount(value).text : figure_whole(value).text);
        write_x_tick(page, place(axis, power), output_text(page->scratch, NULL));
        write_y_tick(page, place(axis, power), output_text(page->scratch, NULL));
    }
}

static struct point surprise_point(const struct report *report, struct axis axis, const struct entry *entry)
{
    return (struct point){fmax(place(axis, magnitude(report, entry->expected)), 0),
                          fmax(place(axis, magnitude(report, entry->frequency)), 0)};
}

/* A dot's area follows its gain, and a crowd gets smaller dots. */
static double dot_radius(const struct report *report, const struct entry *entry, double best_gain)
{
    const double least = report->entry_count > 200 ? 2 : 3;
    return least + (entry->gain > 0 ? 6 * sqrt(entry->gain / best_gain) : 0);
}

static void write_dot_labels(const struct page *page, struct axis axis, double best_gain)
{
    const struct report *report = page->report;
    struct point labelled[MOST_LABELLED_DOTS];
    size_t count = 0;
    for (uint32_t i = 0; i < MIN(report->entry_count, MOST_LABELLED_DOTS); i++) {
        const struct entry *entry = &report->entries[i];
        const struct point at = surprise_point(report, axis, entry);
        bool is_clear = !isnan(entry->expected);
        for (size_t other = 0; other < count; other++)
            is_clear =
                is_clear && hypot(at.x - labelled[other].x, at.y - labelled[other].y) > LABEL_CLEARANCE;
        if (!is_clear)
            continue;
        labelled[count++] = at;
        output_format(page->output,
                      "<text class=\"x label\" x=\"%.2f%%\" y=\"%.2f%%\" dy=\"%.0f\">%" PRIu32 "</text>\n",
                      at.x, 100 - at.y, -3 - dot_radius(report, entry, best_gain), entry->rank);
    }
}

void write_surprise_chart(const struct page *page)
{
    const struct report *report = page->report;
    bool has_expectation = false;
    for (uint32_t i = 0; i < report->entry_count; i++)
        has_expectation = has_expectation || !isnan(report->entries[i].expected);
    if (!has_expectation)
        return;
    const double best_gain = report_best_gain(report);
    bool is_clipped = false;
    const struct axis axis = surprise_axis(report, &is_clipped);

    html_open_section(
        page, "surprise", "Observed against expected",
        "Itemsets above the diagonal occur <b class=\"more\">more often</b> than expected, those "
        "below it <b class=\"less\">less often</b>. Larger dots gained more bits.");
    open_plot(page, report->rows > 0 ? "expected rows" : "expected frequency",
              report->rows > 0 ? "observed rows" : "observed frequency");
    write_surprise_ticks(page, axis, is_clipped);
    output_string(page->output, "<line class=\"guide\" y1=\"100%\" x2=\"100%\"/>\n");
    for (uint32_t i = report->entry_count; i-- > 0;) { /* the first itemsets go on top */
        const struct entry *entry = &report->entries[i];
        if (!isnan(entry->expected))
            write_dot(page, entry, surprise_point(report, axis, entry), dot_radius(report, entry, best_gain));
    }
    write_dot_labels(page, axis, best_gain);
    close_plot(page);
}
