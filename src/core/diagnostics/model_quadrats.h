/* Counts in tiles against what a fitted model expects there. */
#ifndef CORE_DIAGNOSTICS_MODEL_QUADRATS_H
#define CORE_DIAGNOSTICS_MODEL_QUADRATS_H

#include "core/model/model.h"
#include "core/testing/quadrats.h"

/*
 * Leaves out points and places without covariates, as the fit does. `parts` has the polygons that
 * belong to each tile, or no paths for a grid's tile that is whole. Without estimates, the expected
 * counts are NaN.
 */
Status quadrat_counts_of_model(Job *job, const Model *model, const Tessellation *tiles,
                               const Shape *parts, QuadratCounts *counts);

/* As quadrat_test, with the cautions that a fitted null needs. */
Status quadrat_test_of_model(Job *job, const QuadratCounts *counts, const QuadratTest *test,
                             TestResult *result);

#endif
