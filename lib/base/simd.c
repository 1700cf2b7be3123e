#include "base/simd.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

static enum simd best_of_processor(void)
{
#ifdef __x86_64__
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("popcnt"))
        return SIMD_PORTABLE;
    if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vpopcntdq"))
        return SIMD_AVX512;
    return SIMD_AVX2;
#else
    return SIMD_PORTABLE;
#endif
}

static enum simd choose(void)
{
    const enum simd best = best_of_processor();
    const char *wish = getenv("MTV_SIMD");
    if (wish != NULL && strcmp(wish, "portable") == 0)
        return SIMD_PORTABLE;
    if (wish != NULL && strcmp(wish, "avx2") == 0 && best > SIMD_AVX2)
        return SIMD_AVX2;
    return best;
}

enum simd simd_level(void)
{
    static atomic_int chosen = -1;
    if (chosen < 0)
        chosen = (int)choose();
    return (enum simd)chosen;
}
