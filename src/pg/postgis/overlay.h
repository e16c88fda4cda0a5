/* Overlays of valid polygons, by PostGIS. What is left of lines and points is dropped. */
#ifndef PG_POSTGIS_OVERLAY_H
#define PG_POSTGIS_OVERLAY_H

#include "pg/runtime/call.h"

Datum polygon_intersection(Datum a, Datum b);
Datum polygon_difference(Datum a, Datum b);
Datum polygon_union(const Datum *polygons, size_t count);

/* For polygons that rounding has left invalid. */
Datum polygon_repair(Datum polygons);

#endif
