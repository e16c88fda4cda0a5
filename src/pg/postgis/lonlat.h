/*
 * Shapes in longitude and latitude on their way to a region's plane and back. PostGIS cuts them
 * where the antimeridian or a pole is in the way. With planar coordinates these change nothing.
 */
#ifndef PG_POSTGIS_LONLAT_H
#define PG_POSTGIS_LONLAT_H

#include "pg/postgis/reference_system.h"

#include "core/geometry/region.h"

/*
 * Reads a geometry so that its edges can be taken as they are written: a polygon that jumps across
 * the antimeridian is cut there, and one about a pole is closed along it. Polygons come first then.
 */
Shape shape_as_meant(Call *call, Datum geometry, const char *what);

/* The same for a geography, whose edges are great circles, as a geometry. */
Datum geometry_of_geography(Call *call, Datum geography, const char *what);

/*
 * Takes canonical polygons, which may be followed by lines and points, and gives the same. Polygons
 * lose what is on the far side of the globe.
 */
Shape shape_onto_plane(Call *call, const Projection *projection, const Shape *shape);

/* Polygons that are valid, or empty, in the coordinates of the region's outline. */
Datum geometry_off_plane(Call *call, const Region *region, Datum polygons);

/* Shifts canonical polygons by whole turns to lie within half a turn of this longitude. */
Datum geometry_about_longitude(Call *call, Globe globe, double middle, const Shape *polygons);

#endif
