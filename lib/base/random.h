/* Seeded random numbers (SplitMix64), the same on every machine. */
#ifndef MTV_BASE_RANDOM_H
#define MTV_BASE_RANDOM_H

#include <stdint.h>

struct random {
    uint64_t state;
};

/* Spreads every bit of a word over all the others; also the step of the library's hash functions. */
static inline uint64_t scramble(uint64_t word)
{
    word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9U;
    word = (word ^ (word >> 27)) * 0x94d049bb133111ebU;
    return word ^ (word >> 31);
}

struct random random_seeded(uint64_t seed);
uint64_t random_next(struct random *random);

/* Uniform in 0..bound-1, without bias; bound > 0. */
uint64_t random_below(struct random *random, uint64_t bound);

/* Uniform in [0, 1). */
double random_unit(struct random *random);

#endif
