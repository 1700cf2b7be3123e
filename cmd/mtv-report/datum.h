/* A result's exact figures under their names: the tree that becomes JSON, and the lines of CSV. */
#ifndef MTV_REPORT_DATUM_H
#define MTV_REPORT_DATUM_H

#include "data/items.h"
#include "data/itemset.h"

enum datum_type { DATUM_NUMBER, DATUM_FLAG, DATUM_TEXT, DATUM_WORD, DATUM_OBJECT, DATUM_LIST };

struct datum {
    enum datum_type type;
    const char *key;
    bool is_csv_only; /* it then replaces an earlier member of the same key */
    double number;
    const char *text;
    struct datum *first, *last, *next; /* an object's or a list's members; its own successor */
};

/* Each adds a member to an object, or with the key NULL to a list, and returns it; a NULL parent starts a
 * tree. Texts are copied, keys are not. A number that is not finite, and a NULL text, are null in JSON and an
 * empty cell in CSV. */
struct datum *put_number(struct datum *parent, const char *key, double number);
struct datum *put_flag(struct datum *parent, const char *key, bool flag);        /* in CSV, yes or no */
struct datum *put_text(struct datum *parent, const char *key, const char *text); /* users' text, as it is */
struct datum *put_word(struct datum *parent, const char *key, const char *word); /* ours; no quotes in CSV */
struct datum *put_object(struct datum *parent, const char *key);
struct datum *put_list(struct datum *parent, const char *key);

/* A list of the names of the itemset's present items, or of its absent ones. */
void put_names(struct datum *parent, const char *key, const struct items *items, struct itemset itemset,
               bool absent);

/* Adds the lists "items" and "absent", and returns `object`. */
struct datum *put_itemset(struct datum *object, const struct items *items, struct itemset itemset);

#endif
