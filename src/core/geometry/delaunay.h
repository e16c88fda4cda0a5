/*
 * The Delaunay triangulation of sites with whole coordinates, on which every test of side and of
 * circle is exact. So it uses every site and fills their hull, however many lie on a line or
 * circle.
 *
 * GEOS is not used because, in 3.11, it leaves out thin triangles at the hull, and cannot be
 * cancelled while it works.
 */
#ifndef CORE_GEOMETRY_DELAUNAY_H
#define CORE_GEOMETRY_DELAUNAY_H

#include "core/base/job.h"
#include "core/geometry/vector.h"

/* Coordinates, of sites and of the places asked about, are at most 2 to this power in size. */
#define DELAUNAY_BITS 52

/* The third corner of the outer triangles, one of which lies beyond each edge of the hull. */
#define FAR_CORNER UINT32_MAX

/* The corners go anticlockwise, and each neighbour is across from the corner of its number. */
typedef struct Triangle
{
    uint32_t corners[3], neighbours[3];
} Triangle;

typedef struct Delaunay
{
    const Vector *sites;
    size_t triangle_count; /* the outer ones included; 0 if the sites lie on one line */
    Triangle *triangles;
} Delaunay;

/* The sites must be distinct. It is fastest if those close in the list are close on the plane. */
Status delaunay_build(Job *job, const Vector *sites, size_t count, Delaunay *mesh);

/* Walks from any triangle to one that covers the place, or to an outer one if there is none. */
uint32_t delaunay_locate(const Delaunay *mesh, uint32_t start, Vector place);

/* Positive if the corners go anticlockwise. Rounded once, so its sign is exact. */
double doubled_area(Vector a, Vector b, Vector c);

/* 3 if it has no such corner. */
static inline int
corner_number(const Triangle *triangle, uint32_t site)
{
    int number = 0;

    while (number < 3 && triangle->corners[number] != site)
        number++;
    return number;
}

static inline bool
is_outer(const Triangle *triangle)
{
    return corner_number(triangle, FAR_CORNER) < 3;
}

#endif
