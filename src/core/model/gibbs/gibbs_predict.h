/*
 * What a model predicts. A Gibbs model as it is fitted evaluates to its trend, which is not its
 * intensity, so whatever needs an intensity asks for it here first.
 */
#ifndef CORE_MODEL_GIBBS_GIBBS_PREDICT_H
#define CORE_MODEL_GIBBS_GIBBS_PREDICT_H

#include "core/base/words.h"
#include "core/model/model.h"

typedef enum Predicted
{
    PREDICTED_INTENSITY,
    PREDICTED_CONDITIONAL, /* given the fitted points */
    PREDICTED_TREND
} Predicted;

extern const Word predicted_words[];

/*
 * The model for which model_intensity and all that builds on it give this quantity, without
 * standard errors if it has a `view`. For a Poisson model that is the model itself.
 */
Status model_predicting(Job *job, const Model *model, Predicted what, const Model **viewed);

/* Fails with the reason if a Gibbs model defines no process. `lack` is as in "has no intensity". */
Status gibbs_require_process(Job *job, const Model *model, const char *lack);

/* Why it has no process, or NULL if it has one. */
const char *gibbs_process_flaw(const Model *model);

#endif
