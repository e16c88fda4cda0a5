/*
 * The way to PostGIS. Its functions and types are found in the schema of its extension, never
 * through search_path, and geometries cross as WKB, since their stored format is not promised.
 */
#ifndef PG_POSTGIS_POSTGIS_H
#define PG_POSTGIS_POSTGIS_H

#include "pg/runtime/call.h"

#include "core/geometry/shape.h"

Oid geometry_type(void);
Oid raster_type(void);
Oid box3d_type(void);

typedef struct TypedDatum
{
    Oid type;
    Datum value;
} TypedDatum;

TypedDatum typed_geometry(Datum geometry);

/*
 * Calls the function of that lower-case name and exactly these types, defaults spelled out. The
 * result must not be NULL.
 *
 *     POSTGIS_CALL("st_area", typed_geometry(polygon))
 */
#define POSTGIS_CALL(name, ...)                                                                    \
    postgis_call(name, (TypedDatum[]){__VA_ARGS__}, lengthof(((TypedDatum[]){__VA_ARGS__})))

Datum postgis_call(const char *name, const TypedDatum *arguments, int count);

/* Curves become lines. */
Shape shape_from_geometry(Call *call, Datum geometry);

/* The same, as wkb_read. */
Shape shape_from_geometry_3d(Call *call, Datum geometry, double **z);

/* ST_MakeValid leaves them beside polygons. A shape without polygons stays whole, to be refused. */
Shape without_lines_and_points(Call *call, Shape shape);

Datum geometry_from_shape(const Shape *shape);
Datum geometry_from_box(int32 srid, Box box);

/* The cast, which keeps the vertices and so changes what the edges mean. */
Datum geography_as_geometry(Datum geography);

/* Without the lines and points of a collection. */
Datum polygon_parts(Datum geometry);

Datum geometry_array(const Datum *geometries, size_t count);

/* Out-of-database bands stay references to their files. */
bytea *raster_wkb(Datum raster);

/* One band as a raster of its own, its pixels read from their file if the server allows it. */
bytea *external_band_wkb(Datum raster, int number);

/* The definition in spatial_ref_sys, as PROJ text and as WKT; "" for what is not there. */
void lookup_reference_system(int32 srid, char **proj_text, char **wkt);

#endif
