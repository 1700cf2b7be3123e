/* Which instruction set the kernels use.
 *
 * The Makefile compiles each *_kernels.c once per variant. The file defines one table of functions, named
 * SIMD_NAME(table); its header declares all variants with SIMD_DECLARE, and callers take SIMD_PICK(table). */
#ifndef MTV_BASE_SIMD_H
#define MTV_BASE_SIMD_H

enum simd { SIMD_PORTABLE, SIMD_AVX2, SIMD_AVX512 };

/* The best that the processor has, lowered by MTV_SIMD=portable or MTV_SIMD=avx2. */
enum simd simd_level(void);

#ifndef SIMD_VARIANT
#define SIMD_VARIANT portable
#endif
#define SIMD_JOIN(table, variant) table##_##variant
#define SIMD_EXPAND(table, variant) SIMD_JOIN(table, variant)
#define SIMD_NAME(table) SIMD_EXPAND(table, SIMD_VARIANT)

#define SIMD_DECLARE(table) extern const struct table table##_portable, table##_avx2, table##_avx512

#ifdef __x86_64__
#define SIMD_AT(table, level)                                                                                \
    ((level) == SIMD_AVX512 ? &table##_avx512 : (level) == SIMD_AVX2 ? &table##_avx2 : &table##_portable)
#else
#define SIMD_AT(table, level) ((void)(level), &table##_portable)
#endif
#define SIMD_PICK(table) SIMD_AT(table, simd_level())

#endif
