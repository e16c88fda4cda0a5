/*
 * The sill and the nugget enter linearly, so they are solved for exactly, and only the scale and
 * the smoothness are searched for, over their whole ranges.
 */
#include "core/surface/variogram_fit.h"

#include <stdio.h>

#include "core/base/random.h"
#include "core/numeric/minimum.h"

/* The scales that are tried, beyond the first and the last distance. */
#define SCALE_MARGIN 100
#define SCAN_STEP 0.05
#define PRECISION 1e-8

#define LEAST_SMOOTHNESS 0.1
#define GREATEST_MATERN 5
#define GREATEST_POWER 1.99

/* A fit is flat if it rises by less than this share, and has no sill if more than this is to come.
 */
#define LEAST_RISE 0.1
#define MOST_CORRELATION_LEFT 0.3

static const Covariance no_covariance = {{CORRELATION_EXPONENTIAL, NAN, NAN}, NAN, NAN};

/* Distances are in units of the last, semivariances of the largest, and the weights add up to 1. */
typedef struct Problem
{
    size_t count;
    double *r, *observed, *weights;
    double *shape; /* scratch */
    double least_r;
    Correlation correlation;
    double nugget; /* NaN if it is free */
} Problem;

/* The best sill that is not negative, for this nugget. Gives the loss. */
static double
fit_sill(const Problem *problem, double nugget, Covariance *fit)
{
    double products = 0, squares = 0, loss = 0;

    for (size_t k = 0; k < problem->count; k++)
    {
        products += problem->weights[k] * problem->shape[k] * (problem->observed[k] - nugget);
        squares += problem->weights[k] * square(problem->shape[k]);
    }
    fit->nugget = nugget;
    fit->sill = larger(products / squares, 0);
    for (size_t k = 0; k < problem->count; k++)
        loss += problem->weights[k] *
                square(problem->observed[k] - nugget - fit->sill * problem->shape[k]);
    return loss;
}

/* The intercept of the best line through the semivariances by shape that is nowhere negative or
 * falling. */
static double
best_nugget(const Problem *problem)
{
    double mean = 0, mean_shape = 0, products = 0, squares = 0;

    for (size_t k = 0; k < problem->count; k++)
    {
        mean += problem->weights[k] * problem->observed[k];
        mean_shape += problem->weights[k] * problem->shape[k];
    }
    for (size_t k = 0; k < problem->count; k++)
    {
        products +=
            problem->weights[k] * (problem->shape[k] - mean_shape) * (problem->observed[k] - mean);
        squares += problem->weights[k] * square(problem->shape[k] - mean_shape);
    }
    return products > 0 && squares > 1e-24 * square(mean_shape)
               ? larger(mean - products / squares * mean_shape, 0)
               : mean;
}

static double
fit_at_scale(const Job *job, const Problem *problem, double scale, Covariance *fit)
{
    fit->correlation = problem->correlation;
    fit->correlation.scale = scale;

    double top = correlation_at(fit->correlation, 0);

    correlation_fill(job_cpu(job), fit->correlation, problem->r, problem->count, problem->shape);
    for (size_t k = 0; k < problem->count; k++)
        problem->shape[k] = top - problem->shape[k];
    return fit_sill(problem, isnan(problem->nugget) ? best_nugget(problem) : problem->nugget, fit);
}

static Status
loss_of_scale(Job *job, const void *problem, double scale, double *loss)
{
    Covariance fit;

    *loss = fit_at_scale(job, problem, scale, &fit);
    return STATUS_SUCCESS;
}

