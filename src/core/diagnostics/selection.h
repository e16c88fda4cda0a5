/* Choosing between models of one pattern. */
#ifndef CORE_DIAGNOSTICS_SELECTION_H
#define CORE_DIAGNOSTICS_SELECTION_H

#include "core/model/model.h"
#include "core/testing/test_result.h"

/* The test's name, without numbers. */
TestResult anova_blank(void);

/*
 * The likelihood ratio test. Models of different patterns or families are an error. Ones that are
 * not nested, or left out different places, get no p-value.
 */
Status model_anova(Job *job, const Model *inner, const Model *outer, TestResult *result);

/*
 * Drops one term at a time while that lowers the AIC, but none that is part of another. The result
 * may be the model itself.
 */
Status model_step(Job *job, const Model *model, const Model **chosen);

#endif
