#include "core/raster/raster.h"

#include <float.h>
#include <string.h>

#include "core/base/parallel.h"

/*
 * It survives conversion to 32-bit pixels, and rounding to the 15 digits that QGIS reads from
 * raster_columns. ST_Polygon and its kin take a much larger one, such as -FLT_MAX, for a value.
 */
#define NODATA_VALUE (-0x1p49)

#define BAND_IS_EXTERNAL 0x80
#define BAND_HAS_NODATA 0x40
#define BAND_IS_ALL_NODATA 0x20
#define BAND_TYPE 0x0F

static Status
check_frame(Job *job, const RasterFrame *frame)
{
    double pixel_area = frame->scale_x * frame->scale_y - frame->skew_x * frame->skew_y;

    if (frame->columns == 0 || frame->rows == 0)
        return job_fail(job, STATUS_INVALID_ARGUMENT, "the raster is empty");
    TRY(check_coordinates(job, frame->origin_x, frame->origin_y));
    TRY(check_coordinates(job, frame->scale_x, frame->scale_y));
    TRY(check_coordinates(job, frame->skew_x, frame->skew_y));
    if (!isnormal(pixel_area))
        return job_fail(job, STATUS_INVALID_ARGUMENT, "the raster's pixels have no area");
    return STATUS_SUCCESS;
}

Status
pixel_grid_of_frame(Job *job, const RasterFrame *frame, PixelGrid *grid)
{
    TRY(check_frame(job, frame));
    if (frame->skew_x != 0 || frame->skew_y != 0)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "Give a pixel_size, or straighten the raster with ST_Reskew.",
                             "cannot align with a rotated raster: results are north-up");
    *grid = (PixelGrid){
        .columns = frame->columns,
        .rows = frame->rows,
        .left = frame->origin_x + smaller(frame->columns * frame->scale_x, 0),
        .top = frame->origin_y + larger(frame->rows * frame->scale_y, 0),
        .pixel_width = fabs(frame->scale_x),
        .pixel_height = fabs(frame->scale_y),
    };
    return STATUS_SUCCESS;
}

Status
raster_allocate(Job *job, int32_t srid, const PixelGrid *grid, size_t band_count, Raster *raster)
{
    TRY(check_raster_size(job, grid->columns, grid->rows, band_count));
    *raster = (Raster){.srid = srid, .grid = *grid, .band_count = band_count};
    for (size_t i = 0; i < band_count; i++)
        TRY(ALLOCATE_ZEROED(job, raster->bands[i], grid->columns * grid->rows + SIMD_PADDING));
    return STATUS_SUCCESS;
}

typedef struct Masking
{
    const Region *region;
    Raster *raster;
} Masking;

static Status
mask_rows(Job *job, void *context, size_t first, size_t end)
{
    const Masking *masking = context;
    const Raster *raster = masking->raster;
    const PixelGrid *grid = &raster->grid;

    (void) job;
    for (size_t row = first; row < end; row++)
        for (size_t column = 0; column < grid->columns; column++)
        {
            double x, y;

            pixel_centre(grid, column, row, &x, &y);
            if (!region_contains(masking->region, x, y))
                for (size_t band = 0; band < raster->band_count; band++)
                    raster->bands[band][row * grid->columns + column] = NAN;
        }
    return STATUS_SUCCESS;
}

Status
raster_mask(Job *job, const Region *region, Raster *raster)
{
    return parallel_for(job, raster->grid.rows, CHUNK_OF_CHEAP_ITEMS / raster->grid.columns,
                        mask_rows, &(Masking){region, raster});
}

void
raster_free(Job *job, Raster *raster)
{
    for (size_t i = 0; i < raster->band_count; i++)
        job_free(job, raster->bands[i]);
    raster->band_count = 0;
}

/* ---- Well-known binary ---- */

static void
write_frame(ByteWriter *writer, const RasterFrame *frame, size_t band_count)
{
    const double placement[] = {frame->scale_x,  frame->scale_y, frame->origin_x,
                                frame->origin_y, frame->skew_x,  frame->skew_y};

    write_unsigned(writer, 1, 1); /* little-endian */
    write_unsigned(writer, 0, 2); /* version */
    write_unsigned(writer, band_count, 2);
    write_numbers(writer, placement, COUNT_OF(placement), sizeof(double));
    write_unsigned(writer, (uint32_t) frame->srid, 4);
    write_unsigned(writer, frame->columns, 2);
    write_unsigned(writer, frame->rows, 2);
}

