#include "core/raster/pixel_slices.h"

#include "core/raster/coverage.h"

#define NO_CLASS UINT16_MAX

/* In pixels. The boundary keeps this far from the pixels that are not on the rim. */
#define CLEARANCE 0.125

/* From columns and rows of the part to coordinates. */
static void
place_of(const PixelSlices *slices, double column, double row, double place[2])
{
    const RasterFrame *frame = &slices->band.frame;

    column += slices->left;
    row += slices->top;
    place[0] = frame->origin_x + column * frame->scale_x + row * frame->skew_x;
    place[1] = frame->origin_y + column * frame->skew_y + row * frame->scale_y;
}

static void
position_of(const PixelSlices *slices, double x, double y, double *column, double *row)
{
    double position[2];

    raster_band_position(&slices->band, x, y, position);
    *column = position[0] - slices->left;
    *row = position[1] - slices->top;
}

/* A column or a row of -1 has wrapped around, and is beyond the end. */
static inline unsigned
class_at(const PixelSlices *slices, size_t column, size_t row)
{
    return column < slices->columns && row < slices->rows
               ? slices->classes[row * slices->columns + column]
               : NO_CLASS;
}

static void
crop(PixelSlices *slices, Box box)
{
    double u[4], v[4], columns = slices->band.frame.columns, rows = slices->band.frame.rows;

    for (size_t corner = 0; corner < 4; corner++)
        position_of(slices, corner % 2 == 0 ? box.xmin : box.xmax, corner < 2 ? box.ymin : box.ymax,
                    &u[corner], &v[corner]);

    Box pixels = box_of_points(u, v, 4);

    slices->left = (size_t) clamp(pixels.xmin, 0, columns);
    slices->top = (size_t) clamp(pixels.ymin, 0, rows);
    slices->columns = (size_t) clamp(ceil(pixels.xmax), slices->left, columns) - slices->left;
    slices->rows = (size_t) clamp(ceil(pixels.ymax), slices->top, rows) - slices->top;
}

static CellKind
classify_pixel(const PixelSlices *slices, const Region *region, size_t column, size_t row)
{
    const RasterFrame *frame = &slices->band.frame;
    double dx = (0.5 + CLEARANCE) * (fabs(frame->scale_x) + fabs(frame->skew_x));
    double dy = (0.5 + CLEARANCE) * (fabs(frame->scale_y) + fabs(frame->skew_y));
    double centre[2];

    place_of(slices, column + 0.5, row + 0.5, centre);

    Box box = {centre[0] - dx, centre[1] - dy, centre[0] + dx, centre[1] + dy};

    return region_classify_box(region, box_grown(box, 2 * region->tolerance));
}

static size_t
slice_of(double value, const double *breaks, size_t count)
{
    size_t low = 0;

    for (; count > 1; count -= count / 2)
        low += value > breaks[low + count / 2 - 1] ? count / 2 : 0;
    return low;
}

Status
pixel_slices_build(Job *job, const RasterBand *band, double shift, const Region *region,
                   const double *breaks, size_t count, PixelSlices *slices)
{
    *slices = (PixelSlices){.band = *band};
    slices->band.projection = NULL;
    slices->band.frame.origin_x += shift;
    crop(slices, region->box);
    TRY(ALLOCATE(job, slices->classes, slices->columns * slices->rows));
    for (size_t row = 0; row < slices->rows; row++)
    {
        TRY(job_poll(job));
        for (size_t column = 0; column < slices->columns; column++)
        {
            double value = raster_band_pixel(band, slices->left + column, slices->top + row);
            CellKind kind =
                isnan(value) ? CELL_OUTSIDE : classify_pixel(slices, region, column, row);

            slices->classes[row * slices->columns + column] =
                kind == CELL_OUTSIDE ? NO_CLASS
                                     : 2 * slice_of(value, breaks, count) + (kind != CELL_INSIDE);
        }
    }
    return STATUS_SUCCESS;
}

