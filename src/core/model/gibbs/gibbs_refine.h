/* The maximum of a pseudolikelihood on ever finer quadratures. */
#ifndef CORE_MODEL_GIBBS_GIBBS_REFINE_H
#define CORE_MODEL_GIBBS_GIBBS_REFINE_H

#include "core/interaction/interaction.h"
#include "core/model/fit.h"

/* Takes a fit that has begun, and finishes it. It warns if the parameters have not converged. */
Status gibbs_refine(Job *job, Fit *fit, const Interaction *interaction);

#endif
