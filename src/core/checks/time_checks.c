#include "core/checks/time_checks.h"

#include "core/base/sort.h"
#include "core/pattern/point_order.h"

Status
warn_of_repeated_events(Job *job, const Pattern *pattern, size_t *repeats)
{
    Points bare = points_without_table(&pattern->points);
    bool *is_original;

    bare.types = NULL;
    bare.marks = NULL;
    TRY(points_find_originals(job, &bare, &is_original));
    *repeats = 0;
    for (size_t i = 0; i < bare.count; i++)
        *repeats += !is_original[i];
    job_free(job, is_original);
    if (*repeats > 0)
        job_warn(job,
                 "pp_deduplicate keeps one of each. To merge those that differ in type or mark "
                 "too, make the pattern without types and marks.",
                 "%zu of %zu points repeat another's place and time, which looks like contagion; "
                 "if they are the same event, use pp_deduplicate",
                 *repeats, bare.count);
    return STATUS_SUCCESS;
}

/* The least span between two different times; 0 if there are none. */
static Status
find_resolution(Job *job, const Points *points, uint64_t *resolution)
{
    SortItem *items;

    TRY(ALLOCATE(job, items, points->count));
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        items[i] = (SortItem){sort_key_of_integer(points->times[i]), i};
    }
    TRY(sort_items(job, items, points->count));
    *resolution = 0;
    for (size_t i = 1; i < points->count; i++)
    {
        uint64_t span = items[i].key - items[i - 1].key;

        if (span > 0 && (*resolution == 0 || span < *resolution))
            *resolution = span;
    }
    job_free(job, items);
    return STATUS_SUCCESS;
}

typedef struct Span
{
    double amount;
    const char *unit;
} Span;

static Span
span_of(uint64_t microseconds)
{
    static const Span units[] = {{86400, "d"}, {3600, "h"}, {60, "min"}, {1, "s"}};
    double seconds = (double) microseconds / MICROSECONDS_PER_SECOND;
    const Span *unit = units;

    while (unit->amount > 1 && seconds < unit->amount)
        unit++;
    return (Span){seconds / unit->amount, unit->unit};
}

Status
warn_of_short_lag(Job *job, const Pattern *pattern, uint64_t lag, bool *is_short)
{
    uint64_t resolution;

    TRY(find_resolution(job, &pattern->points, &resolution));
    *is_short = lag > 0 && lag < resolution;
    if (*is_short)
        job_warn(job, "A lag without a unit is in seconds. Write it as '7 days'.",
                 "the longest lag, %g %s, is below the resolution of the times, %g %s, so it "
                 "joins only equal times",
                 span_of(lag).amount, span_of(lag).unit, span_of(resolution).amount,
                 span_of(resolution).unit);
    return STATUS_SUCCESS;
}
