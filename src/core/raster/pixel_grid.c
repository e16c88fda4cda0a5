#include "core/raster/pixel_grid.h"

#include "core/base/bytes.h"

/* ---- Positions ---- */

static double
middle_longitude(const PixelGrid *angles)
{
    return angles->left + angles->columns * angles->pixel_width / 2;
}

static double
latitude_of_row(const Graticule *graticule, double row)
{
    double pole = graticule->projection->globe.half_turn / 2;

    return clamp(graticule->angles.top - row * graticule->angles.pixel_height, -pole, pole);
}

void
pixel_position(const PixelGrid *grid, double x, double y, double *column, double *row)
{
    const PixelGrid *given = pixel_grid_as_given(grid);

    if (grid->graticule != NULL)
        unproject(grid->graticule->projection, x, y, middle_longitude(given), &x, &y);
    *column = (x - given->left) / given->pixel_width;
    *row = (given->top - y) / given->pixel_height;
}

void
place_of_position(const PixelGrid *grid, double column, double row, double *x, double *y)
{
    const PixelGrid *given = pixel_grid_as_given(grid);

    *x = given->left + column * given->pixel_width;
    *y = given->top - row * given->pixel_height;
    if (grid->graticule != NULL)
        project(grid->graticule->projection, *x, latitude_of_row(grid->graticule, row), x, y);
}

Box
positions_about(const PixelGrid *grid, Box box)
{
    const PixelGrid *given = pixel_grid_as_given(grid);

    if (grid->graticule != NULL)
        box = unproject_bounds(grid->graticule->projection, box, middle_longitude(given));
    return (Box){(box.xmin - given->left) / given->pixel_width,
                 (given->top - box.ymax) / given->pixel_height,
                 (box.xmax - given->left) / given->pixel_width,
                 (given->top - box.ymin) / given->pixel_height};
}

void
pixel_size_at(const PixelGrid *grid, double row, double *width, double *height)
{
    const Graticule *graticule = grid->graticule;
    double east = 1, north = 1;

    if (graticule != NULL)
        ground_per_unit(graticule->projection->globe, latitude_of_row(graticule, row), &east,
                        &north);
    *width = pixel_grid_as_given(grid)->pixel_width * larger(east, 1e-9 * north);
    *height = pixel_grid_as_given(grid)->pixel_height * north;
}

/* ---- Making grids ---- */

Status
check_raster_size(Job *job, double columns, double rows, size_t band_count)
{
    if (columns <= RASTER_MAX_SIDE && rows <= RASTER_MAX_SIDE &&
        columns * rows * band_count * sizeof(double) <= MAX_VALUE_BYTES)
        return STATUS_SUCCESS;
    return job_fail_hint(job, STATUS_LIMIT_EXCEEDED, "Give a larger pixel_size.",
                         "a raster of %.7g by %.7g pixels exceeds the limit of %d pixels a side "
                         "and %zu MB",
                         columns, rows, RASTER_MAX_SIDE, MAX_VALUE_BYTES >> 20);
}

/* One unit of the box's coordinates is `east` long across and `north` long up. */
static Status
cover_box(Job *job, Box box, double east, double north, double tolerance, double pixel_size,
          PixelGrid *grid)
{
    double width = width_of(box) * east, height = height_of(box) * north;

    if (isnan(pixel_size))
        pixel_size = larger(width, height) / DEFAULT_PIXELS_ALONG_LONGER_SIDE;

    double columns = larger(ceil((width - 2 * tolerance) / pixel_size), 1);
    double rows = larger(ceil((height - 2 * tolerance) / pixel_size), 1);

    TRY(check_raster_size(job, columns, rows, 1));
    *grid = (PixelGrid){(size_t) columns,  (size_t) rows,      box.xmin, box.ymax,
                        pixel_size / east, pixel_size / north, NULL};
    return STATUS_SUCCESS;
}

Status
pixel_grid_over(Job *job, const Region *region, double pixel_size, PixelGrid *grid)
{
    return cover_box(job, region->box, 1, 1, region->tolerance, pixel_size, grid);
}

Status
result_grid_over(Job *job, const Region *region, double pixel_size, PixelGrid *grid)
{
    Box extent = region->extent;
    double east, north;

    if (region->projection == NULL)
        return pixel_grid_over(job, region, pixel_size, grid);
    ground_per_unit(region->projection->globe, (extent.ymin + extent.ymax) / 2, &east, &north);
    TRY(cover_box(job, extent, east, north, region->tolerance, pixel_size, grid));
    return pixel_grid_onto_plane(job, region, grid);
}

/* Kernels are spread over the pixels of the whole region, also where the grid ends sooner. */
static Status
check_pixels_are_countable(Job *job, const Region *region, const PixelGrid *grid)
{
    Box box = region->projection != NULL ? region->extent : region->box;

    if (width_of(box) / grid->pixel_width <= 0x1p50 &&
        height_of(box) / grid->pixel_height <= 0x1p50)
        return STATUS_SUCCESS;
    return job_fail(job, STATUS_INVALID_ARGUMENT,
                    "pixels of %g by %g are below the precision of the region's coordinates",
                    grid->pixel_width, grid->pixel_height);
}

Status
pixel_grid_onto_plane(Job *job, const Region *region, PixelGrid *grid)
{
    Graticule *graticule;

    TRY(check_pixels_are_countable(job, region, grid));
    if (region->projection == NULL)
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, graticule, 1));
    *graticule = (Graticule){region->projection, .angles = *grid};
    TRY(ALLOCATE(job, graticule->columns, grid->columns));
    TRY(ALLOCATE(job, graticule->rows, grid->rows));
    for (size_t i = 0; i < grid->columns; i++)
        graticule->columns[i] = project_longitude(region->projection, pixel_centre_x(grid, i));
    for (size_t i = 0; i < grid->rows; i++)
        graticule->rows[i] =
            project_latitude(region->projection, latitude_of_row(graticule, i + 0.5));

    double middle_row =
        (grid->top - (region->extent.ymin + region->extent.ymax) / 2) / grid->pixel_height;

    grid->graticule = graticule;
    grid->left = region->box.xmin;
    grid->top = region->box.ymax;
    pixel_size_at(grid, middle_row, &grid->pixel_width, &grid->pixel_height);
    return STATUS_SUCCESS;
}
