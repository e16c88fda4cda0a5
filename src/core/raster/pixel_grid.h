/* The pixels of a result: where they lie, on the plane and in the user's coordinates. */
#ifndef CORE_RASTER_PIXEL_GRID_H
#define CORE_RASTER_PIXEL_GRID_H

#include "core/geometry/region.h"

#define RASTER_MAX_SIDE 65535
#define DEFAULT_PIXELS_ALONG_LONGER_SIDE 512

typedef struct Graticule Graticule;

/*
 * North-up: row 0 is the top one. With a graticule the pixels lie along meridians and parallels,
 * which curve on the plane, and the corner and the sizes here are only typical.
 */
typedef struct PixelGrid
{
    size_t columns, rows;
    double left, top;
    double pixel_width, pixel_height; /* both positive */
    const Graticule *graticule;
} PixelGrid;

struct Graticule
{
    const Projection *projection;
    PixelGrid angles;
    SineCosine *columns, *rows; /* of the centres, for project_halves */
};

/* In the user's coordinates. */
static inline const PixelGrid *
pixel_grid_as_given(const PixelGrid *grid)
{
    return grid->graticule != NULL ? &grid->graticule->angles : grid;
}

/* These two are for a grid without a graticule. */
static inline double
pixel_centre_x(const PixelGrid *grid, size_t column)
{
    return grid->left + (column + 0.5) * grid->pixel_width;
}

static inline double
pixel_centre_y(const PixelGrid *grid, size_t row)
{
    return grid->top - (row + 0.5) * grid->pixel_height;
}

static inline void
pixel_centre(const PixelGrid *grid, size_t column, size_t row, double *x, double *y)
{
    const Graticule *graticule = grid->graticule;

    if (graticule != NULL)
        project_halves(graticule->projection, graticule->columns[column], graticule->rows[row], x,
                       y);
    else
    {
        *x = pixel_centre_x(grid, column);
        *y = pixel_centre_y(grid, row);
    }
}

/* Between the plane and positions in pixels from the top left corner, which may be off the grid. */
void pixel_position(const PixelGrid *grid, double x, double y, double *column, double *row);
void place_of_position(const PixelGrid *grid, double column, double row, double *x, double *y);

/* The positions that a box of the plane can have, with rows as y. */
Box positions_about(const PixelGrid *grid, Box box);

/* On the ground, at a position. */
void pixel_size_at(const PixelGrid *grid, double row, double *width, double *height);

/* Fails on a raster too large to store. */
Status check_raster_size(Job *job, double columns, double rows, size_t band_count);

/* Square pixels on the plane that cover the region's box from its top left. NaN is the default. */
Status pixel_grid_over(Job *job, const Region *region, double pixel_size, PixelGrid *grid);

/* The same for a result: in longitude and latitude if the region is, square at its middle. */
Status result_grid_over(Job *job, const Region *region, double pixel_size, PixelGrid *grid);

/* Takes a grid in the user's coordinates to the region's plane. */
Status pixel_grid_onto_plane(Job *job, const Region *region, PixelGrid *grid);

#endif
