/* Whether several lines make one row, and which columns are then the order and the item. */
#include "fimi2bin/detect/steps.h"

enum verdict { NO, MAYBE, SURE };
enum item_rank { ITEM_ANY = 1, ITEM_IDS, ITEM_NAMES, ITEM_HEADED };

/* The best column for one purpose, and one that is as good. */
struct pick {
    uint32_t column, rival;
    uint32_t rank; /* 0 if there is none */
};

struct search {
    const struct inquiry *inquiry;
    const struct body *body;
    bool is_stated;        /* an option says that the file is long */
    bool is_pair;          /* there are only two columns to choose from */
    enum meaning best_key; /* beside a column of customers, one of shops is no order */
    uint32_t stated_item;
};

/* Of equals, the one with more values comes first, as a visit before a patient. */
static void consider(const struct body *body, struct pick *pick, uint32_t column, uint32_t rank)
{
    if (rank > pick->rank)
        *pick = (struct pick){column, NO_COLUMN, rank};
    else if (rank > 0 && rank == pick->rank &&
             profile_of(body, column)->distinct > profile_of(body, pick->column)->distinct)
        *pick = (struct pick){column, pick->column, rank};
    else if (rank > 0 && rank == pick->rank)
        pick->rival = MIN(pick->rival, column);
}

/* An order seldom lists an item twice, but a table repeats its pairs. */
static bool varies_within(const struct body *body, uint32_t order, uint32_t column)
{
    const uint32_t orders = profile_of(body, order)->distinct;
    const uint32_t pairs = order == NO_COLUMN ? 0 : count_combinations(body, (uint32_t[]){order, column}, 2);
    return reaches(pairs, body->row_count, MOST) && reaches(pairs - orders, body->row_count - orders, HALF);
}

static bool has_ids(const struct profile *it)
{
    return it->may_be_id && it->has_repeats && it->distinct >= ORDERS_LEAST;
}

static struct pick pick_item(const struct search *search, uint32_t order)
{
    const struct body *body = search->body;
    struct pick pick = {search->stated_item, NO_COLUMN, search->stated_item != NO_COLUMN ? ITEM_HEADED : 0};
    for (uint32_t i = 0; i < MIN(body->profile_count, COLUMNS_TRIED) && search->stated_item == NO_COLUMN;
         i++) {
        const struct profile *it = profile_of(body, i);
        uint32_t rank = search->is_pair || (it->kinds[CELL_INTEGER] == it->filled && it->has_repeats);
        rank = reaches(it->kinds[CELL_WORDS] + it->kinds[CELL_CODE], it->filled, HALF) ? ITEM_NAMES
               : has_ids(it)                                                           ? ITEM_IDS
                                                                                       : rank;
        if (i == order || !is_open(search->inquiry, i) || it->filled == 0 || it->has_dates)
            continue;
        if (means_item(it->meaning) || (it->meaning == MEANS_ANSWER && rank == ITEM_NAMES))
            consider(body, &pick, i, ITEM_HEADED + 2 * it->meaning + varies_within(body, order, i));
        else if (rank >= MAX(pick.rank, 1) && (search->is_pair || varies_within(body, order, i)))
            consider(body, &pick, i, rank);
    }
    return pick;
}

/* A person's row may be one day's lines, or all. A time in seconds is no day. */
static uint32_t find_day(const struct search *search, uint32_t order)
{
    for (uint32_t i = 0;
         i < search->body->profile_count && profile_of(search->body, order)->meaning == MEANS_PERSON; i++) {
        const struct profile *it = profile_of(search->body, i);
        const bool is_headed =
            it->meaning == MEANS_TIME && (it->numbers == 0 || it->longest <= sizeof "20240131");
        if (is_open(search->inquiry, i) &&
            (is_headed || reaches(it->kinds[CELL_DATE], it->filled, NEARLY_ALL)))
            return i;
    }
    return NO_COLUMN;
}

/* The lines of an order stand together, or orders and items are names of different sorts. */
static enum verdict judge_by_values(const struct search *search, uint32_t order, struct pick item)
{
    const struct body *body = search->body;
    const struct profile *keys = profile_of(body, order);
    const struct profile *names = profile_of(body, item.column);
    const struct pattern pattern = pattern_of(body, search->inquiry->recipe, 0, NO_COLUMN);
    const bool has_header = search->inquiry->top != NULL;
    const bool are_apart = !reaches(pattern.wandering, pattern.cells, search->is_pair ? TRACE : SOME);
    const bool are_unlike = keys->is_key_shaped && names->kinds[CELL_WORDS] > 0;
    const bool are_ids =
        has_ids(keys) && has_ids(names) && (body->widest <= NARROW || means_key(names->meaning));
    if (search->is_pair && keys->is_grouped)
        return item.rank >= ITEM_HEADED || (has_header ? keys->is_key_shaped || are_apart : are_unlike)
                   ? SURE
                   : MAYBE;
    if (search->is_pair && item.rank >= ITEM_HEADED)
        return SURE;
    if (search->is_pair && search->inquiry->recipe->dialect.separator == SEPARATOR_BLANKS)
        return are_apart && are_unlike ? MAYBE : NO;
    if (search->is_pair)
        return are_apart && (keys->is_key_shaped || has_header) ? MAYBE : NO;
    if (!keys->is_key_shaped || keys->years == keys->filled)
        return NO;
    if (keys->is_grouped && (item.rank >= ITEM_HEADED || (are_ids && body->widest < ORDERS_LEAST)))
        return SURE;
    const bool counts_up = !has_header && order == 0 && body->widest <= NARROW &&
                           pattern.rising_rows < body->row_count &&
                           (keys->first->serial <= 1 || keys->has_serial_numbers);
    if (keys->is_grouped)
        return are_ids || item.rank >= ITEM_NAMES || counts_up ? MAYBE : NO;
    const bool are_shuffled =
        keys->has_serial_numbers && !names->has_serial_numbers && item.rank >= ITEM_NAMES && are_apart;
    const bool recur = keys->distinct >= MANY_ROWS && !reaches(keys->distinct, keys->filled, MOST);
    return body->widest <= NARROW && recur && (are_ids || are_shuffled) ? MAYBE : NO;
}

