#include "mtv-report/wording.h"

#include "mtv-report/figures.h"

#include <string.h>

static bool needs_quotes(const char *name)
{
    return strchr(name, ',') != NULL || strncmp(name, "not ", 4) == 0 || name[0] == '"' || name[0] == ' ' ||
           name[strlen(name) - 1] == ' ';
}

const char *literal_text(const struct items *items, uint32_t literal)
{
    const char *name = items_name(items, literal_item(literal));
    const char *quote = needs_quotes(name) ? "\"" : "";
    return text_of("%s%s%s%s", literal_is_absent(literal) ? "not " : "", quote, name, quote);
}

const char *itemset_text(const struct items *items, struct itemset itemset)
{
    struct output *draft = output_to_memory();
    for (uint32_t i = 0; i < itemset.size; i++)
        output_format(draft, "%s%s", i == 0 ? "" : ", ", literal_text(items, itemset.literals[i]));
    return text_from(draft);
}

const char *count_text(uint64_t count, const char *noun)
{
    return text_of("%s %s%s", figure_whole((double)count).text, noun, count == 1 ? "" : "s");
}

const char *stop_sentence(enum stop stop)
{
    switch (stop) {
    case STOP_STEPS:
        return " The search stopped at the size asked for; there may be more to find.";
    case STOP_TIME_LIMIT:
        return " The search ran out of time; there may be more to find.";
    case STOP_INTERRUPTED:
        return " The search was interrupted; there may be more to find.";
    case STOP_NONE:
    case STOP_CONVERGED:
        break;
    }
    return "";
}
