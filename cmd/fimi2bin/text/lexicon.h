/* Texts that were met before, each with a number for what it was found to mean. */
#ifndef FIMI2BIN_TEXT_LEXICON_H
#define FIMI2BIN_TEXT_LEXICON_H

#include "base/memory.h"
#include "data/items.h"
#include "fimi2bin/text/slice.h"

/* Starts as {.words = items_new()}. */
struct lexicon {
    struct items *words;
    uint32_t *meanings; /* by word */
    size_t count, capacity;
};

/* Where the word's meaning is kept, until the next call; for a new word it is 0. */
static inline uint32_t *lexicon_meaning(struct lexicon *lexicon, struct slice word)
{
    const uint32_t number = items_add(lexicon->words, word.text, word.length);
    if (number == lexicon->count) {
        RESERVE(lexicon->meanings, lexicon->capacity, ++lexicon->count);
        lexicon->meanings[number] = 0;
    }
    return &lexicon->meanings[number];
}

static inline void lexicon_free(struct lexicon *lexicon)
{
    items_free(lexicon->words);
    free(lexicon->meanings);
}

#endif
