/* Sorting by radix: linear in the count, whatever the data, and cancellable. */
#ifndef CORE_BASE_SORT_H
#define CORE_BASE_SORT_H

#include <string.h>

#include "core/base/job.h"

typedef struct SortItem
{
    uint64_t key;
    uint64_t payload;
} SortItem;

#define SORT_SIGN_BIT (UINT64_C(1) << 63)

/* Keys that order as the values do; NAN comes last. */
static inline uint64_t
sort_key_of_double(double value)
{
    uint64_t bits;

    memcpy(&bits, &value, sizeof bits);
    return bits & SORT_SIGN_BIT ? ~bits : bits | SORT_SIGN_BIT;
}

static inline double
double_of_sort_key(uint64_t key)
{
    uint64_t bits = key & SORT_SIGN_BIT ? key & ~SORT_SIGN_BIT : ~key;
    double value;

    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline uint64_t
sort_key_of_integer(int64_t value)
{
    return (uint64_t) value ^ SORT_SIGN_BIT;
}

/* Ascending by key; items with equal keys keep their order. */
Status sort_items(Job *job, SortItem *items, size_t count);

Status sort_doubles(Job *job, double *values, size_t count);

#endif
