/*
 * Gibbs models, whose conditional intensity is the trend times the factor of an interaction.
 *
 * The interaction's terms follow the trend everywhere: after the basis in `coefficients` and
 * `error_root`, which are trend_function_count() wide, and after the formula's columns in
 * `unbounded` and in Estimates. `point_count` and `log_likelihood` are those of the
 * pseudolikelihood, so they leave out the border.
 */
#ifndef CORE_MODEL_GIBBS_GIBBS_H
#define CORE_MODEL_GIBBS_GIBBS_H

#include "core/interaction/interaction.h"
#include "core/model/model.h"

/* The values are stored. */
typedef enum GibbsMethod
{
    GIBBS_PSEUDOLIKELIHOOD = 1,
    GIBBS_HUANG_OGATA = 2
} GibbsMethod;

/* What model_fit_like needs of it are all but has_errors, and the border may be 0. */
struct Gibbs
{
    /* Complete, with the fitted θ: -infinity for a gamma of 0, which `coefficients` only nears. */
    Interaction interaction;
    GibbsMethod method;
    double border; /* at least the reach, unless the potential is unbounded */
    uint64_t seed; /* of the simulations of Huang and Ogata's method */
    bool has_errors;
    bool is_rough; /* fit only to a small part of a standard error, and give none; not stored */
};

/* Of an unbounded potential, the distance at which the data begin; otherwise NaN. */
static inline double
inverse_power_unit(const Interaction *interaction)
{
    size_t last = MAX_INTERACTION_ARGUMENTS - 1;

    return interaction->family->arguments[last].role == ROLE_RECORDED ? interaction->values[last][0]
                                                                      : NAN;
}

/* What model_fit_like does if `like` is a Gibbs model. */
Status gibbs_fit(Job *job, const Model *like, const char *formula, Covariates covariates,
                 const Model **model);

/* Warns if the user has given parameters that a fit estimates. */
void gibbs_warn_of_given_parameters(Job *job, const Interaction *interaction);

/* The greatest pseudolikelihood of each, all inside the border of the longest reach; or NaN. */
Status gibbs_profile(Job *job, const Pattern *pattern, const char *formula, Covariates covariates,
                     const Interaction *candidates, size_t count, double *values);

/* Makes room for the terms, and gives the trend the pattern's types if the interaction has any. */
Status gibbs_extend_trend(Job *job, const Interaction *interaction, const Pattern *pattern,
                          Trend *trend);

typedef struct Parameter
{
    const char *name;
    double value;
} Parameter;

/* Beta if the trend is constant, the estimates in the user's terms, and the fixed distances. */
Status gibbs_parameters(Job *job, const Model *model, Parameter **parameters, size_t *count);

/* ---- Its part of the stored form, which lies between the trend and the coefficients. ---- */

void gibbs_write(ByteWriter *writer, const Model *model);
Status gibbs_read(Job *job, ByteReader *reader, Model *model);

#endif
