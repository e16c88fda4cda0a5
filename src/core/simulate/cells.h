/* Processes that are made cell by cell on a square grid. Cells far from the region cost nothing. */
#ifndef CORE_SIMULATE_CELLS_H
#define CORE_SIMULATE_CELLS_H

#include "core/simulate/sampler.h"

typedef enum CellRule
{
    CELLS_SYSTEMATIC,         /* one point, at the same random place in every cell */
    CELLS_STRATIFIED,         /* one uniform point */
    CELLS_BADDELEY_SILVERMAN, /* 0, 1 or 10 uniform points, so that K is that of a Poisson process
                               */
    CELLS_POISSON             /* a Poisson number of uniform points, with mean 1 */
} CellRule;

/*
 * Adds the points of every cell within `margin` of the region, and of some others. The grid starts
 * at the lower left corner of the region's box, grown by the margin.
 */
Status scatter_in_cells(Job *job, const Region *region, double margin, double size, CellRule rule,
                        Random *random, Draws *draws);

Status simulate_cells(Job *job, const Region *region, double size, CellRule rule, Random *random,
                      Pattern *pattern);

#endif
