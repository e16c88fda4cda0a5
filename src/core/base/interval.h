/* Closed intervals, for bounds on a quantity that varies. Their ends may be infinite. */
#ifndef CORE_BASE_INTERVAL_H
#define CORE_BASE_INTERVAL_H

#include <stdbool.h>

#include "core/base/numeric.h"

typedef struct Interval
{
    double low, high;
} Interval;

#define EMPTY_INTERVAL ((Interval){INFINITY, -INFINITY})
#define WHOLE_LINE ((Interval){-INFINITY, INFINITY})

static inline bool
interval_is_empty(Interval a)
{
    return a.low > a.high;
}

static inline Interval
interval_between(double a, double b)
{
    return (Interval){smaller(a, b), larger(a, b)};
}

/* An end of `a` that is NaN is ignored. */
static inline Interval
interval_hull(Interval a, Interval b)
{
    return (Interval){smaller(a.low, b.low), larger(a.high, b.high)};
}

static inline Interval
interval_sum(Interval a, Interval b)
{
    return (Interval){larger(a.low + b.low, -INFINITY), smaller(a.high + b.high, INFINITY)};
}

/* An infinite end is never reached, so zero times it is zero. */
static inline Interval
interval_scaled(Interval a, double factor)
{
    return interval_between(a.low == 0 || factor == 0 ? 0 : a.low * factor,
                            a.high == 0 || factor == 0 ? 0 : a.high * factor);
}

static inline Interval
interval_product(Interval a, Interval b)
{
    return interval_hull(interval_scaled(a, b.low), interval_scaled(a, b.high));
}

#endif
