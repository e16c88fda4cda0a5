#include "core/covariate/covariate.h"

#include <string.h>

#include "core/pattern/region_format.h"

static const StoredKind covariate_format = {.name = "pp_covariate", .tag = 'C', .version = 1};

static Status
check_name(Job *job, const char *name)
{
    if (name[0] == '\0' || strlen(name) > COVARIATE_MAX_NAME_BYTES || strchr(name, '`') != NULL)
        return job_fail(
            job, STATUS_INVALID_ARGUMENT,
            "a covariate's name must have 1 to %d bytes and no backquote, unlike \"%s\"",
            COVARIATE_MAX_NAME_BYTES, name);
    if (strcmp(name, "x") == 0 || strcmp(name, "y") == 0 || strcmp(name, "type") == 0)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "In a formula, x, y and type are the points' own.",
                             "a covariate cannot be called \"%s\"", name);
    return STATUS_SUCCESS;
}

/* ---- Rasters ---- */

static void
raster_values(const Covariate *covariate, const double *x, const double *y, size_t count,
              double tolerance, double *values)
{
    raster_band_values(&covariate->band, x, y, count, tolerance, values);
}

/* Where a band's pixels curve, a line is followed across them to within this share of one. */
#define PIXEL_PRECISION 1e-4
#define MAX_HALVINGS 16

/* A place on a scan line, and its position among the columns and the rows. */
typedef struct Station
{
    double along, position[2];
} Station;

static Station
station_at(const RasterBand *band, const ScanLine *line, double along)
{
    Station station = {.along = along};

    raster_band_position(band, scan_line_x(line, along), scan_line_y(line, along),
                         station.position);
    return station;
}

/* One family of pixel borders: where the position on this axis is a whole number. */
static Status
add_pixel_borders(Job *job, const RasterBand *band, const ScanLine *line, int axis, Station a,
                  Station b, int halvings, Cuts *cuts)
{
    double start = a.position[axis], end = b.position[axis];
    double slope = (end - start) / (b.along - a.along);

    if (band->projection != NULL && halvings < MAX_HALVINGS)
    {
        Station middle = station_at(band, line, (a.along + b.along) / 2);

        if (halvings == 0 || fabs(middle.position[axis] - (start + end) / 2) > PIXEL_PRECISION)
        {
            TRY(add_pixel_borders(job, band, line, axis, a, middle, halvings + 1, cuts));
            return add_pixel_borders(job, band, line, axis, middle, b, halvings + 1, cuts);
        }
    }

    double first = larger(ceil(smaller(start, end)), 0);
    double last =
        smaller(floor(larger(start, end)), axis == 0 ? band->frame.columns : band->frame.rows);

    if (slope == 0 || !isfinite(slope))
        return STATUS_SUCCESS;
    for (size_t i = 0; first + i <= last; i++)
        TRY(cuts_add(job, cuts, a.along + ((slope > 0 ? first + i : last - i) - start) / slope));
    return STATUS_SUCCESS;
}

static Status
raster_borders(Job *job, const Covariate *covariate, const ScanLine *line, double tolerance,
               Cuts *cuts)
{
    const RasterBand *band = &covariate->band;
    Station from = station_at(band, line, line->from), to = station_at(band, line, line->to);

    for (int axis = 0; axis < 2; axis++)
    {
        TRY(add_pixel_borders(job, band, line, axis, from, to, 0, cuts));
        TRY(cuts_merge(job, cuts, tolerance));
    }
    return STATUS_SUCCESS;
}

static Status
raster_ranges(Job *job, const Covariate *covariate, double tolerance, Ranges *ranges)
{
    return ranges_of_band(job, &covariate->band, tolerance, ranges);
}

static void
raster_write(ByteWriter *writer, const Covariate *covariate)
{
    ByteWriter measure = {0};

    raster_band_write_wkb(&measure, &covariate->band);
    write_unsigned(writer, measure.position, 8);
    raster_band_write_wkb(writer, &covariate->band);
}

static Status
raster_read(Job *job, ByteReader *reader, Covariate *covariate)
{
    size_t length = read_unsigned(reader, 8);
    const uint8_t *wkb = read_bytes(reader, length);
    RasterBand band;

    TRY(stored_check_complete(job, reader));
    if (raster_read_band(job, wkb, length, 1, &band) != STATUS_SUCCESS)
        return stored_damaged(job, "its raster is malformed");
    return covariate_of_raster(job, covariate->name, &band, covariate);
}

static const CovariateKind raster_kind = {.code = 1,
                                          .values = raster_values,
                                          .borders = raster_borders,
                                          .ranges = raster_ranges,
                                          .write = raster_write,
                                          .read = raster_read};

Status
covariate_of_raster(Job *job, const char *name, const RasterBand *band, Covariate *covariate)
{
    *covariate = (Covariate){.kind = &raster_kind,
                             .name = name,
                             .srid = band->frame.srid,
                             .upright = raster_band_is_upright(band),
                             .band = *band};
    return check_name(job, name);
}

void
covariate_read_on_plane(Covariate *covariate, const Projection *projection)
{
    if (covariate->kind != &raster_kind)
        return;
    covariate->band.projection = projection;
    covariate->upright = raster_band_is_upright(&covariate->band);
}

/* ---- Distances ---- */

static void
distance_values(const Covariate *covariate, const double *x, const double *y, size_t count,
                double tolerance, double *values)
{
    features_distances(covariate->features, x, y, count, tolerance, values);
}

