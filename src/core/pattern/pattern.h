/*
 * A point pattern: points in a region, with the fields and columns of points.h. It may have times
 * in a period, and be three-dimensional: then the region is the floor of its box.
 *
 * The points stand in the order of point_order.h. That makes the stored bytes independent of the
 * order of the rows, and every index in the core builds on the order by x. A pattern never changes
 * once built.
 */
#ifndef CORE_PATTERN_PATTERN_H
#define CORE_PATTERN_PATTERN_H

#include "core/geometry/cuboid.h"
#include "core/geometry/region.h"
#include "core/pattern/points.h"

/* The most that a stored pattern has room for, when its points carry nothing else. */
#define PATTERN_MAX_POINTS ((size_t) 32000000)

/* For a pattern that has columns, but none in the role that an analysis needs. */
#define CHOOSE_COLUMN_HINT "Choose one of its columns with pp_use."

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
 * the region and the text of names and labels, and copies the rest. `labels` are those of plain
 * points' types.
 */
Status pattern_build(Job *job, const Region *region, const Points *points, const Labels *labels,
                     Pattern *pattern);

/* The points for which `keep` is true, with all their columns. The result is fit to be stored. */
Status pattern_select(Job *job, const Pattern *pattern, const bool *keep, Pattern *result);
Status pattern_select_type(Job *job, const Pattern *pattern, uint32_t type, Pattern *result);

/*
 * The same for an analysis: the part is plain, and keeps all labels, so types keep their numbers.
 * It is not fit to be stored. If `rows` is given, it gets each kept point's position in the whole.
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

/* Of the points that are equal in all but the id, keeps the one with the least. */
Status pattern_deduplicate(Job *job, const Pattern *pattern, Pattern *result);

/* NO_TYPE, with a warning that lists the pattern's types, if it has none of that name. */
uint32_t pattern_find_type(Job *job, const Pattern *pattern, const char *label);

/* The number of points of each of its labels. */
Status pattern_count_types(Job *job, const Pattern *pattern, size_t **counts);

/* Fails for a three-dimensional pattern, and says that `what` needs a planar one. */
Status check_planar(Job *job, const Pattern *pattern, const char *what);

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
