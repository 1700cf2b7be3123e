#include "model/order/frontier.h"

#include "base/memory.h"

#include <string.h>

#define NO_BIT UINT32_MAX

enum { SIZE_BITS = 32 }; /* a counted size takes the low bits of the first word */

struct states {
    uint64_t *words;
    size_t capacity;
    uint32_t count;
};

struct frontier {
    const struct links *links;
    uint32_t size_cap;
    uint32_t word_count; /* per state */
    struct states now, after;

    uint32_t *literals_left; /* by term; 0 if it is finished or not followed */
    uint32_t *bit_of;        /* by term */
    uint32_t *spare_bits;
    uint32_t spare_count;
    uint32_t bit_count;

    /* Of the last peek: */
    uint32_t node;
    uint32_t *finished;
    uint32_t finished_count;
    uint64_t *masks; /* for each value the bits that it violates, and then the bits that stay */
    size_t mask_capacity;

    uint32_t *table; /* finds equal states in `after`: a state's number, or UINT32_MAX */
    size_t table_capacity;
};

struct frontier *frontier_new(const struct links *links, uint32_t size_cap)
{
    struct frontier *frontier = allocate(1, sizeof *frontier);
    frontier->links = links;
    frontier->size_cap = size_cap;
    frontier->literals_left = allocate(links->term_count, sizeof(uint32_t));
    frontier->bit_of = allocate(links->term_count, sizeof(uint32_t));
    frontier->spare_bits = allocate(links->term_count, sizeof(uint32_t));
    frontier->finished = allocate(links->term_count, sizeof(uint32_t));
    frontier_restart(frontier);
    return frontier;
}

void frontier_free(struct frontier *frontier)
{
    free(frontier->now.words);
    free(frontier->after.words);
    free(frontier->literals_left);
    free(frontier->bit_of);
    free(frontier->spare_bits);
    free(frontier->finished);
    free(frontier->masks);
    free(frontier->table);
    free(frontier);
}

void frontier_restart(struct frontier *frontier)
{
    memset(frontier->literals_left, 0, frontier->links->term_count * sizeof *frontier->literals_left);
    frontier->spare_count = 0;
    frontier->bit_count = frontier->size_cap > 0 ? SIZE_BITS : 0;
    frontier->word_count = 1;
    RESERVE(frontier->now.words, frontier->now.capacity, 1);
    frontier->now.words[0] = 0;
    frontier->now.count = 1;
}

void frontier_follow(struct frontier *frontier, uint32_t term)
{
    frontier->literals_left[term] =
        frontier->links->term_starts[term + 1] - frontier->links->term_starts[term];
    frontier->bit_of[term] = NO_BIT;
}

bool frontier_depends_on(const struct frontier *frontier, uint32_t node)
{
    const struct links *links = frontier->links;
    for (uint32_t i = links->condition_starts[node]; i < links->condition_starts[node + 1]; i++) {
        if (frontier->literals_left[links->conditions[i].term] > 0)
            return true;
    }
    return false;
}

static void lengthen_states(struct frontier *frontier)
{
    const size_t old = frontier->word_count++;
    struct states *now = &frontier->now;
    RESERVE(now->words, now->capacity, now->count * (old + 1));
    for (size_t state = now->count; state-- > 0;) {
        memmove(now->words + state * (old + 1), now->words + state * old, old * sizeof *now->words);
        now->words[state * (old + 1) + old] = 0;
    }
}

/* Lends bits to the terms that the node begins, and lists those that it finishes. */
static void meet_terms(struct frontier *frontier, const struct term_literal *first,
                       const struct term_literal *end)
{
    frontier->finished_count = 0;
    uint32_t met = 0; /* literals of this term so far: an attribute can have several */
    for (const struct term_literal *condition = first; condition < end; condition++) {
        const uint32_t term = condition->term;
        met = condition > first && condition[-1].term == term ? met + 1 : 1;
        if (frontier->literals_left[term] == 0)
            continue;
        if (frontier->bit_of[term] == NO_BIT)
            frontier->bit_of[term] = frontier->spare_count > 0 ? frontier->spare_bits[--frontier->spare_count]
                                                               : frontier->bit_count++;
        if (frontier->literals_left[term] == met)
            frontier->finished[frontier->finished_count++] = term;
    }
    while (frontier->bit_count > frontier->word_count * 64)
        lengthen_states(frontier);
}

static uint64_t bit_in_word(uint32_t bit)
{
    return UINT64_C(1) << (bit % 64);
}

static void prepare_masks(struct frontier *frontier, uint32_t node)
{
    const struct links *links = frontier->links;
    const struct term_literal *first = links->conditions + links->condition_starts[node];
    const struct term_literal *end = links->conditions + links->condition_starts[node + 1];
    meet_terms(frontier, first, end);

    const size_t arity = links->arities[node];
    const size_t words = frontier->word_count;
    uint64_t *masks = RESERVE(frontier->masks, frontier->mask_capacity, (arity + 1) * words);
    for (size_t i = 0; i < (arity + 1) * words; i++)
        masks[i] = i < arity * words ? 0 : UINT64_MAX;
    for (const struct term_literal *condition = first; condition < end; condition++) {
        if (frontier->literals_left[condition->term] == 0)
            continue;
        const uint32_t bit = frontier->bit_of[condition->term];
        for (size_t value = 0; value < arity; value++)
            masks[value * words + bit / 64] |=
                (value == condition->value) == condition->absent ? bit_in_word(bit) : 0;
    }
    for (uint32_t i = 0; i < frontier->finished_count; i++) {
        const uint32_t bit = frontier->bit_of[frontier->finished[i]];
        masks[arity * words + bit / 64] &= ~bit_in_word(bit);
    }
}