/* Adds the sides that the pixel shares with none of its class. */
static Status
add_sides(Job *job, const PixelSlices *slices, size_t column, size_t row, Patchwork *work)
{
    static const int corners[5][2] = {{0, 1}, {0, 0}, {1, 0}, {1, 1}, {0, 1}};
    static const int beyond[4][2] = {{-1, 0}, {0, -1}, {1, 0}, {0, 1}};
    const RasterFrame *frame = &slices->band.frame;
    bool mirrored = frame->scale_x * frame->scale_y < frame->skew_x * frame->skew_y;

    for (size_t side = 0; side < 4; side++)
    {
        double ends[2][2];

        if (class_at(slices, column + beyond[side][0], row + beyond[side][1]) ==
            class_at(slices, column, row))
            continue;
        for (size_t end = 0; end < 2; end++)
            place_of(slices, column + corners[side + end][0], row + corners[side + end][1],
                     ends[end]);
        TRY(patchwork_add_edge(job, work, ends[mirrored], ends[!mirrored]));
    }
    return STATUS_SUCCESS;
}

/* A run of pixels in a row is known by its first edge, which is its left end. */
static Status
add_class(Job *job, const PixelSlices *slices, unsigned class, Patchwork *work)
{
    size_t *runs; /* of the latest pixel of the class in each column */

    TRY(ALLOCATE(job, runs, slices->columns));
    for (size_t row = 0; row < slices->rows; row++)
    {
        const uint16_t *classes = slices->classes + row * slices->columns;

        TRY(job_poll(job));
        for (size_t column = 0; column < slices->columns; column++)
        {
            if (classes[column] != class)
                continue;

            size_t edge = work->count;
            size_t run = class_at(slices, column - 1, row) == class ? runs[column - 1] : edge;

            TRY(add_sides(job, slices, column, row, work));
            for (; edge < work->count; edge++)
                patchwork_connect(work, edge, run);
            if (class_at(slices, column, row - 1) == class)
                patchwork_connect(work, runs[column], run);
            runs[column] = run;
        }
    }
    job_free(job, runs);
    return STATUS_SUCCESS;
}

Status
pixel_slices_rim(Job *job, const PixelSlices *slices, size_t slice, Shape *rim)
{
    Patchwork work = {0};

    TRY(add_class(job, slices, 2 * slice + 1, &work));
    return patchwork_finish(job, &work, slices->band.frame.srid, false, rim);
}

static bool
corner_is_of_inner_pixel(const PixelSlices *slices, size_t column, size_t row)
{
    for (size_t i = 0; i < 4; i++)
        if (class_at(slices, column - i % 2, row - i / 2) % 2 == 0)
            return true;
    return false;
}

/* A vertex near an inner pixel is not the boundary's, so it can only be a pixel's corner. */
Status
pixel_slices_add_piece(Job *job, const PixelSlices *slices, Shape *piece, Patchwork *pieces)
{
    for (size_t i = 0; i < piece->vertex_count; i++)
    {
        double u, v, corner[2];

        position_of(slices, piece->x[i], piece->y[i], &u, &v);

        double column = rint(clamp(u, 0, slices->columns)), row = rint(clamp(v, 0, slices->rows));

        if (larger(fabs(u - column), fabs(v - row)) > CLEARANCE / 2 ||
            !corner_is_of_inner_pixel(slices, (size_t) column, (size_t) row))
            continue;
        place_of(slices, column, row, corner);
        piece->x[i] = corner[0];
        piece->y[i] = corner[1];
    }
    return patchwork_add_polygons(job, pieces, piece);
}

Status
pixel_slices_join(Job *job, const PixelSlices *slices, size_t slice, Patchwork *pieces,
                  Shape *polygons)
{
    TRY(add_class(job, slices, 2 * slice, pieces));
    return patchwork_finish(job, pieces, slices->band.frame.srid, true, polygons);
}
