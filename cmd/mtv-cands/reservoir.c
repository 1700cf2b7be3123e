/* If every itemset had an exponential random key, those with the lowest keys would be a uniform sample. The
 * lowest keys of a family can be drawn in rising order without the others: after j of its n keys, the gap to
 * the next is exponential with rate n - j. Which member a key belongs to is drawn at the end. A family can
 * have more members than a double can count, so sizes and keys are logarithms. */
#include "mtv-cands/reservoir.h"

#include "base/heap.h"
#include "base/logs.h"
#include "base/memory.h"
#include "base/random.h"
#include "data/itemset_table.h"

#include <math.h>

struct reservoir {
    struct random random;
    uint64_t size;
    struct heap keys;        /* their logarithms, the highest first */
    struct family *families; /* by a key's index; they own their itemsets */
    size_t capacity;
};

struct reservoir *reservoir_new(uint64_t size, uint64_t seed)
{
    struct reservoir *reservoir = allocate(1, sizeof *reservoir);
    reservoir->random = random_seeded(seed);
    reservoir->size = size;
    return reservoir;
}

/* From the logarithm of "n choose k" to that of "n choose k + 1". */
static double next_log_choices(double log_choices, uint32_t n, uint32_t k)
{
    return log_choices + log((double)(n - k) / (k + 1));
}

static double log_members(const struct family *family)
{
    const uint32_t n = family->optional.size;
    if (family->fewest == 0 && family->most == n)
        return n * M_LN2;
    double total = -INFINITY;
    double log_choices = 0;
    for (uint32_t k = 0; k <= family->most; k++) {
        if (k >= family->fewest)
            total = log_add(total, log_choices);
        log_choices = next_log_choices(log_choices, n, k);
    }
    return total;
}

static void free_family(struct family family)
{
    free(family.core.literals);
    free(family.optional.literals);
}

void reservoir_offer(struct reservoir *reservoir, const struct family *family)
{
    const double log_count = log_members(family);
    const double members = round(exp(log_count)); /* exact while that matters; it may be infinite */
    double scaled_key = 0;                        /* the key times `members` */
    for (uint64_t drawn = 0; (double)drawn < members; drawn++) {
        scaled_key -= log1p(-random_unit(&reservoir->random)) / (1 - (double)drawn / members);
        struct ranked key = {.priority = log(scaled_key) - log_count,
                             .index = (uint32_t)reservoir->keys.count};
        if (reservoir->keys.count == reservoir->size) {
            if (key.priority >= reservoir->keys.at[0].priority)
                return;
            key.index = heap_pop(&reservoir->keys).index;
            free_family(reservoir->families[key.index]);
        }
        struct family *kept =
            RESERVE(reservoir->families, reservoir->capacity, (size_t)key.index + 1) + key.index;
        *kept = *family;
        kept->core = itemset_copy(family->core);
        kept->optional = itemset_copy(family->optional);
        heap_push(&reservoir->keys, key);
    }
}

/* How many optional literals a random member has. */
static uint32_t draw_size(struct random *random, const struct family *family)
{
    const double log_count = log_members(family);
    double left = random_unit(random);
    double log_choices = 0;
    for (uint32_t k = 0; k < family->most; k++) {
        left -= k >= family->fewest ? exp(log_choices - log_count) : 0;
        if (left < 0)
            return k;
        log_choices = next_log_choices(log_choices, family->optional.size, k);
    }
    return family->most;
}

/* Shuffles the family's optional literals. free(literals) of the result. */
static struct itemset draw_member(struct random *random, const struct family *family)
{
    uint32_t *optional = family->optional.literals;
    const uint32_t size = draw_size(random, family);
    for (uint32_t i = 0; i < size; i++) {
        const uint64_t other = i + random_below(random, family->optional.size - i);
        const uint32_t literal = optional[other];
        optional[other] = optional[i];
        optional[i] = literal;
    }
    return itemset_union(family->core, (struct itemset){optional, size});
}

uint64_t reservoir_finish(struct reservoir *reservoir, family_visitor *visit, void *context)
{
    const uint64_t count = reservoir->keys.count;
    struct itemset_table drawn = {0};
    while (reservoir->keys.count > 0) {
        const struct family family = reservoir->families[heap_pop(&reservoir->keys).index];
        struct family member = {.core = family.core, .support = family.support};
        for (const size_t before = drawn.count; family.most > 0 && drawn.count == before;) {
            const struct itemset itemset = draw_member(&reservoir->random, &family);
            member.core = itemset_table_get(&drawn, itemset_table_add(&drawn, itemset));
            free(itemset.literals);
        }
        visit(context, &member);
        free_family(family);
    }
    itemset_table_free(&drawn);
    free(reservoir->keys.at);
    free(reservoir->families);
    free(reservoir);
    return count;
}
