/* The numbers on which the choice of themes turns. */
#ifndef MTV_REPORT_THEMES_THRESHOLDS_H
#define MTV_REPORT_THEMES_THRESHOLDS_H

/* An item is "usually with" a theme if ALONG_SHARE of the theme's rows have it, and that is ALONG_RATIO times
 * its share of the other rows, and ALONG_RATIO times its odds in rows of the same size. */
static const double ALONG_SHARE = 0.7, ALONG_RATIO = 2;

/* The size of a row is taken as a cause of what it holds, unless the summary's itemsets make up this share of
 * the spread of sizes together, or one of them does alone. */
static const double MOST_OF_ALL = 0.6, MOST_OF_ONE = 0.25;

/* An itemset only refines a theme that has all its items, and INSIDE_SHARE with those that come along. */
static const double INSIDE_SHARE = 0.7;
/* Parts of two themes that meet less than this many times as often as by chance make no third theme. */
static const double COINCIDENCE = 1.5;

/* A cause, such as row size, explains an itemset whose odds it predicts within the factor SLIGHT. Where it is
 * at work the search offers every fluke, so SPARE_BITS more evidence are asked for; each bit halves those. */
static const double SLIGHT = 1.2, SPARE_BITS = 5;
/* Evidence counts this many times more if the itemset's rows are as many times smaller than size predicts. */
static const double SMALL_ROWS = 1.5;

/* Columns are skipped together if SKIP_FREQUENCY of the rows leave them empty, with SKIP_CORRELATION. An item
 * is named as the reason at the correlation SAME_ROWS. If the rows that skip have an item at less than SELDOM
 * of its frequency, they were not asked for it. */
static const double SKIP_FREQUENCY = 0.02, SKIP_CORRELATION = 0.5, SAME_ROWS = 0.9, SELDOM = 0.1;

/* A theme's sentence starts from one or two of its MOST_TRIED rarest items. A second item must raise the
 * confidence by SECOND_ITEM_COST. Estimates are not exact, so sentences within LEAST_ADVANTAGE tie. */
enum { MOST_TRIED = 6 };
static const double SECOND_ITEM_COST = 0.05, LEAST_ADVANTAGE = 1e-6;

/* An item implies another if this share of its rows have that too. */
static const double IMPLIED = 0.95;

/* The model of row sizes has STEPS factors, STEP_LOG apart in logarithm. Its fit ends after FIT_ROUNDS, or
 * when no log odds moves by FIT_ERROR. MOST_ODDS are those of an item that every row has. */
enum { STEPS = 64, FIT_ROUNDS = 30 };
static const double STEP_LOG = 0.5, FIT_ERROR = 0.002, MOST_ODDS = 1e15;

#endif
