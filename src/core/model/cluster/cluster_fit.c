#include "core/model/cluster/cluster_fit.h"

#include "core/model/cluster/cluster_variance.h"
#include "core/model/extent.h"
#include "core/model/intensity_source.h"
#include "core/model/poisson/poisson.h"
#include "core/numeric/minimum.h"
#include "core/pairs/reach.h"
#include "core/summary/pair_functions.h"
#include "core/summary/statistics.h"

/* Their covariance takes a convolution for each pair of them. */
#define MOST_COEFFICIENTS 500

#define DISTANCES (CURVE_DEFAULT_STEPS + 1)

/* The limits of the search. Scales are multiples of the least positive distance, and of rmax. */
#define LEAST_PEAK 1e-4
#define GREATEST_PEAK 1e14
#define LEAST_SCALE 0.1
#define GREATEST_SCALE 10

/* A limit whose contrast is within this share of the best is as good. */
#define AS_GOOD 1e-6

/* In standard deviations. Some 2% of Poisson patterns have a K this far out at some distance. */
#define CLEAR_EXCESS 3.0

/* A fit that leaves more of a Poisson process's contrast has explained next to nothing. */
#define MOST_LEFT 0.9

/* ---- The estimate ---- */

static Status
check_contrast(Job *job, const Pattern *pattern, Contrast *contrast)
{
    double limit = diagonal_of(pattern->region->box) / 2;

    if (!(contrast->q >= 0.01 && contrast->q <= 10))
        return job_fail(job, STATUS_INVALID_ARGUMENT, "q must be between 0.01 and 10, not %g",
                        contrast->q);
    if (!(contrast->p >= 1 && contrast->p <= 10))
        return job_fail(job, STATUS_INVALID_ARGUMENT, "p must be between 1 and 10, not %g",
                        contrast->p);
    if (contrast->rmin < 0)
        return job_fail(job, STATUS_INVALID_ARGUMENT, "rmin must be 0 or greater, not %g",
                        contrast->rmin);
    /* No pair is told apart from a coincident one at such a distance, and its square can be 0. */
    if (contrast->rmin < pattern->region->tolerance)
        contrast->rmin = 0;
    if (isnan(contrast->rmax))
        TRY(choose_pair_rmax(job, pattern->region, pattern_intensity(pattern), &contrast->rmax));
    if (contrast->rmax > limit)
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "rmax must be at most %g, half the region's diagonal, not %g", limit,
                        contrast->rmax);
    if (!(contrast->rmin < contrast->rmax))
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "rmin must be less than rmax, which is %g, not %g", contrast->rmax,
                        contrast->rmin);
    if (contrast->rmax - contrast->rmin < DISTANCES * pattern->region->tolerance)
        return job_fail(
            job, STATUS_INVALID_ARGUMENT,
            "the distances from rmin, %.15g, to rmax, %.15g, are too close to tell apart",
            contrast->rmin, contrast->rmax);
    return STATUS_SUCCESS;
}

static Status
estimate_curve(Job *job, const Model *trend, bool of_pcf, const double *r, double *estimates)
{
    static const Statistic *const statistics[2][2] = {{&statistic_k_inhom, &statistic_pcf_inhom},
                                                      {&statistic_k, &statistic_pcf}};
    CurveRequest request = curve_request_default(statistics[model_is_stationary(trend)][of_pcf]);
    CurvePlan plan;

    request.r = r;
    request.r_count = DISTANCES;
    request.intensity = intensity_of_model(trend);
    request.renormalise = true;
    TRY(curve_plan(job, trend->pattern, &request, &plan));
    TRY(curve_estimate(job, &plan, trend->pattern, estimates));
    for (size_t i = 0; i < DISTANCES; i++)
        if (r[i] > 0 && !isfinite(estimates[i]))
            return job_fail_hint(job, STATUS_INVALID_ARGUMENT, "Give a smaller rmax.",
                                 "the isotropic estimate is undefined at the distance %g", r[i]);
    return STATUS_SUCCESS;
}

