#include "mtv-report/datum.h"

#include "mtv-report/pool.h"

static struct datum *put(struct datum *parent, const char *key, struct datum value)
{
    struct datum *datum = pool_allocate(1, sizeof *datum);
    *datum = value;
    datum->key = key;
    if (value.text != NULL)
        datum->text = pool_copy(value.text);
    if (parent != NULL) {
        *(parent->first == NULL ? &parent->first : &parent->last->next) = datum;
        parent->last = datum;
    }
    return datum;
}

struct datum *put_number(struct datum *parent, const char *key, double number)
{
    return put(parent, key, (struct datum){.type = DATUM_NUMBER, .number = number});
}

struct datum *put_flag(struct datum *parent, const char *key, bool flag)
{
    return put(parent, key, (struct datum){.type = DATUM_FLAG, .number = flag});
}

struct datum *put_text(struct datum *parent, const char *key, const char *text)
{
    return put(parent, key, (struct datum){.type = DATUM_TEXT, .text = text});
}

struct datum *put_word(struct datum *parent, const char *key, const char *word)
{
    return put(parent, key, (struct datum){.type = DATUM_WORD, .text = word});
}

struct datum *put_object(struct datum *parent, const char *key)
{
    return put(parent, key, (struct datum){.type = DATUM_OBJECT});
}

struct datum *put_list(struct datum *parent, const char *key)
{
    return put(parent, key, (struct datum){.type = DATUM_LIST});
}

void put_names(struct datum *parent, const char *key, const struct items *items, struct itemset itemset,
               bool absent)
{
    struct datum *list = put_list(parent, key);
    for (uint32_t i = 0; i < itemset.size; i++) {
        if (literal_is_absent(itemset.literals[i]) == absent)
            put_text(list, NULL, items_name(items, literal_item(itemset.literals[i])));
    }
}

struct datum *put_itemset(struct datum *object, const struct items *items, struct itemset itemset)
{
    put_names(object, "items", items, itemset, false);
    put_names(object, "absent", items, itemset, true);
    return object;
}
