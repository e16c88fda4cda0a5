/*
 * One Newton step from the maximum pseudolikelihood towards the maximum likelihood (Huang and Ogata
 * 1999, J. Comput. Graph. Statist. 8). The likelihood is that of the interior given the points in
 * the border. Its score is the sufficient statistic less its mean, and its information the
 * statistic's covariance; simulations of the fitted model give both.
 */
#ifndef CORE_MODEL_GIBBS_HUANG_OGATA_H
#define CORE_MODEL_GIBBS_HUANG_OGATA_H

#include "core/model/gibbs/gibbs.h"

/*
 * Replaces the coefficients, their covariance and the interaction of a model, whose own `gibbs` is
 * given. Where the step cannot be taken it warns, and clears `converged` and `taken`.
 */
Status huang_ogata_step(Job *job, Model *model, Gibbs *gibbs, bool *taken);

#endif