static void
write_band_header(ByteWriter *writer)
{
    write_unsigned(writer, BAND_HAS_NODATA | PIXEL_64BF, 1);
    write_double(writer, NODATA_VALUE);
}

/* A true value that happens to equal NODATA moves by its last digit. */
static inline double
stored_pixel(double value)
{
    return isnan(value) ? NODATA_VALUE : value == NODATA_VALUE ? NODATA_VALUE - 0.125 : value;
}

void
raster_write_wkb(ByteWriter *writer, const Raster *raster)
{
    const PixelGrid *grid = pixel_grid_as_given(&raster->grid);
    size_t count = grid->columns * grid->rows;
    double piece[512];

    write_frame(writer,
                &(RasterFrame){raster->srid, grid->columns, grid->rows, grid->left, grid->top,
                               grid->pixel_width, -grid->pixel_height, 0, 0},
                raster->band_count);
    for (size_t band = 0; band < raster->band_count; band++)
    {
        write_band_header(writer);
        for (size_t first = 0; first < count; first += COUNT_OF(piece))
        {
            const double *values = raster->bands[band] + first;
            size_t length = size_min(COUNT_OF(piece), count - first);

            for (size_t i = 0; writer->data != NULL && i < length; i++)
                piece[i] = stored_pixel(values[i]);
            write_numbers(writer, piece, length, sizeof(double));
        }
    }
}

/* Zero for a code that is no type. */
static size_t
pixel_bytes(unsigned type)
{
    static const uint8_t bytes[BAND_TYPE + 1] = {1, 1, 1, 1, 1, 2, 2, 4, 4, 0, 4, 8};

    return bytes[type];
}

size_t
raster_band_bytes(const RasterBand *band)
{
    return band->frame.columns * band->frame.rows * pixel_bytes(band->type);
}

static double
decode_pixel(const RasterBand *band, const uint8_t *bytes)
{
    union
    {
        uint8_t bytes[8];
        int8_t i8;
        int16_t i16;
        uint16_t u16;
        int32_t i32;
        uint32_t u32;
        float f32;
        double f64;
    } pixel;

    if (band->big_endian != HOST_IS_BIG_ENDIAN)
    {
        size_t size = pixel_bytes(band->type);

        for (size_t i = 0; i < size; i++)
            pixel.bytes[i] = bytes[size - 1 - i];
        bytes = pixel.bytes;
    }

#define DECODE(member) (memmove(&pixel, bytes, sizeof pixel.member), (double) pixel.member)
    switch (band->type)
    {
        case PIXEL_8BSI:
            return DECODE(i8);
        case PIXEL_16BSI:
            return DECODE(i16);
        case PIXEL_16BUI:
            return DECODE(u16);
        case PIXEL_32BSI:
            return DECODE(i32);
        case PIXEL_32BUI:
            return DECODE(u32);
        case PIXEL_32BF:
            return DECODE(f32);
        case PIXEL_64BF:
            return DECODE(f64);
        default:
            return DECODE(bytes[0]);
    }
#undef DECODE
}

static Status
read_band(Job *job, ByteReader *reader, RasterBand *band)
{
    unsigned flags = (unsigned) read_unsigned(reader, 1);
    size_t size = pixel_bytes(flags & BAND_TYPE);
    const uint8_t *nodata = read_bytes(reader, size);

    if (flags & BAND_IS_EXTERNAL)
        return job_fail_hint(job, STATUS_UNSUPPORTED, "Load it without raster2pgsql's -R.",
                             "the raster's pixels are kept outside the database");
    band->pixels = read_bytes(reader, band->frame.columns * band->frame.rows * size);
    if (size == 0 || reader->overrun)
        return job_fail(job, STATUS_DAMAGED_VALUE, "the raster is damaged");
    band->type = (PixelType) (flags & BAND_TYPE);
    band->big_endian = reader->big_endian;
    band->all_nodata = flags & BAND_HAS_NODATA && flags & BAND_IS_ALL_NODATA;
    band->nodata = flags & BAND_HAS_NODATA ? decode_pixel(band, nodata) : NAN;
    return STATUS_SUCCESS;
}

