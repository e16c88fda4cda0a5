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

enum
{
    FAMILY_GIBBS = 8
};

extern const ModelKind gibbs_kind;

/* The values are stored. */
typedef enum GibbsMethod
{
    GIBBS_PSEUDOLIKELIHOOD = 1,
    GIBBS_HUANG_OGATA = 2
} GibbsMethod;

/* A model's `own`. Before a fit the interaction need not be complete, and the border may be 0. */
typedef struct Gibbs
{
    /* Complete, with the fitted θ: -infinity for a gamma of 0, which `coefficients` only nears. */
    Interaction interaction;
    GibbsMethod method;
    double border; /* at least the reach, unless the potential is unbounded */
    uint64_t seed; /* of the simulations of Huang and Ogata's method */
    bool is_rough; /* fit only to a small part of a standard error, and give none; not stored */
} Gibbs;

static inline const Gibbs *
gibbs_of(const Model *model)
{
    return model->own;
}

/* Of an unbounded potential, the distance at which the data begin; otherwise NaN. */
static inline double
inverse_power_unit(const Interaction *interaction)
{
    size_t last = MAX_INTERACTION_ARGUMENTS - 1;

    return interaction->family->arguments[last].role == ROLE_RECORDED ? interaction->values[last][0]
                                                                      : NAN;
}

/* Warns if the user has given parameters that a fit estimates. */
void gibbs_warn_of_given_parameters(Job *job, const Interaction *interaction);

/* Makes room for the terms, and gives the trend the pattern's types if the interaction has any. */
Status gibbs_extend_trend(Job *job, const Interaction *interaction, const Pattern *pattern,
                          Trend *trend);

/* Beta if the trend is constant, the estimates in the user's terms, and the fixed distances. */
Status gibbs_parameters(Job *job, const Model *model, Parameters *parameters);

void gibbs_write(ByteWriter *writer, const Model *model);
Status gibbs_read(Job *job, ByteReader *reader, Model *model);

#endif
