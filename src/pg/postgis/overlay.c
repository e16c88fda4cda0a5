#include "pg/postgis/overlay.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "utils/lsyscache.h"

#include "pg/postgis/postgis.h"

#define FULL_PRECISION (-1.0)

/* Rounding to this many bits leaves GEOS enough of a double to be robust. */
#define ROUNDED_BITS 42

static double
measure(const char *function, Datum geometry)
{
    return DatumGetFloat8(POSTGIS_CALL(function, typed_geometry(geometry)));
}

static double
largest_coordinate(Datum geometry)
{
    static const char *const sides[] = {"st_xmin", "st_ymin", "st_xmax", "st_ymax"};
    double largest = 0;

    if (DatumGetBool(POSTGIS_CALL("st_isempty", typed_geometry(geometry))))
        return 0;

    TypedDatum box = {box3d_type(), POSTGIS_CALL("box3d", typed_geometry(geometry))};

    for (size_t i = 0; i < lengthof(sides); i++)
        largest = fmax(largest, fabs(DatumGetFloat8(POSTGIS_CALL(sides[i], box))));
    return largest;
}

/* Bit i of `reversed` turns the rings of operand i around. */
static Datum
run_overlay(const char *function, const Datum *operands, int count, int reversed, double grid)
{
    TypedDatum arguments[3];

    for (int i = 0; i < count; i++)
        arguments[i] = typed_geometry(reversed >> i & 1
                                          ? POSTGIS_CALL("st_reverse", typed_geometry(operands[i]))
                                          : operands[i]);
    arguments[count] = (TypedDatum){FLOAT8OID, Float8GetDatum(grid)};
    return polygon_parts(postgis_call(function, arguments, count + 1));
}

/*
 * Where two edges nearly coincide, GEOS 3.11 can take inside for outside at full precision, and
 * lose a whole polygon without an error. On a grid it is robust, but moves every vertex. So the
 * result on a grid is the judge of the exact one, whose rounding changes with the rings' direction.
 */
static Datum
overlay_polygons(const char *function, const Datum *operands, int count)
{
    double magnitude = 0, perimeter = 0;
    int exponent;

    for (int i = 0; i < count; i++)
    {
        magnitude = fmax(magnitude, largest_coordinate(operands[i]));
        perimeter += measure("st_perimeter", operands[i]);
    }
    (void) frexp(magnitude, &exponent);

    double grid = ldexp(1, exponent - ROUNDED_BITS);
    Datum rounded = run_overlay(function, operands, count, 0, grid);
    double area = measure("st_area", rounded);

    for (int reversed = 0; reversed < 1 << count; reversed++)
    {
        Datum exact = run_overlay(function, operands, count, reversed, FULL_PRECISION);

        if (fabs(measure("st_area", exact) - area) <= 2 * grid * perimeter)
            return exact;
    }
    return rounded;
}

Datum
polygon_intersection(Datum a, Datum b)
{
    return overlay_polygons("st_intersection", (Datum[]){a, b}, 2);
}

Datum
polygon_difference(Datum a, Datum b)
{
    return overlay_polygons("st_difference", (Datum[]){a, b}, 2);
}

Datum
polygon_union(const Datum *polygons, size_t count)
{
    Datum all = POSTGIS_CALL("st_collect",
                             {get_array_type(geometry_type()), geometry_array(polygons, count)});

    return overlay_polygons("st_unaryunion", &all, 1);
}

Datum
polygon_repair(Datum polygons)
{
    return polygon_parts(POSTGIS_CALL("st_makevalid", typed_geometry(polygons)));
}
