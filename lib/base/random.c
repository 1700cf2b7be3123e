#include "base/random.h"

struct random random_seeded(uint64_t seed)
{
    return (struct random){scramble(seed)};
}

uint64_t random_next(struct random *random)
{
    random->state += 0x9e3779b97f4a7c15U;
    return scramble(random->state);
}

uint64_t random_below(struct random *random, uint64_t bound)
{
    const uint64_t uneven = (0 - bound) % bound; /* 2^64 mod bound: these draws would favour low results */
    uint64_t draw = random_next(random);
    while (draw < uneven)
        draw = random_next(random);
    return draw % bound;
}

double random_unit(struct random *random)
{
    return (double)(random_next(random) >> 11) * 0x1p-53;
}
