/* Cuts many small polygons to one region, with PostGIS. */
#ifndef PG_POSTGIS_CUTTER_H
#define PG_POSTGIS_CUTTER_H

#include "pg/runtime/call.h"

#include "core/geometry/region.h"

typedef struct Cutter Cutter;

/* It keeps pieces of the region in the present memory context. */
Cutter *cutter_create(const Region *region);

/* The geometry of the part of valid polygons that lies in the region; it may be empty. */
Datum cutter_cut(Cutter *cutter, const Shape *polygons);
Datum cutter_cut_box(Cutter *cutter, Box box);

#endif