/* Positive on one side of the line, and negative on the other. */
static double
offset_from(const ScanLine *line, double x, double y)
{
    return line->vertical ? x - scan_line_x(line, y) : y - line->at;
}

static Status
edge_borders(Job *job, const Covariate *covariate, const ScanLine *line, double tolerance,
             Cuts *cuts)
{
    Box start = box_of_point(scan_line_x(line, line->from), scan_line_y(line, line->from));
    Box end = box_of_point(scan_line_x(line, line->to), scan_line_y(line, line->to));
    EdgeSearch search;
    const Edge *edge;

    edge_search_begin(&search, covariate->edges, box_union(start, end));
    while ((edge = edge_search_next(&search, 0)) != NULL)
    {
        double a = offset_from(line, edge->x0, edge->y0), b = offset_from(line, edge->x1, edge->y1);
        double from = line->vertical ? edge->y0 : edge->x0,
               to = line->vertical ? edge->y1 : edge->x1;

        if (a != b && smaller(a, b) <= 0 && larger(a, b) >= 0)
            TRY(cuts_add(job, cuts, from + a / (a - b) * (to - from)));
    }
    return cuts_merge(job, cuts, tolerance);
}

typedef struct Measuring
{
    const Features *features;
    double tolerance;
} Measuring;

static RealInterval
distance_within(void *state, Box box)
{
    const Measuring *measuring = state;

    return features_distance_range(measuring->features, box, measuring->tolerance);
}

static Status
distance_ranges(Job *job, const Covariate *covariate, double tolerance, Ranges *ranges)
{
    Measuring *measuring;

    TRY(ALLOCATE(job, measuring, 1));
    *measuring = (Measuring){covariate->features, tolerance};
    *ranges = (Ranges){distance_within, measuring};
    return STATUS_SUCCESS;
}

static void
distance_write(ByteWriter *writer, const Covariate *covariate)
{
    shape_write(writer, &covariate->features->shape);
}

static Status
distance_read(Job *job, ByteReader *reader, Covariate *covariate)
{
    Shape shape;

    TRY(shape_read(job, reader, &shape));
    for (size_t i = 1; i < shape.path_count; i++)
        if (path_is_ring(&shape.paths[i]) && !path_is_ring(&shape.paths[i - 1]))
            return stored_damaged(job, "its features are out of order");

    Status status = covariate_of_distance(job, covariate->name, &shape, covariate);

    return status == STATUS_INVALID_ARGUMENT ? stored_damaged(job, "its features are malformed")
                                             : status;
}

static const CovariateKind distance_kind = {.code = 2,
                                            .smooth = true,
                                            .values = distance_values,
                                            .borders = edge_borders,
                                            .ranges = distance_ranges,
                                            .write = distance_write,
                                            .read = distance_read};

Status
covariate_of_distance(Job *job, const char *name, const Shape *shape, Covariate *covariate)
{
    Features *features;

    TRY(check_name(job, name));
    if (shape->path_count == 0)
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "features is empty, so there is nothing to measure a distance to");
    TRY(ALLOCATE(job, features, 1));
    *covariate = (Covariate){.kind = &distance_kind,
                             .name = name,
                             .srid = shape->srid,
                             .edges = &features->edges,
                             .features = features};
    return features_build(job, shape, features);
}

/* ---- Zones ---- */

static void
zone_values(const Covariate *covariate, const double *x, const double *y, size_t count,
            double tolerance, double *values)
{
    (void) tolerance; /* the zones have their own */
    for (size_t i = 0; i < count; i++)
        values[i] = zones_level_at(covariate->zones, x[i], y[i]);
}

static void
zone_write(ByteWriter *writer, const Covariate *covariate)
{
    zones_write(writer, covariate->zones);
}

static Status
zone_read(Job *job, ByteReader *reader, Covariate *covariate)
{
    Zones *zones;

    TRY(ALLOCATE(job, zones, 1));
    TRY(zones_read(job, reader, zones));
    return covariate_of_zones(job, covariate->name, zones, covariate);
}

static const CovariateKind zone_kind = {.code = 3,
                                        .values = zone_values,
                                        .borders = edge_borders,
                                        .write = zone_write,
                                        .read = zone_read};

Status
covariate_of_zones(Job *job, const char *name, const Zones *zones, Covariate *covariate)
{
    *covariate = (Covariate){.kind = &zone_kind,
                             .name = name,
                             .srid = zones->srid,
                             .factor = &zones->factor,
                             .edges = &zones->edges,
                             .zones = zones};
    return check_name(job, name);
}

/* ---- The stored form ---- */

static const CovariateKind *const kinds[] = {&raster_kind, &distance_kind, &zone_kind};

void
covariate_write(ByteWriter *writer, const Covariate *covariate)
{
    stored_write_header(writer, &covariate_format);
    write_unsigned(writer, covariate->kind->code, 2);
    write_string(writer, covariate->name);
    covariate->kind->write(writer, covariate);
}

Status
covariate_read(Job *job, ByteReader *reader, Covariate *covariate)
{
    TRY(stored_read_header(job, reader, &covariate_format));

    uint64_t code = read_unsigned(reader, 2);

    *covariate = (Covariate){.name = read_string(reader)};
    TRY(stored_check_complete(job, reader));
    if (check_name(job, covariate->name) != STATUS_SUCCESS)
        return stored_damaged(job, "a covariate's name is malformed");
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (kinds[i]->code == code)
            return kinds[i]->read(job, reader, covariate);
    return stored_damaged(job, "a covariate is of no known kind");
}
