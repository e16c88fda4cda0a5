/* A Gibbs model's intensity and conditional intensity, and whether it is a process at all. */
#ifndef CORE_MODEL_GIBBS_GIBBS_PREDICT_H
#define CORE_MODEL_GIBBS_GIBBS_PREDICT_H

#include "core/model/model.h"

extern const Conditional gibbs_conditional;

/* Why it has no process, or NULL if it has one. */
const char *gibbs_process_flaw(const Model *model);

/* Fails with that reason. `lack` is as in "has no intensity". */
Status gibbs_require_process(Job *job, const Model *model, const char *lack);

#endif
