/* Vectors in the plane, for geometry that is easier to read that way. */
#ifndef CORE_GEOMETRY_VECTOR_H
#define CORE_GEOMETRY_VECTOR_H

#include "core/geometry/edges.h"

typedef struct Vector
{
    double u, v;
} Vector;

static inline Vector
minus(Vector a, Vector b)
{
    return (Vector){a.u - b.u, a.v - b.v};
}

static inline Vector
advanced(Vector from, Vector direction, double length)
{
    return (Vector){from.u + direction.u * length, from.v + direction.v * length};
}

static inline double
dot(Vector a, Vector b)
{
    return a.u * b.u + a.v * b.v;
}

static inline double
cross(Vector a, Vector b)
{
    return a.u * b.v - a.v * b.u;
}

static inline Vector
start_of(const Edge *edge)
{
    return (Vector){edge->x0, edge->y0};
}

static inline Vector
end_of(const Edge *edge)
{
    return (Vector){edge->x1, edge->y1};
}

static inline Vector
span_of(const Edge *edge)
{
    return minus(end_of(edge), start_of(edge));
}

static inline bool
coincide(Vector a, Vector b)
{
    return a.u == b.u && a.v == b.v;
}

#endif
