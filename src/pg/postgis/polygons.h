/* Whether polygons are valid, by PostGIS, and their canonical form. */
#ifndef PG_POSTGIS_POLYGONS_H
#define PG_POSTGIS_POLYGONS_H

#include "pg/runtime/call.h"

#include "core/geometry/shape.h"

bool polygons_are_valid(const Shape *polygons);
void check_polygons_valid(const Shape *polygons, const char *what);

/*
 * The canonical form, which a restore will validate. GEOS can pass a degenerate polygon and then
 * fail it with its vertices in another order, so that is an error now.
 */
Shape storable_polygons(Call *call, const Shape *valid, const char *what);

/* The same for polygons as given, whose parts are joined if need be. Frees them. */
Shape canonical_polygons(Call *call, Shape polygons, bool may_overlap, const char *what);

#endif