static inline bool states_differ(const uint64_t *a, const uint64_t *b, size_t words)
{
    uint64_t difference = 0;
    for (size_t word = 0; word < words; word++)
        difference |= a[word] ^ b[word];
    return difference != 0;
}

/* Follows every edge and merges equal results. Inlined, so that short states get loops of their own. It has
 * its own hash table: with base/key_table.h, `mtv-step -j 1 -k all` on plants takes 1.2 times as long. */
__attribute__((always_inline)) static inline uint32_t follow_edges(struct frontier *frontier, size_t words,
                                                                   int table_bits, uint32_t *next)
{
    const uint32_t arity = frontier->links->arities[frontier->node];
    const uint32_t width = frontier->now.count;
    const uint64_t *restrict now = frontier->now.words;
    const uint64_t *restrict staying = frontier->masks + arity * words;
    uint64_t *restrict after = frontier->after.words;
    uint32_t *restrict table = frontier->table;
    const size_t last_place = ((size_t)1 << table_bits) - 1;
    uint32_t count = 0;
    for (uint32_t value = 0; value < arity; value++) {
        const uint64_t *violated = frontier->masks + value * words;
        const uint32_t size_cap = value > 0 ? frontier->size_cap : 0;
        for (uint32_t state = 0; state < width; state++) {
            uint64_t *reached = after + count * words; /* in the next free place, in case it is new */
            uint64_t hash = 0;
            for (size_t word = 0; word < words; word++) {
                reached[word] = (now[state * words + word] | violated[word]) & staying[word];
                reached[word] += word == 0 && (uint32_t)reached[0] < size_cap;
                hash = (hash ^ reached[word] ^ (reached[word] >> 29)) * 0x9e3779b97f4a7c15U;
            }
            size_t place = (size_t)(hash >> (64 - table_bits));
            /* An empty place stands for `reached` itself, which spares a branch that nothing predicts. */
            uint32_t found = MIN(table[place], count);
            while (states_differ(after + found * words, reached, words)) {
                place = (place + 1) & last_place;
                found = MIN(table[place], count);
            }
            table[place] = found;
            count += found == count;
            if (next != NULL)
                *next++ = found;
        }
    }
    return count;
}

uint32_t frontier_peek(struct frontier *frontier, uint32_t node, uint32_t *next)
{
    frontier->node = node;
    prepare_masks(frontier, node);

    const size_t edges = (size_t)frontier->now.count * frontier->links->arities[node];
    int table_bits = 3;
    while ((size_t)1 << table_bits < 4 * edges)
        table_bits++;
    RESERVE(frontier->table, frontier->table_capacity, (size_t)1 << table_bits);
    memset(frontier->table, 0xff, sizeof *frontier->table << table_bits);
    RESERVE(frontier->after.words, frontier->after.capacity, edges * frontier->word_count);

    if (frontier->word_count == 1)
        frontier->after.count = follow_edges(frontier, 1, table_bits, next);
    else if (frontier->word_count == 2)
        frontier->after.count = follow_edges(frontier, 2, table_bits, next);
    else
        frontier->after.count = follow_edges(frontier, frontier->word_count, table_bits, next);
    return frontier->after.count;
}

uint32_t frontier_word_count(const struct frontier *frontier)
{
    return frontier->word_count;
}

const uint32_t *frontier_finished(const struct frontier *frontier, uint32_t *count)
{
    *count = frontier->finished_count;
    return frontier->finished;
}

uint32_t frontier_holding_edges(const struct frontier *frontier, uint32_t term, uint32_t *edges)
{
    const size_t words = frontier->word_count;
    const uint32_t width = frontier->now.count;
    const uint32_t word = frontier->bit_of[term] / 64;
    const uint64_t bit = bit_in_word(frontier->bit_of[term]);
    const uint64_t *states = frontier->now.words + word;
    uint32_t count = 0;
    for (uint32_t value = 0; value < frontier->links->arities[frontier->node]; value++) {
        if ((frontier->masks[value * words + word] & bit) != 0)
            continue;
        for (uint32_t state = 0; state < width; state++) {
            edges[count] = value * width + state;
            count += (states[state * words] & bit) == 0;
        }
    }
    return count;
}

uint32_t frontier_size_after(const struct frontier *frontier, uint32_t edge)
{
    const uint32_t width = frontier->now.count;
    const uint32_t size = (uint32_t)frontier->now.words[(size_t)(edge % width) * frontier->word_count];
    return size + (edge >= width && size < frontier->size_cap);
}

void frontier_advance(struct frontier *frontier)
{
    const struct links *links = frontier->links;
    for (uint32_t i = links->condition_starts[frontier->node];
         i < links->condition_starts[frontier->node + 1]; i++) {
        uint32_t *left = &frontier->literals_left[links->conditions[i].term];
        *left -= *left > 0;
    }
    for (uint32_t i = 0; i < frontier->finished_count; i++)
        frontier->spare_bits[frontier->spare_count++] = frontier->bit_of[frontier->finished[i]];
    const struct states passed = frontier->now;
    frontier->now = frontier->after;
    frontier->after = passed;
}
