#include "core/raster/nodata.h"

#include <stdio.h>
#include <string.h>

#include "core/numeric/interval.h"

/* No measurement is this large, and the extremes of both floating types are. */
#define ABSURD_VALUE 1e30

/* A smaller code stands apart from the other values by at least this share of their range. */
#define CODE_REMOTENESS 0.5

#define FARTHEST_PIXELS 64
#define MAX_HALVINGS 60
#define BYTES_PER_POLL ((size_t) 1 << 24)

/* ---- Undeclared codes ---- */

static bool
is_customary_code(double value)
{
    static const double codes[] = {
        -999,      -9999,      -99999,    -999999,    9999,      99999,      INT16_MIN, -INT16_MAX,
        INT16_MAX, UINT16_MAX, INT32_MIN, -INT32_MAX, INT32_MAX, UINT32_MAX, 1e20,      -1e20};

    for (size_t i = 0; i < COUNT_OF(codes); i++)
        if (value == codes[i] || value == (float) codes[i])
            return true;
    return fabs(value) >= ABSURD_VALUE;
}

/* The range of the finite values other than `code`, and how many pixels hold that. */
static Status
survey_values(Job *job, const RasterBand *band, double code, RealInterval *range, size_t *count)
{
    *range = EMPTY_INTERVAL;
    *count = 0;
    for (size_t row = 0; row < band->frame.rows; row++)
    {
        TRY(job_poll(job));
        for (size_t column = 0; column < band->frame.columns; column++)
        {
            double value = raster_band_pixel(band, column, row);

            if (value == code)
                ++*count;
            else if (isfinite(value))
                *range = interval_hull((RealInterval){value, value}, *range);
        }
    }
    return STATUS_SUCCESS;
}

Status
raster_band_check_nodata(Job *job, const RasterBand *band)
{
    RealInterval all, rest;
    size_t count;

    if (band->type <= PIXEL_8BUI) /* any of their values can be data */
        return STATUS_SUCCESS;
    TRY(survey_values(job, band, NAN, &all, &count));
    for (int end = 0; end < (all.low < all.high ? 2 : all.low == all.high); end++)
    {
        double code = end == 0 ? all.low : all.high;
        char hint[120];

        if (!is_customary_code(code))
            continue;
        TRY(survey_values(job, band, code, &rest, &count));
        if (fabs(code) < ABSURD_VALUE && !interval_is_empty(rest) &&
            larger(rest.low - code, code - rest.high) < CODE_REMOTENESS * (rest.high - rest.low))
            continue;
        (void) snprintf(hint, sizeof hint,
                        "If it means no data, say so with ST_SetBandNoDataValue(rast, %.17g).",
                        code);
        job_warn(job, hint,
                 "%zu of the raster's %zu pixels hold %.10g, which looks like a code for NODATA "
                 "but is taken as a value",
                 count, band->frame.columns * band->frame.rows, code);
    }
    return STATUS_SUCCESS;
}

/* ---- The rim ---- */

typedef struct Filling
{
    Job *job;
    const Region *region;
    const RasterBand *band; /* as it came */
    size_t pixel_bytes;
    uint8_t *seen; /* a bit for each pixel */
    uint8_t *copy; /* the NODATA value and then the pixels, as in WKB */
} Filling;

/* A place in the region's plane, and its position among the columns and the rows. */
typedef struct Spot
{
    double x, y, position[2];
} Spot;

static Spot
spot_at(const RasterBand *band, double x, double y)
{
    Spot spot = {x, y, {0, 0}};

    raster_band_position(band, x, y, spot.position);
    return spot;
}

static void
locate_centre(const RasterBand *band, double column, double row, double *x, double *y)
{
    const RasterFrame *frame = &band->frame;

    raster_band_place(
        band, frame->origin_x + (column + 0.5) * frame->scale_x + (row + 0.5) * frame->skew_x,
        frame->origin_y + (column + 0.5) * frame->skew_y + (row + 0.5) * frame->scale_y, x, y);
}

/* Programs differ on whether a pixel with its centre on the boundary is cut off. */
static bool
is_well_inside(const Region *region, double x, double y)
{
    return region_contains(region, x, y) &&
           region_boundary_distance(region, x, y, 2 * region->tolerance) > region->tolerance;
}

