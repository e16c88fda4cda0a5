#include "core/base/sort.h"

#include "core/base/numeric.h"
#include "core/base/parallel.h"

#define INSERTION_LIMIT 24
#define MAX_RADIX_BITS 12
#define MAX_BUCKETS (1 << MAX_RADIX_BITS)

/* The items after one pass: in `dealt`, bucket by bucket, on their way back to `items`. */
typedef struct Buckets
{
    SortItem *items;
    SortItem *dealt;
    uint32_t end[MAX_BUCKETS];
} Buckets;

static Status sort_with_scratch(Job *job, SortItem *items, SortItem *scratch, size_t count);

/* Source and target may be the same array. */
static void
insertion_sort(const SortItem *source, SortItem *target, size_t count)
{
    for (size_t i = 0; i < count; i++)
    {
        SortItem item = source[i];
        size_t place = i;

        for (; place > 0 && target[place - 1].key > item.key; place--)
            target[place] = target[place - 1];
        target[place] = item;
    }
}

static Status
sort_buckets(Job *job, void *context, size_t first_bucket, size_t end_bucket)
{
    const Buckets *buckets = context;
    size_t start = first_bucket > 0 ? buckets->end[first_bucket - 1] : 0;
    size_t pending = start; /* small buckets are left for one insertion sort over their run */

    for (size_t bucket = first_bucket; bucket < end_bucket; start = buckets->end[bucket++])
    {
        size_t count = buckets->end[bucket] - start;

        if (count <= INSERTION_LIMIT)
            continue;
        insertion_sort(buckets->dealt + pending, buckets->items + pending, start - pending);
        TRY(sort_with_scratch(job, buckets->dealt + start, buckets->items + start, count));
        memcpy(buckets->items + start, buckets->dealt + start, count * sizeof(SortItem));
        pending = start + count;
    }
    insertion_sort(buckets->dealt + pending, buckets->items + pending, start - pending);
    return STATUS_SUCCESS;
}

static int
bit_length(uint64_t value)
{
    return 64 - __builtin_clzll(value);
}

/* Deals the items out by the leading bits in which their keys differ, then sorts each bucket. */
static Status
sort_with_scratch(Job *job, SortItem *items, SortItem *scratch, size_t count)
{
    uint64_t lowest = UINT64_MAX, highest = 0;

    TRY(job_poll(job));
    for (size_t i = 0; i < count; i++)
    {
        lowest = items[i].key < lowest ? items[i].key : lowest;
        highest = items[i].key > highest ? items[i].key : highest;
    }
    if (lowest == highest)
        return STATUS_SUCCESS;

    int bits = (int) size_min((size_t) bit_length(count) + 1, MAX_RADIX_BITS);
    int shift = bit_length(highest - lowest) > bits ? bit_length(highest - lowest) - bits : 0;
    size_t bucket_count = ((highest - lowest) >> shift) + 1;
    Buckets buckets;
    uint32_t start = 0;

    buckets.items = items;
    buckets.dealt = scratch;
    memset(buckets.end, 0, bucket_count * sizeof buckets.end[0]);
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        buckets.end[(items[i].key - lowest) >> shift]++;
    }
    for (size_t bucket = 0; bucket < bucket_count; bucket++)
    {
        uint32_t size = buckets.end[bucket];

        buckets.end[bucket] = start;
        start += size;
    }
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        scratch[buckets.end[(items[i].key - lowest) >> shift]++] = items[i];
    }
    if (count < CHUNK_OF_CHEAP_ITEMS)
        return sort_buckets(job, &buckets, 0, bucket_count);
    return parallel_for(job, bucket_count, 8, sort_buckets, &buckets);
}

Status
sort_items(Job *job, SortItem *items, size_t count)
{
    SortItem *scratch;

    if (count <= INSERTION_LIMIT)
    {
        insertion_sort(items, items, count);
        return STATUS_SUCCESS;
    }
    if (count > UINT32_MAX)
        return job_fail(job, STATUS_LIMIT_EXCEEDED, "cannot sort %zu values at once", count);
    TRY(ALLOCATE(job, scratch, count));
    TRY(sort_with_scratch(job, items, scratch, count));
    job_free(job, scratch);
    return STATUS_SUCCESS;
}

Status
sort_doubles(Job *job, double *values, size_t count)
{
    SortItem few[INSERTION_LIMIT];
    SortItem *items = few;

    if (count > INSERTION_LIMIT)
        TRY(ALLOCATE(job, items, count));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        items[i] = (SortItem){.key = sort_key_of_double(values[i])};
    }
    TRY(sort_items(job, items, count));
    for (size_t i = 0; i < count; i++)
        values[i] = double_of_sort_key(items[i].key);
    if (items != few)
        job_free(job, items);
    return STATUS_SUCCESS;
}
