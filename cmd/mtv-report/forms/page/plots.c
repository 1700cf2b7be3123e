/* Charts with two axes. Positions are percentages of the plot, counted from its lower left corner, so that a
 * chart stretches to any screen while its text does not. */
#include "base/memory.h"
#include "mtv-report/forms/page/html.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    MOST_TICKS = 6,
    LEAST_LABEL_LENGTH = 7,  /* holds a percentage */
    MOST_STEP_DOTS = 40,     /* more would hide the curve */
    MOST_LARGE_DOTS = 200,   /* a larger crowd gets smaller dots */
    MOST_LABELLED_DOTS = 12, /* the first marks show their rank */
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

/* The least of 1, 2, 5, 10, 20, 25, 50... that spans `range` in MOST_TICKS steps. */
static double round_step(double range)
{
    const double least = MAX(range / MOST_TICKS, 1);
    const double power = pow(10, floor(log10(least)));
    static const double multiples[] = {1, 2, 2.5, 5};
    for (size_t i = 0; i < LENGTH(multiples); i++) {
        const double step = multiples[i] * power;
        if (step >= least && step == floor(step))
            return step;
    }
    return 10 * power;
}

static void write_tick(struct output *output, bool is_x, double at, const char *label)
{
    at = is_x ? at : 100 - at;
    output_format(output,
                  is_x ? "<line class=\"grid\" x1=\"%.2f%%\" x2=\"%.2f%%\" y2=\"100%%\"/>"
                         "<text class=\"x\" x=\"%.2f%%\" y=\"100%%\" dy=\"18\">%s</text>\n"
                       : "<line class=\"grid\" x2=\"100%%\" y1=\"%.2f%%\" y2=\"%.2f%%\"/>"
                         "<text class=\"y\" x=\"-8\" y=\"%.2f%%\" dy=\"4\">%s</text>\n",
                  at, at, at, label);
}

/* Leaves room on the left for labels up to `largest`. */
static void open_plot(struct output *output, const struct chart *chart, double largest)
{
    output_format(output,
                  "<div class=\"plot\" style=\"--label:%zuch\"><svg role=\"img\" aria-label=\"%s\">\n"
                  "<text class=\"x name\" x=\"50%%\" y=\"100%%\" dy=\"38\">%s</text>"
                  "<text class=\"name\" y=\"-14\">%s</text>\n",
                  MAX(strlen(figure_whole(largest).text), LEAST_LABEL_LENGTH), escaped(chart->heading),
                  escaped(chart->x_name), escaped(chart->y_name));
}

static void write_guide(struct output *output, struct point from, struct point to)
{
    output_format(output, "<line class=\"guide\" x1=\"%.2f%%\" y1=\"%.2f%%\" x2=\"%.2f%%\" y2=\"%.2f%%\"/>\n",
                  from.x, 100 - from.y, to.x, 100 - to.y);
}

static void write_dot(struct output *output, const struct chart_mark *mark, struct point at, double radius)
{
    open_link(output, mark->finding);
    output_format(output, "<circle cx=\"%.2f%%\" cy=\"%.2f%%\" r=\"%.1f\"/></a>\n", at.x, 100 - at.y, radius);
}

static void write_linear_ticks(struct output *output, struct axis axis, bool is_x)
{
    for (int tick = 0; tick <= MOST_TICKS; tick++) {
        const double value = (ceil(axis.low / axis.step) + tick) * axis.step;
        if (value <= axis.high)
            write_tick(output, is_x, place(axis, value), figure_whole(value).text);
    }
}

void draw_steps(struct output *output, const struct chart *chart)
{
    double low = fmin(chart->start, chart->end);
    double high = fmax(chart->start, chart->end);
    for (uint32_t i = 0; i < chart->count; i++) {
        low = fmin(low, chart->marks[i].value);
        high = fmax(high, chart->marks[i].value);
    }
    const double margin = fmax((high - low) / 20, 1);
    const struct axis x = {0, chart->count, round_step(chart->count)};
    const struct axis y = {low - margin, high + margin, round_step(high - low + 2 * margin)};
    open_plot(output, chart, y.high);
    write_linear_ticks(output, x, true);
    write_linear_ticks(output, y, false);
    output_string(output, "<svg viewBox=\"0 0 100 100\" preserveAspectRatio=\"none\">");
    for (int is_area = 1; is_area >= 0; is_area--) {
        output_format(output, "<path class=\"%s\" d=\"M0 %.2f", is_area ? "area" : "curve",
                      100 - place(y, chart->start));
        for (uint32_t i = 0; i < chart->count; i++)
            output_format(output, "L%.2f %.2f", place(x, i + 1), 100 - place(y, chart->marks[i].value));
        output_string(output, is_area ? "V100H0Z\"/>" : "\"/></svg>\n");
    }
    if (!isnan(chart->end)) {
        const struct point end = {100, place(y, chart->end)};
        write_guide(output, (struct point){100, place(y, chart->marks[chart->count - 1].value)}, end);
        output_format(output, "<circle class=\"final\" cx=\"100%%\" cy=\"%.2f%%\" r=\"4\"/>\n", 100 - end.y);
    }
    for (uint32_t i = 0; chart->count <= MOST_STEP_DOTS && i < chart->count; i++)
        write_dot(output, &chart->marks[i], (struct point){place(x, i + 1), place(y, chart->marks[i].value)},
                  4);
    output_string(output, "</svg></div>\n");
}

