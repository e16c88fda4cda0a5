/*
 * Points far from all the rest: the few places beyond a wide empty ring about the middle of the
 * data. Places count, not points, since any share of a table may have been put at (0, 0).
 */
#ifndef CORE_CHECKS_STRAYS_H
#define CORE_CHECKS_STRAYS_H

#include "core/pattern/pattern.h"

typedef struct Strays
{
    size_t count, farthest; /* how many points, and which is farthest if there are any */
    double middle[3];
    double reach_squared; /* of the other points, from the middle */
    Box home;             /* beyond it a point is in a separate plot, where it was sought */
} Strays;

/* Takes linear time and next to no memory. */
Status find_strays(Job *job, const Pattern *pattern, Strays *strays);

/* For a stray, how many times as far from the middle it is as any other point. Otherwise 0. */
double stray_remoteness(const Strays *strays, const Points *points, size_t i);

/*
 * Words a warning that strays, among points in any order, decide the region that is estimated from
 * them. Its text is empty if there are none.
 */
Status describe_loose_strays(Job *job, const Points *points, Message *warning);

#define STRAYS_HINT "Correct their coordinates, or leave them out."

#endif