/* The integrals of 1 and of 1 over the intensity, then of its square, as sums over the points. */
static Status
sum_reciprocals(Job *job, const Model *trend, double sums[3])
{
    const Points *points = &trend->pattern->points;
    double mean = pattern_intensity(trend->pattern), *intensities;

    fill_doubles(sums, 3, (double) points->count);
    if (model_is_stationary(trend))
        return STATUS_SUCCESS;
    fill_doubles(sums, 3, 0);
    TRY(ALLOCATE(job, intensities, points->count));
    TRY(model_intensity_at(job, trend, points->x, points->y, points->count, intensities));
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        for (size_t k = 0; k < 3 && intensities[i] > 0; k++)
            sums[k] += pow(mean / intensities[i], k + 1.0);
    }
    job_free(job, intensities);
    return STATUS_SUCCESS;
}

/*
 * Whether K is anywhere clearly above a Poisson process's. Its variance there comes from the pairs,
 * from the edge (Lotwick and Silverman 1982) and from the unequal weights. On the scale of its
 * root, a few pairs are no evidence.
 */
static Status
has_clear_excess(Job *job, const Model *trend, const double *r, const double *k, bool *clear)
{
    const Region *region = trend->pattern->region;
    double n = (double) trend->point_count, perimeter = region_perimeter(region), sums[3];

    TRY(sum_reciprocals(job, trend, sums));

    double first = sums[1] / square(sums[0]), second = sums[2] / pow(sums[0], 3);

    *clear = false;
    for (size_t i = r[0] == 0; i < DISTANCES; i++)
    {
        double disc = M_PI * square(r[i]), edge = smaller(perimeter * r[i] / region->area, 4);
        double relative_variance = 2 * second * region->area / disc * (1 + 0.3 * edge) +
                                   0.05 * first * edge + larger(first - 1 / n, 0);

        *clear |= 2 * (sqrt(k[i] / disc) - 1) > CLEAR_EXCESS * sqrt(relative_variance);
    }
    return STATUS_SUCCESS;
}

/* ---- The search, with rmax as the unit of length ---- */

typedef struct Target
{
    const ClusterFamily *family;
    Contrast contrast;
    size_t count;
    double r[DISTANCES], poisson[DISTANCES], powers[DISTANCES]; /* the last of the estimate */
} Target;

/* The contrast at one scale. */
typedef struct Slice
{
    const Target *target;
    double scale;
    double excess[DISTANCES]; /* at a peak of 1, if the family has parents */
} Slice;

static void
aim_at(const double *r, const double *estimates, Target *target)
{
    const Contrast *contrast = &target->contrast;

    /* At 0 the pcf has no estimate, and every model has the same K. */
    for (size_t i = r[0] == 0; i < DISTANCES; i++, target->count++)
    {
        double distance = r[i] / contrast->rmax;

        target->r[target->count] = distance;
        target->poisson[target->count] = contrast->of_pcf ? 1 : M_PI * square(distance);
        target->powers[target->count] =
            pow(estimates[i] / (contrast->of_pcf ? 1 : square(contrast->rmax)), contrast->q);
    }
}

static void
find_excess(const Target *target, double scale, double peak, double *excess)
{
    for (size_t i = 0; i < target->count; i++)
        excess[i] = target->contrast.of_pcf
                        ? target->family->pcf_excess(target->r[i] / scale, peak)
                        : square(scale) * target->family->k_excess(target->r[i] / scale, peak);
}

static double
contrast_of(const Target *target, double factor, const double *excess)
{
    double q = target->contrast.q, p = target->contrast.p, sum = 0;

    for (size_t i = 0; i < target->count; i++)
    {
        double value = target->poisson[i] + factor * excess[i];
        double gap = (q == 0.25 ? sqrt(sqrt(value)) : pow(value, q)) - target->powers[i];

        sum += p == 2 ? gap * gap : pow(fabs(gap), p);
    }
    return sum;
}

static Status
contrast_at_peak(Job *job, const void *context, double peak, double *loss)
{
    const Slice *slice = context;
    double excess[DISTANCES];

    (void) job;
    if (slice->target->family->has_parents)
        *loss = contrast_of(slice->target, peak, slice->excess);
    else
    {
        find_excess(slice->target, slice->scale, peak, excess);
        *loss = contrast_of(slice->target, 1, excess);
    }
    return STATUS_SUCCESS;
}

