/* Closed intervals, for bounds on a quantity that varies. Their ends may be infinite. */
#ifndef CORE_NUMERIC_INTERVAL_H
#define CORE_NUMERIC_INTERVAL_H

#include <stdbool.h>

#include "core/base/numeric.h"

typedef struct RealInterval
{
    double low, high;
} RealInterval;

#define EMPTY_INTERVAL ((RealInterval){INFINITY, -INFINITY})
#define WHOLE_LINE ((RealInterval){-INFINITY, INFINITY})

static inline bool
interval_is_empty(RealInterval a)
{
    return a.low > a.high;
}

static inline RealInterval
interval_between(double a, double b)
{
    return (RealInterval){smaller(a, b), larger(a, b)};
}

/* An end of `a` that is NaN is ignored. */
static inline RealInterval
interval_hull(RealInterval a, RealInterval b)
{
    return (RealInterval){smaller(a.low, b.low), larger(a.high, b.high)};
}

static inline RealInterval
interval_plus(RealInterval a, RealInterval b)
{
    return (RealInterval){larger(a.low + b.low, -INFINITY), smaller(a.high + b.high, INFINITY)};
}

/* An infinite end is never reached, so zero times it is zero. */
static inline RealInterval
interval_scaled(RealInterval a, double factor)
{
    return interval_between(a.low == 0 || factor == 0 ? 0 : a.low * factor,
                            a.high == 0 || factor == 0 ? 0 : a.high * factor);
}

static inline RealInterval
interval_product(RealInterval a, RealInterval b)
{
    return interval_hull(interval_scaled(a, b.low), interval_scaled(a, b.high));
}

#endif
