/* A fitted model's K, L and pair correlation, where it has a formula for them. */
#ifndef CORE_MODEL_MODEL_CURVE_H
#define CORE_MODEL_MODEL_CURVE_H

#include "core/model/model.h"
#include "core/summary/curve.h"

/* The statistic is one of those three. Gives the model's value at each distance of the plan. */
Status model_curve(Job *job, const Model *model, const Statistic *statistic,
                   const CurveRequest *request, CurvePlan *plan, double **values);

#endif