static Status
best_peak(Job *job, const Target *target, double scale, Minimum *best)
{
    Slice slice = {.target = target, .scale = scale};
    MinimumSearch search = {LEAST_PEAK, GREATEST_PEAK, 3, 1e-6, contrast_at_peak, &slice, false};

    find_excess(target, scale, 1, slice.excess);
    return find_minimum(job, &search, best);
}

static Status
contrast_at_scale(Job *job, const void *target, double scale, double *loss)
{
    Minimum best;

    TRY(best_peak(job, target, scale, &best));
    *loss = best.loss;
    return STATUS_SUCCESS;
}

/* Each scale is judged at its best peak, so no start is needed, and no ridge stops the search. */
static Status
minimise_contrast(Job *job, const Target *target, Clustering *clustering, int *iterations)
{
    MinimumSearch search = {LEAST_SCALE * target->r[0], GREATEST_SCALE, 0.3,  1e-5,
                            contrast_at_scale,          target,         false};
    double poisson = contrast_of(target, 0, target->poisson), at_low, at_high;
    Minimum scale, peak;

    TRY(find_minimum(job, &search, &scale));
    TRY(contrast_at_scale(job, target, search.low, &at_low));
    TRY(contrast_at_scale(job, target, search.high, &at_high));
    if (!isfinite(scale.loss + poisson))
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT, "Give a smaller q or p.",
                             "the contrast overflows");
    if (smaller(at_low, at_high) <= scale.loss * (1 + AS_GOOD))
    {
        clustering->outcome = at_low < at_high ? CLUSTERS_TOO_SMALL : CLUSTERS_TOO_LARGE;
        scale.at = at_low < at_high ? search.low : search.high;
    }
    TRY(best_peak(job, target, scale.at, &peak));
    if (peak.at > GREATEST_PEAK / 2)
        clustering->outcome = CLUSTERS_TOO_SMALL;
    if (peak.at < 1.01 * LEAST_PEAK || poisson <= peak.loss * (1 + AS_GOOD))
        clustering->outcome = CLUSTERS_ABSENT;
    else if (clustering->outcome == CLUSTERS_FOUND && peak.loss > MOST_LEFT * poisson)
        clustering->outcome = CLUSTERS_UNLIKE_DATA;
    clustering->peak = clustering->outcome == CLUSTERS_ABSENT ? 0 : peak.at;
    clustering->scale = scale.at * target->contrast.rmax;
    *iterations = (int) scale.trials;
    return STATUS_SUCCESS;
}

/* ---- The fit ---- */

static Status
fit_clustering(Job *job, const Model *trend, Contrast contrast, Clustering *clustering,
               int *iterations)
{
    Target target = {.family = clustering->family, .contrast = contrast};
    double r[DISTANCES], estimates[DISTANCES];
    bool clear;

    for (size_t i = 0; i < DISTANCES; i++)
        r[i] = contrast.rmin + (contrast.rmax - contrast.rmin) * i / (DISTANCES - 1);
    TRY(estimate_curve(job, trend, false, r, estimates));
    TRY(has_clear_excess(job, trend, r, estimates, &clear));

    double first_excess = estimates[1] - M_PI * square(r[1]);

    if (contrast.of_pcf)
        TRY(estimate_curve(job, trend, true, r, estimates));
    aim_at(r, estimates, &target);
    TRY(minimise_contrast(job, &target, clustering, iterations));

    /* Noise at long distances can hold the scale off its limit, though no distance resolves it. */
    if (clustering->outcome == CLUSTERS_FOUND &&
        (contrast.rmin > 0
             ? clustering->scale < contrast.rmin / 4
             : first_excess > clustering_k_excess(clustering, 2 * clustering->scale) / 2))
        clustering->outcome = CLUSTERS_TOO_SMALL;
    if (!clear && clustering->outcome != CLUSTERS_ABSENT)
        clustering->outcome = CLUSTERS_DOUBTFUL;
    return STATUS_SUCCESS;
}