/* A decade at a time, since a family of finite reach has a kink, and perhaps a dip, at each bin. */
static Status
fit_scale(Job *job, const Problem *problem, Covariance *fit, double *loss)
{
    MinimumSearch search = {.high = problem->least_r / SCALE_MARGIN,
                            .scan_step = SCAN_STEP,
                            .precision = PRECISION,
                            .loss = loss_of_scale,
                            .context = problem};
    Minimum best = {1, INFINITY, 0}, found;

    while (problem->correlation.family != CORRELATION_POWER && search.high < SCALE_MARGIN)
    {
        search.low = search.high;
        search.high = smaller(10 * search.low, SCALE_MARGIN);
        TRY(find_minimum(job, &search, &found));
        best = found.loss < best.loss ? found : best;
    }
    *loss = fit_at_scale(job, problem, best.at, fit);
    return STATUS_SUCCESS;
}

static Status
loss_of_smoothness(Job *job, const void *context, double smoothness, double *loss)
{
    Problem problem = *(const Problem *) context;
    Covariance fit;

    problem.correlation.smoothness = smoothness;
    return fit_scale(job, &problem, &fit, loss);
}

static bool
smoothness_is_free(VariogramModel model)
{
    return isnan(model.smoothness) && !isnan(correlation_default_smoothness(model.family));
}

static Status
fit_smoothness(Job *job, Problem *problem)
{
    MinimumSearch search = {
        .low = LEAST_SMOOTHNESS,
        .high = problem->correlation.family == CORRELATION_POWER ? GREATEST_POWER : GREATEST_MATERN,
        .scan_step = 4 * SCAN_STEP,
        .precision = 100 * PRECISION,
        .loss = loss_of_smoothness,
        .context = problem};
    Minimum best;

    TRY(find_minimum(job, &search, &best));
    problem->correlation.smoothness = best.at;
    return STATUS_SUCCESS;
}

static Status
pose_problem(Job *job, const Variogram *variogram, double largest, Problem *problem)
{
    size_t count = problem->count = variogram->count;
    double last = variogram->bins[count - 1].r, total = 0;

    TRY(ALLOCATE(job, problem->r, 4 * count));
    problem->observed = problem->r + count;
    problem->weights = problem->observed + count;
    problem->shape = problem->weights + count;
    problem->least_r = 1;
    for (size_t k = 0; k < count; k++)
    {
        const VariogramBin *bin = &variogram->bins[k];

        /* A bin of coincident sites alone would have all the weight. */
        double lag = (bin->r > 1e-6 * bin->end ? bin->r : bin->end / 2) / last;

        problem->r[k] = bin->r / last;
        problem->observed[k] = bin->estimate / largest;
        total += problem->weights[k] = bin->pairs / square(lag);
        problem->least_r = smaller(lag, problem->least_r);
    }
    for (size_t k = 0; k < count; k++)
        problem->weights[k] /= total;
    return STATUS_SUCCESS;
}

Status
variogram_fit_bins(Job *job, const Variogram *variogram, VariogramModel model,
                   Covariance *covariance)
{
    size_t unknowns = 1 + (model.family != CORRELATION_POWER) + (isnan(model.nugget) ? 1 : 0) +
                      smoothness_is_free(model);
    double largest = 0, loss;

    *covariance = no_covariance;
    for (size_t k = 0; k < variogram->count; k++)
        largest = larger(variogram->bins[k].estimate, largest);
    if (variogram->count < size_max(unknowns, 2))
    {
        job_warn(job,
                 "Call pp_fit_variogram with a larger rmax or more bins, or state a model with "
                 "pp_covariance.",
                 "too few bins of the variogram hold pairs: %zu, where the fit needs %zu",
                 variogram->count, size_max(unknowns, 2));
        return STATUS_SUCCESS;
    }
    if (largest == 0)
    {
        job_warn(job, "Call pp_fit_variogram with a larger rmax.",
                 "the marks do not differ within rmax, so no covariance can be fitted");
        return STATUS_SUCCESS;
    }

    Problem problem = {.correlation = {model.family, 1, model.smoothness},
                       .nugget = model.nugget / largest};
    double last = variogram->bins[variogram->count - 1].r;

    TRY(pose_problem(job, variogram, largest, &problem));
    if (smoothness_is_free(model))
        TRY(fit_smoothness(job, &problem));
    TRY(fit_scale(job, &problem, covariance, &loss));

    /* A correlation that has died out before the first bin cannot be told from a nugget. */
    if (isnan(model.nugget) && covariance_least_degree(covariance) < 0 &&
        problem.shape[0] > 1 - LEAST_RISE)
    {
        fill_doubles(problem.shape, problem.count, 0);
        covariance->nugget = best_nugget(&problem);
        covariance->sill = 0;
    }
    covariance->correlation.scale =
        last * (covariance->sill > 0 ? covariance->correlation.scale : 1);
    covariance->sill *= largest;
    covariance->nugget = isnan(model.nugget) ? covariance->nugget * largest : model.nugget;
    return covariance_finish(job, covariance);
}