/* The number of the pixel whose value this one takes, or -1. It looks in ever wider squares. */
static int64_t
find_source(const Filling *filling, int64_t column, int64_t row)
{
    const RasterBand *band = filling->band;
    int64_t columns = (int64_t) band->frame.columns, rows = (int64_t) band->frame.rows, source = -1;
    double x0, y0, x, y, least = INFINITY, nearest_on_square = 0;

    locate_centre(band, (double) column, (double) row, &x0, &y0);
    for (int64_t reach = 0; reach <= FARTHEST_PIXELS && nearest_on_square < least; reach++)
    {
        nearest_on_square = INFINITY;
        for (int64_t j = row - reach; j <= row + reach; j++)
            for (int64_t i = column - reach; i <= column + reach;
                 i += j == row - reach || j == row + reach ? 1 : 2 * reach)
            {
                if (i < 0 || i >= columns || j < 0 || j >= rows)
                    continue;
                locate_centre(band, (double) i, (double) j, &x, &y);

                /* A value wins a tie with a gap, and the earlier pixel any other tie. */
                bool has_value = !isnan(raster_band_pixel(band, (size_t) i, (size_t) j));
                double distance = (square(x - x0) + square(y - y0)) * (has_value ? 1 : 1.001);

                nearest_on_square = smaller(distance, nearest_on_square);
                if (distance < 0.9999 * least &&
                    (has_value || is_well_inside(filling->region, x, y)))
                {
                    least = distance;
                    source = has_value ? j * columns + i : -1;
                }
            }
    }
    return source;
}

static Status
copy_pixels(Filling *filling)
{
    size_t bytes = raster_band_bytes(filling->band) + filling->pixel_bytes;

    TRY(ALLOCATE(filling->job, filling->copy, bytes));
    for (size_t done = 0; done < bytes; done += BYTES_PER_POLL)
    {
        TRY(job_poll(filling->job));
        memcpy(filling->copy + done, filling->band->pixels - filling->pixel_bytes + done,
               size_min(bytes - done, BYTES_PER_POLL));
    }
    return STATUS_SUCCESS;
}

static Status
fill_pixel(Filling *filling, size_t column, size_t row)
{
    const RasterBand *band = filling->band;
    size_t pixel = row * band->frame.columns + column, size = filling->pixel_bytes;

    if (!isnan(raster_band_pixel(band, column, row)))
        return STATUS_SUCCESS;
    if (filling->seen == NULL)
        TRY(ALLOCATE_ZEROED(filling->job, filling->seen,
                            band->frame.columns * band->frame.rows / 8 + 1));
    if (filling->seen[pixel / 8] >> pixel % 8 & 1)
        return STATUS_SUCCESS;
    filling->seen[pixel / 8] |= 1 << pixel % 8;

    int64_t source = find_source(filling, (int64_t) column, (int64_t) row);

    if (source < 0)
        return STATUS_SUCCESS;
    if (filling->copy == NULL)
        TRY(copy_pixels(filling));
    memcpy(filling->copy + (1 + pixel) * size, band->pixels + (size_t) source * size, size);
    return STATUS_SUCCESS;
}

/* Halves a piece of the boundary until it is shorter than a pixel, or well off the raster. */
static Status
fill_along(Filling *filling, Spot a, Spot b, int halvings)
{
    const RasterFrame *frame = &filling->band->frame;
    double length = fabs(a.position[0] - b.position[0]) + fabs(a.position[1] - b.position[1]);
    double margin = length > 1 ? length : 0.01; /* for a curve's bulge, or for rounding */
    size_t first[2], last[2];

    for (int axis = 0; axis < 2; axis++)
    {
        double low = smaller(a.position[axis], b.position[axis]) - margin;
        double high = larger(a.position[axis], b.position[axis]) + margin;
        double count = axis == 0 ? frame->columns : frame->rows;

        if (!(high >= 0 && low <= count) || halvings == MAX_HALVINGS)
            return STATUS_SUCCESS;
        first[axis] = (size_t) clamp(low, 0, count - 1);
        last[axis] = (size_t) clamp(high, 0, count - 1);
    }
    if (length > 1)
    {
        Spot middle = spot_at(filling->band, (a.x + b.x) / 2, (a.y + b.y) / 2);

        TRY(fill_along(filling, a, middle, halvings + 1));
        return fill_along(filling, middle, b, halvings + 1);
    }
    for (size_t row = first[1]; row <= last[1]; row++)
        for (size_t column = first[0]; column <= last[0]; column++)
            TRY(fill_pixel(filling, column, row));
    return job_poll(filling->job);
}

Status
raster_band_fill_rim(Job *job, const Region *region, RasterBand *band)
{
    Filling filling = {.job = job,
                       .region = region,
                       .band = band,
                       .pixel_bytes =
                           raster_band_bytes(band) / (band->frame.columns * band->frame.rows)};

    for (size_t i = 0; !band->all_nodata && i < region->boundary.count; i++)
    {
        const Edge *edge = &region->boundary.edges[i];

        TRY(job_poll_step(job, i));
        TRY(fill_along(&filling, spot_at(band, edge->x0, edge->y0),
                       spot_at(band, edge->x1, edge->y1), 0));
    }
    job_free(job, filling.seen);
    if (filling.copy != NULL)
        band->pixels = filling.copy + filling.pixel_bytes;
    return STATUS_SUCCESS;
}
