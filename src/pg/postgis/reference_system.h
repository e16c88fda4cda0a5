/* What an SRID means, by spatial_ref_sys. One that is not listed there is planar, as in PostGIS. */
#ifndef PG_POSTGIS_REFERENCE_SYSTEM_H
#define PG_POSTGIS_REFERENCE_SYSTEM_H

#include "pg/runtime/call.h"

#include "core/geometry/projection.h"

/* `what` and `other` are subjects, as in "the tiles" and "the pattern". */
void check_same_srid(const char *what, int32 srid, const char *other, int32 other_srid);

/* Whether it is longitude and latitude, and if so, on what. */
bool srid_is_geographic(int32 srid, Globe *globe);

/*
 * The same for the SRID of a shape with vertices, in which distances are to be measured. Warns if
 * it is not listed, or is a projection that distorts them there. Refuses a geocentric one.
 */
bool check_reference_system(Call *call, const Shape *shape, Globe *globe);

bool srid_is_geocentric(int32 srid);

#endif
