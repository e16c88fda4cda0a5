/* How far a map's distances are from those on the ground. PostGIS knows the projection. */
#ifndef PG_POSTGIS_DISTORTION_H
#define PG_POSTGIS_DISTORTION_H

#include "pg/runtime/call.h"

#include "core/geometry/projection.h"

/*
 * A distance on the map over the same on the ground, less 1, where that is farthest from 0 among
 * the shape's outermost vertices and their middle. It is 0 if PROJ can place none of them on the
 * Earth. `unit` is the map's, in metres.
 */
double measure_distortion(const Shape *shape, double unit);

#endif