/* ---- From patterns ---- */

static bool
can_be_fitted(Job *job, const Detrended *residuals)
{
    if (residuals->sites.points.count == 1)
        job_warn(job, "State a model with pp_covariance.",
                 "no covariance can be fitted to one site");
    if (!check_enough_sites(job, residuals))
        return false;
    if (residuals->variance == 0)
        job_warn(job, "Check the marks, or state a model with pp_covariance.",
                 residuals->terms > 1
                     ? "the marks lie exactly on their trend, so no covariance can be fitted"
                     : "the marks are constant, so no covariance can be fitted");
    return residuals->variance > 0;
}

/* Gives whether it warned. */
static bool
warn_if_flat(Job *job, const Variogram *variogram, const Covariance *fit)
{
    double first = covariance_semivariance(fit, variogram->bins[0].r);
    double last = covariance_semivariance(fit, variogram->bins[variogram->count - 1].r);

    if (last - first >= LEAST_RISE * last)
        return false;
    job_warn(job,
             "Kriging will give little more than the trend. Look for correlation at shorter "
             "distances with a smaller rmax in pp_variogram.",
             "the variogram is nearly flat, as for a pure nugget: the marks show little or no "
             "spatial correlation");
    return true;
}

static Status
check_model(Job *job, VariogramModel model)
{
    Covariance trial = {{model.family, 1, model.smoothness}, 1, NAN};

    if (correlation_least_degree(model.family) > 0)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "Fit 'power' or 'matern', or state the model with pp_covariance.",
                             "the family '%s' has no variogram to fit",
                             word_name(all_correlation_words, model.family));
    if (model.nugget < 0)
        return job_fail(job, STATUS_INVALID_ARGUMENT, "nugget must not be negative, but is %g",
                        model.nugget);
    return covariance_finish(job, &trial);
}

Status
variogram_fit(Job *job, const Pattern *pattern, const VariogramOptions *options,
              VariogramModel model, Covariance *covariance)
{
    Detrended residuals;
    Variogram variogram;

    *covariance = no_covariance;
    TRY(check_model(job, model));
    TRY(detrend_marks(job, pattern, options->formula, &residuals));
    if (!can_be_fitted(job, &residuals))
        return STATUS_SUCCESS;
    TRY(variogram_of_residuals(job, &residuals, options, &variogram));
    TRY(variogram_fit_bins(job, &variogram, model, covariance));
    if (isnan(covariance->correlation.scale) || warn_if_flat(job, &variogram, covariance))
        return STATUS_SUCCESS;
    if (correlation_at(covariance->correlation, variogram.bins[variogram.count - 1].r) >
        MOST_CORRELATION_LEFT)
        job_warn(job, "Remove a trend with formula, give a larger rmax, or fit the family 'power'.",
                 "the variogram reaches no sill within rmax, so the sill and the scale are poorly "
                 "determined");
    return STATUS_SUCCESS;
}

/* ---- The default for kriging ---- */

/* Up to this many sites have the default variogram. */
#define FEW_SITES 2000

#define PAIRS_PER_LEVEL 4e6
#define MAX_LEVELS 8
#define BINS_PER_LEVEL 16
#define ZOOM 4

