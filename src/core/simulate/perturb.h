/*
 * Random changes to a pattern. Ids, types and marks stay with their points, and the region stays.
 * A type that loses all its points leaves the labels, which renumbers the others: after anything
 * but pattern_relabel, find a type again by its label.
 */
#ifndef CORE_SIMULATE_PERTURB_H
#define CORE_SIMULATE_PERTURB_H

#include "core/base/random.h"
#include "core/pattern/pattern.h"

/*
 * Permutes types and marks together, over fixed places and ids. The result may share arrays with
 * the pattern.
 */
Status pattern_relabel(Job *job, const Pattern *pattern, Random *random, Pattern *out);

/*
 * Moves the points of a type by one uniform vector, on the torus made of the region's box. With
 * NO_TYPE each type gets a vector of its own, and so do the points without a type. Unless the
 * region is a rectangle, points can land outside it: they are dropped, and counted in `outside`.
 */
Status pattern_shift(Job *job, const Pattern *pattern, uint32_t type, Random *random, Pattern *out);

#endif