static Status
warn_of_doubts(Job *job, const Model *trend, const Clustering *clustering, Contrast contrast)
{
    double bandwidth = STOYAN_COEFFICIENT / sqrt(pattern_intensity(trend->pattern)), missing;

    warn_of_cluster_outcome(job, clustering);
    if (clustering->outcome == CLUSTERS_FOUND && clustering->scale > contrast.rmax)
        job_warn(job, "Put the trend in the formula, or give a larger rmax.",
                 "%s, %.3g, exceeds rmax, %.3g, so the data say little about it",
                 clustering->family->scale_name, clustering->scale, contrast.rmax);
    if (clustering->outcome == CLUSTERS_FOUND && contrast.of_pcf && clustering->scale < bandwidth)
        job_warn(job, "Use the statistic K.",
                 "%s, %.3g, is below the pcf's bandwidth, %.3g, which blurs the clusters",
                 clustering->family->scale_name, clustering->scale, bandwidth);
    TRY(model_missing_area(job, trend, &missing));
    if (missing > 0.01 * trend->pattern->region->area)
        job_warn(job, "Cut the region down to where the covariates have values.",
                 "the edge correction does not allow for the area without covariates, so the fit "
                 "understates the clustering");
    return STATUS_SUCCESS;
}

/* The covariance is left as the trend's. */
static Status
add_clustering(Job *job, const Model *trend, int code, Contrast contrast, Model **model)
{
    Clustering *clustering;
    Model *fitted;

    TRY(ALLOCATE(job, clustering, 1));
    TRY(ALLOCATE(job, fitted, 1));
    *clustering =
        (Clustering){cluster_family(code), CLUSTERS_ABSENT, 0, contrast.rmax, trend->error_root};
    *fitted = *trend;
    fitted->kind = &cluster_kind;
    fitted->code = code;
    fitted->own = clustering;
    *model = fitted;
    if (isnan(trend->log_likelihood))
        return STATUS_SUCCESS;
    clustering->outcome = CLUSTERS_FOUND;
    TRY(fit_clustering(job, trend, contrast, clustering, &fitted->iterations));
    fitted->converged &= clustering->outcome == CLUSTERS_FOUND;
    return STATUS_SUCCESS;
}

Status
model_add_clustering(Job *job, const Model *trend, int code, const Model **model)
{
    Contrast contrast = DEFAULT_CONTRAST;
    Model *fitted;

    TRY(check_contrast(job, trend->pattern, &contrast));
    TRY(add_clustering(job, trend, code, contrast, &fitted));
    *model = fitted;
    return STATUS_SUCCESS;
}

Status
model_fit_cluster(Job *job, const Pattern *pattern, int code, const char *formula,
                  Covariates covariates, Contrast contrast, const Model **model)
{
    const Model *trend;
    Model *fitted;

    *model = NULL;
    TRY(check_contrast(job, pattern, &contrast));
    TRY(model_fit(job, pattern, formula, covariates, &trend));
    if (trend == NULL)
    {
        job_warn(job, NULL, "there is no cluster fit, because it needs at least two points");
        return STATUS_SUCCESS;
    }
    if (trend->trend.types != NULL)
        return job_fail_hint(job, STATUS_UNSUPPORTED, "Fit each type on its own, with pp_subset.",
                             "the formula of a cluster model cannot use type");
    if (trend->trend.basis.count > MOST_COEFFICIENTS)
        return job_fail_hint(job, STATUS_LIMIT_EXCEEDED, "Join some levels, or use an offset.",
                             "a cluster model can have %d coefficients, not %zu", MOST_COEFFICIENTS,
                             trend->trend.basis.count);
    TRY(add_clustering(job, trend, code, contrast, &fitted));
    *model = fitted;
    if (isnan(trend->log_likelihood))
        return STATUS_SUCCESS;
    TRY(cluster_error_root(job, fitted, &fitted->error_root));
    return warn_of_doubts(job, trend, clustering_of(fitted), contrast);
}
