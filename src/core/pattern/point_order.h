/*
 * The canonical order of points: ascending by x, y, z and id, the columns named "type" and "mark",
 * longitude and latitude, and then the other columns in the order of their names. Labels must be
 * sorted. Roles have no say, so choosing a column moves no point.
 */
#ifndef CORE_PATTERN_POINT_ORDER_H
#define CORE_PATTERN_POINT_ORDER_H

#include "core/pattern/points.h"

/* Each item has a row as its payload and that row's x as its key. Equal rows keep their order. */
Status points_sort(Job *job, const Points *points, SortItem *rows, size_t count);

static inline SortItem
row_keyed_by_x(const Points *points, size_t row)
{
    return (SortItem){sort_key_of_double(points->x[row] + 0.0), row};
}

Status points_are_canonical(Job *job, const Points *points, bool *are_canonical);

/* Of the points that are equal in all but the id, the first is original. */
Status points_find_originals(Job *job, const Points *points, bool **is_original);

#endif
