#include "core/raster/ranges.h"

#include <float.h>

/* Each level of the pyramid sums up blocks of 4 by 4 cells of the one below. */
#define BLOCK_BITS 2
#define LEVELS 8
#define MAX_CELLS_ALONG_QUERY 8

typedef struct Pyramid
{
    const RasterBand *band;
    double ignored, tolerance;
    RealInterval *levels[LEVELS]; /* the first is the band itself, and NULL */
} Pyramid;

static size_t
cells_along(size_t pixels, size_t level)
{
    return divide_rounding_up(pixels, (size_t) 1 << BLOCK_BITS * level);
}

static RealInterval
cell_range(const Pyramid *pyramid, size_t level, size_t column, size_t row)
{
    if (level > 0)
        return pyramid
            ->levels[level][row * cells_along(pyramid->band->frame.columns, level) + column];

    double value = raster_band_pixel(pyramid->band, column, row);

    return value == pyramid->ignored ? EMPTY_INTERVAL : (RealInterval){value, value};
}

static Status
build_level(Job *job, Pyramid *pyramid, size_t level)
{
    const RasterFrame *frame = &pyramid->band->frame;
    size_t columns = cells_along(frame->columns, level);
    size_t count = columns * cells_along(frame->rows, level);
    size_t columns_below = cells_along(frame->columns, level - 1);
    RealInterval *cells;

    TRY(ALLOCATE(job, cells, count));
    for (size_t i = 0; i < count; i++)
        cells[i] = EMPTY_INTERVAL;
    for (size_t row = 0; row < cells_along(frame->rows, level - 1); row++)
    {
        TRY(job_poll(job));
        for (size_t column = 0; column < columns_below; column++)
        {
            RealInterval *cell = &cells[(row >> BLOCK_BITS) * columns + (column >> BLOCK_BITS)];

            *cell = interval_hull(cell_range(pyramid, level - 1, column, row), *cell);
        }
    }
    pyramid->levels[level] = cells;
    return STATUS_SUCCESS;
}

/* The first and last pixel that a box meets along an axis; false if it meets none. */
static bool
pixels_met(Box box, double per_x, double per_y, size_t count, size_t span[2])
{
    RealInterval met = interval_plus(interval_scaled((RealInterval){box.xmin, box.xmax}, per_x),
                                     interval_scaled((RealInterval){box.ymin, box.ymax}, per_y));

    if (count == 0 || met.high < 0 || met.low > count)
        return false;
    span[0] = (size_t) clamp(met.low, 0, count - 1.0);
    span[1] = (size_t) clamp(met.high, 0, count - 1.0);
    return true;
}

static RealInterval
range_in_pyramid(void *state, Box box)
{
    const Pyramid *pyramid = state;
    const RasterFrame *frame = &pyramid->band->frame;
    double area = frame->scale_x * frame->scale_y - frame->skew_x * frame->skew_y;
    RealInterval range = EMPTY_INTERVAL;
    size_t columns[2], rows[2], level = 0;

    box = raster_band_bounds(pyramid->band, box, pyramid->tolerance);
    box = (Box){box.xmin - frame->origin_x, box.ymin - frame->origin_y, box.xmax - frame->origin_x,
                box.ymax - frame->origin_y};
    box = box_grown(box, 8 * DBL_EPSILON * (fabs(box.xmin) + fabs(box.ymin) + diagonal_of(box)));
    if (!pixels_met(box, frame->scale_y / area, -frame->skew_x / area, frame->columns, columns) ||
        !pixels_met(box, -frame->skew_y / area, frame->scale_x / area, frame->rows, rows))
        return range;
    while (size_max(columns[1] - columns[0], rows[1] - rows[0]) >> BLOCK_BITS * level >=
           MAX_CELLS_ALONG_QUERY)
        level++;

    size_t bits = BLOCK_BITS * level;

    for (size_t row = rows[0] >> bits; row <= rows[1] >> bits; row++)
        for (size_t column = columns[0] >> bits; column <= columns[1] >> bits; column++)
            range = interval_hull(cell_range(pyramid, level, column, row), range);
    return range;
}

Status
ranges_of_band(Job *job, const RasterBand *band, double tolerance, Ranges *ranges)
{
    return ranges_of_band_without(job, band, NAN, tolerance, ranges);
}

Status
ranges_of_band_without(Job *job, const RasterBand *band, double ignored, double tolerance,
                       Ranges *ranges)
{
    Pyramid *pyramid;

    TRY(ALLOCATE(job, pyramid, 1));
    *pyramid = (Pyramid){.band = band, .ignored = ignored, .tolerance = tolerance};
    for (size_t level = 1; level < LEVELS; level++)
        TRY(build_level(job, pyramid, level));
    *ranges = (Ranges){range_in_pyramid, pyramid};
    return STATUS_SUCCESS;
}