Status
raster_read_band(Job *job, const uint8_t *wkb, size_t length, int number, RasterBand *band)
{
    ByteReader reader = {.data = wkb, .length = length};
    RasterFrame *frame = &band->frame;

    band->projection = NULL;
    reader.big_endian = read_unsigned(&reader, 1) == 0;

    uint64_t version = read_unsigned(&reader, 2);
    int band_count = (int) read_unsigned(&reader, 2);

    frame->scale_x = read_double(&reader);
    frame->scale_y = read_double(&reader);
    frame->origin_x = read_double(&reader);
    frame->origin_y = read_double(&reader);
    frame->skew_x = read_double(&reader);
    frame->skew_y = read_double(&reader);
    frame->srid = (int32_t) read_unsigned(&reader, 4);
    frame->columns = read_unsigned(&reader, 2);
    frame->rows = read_unsigned(&reader, 2);
    if (version != 0 || reader.overrun)
        return job_fail(job, STATUS_DAMAGED_VALUE, "the raster is damaged");
    TRY(check_frame(job, frame));
    if (number < 1 || number > band_count)
        return job_fail(job, STATUS_INVALID_ARGUMENT, "the raster has no band %d: it has %d",
                        number, band_count);
    for (int i = 0; i < number; i++)
        TRY(read_band(job, &reader, band));
    return STATUS_SUCCESS;
}

void
raster_band_write_wkb(ByteWriter *writer, const RasterBand *band)
{
    size_t size = pixel_bytes(band->type);
    size_t bytes = (band->frame.columns * band->frame.rows + 1) * size;
    const uint8_t *nodata_and_pixels = band->pixels - size;

    write_frame(writer, &band->frame, 1);
    write_unsigned(writer,
                   band->type | (isnan(band->nodata) && !band->all_nodata ? 0 : BAND_HAS_NODATA) |
                       (band->all_nodata ? BAND_IS_ALL_NODATA : 0),
                   1);
    if (!band->big_endian)
        write_bytes(writer, nodata_and_pixels, bytes);
    else
        for (size_t i = 0; i < bytes; i++)
            write_bytes(writer, &nodata_and_pixels[i ^ (size - 1)], 1);
}

double
raster_band_pixel(const RasterBand *band, size_t column, size_t row)
{
    double value = decode_pixel(band, band->pixels + (row * band->frame.columns + column) *
                                                         pixel_bytes(band->type));

    return band->all_nodata || value == band->nodata ? NAN : value;
}

Status
raster_write_scaled_wkb(Job *job, ByteWriter *writer, const RasterBand *bands, size_t count,
                        double factor)
{
    const RasterFrame *frame = &bands->frame;
    double *values;

    TRY(check_raster_size(job, frame->columns, frame->rows, count));
    TRY(ALLOCATE(job, values, frame->columns));
    write_frame(writer, frame, count);
    for (const RasterBand *band = bands; band < bands + count; band++)
    {
        write_band_header(writer);
        for (size_t row = 0; row < frame->rows; row++)
        {
            TRY(job_poll(job));
            for (size_t column = 0; writer->data != NULL && column < frame->columns; column++)
            {
                values[column] = stored_pixel(factor * raster_band_pixel(band, column, row));
                if (isinf(values[column]))
                    return job_fail_hint(
                        job, STATUS_INVALID_ARGUMENT,
                        "Declare the raster's NODATA value with ST_SetBandNoDataValue.",
                        "the pixel in column %zu and row %zu is too large to convert", column + 1,
                        row + 1);
            }
            write_numbers(writer, values, frame->columns, sizeof(double));
        }
    }
    job_free(job, values);
    return STATUS_SUCCESS;
}

/* ---- Places ---- */

/* Covers the rounding of a longitude or latitude that has been to the plane and back. */
#define ANGLE_TOLERANCE_PER_HALF_TURN 5e-13

static double
middle_x(const RasterFrame *frame)
{
    return frame->origin_x + (frame->columns * frame->scale_x + frame->rows * frame->skew_x) / 2;
}