/* Headings count first. A catalogue has each item once, and measurements are neither orders nor items. */
static enum verdict judge(const struct search *search, uint32_t order, struct pick item)
{
    const struct body *body = search->body;
    const struct profile *keys = profile_of(body, order);
    const struct profile *names = profile_of(body, item.column);
    const bool is_key = means_key(keys->meaning) && keys->meaning == search->best_key;
    const bool is_item = item.rank >= ITEM_HEADED;
    const bool has_orders =
        keys->is_key_shaped && keys->distinct >= ORDERS_LEAST && !reaches(keys->distinct, keys->filled, MOST);
    if ((is_key && is_item && search->is_pair) ||
        (keys->meaning == MEANS_ORDER && keys->distinct < body->row_count &&
         (is_item || search->is_pair || has_orders)))
        return SURE;
    if ((is_key && is_item && keys->has_repeats && find_day(search, order) != NO_COLUMN) ||
        (names->meaning == MEANS_ANSWER && order + 2 == item.column))
        return MAYBE;
    const bool is_catalogue = body->row_count >= MANY_ROWS && !names->has_repeats && !search->is_pair &&
                              keys->meaning != MEANS_PERSON;
    if (item.rank == 0 || is_catalogue || !varies_within(body, order, item.column))
        return NO;
    if (is_key && (is_item || search->is_pair))
        return SURE;
    const bool has_fractions =
        reaches(keys->kinds[CELL_NUMBER] + names->kinds[CELL_NUMBER], body->row_count, FEW);
    return body->row_count < FEW_ROWS || keys->distinct < ORDERS_LEAST || has_fractions
               ? NO
               : judge_by_values(search, order, item);
}

/* Of two columns it is the first, unless the second is more like a key. */
static struct pick pick_order(const struct search *search)
{
    const struct body *body = search->body;
    struct pick pick = {NO_COLUMN, NO_COLUMN, 0};
    for (uint32_t i = 0; i < MIN(body->profile_count, COLUMNS_TRIED); i++) {
        const struct profile *it = profile_of(body, i);
        const bool is_key =
            means_key(it->meaning) && (it->has_repeats || it->meaning == MEANS_ORDER || search->is_pair);
        if (!is_open(search->inquiry, i) ||
            (means_item(it->meaning) && search->stated_item == NO_COLUMN && !it->is_grouped) ||
            !(is_key || it->is_grouped || body->widest <= NARROW || search->is_pair))
            continue;
        const uint32_t rank = 1 + 4 * (is_key ? it->meaning : 0) + 2 * it->is_grouped + it->is_key_shaped;
        if (search->is_pair ? rank > pick.rank
                            : (search->is_stated && is_key) || judge(search, i, pick_item(search, i)) != NO)
            consider(body, &pick, i, rank);
    }
    return pick;
}

static enum finding ask(const struct inquiry *inquiry, struct pick order, struct pick item, uint32_t day)
{
    const struct recipe *recipe = inquiry->recipe;
    struct error *error = inquiry->error;
    const struct label key = column_argument(recipe, order.column);
    error_set(error, "this may be a long table, an item a line (--format long --order %s --item %s", key.text,
              column_argument(recipe, item.column).text);
    if (day != NO_COLUMN)
        error_append(error, "; or --order %s,%s by day", key.text, column_argument(recipe, day).text);
    if (order.rival != NO_COLUMN)
        error_append(error, "; or --order %s", column_argument(recipe, order.rival).text);
    const uint32_t other =
        profile_of(inquiry->body, item.column)->meaning == MEANS_ANSWER ? item.column - 1 : item.rival;
    if (other != NO_COLUMN)
        error_append(error, "; or --item %s; or as question and answer, --item %s,%s",
                     column_argument(recipe, other).text,
                     column_argument(recipe, MIN(other, item.column)).text,
                     column_argument(recipe, MAX(other, item.column)).text);
    error_append(error, "), or a row a line (--format table%s); say which",
                 inquiry->top != NULL ? "" : ", baskets or fimi");
    if (inquiry->top != NULL && MIN(order.rank, item.rank) == 0) {
        error_append(error, ", of ");
        recipe_list(recipe, ROLE_OPEN, NULL, error);
    }
    return REFUSED;
}

