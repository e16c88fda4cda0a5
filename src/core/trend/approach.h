/*
 * Cuts that let Gauss's rule follow a distance covariate along a line. Pieces shrink as the line
 * nears a feature, and end where another feature becomes the nearest, since the distance has a
 * kink there.
 */
#ifndef CORE_TREND_APPROACH_H
#define CORE_TREND_APPROACH_H

#include "core/geometry/cuts.h"
#include "core/raster/features.h"

typedef struct Approach
{
    const Features *features; /* NULL for a covariate that is no distance */
    double grain;             /* a piece this long may be as near to a feature as it likes, */
    double finest;            /* unless the distance changes much on it: then this long */
} Approach;

/* The line must already be cut where it crosses the features. */
Status approach_cut(Job *job, const Approach *approach, const ScanLine *line, double tolerance,
                    Cuts *cuts);

#endif
