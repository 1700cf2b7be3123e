/* The numbers on which the choice of themes turns. Each has a test that names it in
 * mtv-report_thresholds.bats. */
#ifndef MTV_REPORT_THEMES_THRESHOLDS_H
#define MTV_REPORT_THEMES_THRESHOLDS_H

/* An item is "usually with" a theme if ALONG_SHARE of the theme's rows have it, and that is ALONG_RATIO times
 * its share of the other rows, and ALONG_RATIO times its odds in rows of the same size. */
static const double ALONG_SHARE = 0.7, ALONG_RATIO = 2;

/* The size of a row is taken as a cause of what it holds, unless the summary's itemsets make up this share of
 * the spread of sizes together, or one of them does alone. */
static const double MOST_OF_ALL = 0.6, MOST_OF_ONE = 0.25;

/* An item is padding if the others raise its share by less than the factor SLIGHT. A cause, such as row size,
 * explains an itemset whose odds it predicts within that factor. Where it is at work the search offers every
 * fluke, so SPARE_BITS more evidence are asked for; each bit halves those. */
static const double SLIGHT = 1.2, SPARE_BITS = 5;
/* Evidence counts this many times more if the itemset's rows are as many times smaller than size predicts. */
static const double SMALL_ROWS = 1.5;

/* Columns are skipped together if SKIP_FREQUENCY of the rows leave them empty, with SKIP_CORRELATION. An item
 * is named as the reason at the correlation SAME_ROWS. If the rows that skip have an item at less than SELDOM
 * of its frequency, they were not asked for it. */
static const double SKIP_FREQUENCY = 0.02, SKIP_CORRELATION = 0.5, SAME_ROWS = 0.9, SELDOM = 0.1;

/* A rule starts from one or two of the MOST_TRIED rarest items; all pairs of a thousand would take a minute.
 * A second item must raise the confidence by SECOND_ITEM_COST. Estimates are not exact, so rules within
 * LEAST_ADVANTAGE tie, and that from the rarer item wins. */
enum { MOST_TRIED = 6 };
static const double SECOND_ITEM_COST = 0.05, LEAST_ADVANTAGE = 1e-6;

/* An item implies another if this share of its rows have that too. */
static const double IMPLIED = 0.95;

/* The model of row sizes has STEPS factors, STEP_LOG apart in logarithm, and is fitted in FIT_ROUNDS. */
enum { STEPS = 64, FIT_ROUNDS = 6 };
static const double STEP_LOG = 0.5;

#endif
