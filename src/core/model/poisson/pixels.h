/* Poisson processes that are fitted by a regression on pixels, as presence.h describes it. */
#ifndef CORE_MODEL_POISSON_PIXELS_H
#define CORE_MODEL_POISSON_PIXELS_H

#include "core/model/model.h"
#include "core/model/poisson/presence.h"

enum
{
    FAMILY_PIXELS_LOGIT = 2,
    FAMILY_PIXELS_CLOGLOG = 3
};

extern const ModelKind logit_kind, cloglog_kind;

/* See model_fit_like. */
Status model_fit_pixels(Job *job, const Pattern *pattern, PixelRegression regression,
                        const char *formula, Covariates covariates, const Model **model);

#endif
