/* Counting the states that new itemsets would split, with a bit for each of them. */
#ifndef MTV_MODEL_MERGE_SPLIT_KERNELS_H
#define MTV_MODEL_MERGE_SPLIT_KERNELS_H

#include "base/simd.h"
#include "model/trellis.h"

#include <string.h>

enum { SPLIT_LANES = 64 };

/* Bit i of byte b is lane 8 * i + b, so that counts kept in bytes come out in the order of the lanes. */
static inline uint64_t split_lane_bit(uint32_t lane)
{
    uint8_t bytes[sizeof(uint64_t)] = {0};
    bytes[lane % 8] = (uint8_t)(1U << (lane / 8));
    uint64_t bit = 0;
    memcpy(&bit, bytes, sizeof bit);
    return bit;
}

/* Of a state: the lanes whose itemset some row reaches it with as still possible, and as violated. */
typedef uint64_t reached __attribute__((vector_size(2 * sizeof(uint64_t))));

/* By lane. Only the widths after levels first..last-1 are taken into the others. */
struct splits {
    int32_t first[SPLIT_LANES], last[SPLIT_LANES];
    int32_t total[SPLIT_LANES];
    int32_t narrowest[SPLIT_LANES]; /* before the splits */
    int32_t widest[SPLIT_LANES];    /* after them */
};

struct split_kernels {
    /* Carries `from` over one level. refusing[choice] has the lanes that all of the choice's values violate,
     * and those that any does. */
    void (*pass)(const struct trellis *trellis, uint32_t level, const reached *refusing, const reached *from,
                 reached *to, struct splits *splits);
};

SIMD_DECLARE(split_kernels);

#endif
