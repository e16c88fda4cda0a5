/*
 * Run-time choice of instruction set.
 *
 * A kernel is written once, in a *.simd.c file (see simd.h), declared with SIMD_DECLARE and called
 * through SIMD_SELECT:
 *
 *     SIMD_DECLARE(void, scale, double *values, size_t count);
 *     SIMD_SELECT(job_cpu(job), scale)(values, count);
 */
#ifndef CORE_BASE_CPU_H
#define CORE_BASE_CPU_H

typedef enum CpuLevel
{
    CPU_PORTABLE,
    CPU_AVX2,
    CPU_AVX512
} CpuLevel;

/* Kernels work in whole vectors: an array that one touches needs this many spare elements. */
#define SIMD_PADDING 8

CpuLevel cpu_best_level(void);

/* The cores that this process may run on. */
int cpu_core_count(void);

#define SIMD_DECLARE(result, name, ...)                                                            \
    result name##_portable(__VA_ARGS__);                                                           \
    result name##_avx2(__VA_ARGS__);                                                               \
    result name##_avx512(__VA_ARGS__)

#ifdef __x86_64__
#define SIMD_SELECT(level, name)                                                                   \
    ((level) == CPU_AVX512 ? name##_avx512 : (level) == CPU_AVX2 ? name##_avx2 : name##_portable)
#else
#define SIMD_SELECT(level, name) ((void) (level), name##_portable)
#endif

#endif
