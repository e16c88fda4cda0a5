/*
 * What a kind of model can do. Each kind fills in one of these tables in a folder of its own, and
 * is listed in registry.c. Other code asks the table for an operation or a property, and never
 * which kind a model is; model_lacks explains what is missing.
 *
 * Every model has a log-linear trend. Whatever may be NULL is then as for a Poisson process.
 */
#ifndef CORE_MODEL_KIND_H
#define CORE_MODEL_KIND_H

#include "core/base/bytes.h"
#include "core/base/random.h"
#include "core/base/words.h"
#include "core/interaction/interaction.h"
#include "core/trend/mesh.h"

typedef struct Model Model;                   /* model.h */
typedef struct Parameters Parameters;         /* estimates.h */
typedef struct ModelSimulator ModelSimulator; /* simulate.h */

/* ---- An intensity that is a function of the trend at the same place ---- */

typedef struct Link
{
    double (*intensity)(const Model *model, double trend); /* it rises with the trend */

    /* The derivative of its logarithm by the trend's. */
    double (*log_slope)(const Model *model, double intensity);
} Link;

/* ---- Points whose dependence is stated by a conditional intensity ---- */

typedef enum Predicted
{
    PREDICTED_INTENSITY,
    PREDICTED_CONDITIONAL, /* given the fitted points */
    PREDICTED_TREND
} Predicted;

/* `values` stands in for model_intensity_given. */
typedef struct ModelView
{
    void (*values)(const Job *job, const Model *model, Batch *batch, double *values);
} ModelView;

/* The factor by which the fitted points take the trend to the conditional intensity. */
typedef struct Conditioner Conditioner;

struct Conditioner
{
    Overlay *overlay; /* it cuts where the factor jumps, and has the border that the fit left out */
    double (*at_place)(const Job *job, const Conditioner *self, double x, double y, uint32_t type);
    double (*at_point)(const Job *job, const Conditioner *self,
                       size_t point); /* given the others */
};

typedef struct Conditional
{
    /* Of a model that has estimates, and not of its trend. */
    Status (*view)(Job *job, const Model *model, Predicted what, const ModelView **view);

    /* It keeps the trend, which is the model's, perhaps with a further covariate. */
    Status (*conditioner)(Job *job, const Model *model, const Trend *trend,
                          const Conditioner **conditioner);

    /* What it takes to simulate and fit a point, if 1 is usual. */
    double (*cost_per_point)(const Model *model);
} Conditional;

/* ---- Points whose dependence is stated by a pair correlation g ---- */

/* Functions to sum over the points. */
typedef struct PointSums
{
    const Trend *trend; /* the model's, perhaps with a further covariate */
    size_t count;       /* at most FORMULA_MAX_COLUMNS */

    /* Writes a row for each function, at the places of an evaluated batch. */
    void (*at)(const void *context, const Batch *batch, const double *intensity, BatchRow *values);
    const void *context;
} PointSums;

typedef struct SecondOrder
{
    /* By how much K and g exceed a Poisson process's. */
    double (*k_excess)(const Model *model, double r);
    double (*pcf_excess)(const Model *model, double r);

    /* Says why those are not to be trusted, unless they are. */
    void (*warn)(Job *job, const Model *model);

    /* Those of the sums if the points were independent, and what g adds: two lower triangles. */
    Status (*covariances)(Job *job, const Model *model, const PointSums *sums,
                          const double **independent, const double **excess);

    /* What the model's error_root would be if the points were independent. */
    const double *(*independent_root)(const Model *model);

    double (*error_df)(const Model *model); /* see model_error_df */
} SecondOrder;

/* ---- The kind ---- */

/* What a model's log_likelihood is. */
typedef enum Criterion
{
    CRITERION_LIKELIHOOD,
    CRITERION_PSEUDOLIKELIHOOD, /* its ratios and its AIC lack the usual laws */
    CRITERION_TREND_ALONE       /* that of independent points with the trend: not the model's own */
} Criterion;

/* Where a kind's own section lies in the stored form. All before it has been read by then. */
typedef enum SectionPlace
{
    SECTION_LAST,
    SECTION_BEFORE_COEFFICIENTS, /* for one that says how many there are */
    SECTION_BEFORE_PATTERN
} SectionPlace;

typedef struct ModelKind ModelKind;

struct ModelKind
{
    const Word *families; /* their names and stored codes, which no other kind has */
    const char *(*name)(const Model *model); /* or NULL for the family's */

    const char *dependence; /* as in "a Gibbs model"; NULL if the points are independent */
    Criterion criterion;
    bool takes_types; /* in its formula */

    /* -- Fitting -- */

    /* See model_fit_like. */
    Status (*fit)(Job *job, const Model *like, const char *formula, Covariates covariates,
                  const Model **model);

    /*
     * Or NULL to use `fit`. A cheaper one with the formula of `like`, which needs no standard
     * errors, and unless `as_process` need only have the right intensity.
     */
    Status (*refit)(Job *job, const Model *like, bool as_process, const Model **model);

    /* Or NULL. Warns if a refit goes another way than the model's own fit did. */
    Status (*warn_of_refits)(Job *job, const Model *model);

    /*
     * NULL if it is fitted to the points' places, and not to the cells that hold them. The mesh has
     * the empty cells, and `missing_area` is that of the others which lack a covariate.
     */
    Status (*cells)(Job *job, const Model *model, Mesh *mesh, double *missing_area);

    /* -- Intensity and variance. Each may be NULL. -- */

    const Link *link;
    const Conditional *conditional;
    const SecondOrder *second_order;

    /* -- What it says -- */

    /* Adds them, in the user's terms. */
    Status (*parameters)(Job *job, const Model *model, Parameters *parameters);

    /* Of each of the trend's extra functions, if there are any. */
    Status (*term_name)(Job *job, const Model *model, size_t term, const char **name);

    /* Or NULL. The fitted one, with NaN for a term that has no estimate. */
    Status (*interaction)(Job *job, const Model *model, const Interaction **interaction);

    /* Or NULL. Another kind whose models are a special case of this one's. */
    const ModelKind *generalises;

    /*
     * Or NULL. Sets `obstacle` if more than the trends keeps `inner` from being a special case of
     * `outer`. One of the two may be of the kind that this one generalises.
     */
    Status (*check_nesting)(Job *job, const Model *inner, const Model *outer,
                            const char **obstacle);

    /* -- Simulation -- */

    /* Or NULL. Why the estimates define no process; NULL if they do. */
    const char *(*flaw)(const Model *model);

    /* The simulator comes with just its model, which has estimates. */
    Status (*prepare)(Job *job, const Region *region, ModelSimulator *simulator);
    Status (*simulate)(Job *job, const ModelSimulator *simulator, Random *random, Pattern *pattern);
    void (*warn_of_simulations)(Job *job, const ModelSimulator *simulator); /* or NULL */

    /* -- The model's `own` in the stored form, if it has one. What is read is checked in full. --
     */

    SectionPlace section;
    void (*write)(ByteWriter *writer, const Model *model);
    Status (*read)(Job *job, ByteReader *reader, Model *model);

    /* Or NULL. The texts in it, whose encoding the host has to check. */
    const Labels *(*labels)(const Model *model);
};

#endif
