/*
 * Longitude and latitude, on a plane. The core measures on the plane alone: Lambert's azimuthal
 * equal-area projection of the ellipsoid about the region's centre, with x east and y north of it
 * in metres. Areas are true, and a distance at an angle c from the centre is within c^2 / 8.
 */
#ifndef CORE_GEOMETRY_PROJECTION_H
#define CORE_GEOMETRY_PROJECTION_H

#include "core/geometry/box.h"
#include "core/geometry/shape.h"

/* What a geographic reference system says. */
typedef struct Globe
{
    double radius; /* of the equator, in metres */
    double flattening;
    double half_turn; /* in its angular unit: 180 for degrees */
} Globe;

bool globe_is_sound(Globe globe);

typedef struct SineCosine
{
    double sine, cosine;
} SineCosine;

#define LATITUDE_TERMS 4
#define LEAST_SLACK 1e-5

typedef struct Projection
{
    Globe globe;
    double longitude, latitude; /* of the centre */

    /* Curved edges are followed to well within this length, so a place this near one is on it. */
    double slack;

    /* These follow from the above. The sphere is the one of equal area. */
    double sphere_radius, stretch;
    SineCosine centre;
    double to_sphere[LATITUDE_TERMS], from_sphere[LATITUDE_TERMS];
} Projection;

Projection projection_at(Globe globe, double longitude, double latitude, double slack);

/* Both may be NULL. */
bool same_plane(const Projection *a, const Projection *b);

/* Fails unless they are a longitude and a latitude. */
Status check_on_globe(Job *job, Globe globe, double longitude, double latitude);
Status check_shape_on_globe(Job *job, Globe globe, const Shape *shape);

/* Of a shape with vertices, which are loose points if `paths` is NULL. Across the antimeridian, the
 * box's longitudes run past it. */
Box extent_on_globe(Globe globe, const Shape *shape);

/* The plane for a shape with vertices. */
Projection projection_about(Globe globe, const Shape *shape);

/* Of distances: beyond it there is a warning. */
#define NOTABLE_DISTORTION 0.01

/* Warns if vertices lie so far from the centre that distances suffer, and fails if too far. */
Status check_distortion(Job *job, const Projection *projection, const Shape *shape);

void project(const Projection *projection, double longitude, double latitude, double *x, double *y);

/* The same in two halves, which the columns and the rows of a grid can share. */
SineCosine project_longitude(const Projection *projection, double longitude);
SineCosine project_latitude(const Projection *projection, double latitude);

static inline void
project_halves(const Projection *projection, SineCosine across, SineCosine up, double *x, double *y)
{
    SineCosine centre = projection->centre;
    double nearness = 1 + centre.sine * up.sine + centre.cosine * up.cosine * across.cosine;
    double scale = projection->sphere_radius * sqrt(2 / larger(nearness, 1e-10));

    /* The centre's antipode is the whole rim of the plane, but the formula gives 0 / 0. */
    if (nearness < 1e-10)
    {
        *x = 2 * projection->sphere_radius * projection->stretch;
        *y = 0;
        return;
    }
    *x = scale * projection->stretch * up.cosine * across.sine;
    *y = scale / projection->stretch *
         (centre.cosine * up.sine - centre.sine * up.cosine * across.cosine);
}

/* Of the longitudes that differ by whole turns, gives the one nearest to `near`. */
void unproject(const Projection *projection, double x, double y, double near, double *longitude,
               double *latitude);

static inline double
longitude_near(Globe globe, double longitude, double near)
{
    return longitude - 2 * globe.half_turn * rint((longitude - near) / (2 * globe.half_turn));
}

/* Longitudes, within half a turn of `near`, and latitudes that take in a box of the plane. */
Box unproject_bounds(const Projection *projection, Box box, double near);

/* The lengths in metres of one unit of longitude and one of latitude. */
void ground_per_unit(Globe globe, double latitude, double *east, double *north);

#define WGS84 ((Globe){6378137, 1 / 298.257223563, 180})

#endif