/* What is less than the chart's start, such as an itemset that never occurs, is drawn there. */
static struct point magnitudes(const struct chart *chart, const struct chart_mark *mark)
{
    return (struct point){fmax(log10(mark->usual), chart->start), fmax(log10(mark->value), chart->start)};
}

/* From the power of ten below `low`, with room at both ends for the dots. */
static struct axis power_axis(double low, double high)
{
    const double span = high - floor(low) + 1;
    return (struct axis){floor(low) - span / 30, high + span / 20, ceil(span / (MOST_TICKS + 1))};
}

static void write_power_ticks(struct output *output, const struct chart *chart, struct axis axis, bool is_x)
{
    for (int power = (int)ceil(axis.low); power <= axis.high; power += (int)axis.step) {
        const double value = pow(10, power);
        const char *sign = power == chart->start ? "&#8804;" : "";
        write_tick(output, is_x, place(axis, power),
                   chart->has_shares
                       ? text_of("%s%g%%", sign, 100 * value)
                       : text_of("%s%s", sign, (power < 0 ? figure_amount : figure_whole)(value).text));
    }
}

/* A dot's area follows its weight. */
static double dot_radius(const struct chart *chart, const struct chart_mark *mark, double heaviest)
{
    return (chart->count > MOST_LARGE_DOTS ? 2 : 3) +
           (mark->weight > 0 ? 6 * sqrt(mark->weight / heaviest) : 0);
}

static void write_dot_labels(struct output *output, const struct chart *chart, const struct point *points,
                             double heaviest)
{
    bool is_labelled[MOST_LABELLED_DOTS];
    for (uint32_t i = 0; i < MIN(chart->count, MOST_LABELLED_DOTS); i++) {
        const struct point at = points[i];
        is_labelled[i] = true;
        for (uint32_t other = 0; other < i; other++) {
            if (is_labelled[other] &&
                hypot(at.x - points[other].x, at.y - points[other].y) <= LABEL_CLEARANCE)
                is_labelled[i] = false;
        }
        /* Dots at the start stand in one column, where a rank above one would hide the next. */
        const bool is_beside = magnitudes(chart, &chart->marks[i]).x == chart->start;
        const double distance = 3 + dot_radius(chart, &chart->marks[i], heaviest);
        if (is_labelled[i])
            output_format(output,
                          "<text class=\"%s\" x=\"%.2f%%\" y=\"%.2f%%\" dx=\"%.0f\" dy=\"%.0f\">%" PRIu32
                          "</text>\n",
                          is_beside ? "label" : "x label", at.x, 100 - at.y, is_beside ? distance : 0,
                          is_beside ? 4 : -distance, chart->marks[i].finding->rank);
    }
}

/* Both axes reach the largest number of either, so that the diagonal is in view. */
void draw_scatter(struct output *output, const struct chart *chart)
{
    struct point *points = pool_allocate(chart->count, sizeof *points);
    struct point low = {INFINITY, INFINITY};
    double high = -INFINITY;
    double heaviest = 0;
    for (uint32_t i = 0; i < chart->count; i++) {
        points[i] = magnitudes(chart, &chart->marks[i]);
        low = (struct point){fmin(low.x, points[i].x), fmin(low.y, points[i].y)};
        high = fmax(high, fmax(points[i].x, points[i].y));
        heaviest = fmax(heaviest, chart->marks[i].weight);
    }
    const struct axis x = power_axis(low.x, high);
    const struct axis y = power_axis(low.y, high);
    const double first = fmax(x.low, y.low);
    const double last = fmin(x.high, y.high);
    output_string(output,
                  "<p class=\"caption\">Itemsets above the diagonal occur <b class=\"more\">more often</b> "
                  "than expected, those below it <b class=\"less\">less often</b>. Larger dots gained more "
                  "bits.</p>\n");
    open_plot(output, chart, pow(10, y.high));
    write_power_ticks(output, chart, x, true);
    write_power_ticks(output, chart, y, false);
    write_guide(output, (struct point){place(x, first), place(y, first)},
                (struct point){place(x, last), place(y, last)});
    for (uint32_t i = chart->count; i-- > 0;) { /* the first marks go on top */
        points[i] = (struct point){place(x, points[i].x), place(y, points[i].y)};
        write_dot(output, &chart->marks[i], points[i], dot_radius(chart, &chart->marks[i], heaviest));
    }
    write_dot_labels(output, chart, points, heaviest);
    output_string(output, "</svg></div>\n");
}