static double
tolerance_in_frame(const RasterBand *band, double tolerance)
{
    return band->projection != NULL
               ? ANGLE_TOLERANCE_PER_HALF_TURN * band->projection->globe.half_turn
               : tolerance;
}

void
raster_band_locate(const RasterBand *band, double x, double y, double *frame_x, double *frame_y)
{
    if (band->projection != NULL)
        unproject(band->projection, x, y, middle_x(&band->frame), &x, &y);
    *frame_x = x;
    *frame_y = y;
}

void
raster_band_place(const RasterBand *band, double frame_x, double frame_y, double *x, double *y)
{
    *x = frame_x;
    *y = frame_y;
    if (band->projection != NULL)
        project(band->projection, frame_x, frame_y, x, y);
}

void
raster_band_position(const RasterBand *band, double x, double y, double position[2])
{
    const RasterFrame *frame = &band->frame;
    double area = frame->scale_x * frame->scale_y - frame->skew_x * frame->skew_y;

    raster_band_locate(band, x, y, &x, &y);
    x -= frame->origin_x;
    y -= frame->origin_y;
    position[0] = (frame->scale_y * x - frame->skew_x * y) / area;
    position[1] = (frame->scale_x * y - frame->skew_y * x) / area;
}

Box
raster_band_bounds(const RasterBand *band, Box box, double tolerance)
{
    if (band->projection != NULL)
        box = unproject_bounds(band->projection, box_grown(box, band->projection->slack),
                               middle_x(&band->frame));
    return box_grown(box, 2 * tolerance_in_frame(band, tolerance));
}

/*
 * Which of `count` pixels a place falls in along one of the raster's axes, or -1. Its position
 * there is per_x dx + per_y dy.
 */
static double
pixel_along(double per_x, double per_y, double dx, double dy, double tolerance, size_t count)
{
    double position = per_x * dx + per_y * dy;
    double slack = tolerance * (fabs(per_x) + fabs(per_y));
    bool rises_right_or_up = (fabs(per_x) >= fabs(per_y) ? per_x : per_y) > 0;

    if (!(position >= -slack && position <= count + slack))
        return -1;
    return clamp(rises_right_or_up ? position - slack : position + slack, 0, count - 1.0);
}

/* False, with NaN, off the raster. */
static inline bool
look_up_in_frame(const RasterBand *band, double x, double y, double tolerance, double *value)
{
    const RasterFrame *frame = &band->frame;
    double per_area = 1 / (frame->scale_x * frame->scale_y - frame->skew_x * frame->skew_y);
    double dx = x - frame->origin_x, dy = y - frame->origin_y;

    /* A raster far larger than the region brings rounding of its own. */
    tolerance += 2 * DBL_EPSILON * (fabs(dx) + fabs(dy));

    double column = pixel_along(frame->scale_y * per_area, -frame->skew_x * per_area, dx, dy,
                                tolerance, frame->columns);
    double row = pixel_along(-frame->skew_y * per_area, frame->scale_x * per_area, dx, dy,
                             tolerance, frame->rows);

    bool found = column >= 0 && row >= 0;

    *value = found ? raster_band_pixel(band, (size_t) column, (size_t) row) : NAN;
    return found;
}

double
raster_band_value(const RasterBand *band, double x, double y, double tolerance)
{
    double u, v, value;

    raster_band_locate(band, x, y, &u, &v);

    bool found = look_up_in_frame(band, u, v, tolerance_in_frame(band, tolerance), &value);

    /* A raster that ends where the region does must reach the boundary as it was traced. */
    for (int corner = 0; band->projection != NULL && !found && corner < 4; corner++)
    {
        double step = band->projection->slack / 2;

        raster_band_locate(band, corner % 2 == 0 ? x + step : x - step,
                           corner < 2 ? y + step : y - step, &u, &v);
        found = look_up_in_frame(band, u, v, 0, &value);
    }
    return value;
}

/* Inlined, and on a copy that the stores cannot alias, the frame's arithmetic leaves the loop. */
__attribute__((flatten)) void
raster_band_values(const RasterBand *band, const double *x, const double *y, size_t count,
                   double tolerance, double *values)
{
    const RasterBand local = *band;

    for (size_t i = 0; i < count; i++)
        values[i] = raster_band_value(&local, x[i], y[i], tolerance);
}
