#include "core/geometry/cuts.h"

#include "core/base/numeric.h"
#include "core/base/sort.h"

Status
cuts_grow(Job *job, Cuts *cuts)
{
    cuts->capacity = size_max(256, 2 * cuts->capacity);
    TRY(RESIZE(job, cuts->at, cuts->capacity));
    return RESIZE(job, cuts->spare, cuts->capacity);
}

Status
cuts_restart(Job *job, Cuts *cuts, const ScanLine *line)
{
    if (cuts->capacity == 0)
        TRY(cuts_grow(job, cuts));
    cuts->at[0] = line->from;
    cuts->at[1] = line->to;
    cuts->count = 2;
    cuts->waiting = 0;
    return STATUS_SUCCESS;
}

Status
cuts_merge(Job *job, Cuts *cuts, double tolerance)
{
    double *old = cuts->at, *added = old + cuts->count, *merged = cuts->spare;
    size_t count = 1, next = 0;
    bool ascending = true;

    if (cuts->waiting == 0)
        return STATUS_SUCCESS;
    for (size_t i = 1; i < cuts->waiting; i++)
        ascending &= added[i - 1] <= added[i];
    if (!ascending)
        TRY(sort_doubles(job, added, cuts->waiting));
    merged[0] = old[0];
    for (size_t i = 1; i < cuts->count; i++)
    {
        for (; next < cuts->waiting && added[next] < old[i] - tolerance; next++)
            if (added[next] > merged[count - 1] + tolerance)
                merged[count++] = added[next];
        merged[count++] = old[i];
    }
    *cuts = (Cuts){.count = count, .capacity = cuts->capacity, .at = merged, .spare = old};
    return STATUS_SUCCESS;
}

Status
cuts_include(Job *job, Cuts *cuts, const Cuts *more, double tolerance)
{
    double end = cuts->at[cuts->count - 1];

    for (size_t i = count_below(more->at, more->count, cuts->at[0]);
         i < more->count && more->at[i] < end; i++)
        TRY(cuts_add(job, cuts, more->at[i]));
    return cuts_merge(job, cuts, tolerance);
}

void
cuts_free(Job *job, Cuts *cuts)
{
    job_free(job, cuts->at);
    job_free(job, cuts->spare);
    *cuts = (Cuts){0};
}