static enum finding take_long(const struct inquiry *inquiry, uint32_t order)
{
    struct recipe *recipe = inquiry->recipe;
    const struct profile *keys = profile_of(inquiry->body, order);
    if (!keys->has_repeats && keys->filled >= ORDERS_LEAST &&
        reaches(keys->kinds[CELL_EMPTY], inquiry->body->row_count, SOME))
        return REFUSE(inquiry,
                      "%s seems to name each order only on its first line; fill it in on the lines below",
                      column_label(recipe, order).text);
    recipe_give(recipe, order, ROLE_ORDER, "its heading or its recurring values show a key");
    for (uint32_t i = 0; i < recipe->column_count; i++) {
        const struct profile *it = profile_of(inquiry->body, i);
        if ((it->meaning == MEANS_QUANTITY || it->meaning == MEANS_COUNT) &&
            reaches(it->numbers, it->filled, NEARLY_ALL) && may_steer(recipe, i, ROLE_QUANTITY))
            recipe_force(recipe, i, ROLE_QUANTITY, "it is headed as one, and holds numbers");
    }
    return take(inquiry, FORMAT_LONG, ROLE_IGNORE, reason_unused);
}

/* A key that most lines lack loses its meaning, unless it tells more orders apart than any full column. */
static enum meaning find_best_key(const struct inquiry *inquiry)
{
    const struct body *body = inquiry->body;
    uint32_t groups = 0;
    enum meaning best = MEANS_NOTHING;
    for (const struct profile *it = body->profiles; it < body->profiles + body->profile_count; it++)
        groups = MAX(groups, it->is_grouped && it->is_key_shaped ? it->distinct : 0);
    for (uint32_t i = 0; i < body->profile_count; i++) {
        struct profile *it = &body->profiles[i];
        if (means_key(it->meaning) && it->distinct <= groups && !reaches(it->filled, body->row_count, HALF))
            it->meaning = MEANS_NOTHING;
        best = is_open(inquiry, i) && means_key(it->meaning) ? MAX(best, it->meaning) : best;
    }
    return best;
}

enum finding find_long(const struct inquiry *inquiry)
{
    struct recipe *recipe = inquiry->recipe;
    const enum format format = inquiry->settings->format;
    const uint32_t items = recipe_count(recipe, ROLE_ITEM) + recipe_count(recipe, ROLE_ANSWER);
    struct search search = {inquiry, inquiry->body,
                            .is_stated = format == FORMAT_LONG ||
                                         (format == FORMAT_UNKNOWN && inquiry->settings->item != NULL)};
    const uint32_t columns = recipe_count(recipe, ROLE_OPEN) + recipe_count(recipe, ROLE_ORDER) + items;
    search.is_pair = columns == 2;
    search.stated_item = recipe_next(recipe, items > 0 ? ROLE_ITEM : ROLE_LIST, 0);
    search.stated_item = MIN(search.stated_item, recipe_next(recipe, ROLE_ANSWER, 0));
    if (!search.is_stated && (format != FORMAT_UNKNOWN || !search.body->is_rectangular || items > 1 ||
                              columns + recipe_count(recipe, ROLE_LIST) < 2 || recipe->weighs_last))
        return NOT_FOUND;
    search.best_key = find_best_key(inquiry);
    const uint32_t stated = recipe_next(recipe, ROLE_ORDER, 0);
    const struct pick order = stated != NO_COLUMN ? (struct pick){stated, NO_COLUMN, 1} : pick_order(&search);
    const struct pick item = pick_item(&search, order.column);
    const uint32_t day = stated != NO_COLUMN ? NO_COLUMN : find_day(&search, order.column);
    const enum verdict verdict = search.is_stated ? SURE
                                 : order.rank > 0 ? judge(&search, order.column, item)
                                                  : NO;
    const bool has_item = item.rank > ITEM_ANY || (item.rank > 0 && search.is_pair);
    const struct profile *keys = profile_of(search.body, order.column);
    const bool is_doubtful = verdict == MAYBE
                                 ? item.rank < ITEM_HEADED
                                 : item.rank == 0 && stated == NO_COLUMN && recipe_count_givers(recipe) == 0;
    const bool is_other =
        (recipe_count(recipe, ROLE_WEIGHT) > 0 && !means_key(keys->meaning)) || /* a table of counts */
        (!keys->has_repeats && search.body->widest > recipe->width) || /* baskets under a short header */
        (is_doubtful && has_many_attributes(inquiry));
    if (verdict == NO || (is_other && !search.is_stated))
        return NOT_FOUND;
    if (verdict == MAYBE || order.rank == 0 || MIN(order.rival, day) != NO_COLUMN ||
        (has_item ? item.rival != NO_COLUMN : recipe_count_givers(recipe) == 0))
        return ask(inquiry, order, item, day);
    if (has_item)
        recipe_give(recipe, item.column, ROLE_ITEM, "it is what the lines of an order differ in");
    return take_long(inquiry, order.column);
}
