#include "data/count_kernels.h"

#ifdef __AVX2__
#include <immintrin.h>
#endif

/* Each variant has a `tally` of bits, to which tally_common adds those that two blocks share. */
#if defined __AVX512VPOPCNTDQ__

typedef __m512i tally;

static inline tally tally_common(tally sum, const struct bit_block *a, const struct bit_block *b)
{
    return _mm512_add_epi64(
        sum, _mm512_popcnt_epi64(_mm512_and_si512(_mm512_loadu_si512(a), _mm512_loadu_si512(b))));
}

static inline uint32_t tally_total(tally sum)
{
    return (uint32_t)_mm512_reduce_add_epi64(sum);
}

#elif defined __AVX2__

typedef __m256i tally;

/* The bits of each byte that a and b share, looked up by half-bytes. */
static inline __m256i common_per_byte(const void *a, const void *b)
{
    const __m256i bits_of =
        _mm256_set_epi64x(0x0403030203020201, 0x0302020102010100, 0x0403030203020201, 0x0302020102010100);
    const __m256i low = _mm256_set1_epi8(0x0f);
    const __m256i both = _mm256_and_si256(_mm256_loadu_si256(a), _mm256_loadu_si256(b));
    return _mm256_add_epi8(_mm256_shuffle_epi8(bits_of, _mm256_and_si256(both, low)),
                           _mm256_shuffle_epi8(bits_of, _mm256_and_si256(_mm256_srli_epi16(both, 4), low)));
}

static inline tally tally_common(tally sum, const struct bit_block *a, const struct bit_block *b)
{
    const __m256i bytes =
        _mm256_add_epi8(common_per_byte(a->words, b->words), common_per_byte(a->words + 4, b->words + 4));
    return _mm256_add_epi64(sum, _mm256_sad_epu8(bytes, _mm256_setzero_si256()));
}

static inline uint32_t tally_total(tally sum)
{
    return (uint32_t)(sum[0] + sum[1] + sum[2] + sum[3]);
}

#else

typedef uint32_t tally;

/* Adds neighbouring fields of doubling width, which needs no special instruction and vectorises. */
static inline tally tally_common(tally sum, const struct bit_block *a, const struct bit_block *b)
{
    uint64_t bytes = 0;
    for (int i = 0; i < BLOCK_WORDS; i++) {
        uint64_t word = a->words[i] & b->words[i];
        word -= (word >> 1) & 0x5555555555555555U;
        word = (word & 0x3333333333333333U) + ((word >> 2) & 0x3333333333333333U);
        bytes += (word + (word >> 4)) & 0x0f0f0f0f0f0f0f0fU;
    }
    const uint64_t pairs = (bytes & 0x00ff00ff00ff00ffU) + ((bytes >> 8) & 0x00ff00ff00ff00ffU);
    return sum + (uint32_t)((pairs * 0x0001000100010001U) >> 48);
}

static inline uint32_t tally_total(tally sum)
{
    return sum;
}

#endif

static void narrow(const struct cover *from, const struct bit_block *column, uint64_t flip, struct cover *to)
{
    const uint32_t count = from->count;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t place = from->places[i];
        struct bit_block both;
        uint64_t any = 0;
#pragma GCC unroll 1
        for (int word = 0; word < BLOCK_WORDS; word++) {
            both.words[word] = from->blocks[i].words[word] & (column[place].words[word] ^ flip);
            any |= both.words[word];
        }
        to->blocks[kept] = both;
        to->places[kept] = place;
        kept += any != 0;
    }
    to->count = kept;
}

static uint32_t size(const struct cover *cover)
{
    tally sum = {0};
    for (uint32_t i = 0; i < cover->count; i++)
        sum = tally_common(sum, &cover->blocks[i], &cover->blocks[i]);
    return tally_total(sum);
}

/* Two columns at a time share the loads of the cover. */
static void overlaps(const struct cover *cover, const struct bit_block *columns, size_t stride,
                     const uint32_t *items, uint32_t count, uint32_t *supports)
{
    for (uint32_t first = 0; first < count; first += 2) {
        const uint32_t second = first + 1 < count ? first + 1 : first;
        const struct bit_block *first_column = columns + items[first] * stride;
        const struct bit_block *second_column = columns + items[second] * stride;
        tally first_sum = {0};
        tally second_sum = {0};
        for (uint32_t i = 0; i < cover->count; i++) {
            first_sum = tally_common(first_sum, &cover->blocks[i], &first_column[cover->places[i]]);
            second_sum = tally_common(second_sum, &cover->blocks[i], &second_column[cover->places[i]]);
        }
        supports[first] = tally_total(first_sum);
        supports[second] = tally_total(second_sum);
    }
}

const struct count_kernels SIMD_NAME(count_kernels) = {narrow, size, overlaps};
