/*
 * A point pattern: points in a region, with optional ids, types and numeric marks. It may also have
 * times in a period, or be three-dimensional: then the region is the floor of its box.
 *
 * The points stand in canonical order: ascending by x, then y, z, id, type, mark, longitude,
 * latitude and time. That makes the stored bytes independent of the order of the rows, and every
 * index in the core builds on the order by x. A pattern never changes once built.
 */
#ifndef CORE_PATTERN_PATTERN_H
#define CORE_PATTERN_PATTERN_H

#include "core/geometry/cuboid.h"
#include "core/geometry/region.h"
#include "core/pattern/labels.h"
#include "core/pattern/period.h"

/* The most that a stored pattern has room for, when its points carry nothing else. */
#define PATTERN_MAX_POINTS ((size_t) 32000000)

/*
 * Columns of points. Each but x and y is NULL if no point has such a value. The ranges of z and of
 * the times go with their columns, and are zero without them. Ask points_are_3d and
 * points_are_timed, which also hold when there are no points.
 */
typedef struct Points
{
    size_t count;
    const double *x, *y;
    const int64_t *ids;
    const uint32_t *types;                /* positions in a list of labels */
    const double *marks;                  /* NaN for a point without one */
    const double *longitudes, *latitudes; /* as the user gave them; see lonlat_points.h */
    const double *z;
    RealInterval z_range;
    const int64_t *times;
    Period period;
} Points;

static inline bool
points_are_3d(const Points *points)
{
    return points->z_range.low < points->z_range.high;
}

static inline bool
points_are_timed(const Points *points)
{
    return points->period.start < points->period.end;
}

/* Whether its z and its time, if it has them, are in their ranges. */
bool point_is_in_ranges(const Points *points, size_t i);

typedef struct Pattern
{
    const Region *region;
    Points points;
    Labels labels;    /* distinct, in byte order, and each borne by some point */
    uint64_t outside; /* how many points were dropped when it was made */
} Pattern;

/*
 * Makes a pattern of the points that lie in the region, and in their z_range and period. They may
 * come in any order, with labels that repeat or go unused, and must be finite. The pattern keeps
 * the region and the labels' text, and copies the rest.
 */
Status pattern_build(Job *job, const Region *region, const Points *points, const Labels *labels,
                     Pattern *pattern);

/*
 * The points for which `keep` is true, in the same region and order. Unlike pattern_build it keeps
 * all labels, so types keep their numbers, and the result is not fit to be stored. If `rows` is
 * given, it gets each kept point's position in the whole pattern.
 */
Status pattern_filter(Job *job, const Pattern *pattern, const bool *keep, Pattern *part,
                      uint32_t **rows);

/* The same for the points of one type. */
Status pattern_of_type(Job *job, const Pattern *pattern, uint32_t type, Pattern *part,
                       uint32_t **rows);

/* The same for the points that have a type, or a mark, with a warning if some do not. */
Status pattern_with_types(Job *job, const Pattern *pattern, Pattern *part, uint32_t **rows);
Status pattern_with_marks(Job *job, const Pattern *pattern, Pattern *part, uint32_t **rows);

/* The distinct places of the points, in their order, on the plane and without other columns. */
Status pattern_places(Job *job, const Pattern *pattern, Pattern *places);

/* Of the points that are equal in every column but the id, the one with the least id is original.
 */
Status pattern_find_originals(Job *job, const Pattern *pattern, bool **is_original);

/* Keeps those. Each label is still borne, so the result is fit to be stored. */
Status pattern_deduplicate(Job *job, const Pattern *pattern, Pattern *result);

/* NO_TYPE, with a warning that lists the pattern's types, if it has none of that name. */
uint32_t pattern_find_type(Job *job, const Pattern *pattern, const char *label);

/* The number of points of each of its labels. */
Status pattern_count_types(Job *job, const Pattern *pattern, size_t **counts);

/* Fails for a three-dimensional pattern, and says that `what` needs a planar one. */
Status check_planar(Job *job, const Pattern *pattern, const char *what);

/* A view of the points from `first` up to `end`. */
Points points_slice(const Points *points, size_t first, size_t end);

/* Whether the points stand in canonical order. */
bool points_are_canonical(const Points *points);

static inline int64_t
pattern_id(const Pattern *pattern, size_t i)
{
    return pattern->points.ids != NULL ? pattern->points.ids[i] : (int64_t) i + 1;
}

static inline uint32_t
pattern_type(const Pattern *pattern, size_t i)
{
    return pattern->points.types != NULL ? pattern->points.types[i] : NO_TYPE;
}

/* NULL if the point has no type. */
static inline const char *
pattern_label(const Pattern *pattern, size_t i)
{
    return pattern_type(pattern, i) != NO_TYPE ? pattern->labels.names[pattern_type(pattern, i)]
                                               : NULL;
}

static inline double
pattern_mark(const Pattern *pattern, size_t i)
{
    return pattern->points.marks != NULL ? pattern->points.marks[i] : NAN;
}

/* Only of a three-dimensional pattern. */
static inline Cuboid
pattern_cuboid(const Pattern *pattern)
{
    return (Cuboid){pattern->region->box, pattern->points.z_range};
}

/* The area of its region, or the volume of its box. */
static inline double
pattern_size(const Pattern *pattern)
{
    return points_are_3d(&pattern->points) ? volume_of(pattern_cuboid(pattern))
                                           : pattern->region->area;
}

static inline double
pattern_intensity(const Pattern *pattern)
{
    return pattern->points.count / pattern_size(pattern);
}

/* Lengths that differ by no more than this are equal but for rounding. */
static inline double
pattern_tolerance(const Pattern *pattern)
{
    return pattern->region->tolerance + z_tolerance(pattern->points.z_range);
}

static inline int32_t
pattern_srid(const Pattern *pattern)
{
    return pattern->region->shape.srid;
}

#endif
