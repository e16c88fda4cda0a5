/* The covariance of the maximum pseudolikelihood estimate. */
#ifndef CORE_MODEL_GIBBS_GIBBS_VARIANCE_H
#define CORE_MODEL_GIBBS_GIBBS_VARIANCE_H

#include "core/interaction/configuration.h"
#include "core/model/gibbs/gibbs.h"

/*
 * Replaces the model's `error_root`, which is that of the inverse information H, by that of
 * H⁻¹ (H + B) H⁻¹, where B is what neighbours add to the variance of the score (Coeurjolly and
 * Rubak 2013, Scand. J. Statist. 40). `found` is false if the estimate of H + B is no variance.
 * The configuration has the pattern's points and the fitted interaction.
 */
Status gibbs_correct_errors(Job *job, const Configuration *configuration, Model *model,
                            bool *found);

#endif