/* Zooming stops before a site has fewer neighbours than twice this within the next level. */
#define PAIRS_PER_SITE 8

static Status
thin_sites(Job *job, const Detrended *all, double share, Random *random, Detrended *some)
{
    bool *keep;

    *some = *all;
    if (share >= 1)
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, keep, all->sites.points.count));
    for (size_t i = 0; i < all->sites.points.count; i++)
    {
        TRY(job_poll_step(job, i));
        keep[i] = random_uniform(random) < share;
    }
    TRY(pattern_filter(job, &all->sites, keep, &some->sites, NULL));
    job_free(job, keep);
    return STATUS_SUCCESS;
}

/*
 * Kriging depends on the distances between neighbours, which for many sites are all in the first
 * default bin. So the first quarter of the bins is estimated again, and again, each time with finer
 * bins and from as large a share of the sites as a budget of pairs allows.
 */
static Status
variogram_by_levels(Job *job, const Detrended *residuals, Variogram *whole)
{
    VariogramOptions options = {.rmax = default_variogram_rmax(&residuals->sites),
                                .bins = BINS_PER_LEVEL};
    Random random = random_stream(0, "covariance_fit_default");
    double count = residuals->sites.points.count, share = FEW_SITES / count;
    size_t room = (size_t) MAX_LEVELS * BINS_PER_LEVEL;
    bool is_last = false;

    TRY(ALLOCATE(job, whole->bins, room));
    whole->bins += room; /* filled from the far end */
    whole->count = 0;
    for (int level = 1; !is_last; level++)
    {
        Detrended some;
        Variogram part;
        size_t inner = 0;
        double inner_pairs = 0;

        TRY(thin_sites(job, residuals, share, &random, &some));
        TRY(variogram_of_residuals(job, &some, &options, &part));
        options.rmax /= ZOOM;
        for (; inner < part.count && part.bins[inner].end <= options.rmax; inner++)
            inner_pairs += part.bins[inner].pairs / square(share);
        is_last = level == MAX_LEVELS || inner_pairs < PAIRS_PER_SITE * count;
        for (size_t k = part.count; k-- > (is_last ? 0 : inner); whole->count++)
        {
            *--whole->bins = part.bins[k];
            whole->bins->pairs /= square(share);
        }
        share = smaller(sqrt(PAIRS_PER_LEVEL / inner_pairs), 1);
    }
    return STATUS_SUCCESS;
}

Status
covariance_fit_default(Job *job, const Pattern *pattern, int degree, Covariance *covariance)
{
    VariogramOptions options = {.rmax = NAN, .bins = DEFAULT_VARIOGRAM_BINS};
    char formula[40] = "1";
    Detrended residuals;
    Variogram variogram;

    *covariance = no_covariance;
    if (degree > 0)
        (void) snprintf(formula, sizeof formula, "polynom(x, y, %d)", degree);
    TRY(detrend_marks(job, pattern, formula, &residuals));
    if (!can_be_fitted(job, &residuals))
        return STATUS_SUCCESS;
    if (residuals.sites.points.count > FEW_SITES)
        TRY(variogram_by_levels(job, &residuals, &variogram));
    else
        TRY(variogram_of_residuals(job, &residuals, &options, &variogram));

    /* A handful of sites, or a coarse grid, has too few short distances. */
    if (variogram.count < 3 && residuals.sites.points.count <= FEW_SITES)
    {
        options.rmax = 3.001 * default_variogram_rmax(&residuals.sites);
        TRY(variogram_of_residuals(job, &residuals, &options, &variogram));
    }
    TRY(variogram_fit_bins(job, &variogram, (VariogramModel){CORRELATION_EXPONENTIAL, NAN, NAN},
                           covariance));
    if (!isnan(covariance->correlation.scale))
        (void) warn_if_flat(job, &variogram, covariance);
    return STATUS_SUCCESS;
}
