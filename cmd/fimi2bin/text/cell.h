/* What the text of one cell can mean. */
#ifndef FIMI2BIN_TEXT_CELL_H
#define FIMI2BIN_TEXT_CELL_H

#include "fimi2bin/text/slice.h"

#define MISSING_WORDS "?,NA,N/A,NaN,NULL,#N/A,<NA>,\\N,.,._,#NULL!,#DIV/0!,#VALUE!,#REF!,#NAME?,#NUM!"
#define OTHER_WORDS_FOR_NO "-,none,unchecked,not selected,not checked,off,nein,non,nee"

enum cell_kind {
    CELL_EMPTY,
    CELL_MISSING, /* NA and its like */
    CELL_INTEGER, /* digits alone, or with ".0" behind them, as pandas writes them beside gaps */
    CELL_NUMBER,
    CELL_DATE, /* or time of day */
    CELL_CODE, /* letters and digits without blanks, as in T1001 */
    CELL_WORDS,
    CELL_KINDS,
};

enum truth {
    TRUTH_NONE,
    TRUTH_FALSE, /* 0, false */
    TRUTH_TRUE,  /* 1, true, x */
    TRUTH_NO,
    TRUTH_YES,
    TRUTH_QUANTITY, /* any other number above 0 */
    TRUTH_NEGATIVE,
    TRUTHS,
};

/* `words` are those of --missing, joined by commas, or NULL for the usual ones and ".a" to ".z". */
bool cell_is_missing(struct slice cell, const char *words);

/* True if a cell repeats its heading, which may be NULL, or the last words of it, as a ticked box does. */
bool cell_echoes(struct slice cell, const char *heading);

/* "fig" of "2 x fig", "fig x2" and "fig=2", or nothing if the count is 0; any other name as it is. */
struct slice without_count(struct slice name);

enum cell_kind cell_kind(struct slice cell, const char *missing_words);
enum truth cell_truth(struct slice cell);

/* Reads a number with the decimal mark '.' or ','; the other may part thousands. A currency or percent sign
 * is passed over. */
bool cell_number(struct slice cell, char decimal_mark, double *number);
bool cell_any_number(struct slice cell, double *number);

#endif
