/* The axis-parallel box of a three-dimensional pattern. */
#ifndef CORE_GEOMETRY_CUBOID_H
#define CORE_GEOMETRY_CUBOID_H

#include "core/geometry/shape.h"
#include "core/numeric/interval.h"

typedef struct Cuboid
{
    Box floor;
    RealInterval z;
} Cuboid;

/* Fails unless it is finite and has volume. */
Status cuboid_check(Job *job, Cuboid cuboid);

/* Values of z that differ by no more than this are equal but for rounding. */
double z_tolerance(RealInterval range);

static inline double
depth_of(Cuboid cuboid)
{
    return cuboid.z.high - cuboid.z.low;
}

static inline double
volume_of(Cuboid cuboid)
{
    return width_of(cuboid.floor) * height_of(cuboid.floor) * depth_of(cuboid);
}

/* From a place inside to the nearest face. */
static inline double
cuboid_boundary_distance(Cuboid cuboid, double x, double y, double z)
{
    double across = smaller(smaller(x - cuboid.floor.xmin, cuboid.floor.xmax - x),
                            smaller(y - cuboid.floor.ymin, cuboid.floor.ymax - y));

    return larger(smaller(across, smaller(z - cuboid.z.low, cuboid.z.high - z)), 0);
}

#define UNIT_BALL_VOLUME (4 * M_PI / 3)

static inline double
ball_volume(double radius)
{
    return UNIT_BALL_VOLUME * radius * radius * radius;
}

static inline double
ball_radius(double volume)
{
    return cbrt(volume / UNIT_BALL_VOLUME);
}

#endif
