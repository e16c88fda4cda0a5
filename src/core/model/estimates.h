/* What a fit has found: coefficients and their errors, parameters, and likelihoods. */
#ifndef CORE_MODEL_ESTIMATES_H
#define CORE_MODEL_ESTIMATES_H

#include "core/model/model.h"

/* In the formula's columns, then the trend's extra functions; NaN for one that has no estimate. */
typedef struct Estimates
{
    size_t count;
    const char **names;
    double *values;
    double *errors;
    size_t size;
    double *roots; /* `size` for each; the products of two such rows add up to a covariance */
} Estimates;

Status model_estimates(Job *job, const Model *model, Estimates *estimates);
double estimates_covariance(const Estimates *estimates, size_t i, size_t j);

/* The coefficient of a column in a combination of the basis functions. */
double column_coefficient(const Trend *trend, size_t column, const double *in_basis);

/* The same for each row of a square matrix of such combinations. */
void column_coefficients(const Trend *trend, size_t column, const double *rows, double *results);

/*
 * Where the covariance rests on an estimate of g, a coefficient's error over its standard error has
 * Student's law. These are its degrees of freedom, which are otherwise infinite.
 */
double model_error_df(const Model *model);

/* The standard errors on each side of a 95% interval. */
double model_error_quantile(const Model *model);

/* The p-value of Wald's statistic for so many terms, at a finite `df`. */
double wald_tail(double statistic, double terms, double df);

/* ---- Parameters, in the user's terms ---- */

typedef struct Parameter
{
    const char *name;
    double value;
} Parameter;

struct Parameters
{
    size_t count;
    Parameter *items;
};

Status model_parameters(Job *job, const Model *model, Parameters *parameters);
Status parameters_add(Job *job, Parameters *parameters, const char *name, double value);

/* Fails if it has none. Terms without an estimate are NaN. */
Status model_interaction(Job *job, const Model *model, const Interaction **interaction);

/* ---- Likelihoods ---- */

/* Whether ratios of likelihoods and the AIC can be trusted to choose between its formulas. */
static inline bool
model_has_likelihood(const Model *model)
{
    return model->kind->criterion == CRITERION_LIKELIHOOD;
}

/* The model's own, or its pseudolikelihood; NaN if it has neither. So is the AIC then. */
double model_own_likelihood(const Model *model);
double model_aic(const Model *model);

/*
 * The log-likelihood on the scale of models that ignore types: relative to drawing each point's
 * type at random, with equal chances.
 */
double model_comparable_likelihood(const Model *model);

#endif
