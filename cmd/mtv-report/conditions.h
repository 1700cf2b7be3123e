/* Conditions on columns, in words and as data. */
#ifndef MTV_REPORT_CONDITIONS_H
#define MTV_REPORT_CONDITIONS_H

#include "data/condition.h"
#include "mtv-report/datum.h"

/* "Contract=One year or Two year", "Fare>=50", "Cabin empty". `name` stands for the column. With NULL it is
 * left out: "One year or Two year", "50 or more", "empty". */
const char *condition_text(const struct condition *condition, const char *name);

/* A number of the data, rounded for reading: 0.65, 1999, 12,500. It gets more decimals if such a difference
 * would not show without them. */
const char *number_text(double number, double difference);

/* "a, b and c" for the conjunction "and". Past `most` texts it ends "and 4 more". */
const char *list_text(const char *const *texts, uint32_t count, uint32_t most, const char *conjunction);

/* A question stands in quotes, and is followed by "is". Any long name with blanks counts as one. */
bool name_is_long(const char *name);
bool name_is_question(const char *name);

/* A column's name for a sentence. A long one loses the words at either end that it shares with another of
 * `names`, as the questions of a survey do; names that differ still do. One such as 5 becomes "column 5". */
const char *short_name(const char *name, const char *const *names, uint32_t count);

/* Adds "column", and "values", "from" and "below", or "empty". A plain item has the values "yes" and "no". */
struct datum *put_condition(struct datum *object, const struct condition *condition);

#endif
