/* Rasters: the ones that the core makes, and the ones that it reads as PostGIS's WKB. */
#ifndef CORE_RASTER_RASTER_H
#define CORE_RASTER_RASTER_H

#include "core/base/bytes.h"
#include "core/raster/pixel_grid.h"

#define RASTER_MAX_BANDS 2

/* A result. Each band holds its rows one after another, NaN for NODATA, then SIMD_PADDING spare. */
typedef struct Raster
{
    int32_t srid;
    PixelGrid grid;
    size_t band_count;
    double *bands[RASTER_MAX_BANDS];
} Raster;

/* The bands start at zero. Refuses a raster too large to store, before it allocates. */
Status raster_allocate(Job *job, int32_t srid, const PixelGrid *grid, size_t band_count,
                       Raster *raster);

/* Makes NODATA, in every band, of the pixels whose centres are outside the region. */
Status raster_mask(Job *job, const Region *region, Raster *raster);

void raster_free(Job *job, Raster *raster);

void raster_write_wkb(ByteWriter *writer, const Raster *raster);

/*
 * Where a raster that was read lies. The corner of the pixel in column i and row j is at
 *     (origin_x + i scale_x + j skew_x, origin_y + i skew_y + j scale_y).
 */
typedef struct RasterFrame
{
    int32_t srid;
    size_t columns, rows;
    double origin_x, origin_y;
    double scale_x, scale_y;
    double skew_x, skew_y;
} RasterFrame;

/* The same pixels, north-up. Fails if the frame is rotated. */
Status pixel_grid_of_frame(Job *job, const RasterFrame *frame, PixelGrid *grid);

/* PostGIS's codes. */
typedef enum PixelType
{
    PIXEL_1BB = 0,
    PIXEL_2BUI = 1,
    PIXEL_4BUI = 2,
    PIXEL_8BSI = 3,
    PIXEL_8BUI = 4,
    PIXEL_16BSI = 5,
    PIXEL_16BUI = 6,
    PIXEL_32BSI = 7,
    PIXEL_32BUI = 8,
    PIXEL_32BF = 10,
    PIXEL_64BF = 11
} PixelType;

/* One band of a raster that was read. Its pixels stay in the WKB, in their own type. */
typedef struct RasterBand
{
    RasterFrame frame;
    PixelType type;
    bool big_endian;
    bool all_nodata;
    double nodata; /* NaN if the band has none */
    const uint8_t *pixels;
    const Projection *projection; /* if set, the places asked about are on this plane */
} RasterBand;

/* Whether its pixels' sides are parallel to the axes of the places asked about. */
static inline bool
raster_band_is_upright(const RasterBand *band)
{
    return band->frame.skew_x == 0 && band->frame.skew_y == 0 && band->projection == NULL;
}

/* Bands count from 1. */
Status raster_read_band(Job *job, const uint8_t *wkb, size_t length, int number, RasterBand *band);

/* Writes the band as a raster of its own. */
void raster_band_write_wkb(ByteWriter *writer, const RasterBand *band);

/* Writes bands of one frame as a result, with every value multiplied. */
Status raster_write_scaled_wkb(Job *job, ByteWriter *writer, const RasterBand *bands, size_t count,
                               double factor);

/* The length of its `pixels`. */
size_t raster_band_bytes(const RasterBand *band);

/* NaN for NODATA. */
double raster_band_pixel(const RasterBand *band, size_t column, size_t row);

/* Between a place that is asked about and the frame's coordinates. */
void raster_band_locate(const RasterBand *band, double x, double y, double *frame_x,
                        double *frame_y);
void raster_band_place(const RasterBand *band, double frame_x, double frame_y, double *x,
                       double *y);

/* Where a place is among the columns and the rows: 0.5 at the centre of the first. */
void raster_band_position(const RasterBand *band, double x, double y, double position[2]);

/* A box in the frame's coordinates that takes in all places within `tolerance` of this one. */
Box raster_band_bounds(const RasterBand *band, Box box, double tolerance);

/*
 * The value at a place; NaN for NODATA and off the raster. A place within `tolerance` of an edge
 * between pixels takes the one left of it or below it, and the raster's own rim belongs to it.
 */
double raster_band_value(const RasterBand *band, double x, double y, double tolerance);

/* The same at many places. */
void raster_band_values(const RasterBand *band, const double *x, const double *y, size_t count,
                        double tolerance, double *values);

#endif
