/* Small arithmetic helpers. Throughout the core, NaN stands for an undefined or absent value. */
#ifndef CORE_BASE_NUMERIC_H
#define CORE_BASE_NUMERIC_H

#include <math.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Unlike fmin and fmax, these two compile to one instruction. They give b where either is NaN. */
static inline double
smaller(double a, double b)
{
    return a < b ? a : b;
}

static inline double
larger(double a, double b)
{
    return a > b ? a : b;
}

/* Gives `low` for NaN, so that the result is safe to use as an index. */
static inline double
clamp(double value, double low, double high)
{
    return smaller(larger(value, low), high);
}

static inline double
square(double value)
{
    return value * value;
}

static inline double
ratio_or_nan(double numerator, double denominator)
{
    return denominator > 0 ? numerator / denominator : NAN;
}

static inline size_t
size_min(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t
size_max(size_t a, size_t b)
{
    return a > b ? a : b;
}

static inline size_t
divide_rounding_up(size_t count, size_t divisor)
{
    return (count + divisor - 1) / divisor;
}

static inline void
fill_doubles(double *values, size_t count, double value)
{
    for (size_t i = 0; i < count; i++)
        values[i] = value;
}

/* How many of the ascending values are below the bound. */
static inline size_t
count_below(const double *ascending, size_t count, double bound)
{
    size_t first = 0;

    for (; count > 1; count -= count / 2)
        first += ascending[first + count / 2 - 1] < bound ? count / 2 : 0;
    return first + (count == 1 && ascending[first] < bound);
}

#endif
