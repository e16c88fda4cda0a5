/* Random shifts, which move the points of a type together. */
#ifndef CORE_SIMULATE_SHIFT_H
#define CORE_SIMULATE_SHIFT_H

#include "core/base/random.h"
#include "core/geometry/vector.h"
#include "core/pattern/pattern.h"

/* A rectangle about parts of the region that lie together, with its opposite sides joined. */
typedef struct Torus
{
    Box bounds; /* of those parts; it meets no other torus's */
    Vector axis;
    Box box; /* along that unit vector and across it */
} Torus;

typedef struct Tori
{
    const Torus **of_point;
} Tori;

/* For these points. The rectangles are turned so as to hold little but the region. */
Status tori_build(Job *job, const Pattern *pattern, Tori *tori);

/*
 * Moves the points of a type by one uniform vector. With NO_TYPE each type gets a vector of its
 * own, and so do the points without a type. As in perturb.h, the types may be renumbered.
 *
 * Without `tori` the torus is the region's box. Points that land outside the region are dropped,
 * and counted in `outside`. With them such a point moves on by the same vector until it is back,
 * which maps the region onto itself and keeps areas, so uniform points stay uniform.
 */
Status pattern_shift(Job *job, const Pattern *pattern, uint32_t type, const Tori *tori,
                     Random *random, Pattern *out);

#endif
