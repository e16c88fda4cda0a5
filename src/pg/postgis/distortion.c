#include "pg/postgis/distortion.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"

#include "pg/postgis/plain_point.h"
#include "pg/postgis/postgis.h"

#define WGS84_SRID 4326
#define STEP_METRES 200
#define DIRECTIONS 8

/* Over this many metres a scale changes by too little to look at it twice. */
#define SMALL_EXTENT 2000

typedef struct Map
{
    int32 srid;
    double unit;
    PointWriter *writer;
} Map;

/* PostGIS raises an error for a place, or a system, that PROJ cannot take to the Earth. */
static bool
locate(const Map *map, double x, double y, double *longitude, double *latitude)
{
    MemoryContext caller = CurrentMemoryContext;
    Datum point = point_writer_geometry(map->writer, map->srid, x, y, NAN);
    volatile Datum place = 0;
    int32 srid;

    PG_TRY();
    {
        place = POSTGIS_CALL("st_transform", typed_geometry(point),
                             {INT4OID, Int32GetDatum(WGS84_SRID)});
    }
    PG_CATCH();
    {
        if (geterrcode() != ERRCODE_INTERNAL_ERROR)
            PG_RE_THROW();
        MemoryContextSwitchTo(caller);
        FlushErrorState();
    }
    PG_END_TRY();
    return place != 0 && read_plain_point(place, &srid, longitude, latitude) &&
           isfinite(*longitude) && fabs(*latitude) <= 90;
}

static double
worse(double a, double b)
{
    return isnan(a) || fabs(b) > fabs(a) ? b : a;
}

/* By the axes of Tissot's ellipse, from a step along each of the map's. NaN if it is unknown. */
static double
distortion_by_steps(const Map *map, double x, double y, double metres)
{
    double step = metres / map->unit, longitude[3], latitude[3], a, b, c, d;

    for (int i = 0; i < 3; i++)
        if (!locate(map, x + (i == 1) * step, y + (i == 2) * step, &longitude[i], &latitude[i]))
            return NAN;

    Projection ground = projection_at(WGS84, longitude[0], latitude[0], 0);

    project(&ground, longitude[1], latitude[1], &a, &c);
    project(&ground, longitude[2], latitude[2], &b, &d);

    double turning = hypot(a + d, c - b) / 2, mirroring = hypot(a - d, c + b) / 2;
    double distortion = worse(fabs(metres) / (turning + mirroring) - 1,
                              fabs(metres) / fabs(turning - mirroring) - 1);

    return isfinite(distortion) ? distortion : NAN;
}

/* The steps one way may leave the map, or cross a line where PROJ changes its datum shift. */
static double
distortion_at(const Map *map, double x, double y)
{
    double forwards = distortion_by_steps(map, x, y, STEP_METRES);

    if (fabs(forwards) <= NOTABLE_DISTORTION)
        return forwards;

    double backwards = distortion_by_steps(map, x, y, -STEP_METRES);

    return isnan(forwards) || fabs(backwards) < fabs(forwards) ? backwards : forwards;
}

static size_t
outermost_vertex(const Shape *shape, double angle)
{
    double east = cos(angle), north = sin(angle), reach = -INFINITY;
    size_t outermost = 0;

    CHECK_FOR_INTERRUPTS();
    for (size_t i = 0; i < shape->vertex_count; i++)
        if (east * shape->x[i] + north * shape->y[i] > reach)
        {
            reach = east * shape->x[i] + north * shape->y[i];
            outermost = i;
        }
    return outermost;
}

double
measure_distortion(const Shape *shape, double unit)
{
    Map map = {shape->srid, unit, point_writer_create()};
    Box box = box_of_points(shape->x, shape->y, shape->vertex_count);
    double x = 0, y = 0, worst = 0;
    size_t count = Min(shape->vertex_count, DIRECTIONS);

    for (size_t i = 0; i < count; i++)
    {
        size_t vertex =
            count == shape->vertex_count ? i : outermost_vertex(shape, 2 * M_PI * i / DIRECTIONS);

        x += shape->x[vertex] / count;
        y += shape->y[vertex] / count;
        if (diagonal_of(box) * unit > SMALL_EXTENT)
            worst = worse(worst, distortion_at(&map, shape->x[vertex], shape->y[vertex]));
    }
    return worse(worst, distortion_at(&map, x, y));
}
