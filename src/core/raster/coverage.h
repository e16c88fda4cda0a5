/* How much of a box, or of each cell of a grid, lies in a region. */
#ifndef CORE_RASTER_COVERAGE_H
#define CORE_RASTER_COVERAGE_H

#include "core/raster/raster.h"

/*
 * The share of each cell's area that lies in the region, row by row from the top, exact but for
 * rounding. A share that rounding alone keeps from 0 or 1 is exactly that. The grid need not cover
 * the region. The time is in proportion to the cells plus the length of the boundary in cells.
 */
Status region_cell_shares(Job *job, const Region *region, const PixelGrid *grid, double *shares);

/* CELL_BOUNDARY if the boundary enters the box by more than the region's tolerance. */
CellKind region_classify_box(const Region *region, Box box);

/*
 * The area of the region inside one anticlockwise ring, which lies in the region's box. The job is
 * only polled; with NULL it cannot fail.
 */
Status region_area_within(Job *job, const Region *region, const Shape *ring, double *area);

/* Whether polygons are empty, or on average so thin that rounding alone can have made them. */
bool shape_is_sliver(const Shape *polygons, double tolerance);

#endif
