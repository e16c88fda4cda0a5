/*
 * Random changes to a pattern. Ids and columns stay with their points, and the region stays.
 * A type that loses all its points leaves the labels, which renumbers the others: after anything
 * but pattern_relabel, find a type again by its label.
 */
#ifndef CORE_SIMULATE_PERTURB_H
#define CORE_SIMULATE_PERTURB_H

#include "core/base/random.h"
#include "core/pattern/pattern.h"
#include "core/raster/raster.h"

/* The pattern's points at new places. Frees the places. */
Status pattern_move(Job *job, const Pattern *pattern, const double *x, const double *y,
                    Pattern *out);

/* Keeps each point independently with probability p. */
Status pattern_thin(Job *job, const Pattern *pattern, double p, Random *random, Pattern *out);

/* The same with the band's value at each point. Where it has none, it drops the point and warns. */
Status pattern_thin_by_band(Job *job, const Pattern *pattern, const RasterBand *band,
                            Random *random, Pattern *out);

/* Moves each point to a uniform place in the part of the region within `radius` of it. */
Status pattern_jitter(Job *job, const Pattern *pattern, double radius, Random *random,
                      Pattern *out);

/*
 * Fills each quadrat that lies wholly in the region with the points of a random one of those,
 * drawn with or without replacement. Points in other quadrats stay, and a warning says so.
 */
Status pattern_resample_quadrats(Job *job, const Pattern *pattern, size_t columns, size_t rows,
                                 bool replace, Random *random, Pattern *out);

/*
 * Permutes the columns together, over fixed places, ids and times. The result may share arrays with
 * the pattern.
 */
Status pattern_relabel(Job *job, const Pattern *pattern, Random *random, Pattern *out);

#endif
