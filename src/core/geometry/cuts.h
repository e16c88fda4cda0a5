/* The places at which a line is cut into pieces. */
#ifndef CORE_GEOMETRY_CUTS_H
#define CORE_GEOMETRY_CUTS_H

#include "core/base/job.h"

typedef struct ScanLine
{
    bool vertical;
    double at;       /* the coordinate that is fixed */
    double from, to; /* the range of the other one */
    double slant;    /* leans a vertical line: x is at + slant (y - from) */
} ScanLine;

static inline double
scan_line_x(const ScanLine *line, double along)
{
    return line->vertical ? line->at + line->slant * (along - line->from) : along;
}

static inline double
scan_line_y(const ScanLine *line, double along)
{
    return line->vertical ? along : line->at;
}

/* Starts as all zeros. New cuts wait behind the others until they are merged. */
typedef struct Cuts
{
    size_t count; /* of the merged ones, which ascend */
    size_t waiting;
    size_t capacity;
    double *at, *spare;
} Cuts;

Status cuts_grow(Job *job, Cuts *cuts);

static inline Status
cuts_add(Job *job, Cuts *cuts, double at)
{
    if (cuts->count + cuts->waiting == cuts->capacity)
        TRY(cuts_grow(job, cuts));
    cuts->at[cuts->count + cuts->waiting++] = at;
    return STATUS_SUCCESS;
}

/* Leaves just the line's two ends. */
Status cuts_restart(Job *job, Cuts *cuts, const ScanLine *line);

/* Drops new cuts beyond the ends or within `tolerance` of another. Fastest if they ascend. */
Status cuts_merge(Job *job, Cuts *cuts, double tolerance);

/* Adds and merges those of `more`. */
Status cuts_include(Job *job, Cuts *cuts, const Cuts *more, double tolerance);

void cuts_free(Job *job, Cuts *cuts);

#endif
