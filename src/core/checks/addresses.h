/* The distinct places of a pattern, each with the points that stand on it, and their neighbours. */
#ifndef CORE_CHECKS_ADDRESSES_H
#define CORE_CHECKS_ADDRESSES_H

#include "core/geometry/nearest.h"
#include "core/pattern/pattern.h"

/* Whether a point is the first at its place. In canonical order the others there follow it. */
static inline bool
begins_address(const Points *points, size_t i)
{
    return i == 0 || points->x[i] != points->x[i - 1] || points->y[i] != points->y[i - 1] ||
           (points->z != NULL && points->z[i] != points->z[i - 1]);
}

typedef struct Addresses
{
    const Pattern *pattern;
    size_t count;
    uint32_t *first; /* each one's first point, and then the number of points */
    Tree tree;
} Addresses;

Status addresses_build(Job *job, const Pattern *pattern, Addresses *addresses);

static inline size_t
points_at(const Addresses *addresses, size_t address)
{
    return addresses->first[address + 1] - addresses->first[address];
}

/* As nearest_points, for the other addresses. */
size_t nearest_addresses(const Addresses *addresses, size_t address, size_t k,
                         Neighbour *neighbours);

typedef struct PlaceName
{
    char text[96];
} PlaceName;

/* A point's coordinates as the user gave them, in brackets. */
PlaceName name_of_place(const Pattern *pattern, size_t i);

#endif
