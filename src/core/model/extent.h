/* A fitted model over an area: its integrals, and places at which to look at it. */
#ifndef CORE_MODEL_EXTENT_H
#define CORE_MODEL_EXTENT_H

#include "core/model/model.h"

typedef struct ExpectedCount
{
    double count;        /* NaN if the model has no estimates, or the intensity overflows */
    double error;        /* relative to the count, as far as the last refinement shows it */
    double missing_area; /* where a covariate has no value, which adds nothing to the count */
} ExpectedCount;

/* The integral of the intensity over any area. It gives no warnings, so that tasks can call it. */
Status model_expected_count(Job *job, const Model *model, const Region *area,
                            ExpectedCount *result);

/* Warns if the error is more than the manual allows. */
void warn_of_unsettled_count(Job *job, double error);

/* Over the part of its region that has covariates. It warns. */
Status model_mean_intensity(Job *job, const Model *model, double *intensity);

/* The area of its region that the fit left out. */
Status model_missing_area(Job *job, const Model *model, double *area);

/* Whether two fits to one pattern left out the same points and, in effect, the same area. */
Status models_share_domain(Job *job, const Model *a, const Model *b, bool *same);

/*
 * The pattern's points, then the centres of the cells of a grid with `side` columns and rows that
 * lie in the region. Only places that have covariates are kept. If the model has types, the centres
 * take them in turn.
 */
Status model_sample_places(Job *job, const Model *model, size_t side, Points *places);

#endif
