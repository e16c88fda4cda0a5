/* The places of a region that are at least some distance from its boundary, line by line. */
#ifndef CORE_TREND_INTERIOR_H
#define CORE_TREND_INTERIOR_H

#include "core/base/sort.h"
#include "core/geometry/cuts.h"
#include "core/geometry/region.h"

/* Starts as all zeros, and serves for one line after another. */
typedef struct InteriorSpans
{
    size_t count; /* of the ends, which ascend and come in pairs as region_crossings gives them */
    double *ends;
    size_t capacity;
    SortItem *shadows;
} InteriorSpans;

static inline bool
interior_contains(const Region *region, double border, double x, double y)
{
    return region_boundary_distance(region, x, y, border) >= border - region->tolerance;
}

/* The parts of a horizontal line, which lies in the region, that are so far from the boundary. */
Status interior_of_line(Job *job, const Region *region, double border, const ScanLine *line,
                        InteriorSpans *spans);

void interior_spans_free(Job *job, InteriorSpans *spans);

/* Adds and merges the heights at which the length of those parts changes most abruptly. */
Status interior_cut_heights(Job *job, const Region *region, double border, Cuts *heights);

#endif
