#include "core/testing/segregation.h"

#include "core/intensity/bandwidth.h"
#include "core/intensity/density.h"

/* Sums that differ by less than this share of the sum over all points are tied. */
#define TIED_SHARE 1e-9

/* The log relative risk is integrated over at least this many pixels squared, where that fits. */
#define INTEGRAL_PIXELS 64
#define MAX_INTEGRAL_SIDE 1024

/* ---- Cases dealt out at random ---- */

/* Only the smaller group is smoothed anew: the other has the rest of the total. */
typedef struct Dealing
{
    const Pattern *both, *group;
    PixelSmoothing smoothing;
    size_t pixels;
    Raster totals, observed;
} Dealing;

static Status
prepare_dealing(Job *job, const CaseControl *study, PixelSmoothing smoothing, Dealing *dealing)
{
    bool few_cases = study->cases.points.count <= study->controls.points.count;

    *dealing = (Dealing){&study->both, few_cases ? &study->cases : &study->controls, smoothing,
                         .pixels = smoothing.grid->columns * smoothing.grid->rows};
    TRY(local_sums(job, smoothing, dealing->both, NULL, &dealing->totals));
    return local_sums(job, smoothing, dealing->group, NULL, &dealing->observed);
}

static Status
smooth_dealt_group(Job *job, const Dealing *dealing, Random *random, Raster *sums)
{
    size_t count = dealing->both->points.count;
    uint32_t *order;
    bool *chosen;
    Pattern group;

    TRY(ALLOCATE(job, order, count));
    TRY(ALLOCATE(job, chosen, count));
    TRY(random_permutation(job, random, order, count));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        chosen[i] = order[i] < dealing->group->points.count;
    }
    job_free(job, order);
    TRY(pattern_filter(job, dealing->both, chosen, &group, NULL));
    return local_sums(job, dealing->smoothing, &group, NULL, sums);
}

/* ---- A p-value for each pixel ---- */

#define USUAL_LEVEL 0.05

typedef struct Exceeding
{
    Dealing dealing;
    double sign;         /* of the risk's change when the smoothed group's sum grows */
    atomic_uint *counts; /* whole numbers, so the order of the simulations does not matter */
    double *peaks;       /* of each simulation */
} Exceeding;

/* The map's greatest excess of cases, in proportion to its standard deviation. */
static Status
find_peak(Job *job, const Exceeding *work, const double *sums, double *peak)
{
    const Dealing *dealing = &work->dealing;
    const double *totals = dealing->totals.bands[0];
    double least = least_local_sum(dealing->smoothing);
    double share = (double) dealing->group->points.count / (double) dealing->both->points.count;

    *peak = -INFINITY;
    for (size_t i = 0; i < dealing->pixels; i++)
    {
        TRY(job_poll_step(job, i));
        if (totals[i] >= least)
            *peak = larger(*peak, work->sign * (sums[i] - share * totals[i]) / sqrt(totals[i]));
    }
    return STATUS_SUCCESS;
}

/* Most maps of random types have some pixels that look significant. */
static Status
warn_of_chance_peaks(Job *job, const Exceeding *work, size_t nsim)
{
    double peak;

    TRY(find_peak(job, work, work->dealing.observed.bands[0], &peak));

    double p_value = monte_carlo_tails(peak, work->peaks, nsim, 1).upper;

    if (p_value > USUAL_LEVEL)
        job_warn(job, "Each p-value is for one pixel alone. Use pp_segregation_test for the map.",
                 "some pixels have a p-value of %g or less, but that may be chance: the map's "
                 "highest peak has p = %.2g",
                 USUAL_LEVEL, p_value);
    return STATUS_SUCCESS;
}

static Status
count_exceedances(Job *job, void *context, size_t number, Random *random)
{
    const Exceeding *work = context;
    const double *observed = work->dealing.observed.bands[0];
    const double *totals = work->dealing.totals.bands[0];
    Raster sums;

    TRY(smooth_dealt_group(job, &work->dealing, random, &sums));
    TRY(find_peak(job, work, sums.bands[0], &work->peaks[number]));
    for (size_t i = 0; i < work->dealing.pixels; i++)
    {
        TRY(job_poll_step(job, i));
        if (work->sign * (sums.bands[0][i] - observed[i]) >= -TIED_SHARE * totals[i])
            atomic_fetch_add_explicit(&work->counts[i], 1, memory_order_relaxed);
    }
    return STATUS_SUCCESS;
}

Status
risk_p_values(Job *job, const CaseControl *study, PixelSmoothing smoothing,
              const MonteCarlo *simulations, double *band)
{
    double least = least_local_sum(smoothing);
    bool shows_finding = false;
    Exceeding work;

    TRY(prepare_dealing(job, study, smoothing, &work.dealing));
    TRY(ALLOCATE_ZEROED(job, work.counts, work.dealing.pixels));
    TRY(ALLOCATE(job, work.peaks, simulations->count));
    work.sign = work.dealing.group == &study->cases ? 1 : -1;
    TRY(run_simulations(job, &simulations->random, simulations->count, count_exceedances, &work));
    for (size_t i = 0; i < work.dealing.pixels; i++)
    {
        TRY(job_poll_step(job, i));
        band[i] = work.dealing.totals.bands[0][i] >= least
                      ? (1.0 + work.counts[i]) / (1.0 + simulations->count)
                      : NAN;
        shows_finding |= band[i] <= USUAL_LEVEL;
    }
    if (shows_finding)
        TRY(warn_of_chance_peaks(job, &work, simulations->count));
    job_free(job, work.counts);
    raster_free(job, &work.dealing.observed);
    raster_free(job, &work.dealing.totals);
    return STATUS_SUCCESS;
}

/* ---- The integrated squared log relative risk (Kelsall and Diggle) ---- */

typedef struct Integrating
{
    Dealing dealing;
    double *simulated;
} Integrating;

/* A group with no points nearby counts as just having some. NaN if no pixel has any at all. */
static Status
integrate_log_risk(Job *job, const Dealing *dealing, const double *sums, double *integral)
{
    const PixelGrid *grid = dealing->smoothing.grid;
    double least = least_local_sum(dealing->smoothing), count = dealing->group->points.count;
    double odds = count / (dealing->both->points.count - count), sum = 0;
    bool any = false;

    for (size_t i = 0; i < dealing->pixels; i++)
    {
        double total = dealing->totals.bands[0][i];

        TRY(job_poll_step(job, i));
        if (total >= least)
        {
            sum += square(log(larger(sums[i], least) / larger(total - sums[i], least) / odds));
            any = true;
        }
    }
    *integral = any ? sum * grid->pixel_width * grid->pixel_height : NAN;
    return STATUS_SUCCESS;
}

static Status
simulate_integral(Job *job, void *context, size_t number, Random *random)
{
    const Integrating *work = context;
    Raster sums;

    TRY(smooth_dealt_group(job, &work->dealing, random, &sums));
    return integrate_log_risk(job, &work->dealing, sums.bands[0], &work->simulated[number]);
}

static Status
test_log_risk(Job *job, const CaseControl *study, const SegregationRequest *request,
              double *simulated, TestResult *result)
{
    const Region *region = study->both.region;
    double longer = larger(width_of(region->box), height_of(region->box));
    double pixel_size = larger(smaller(request->sigma / 2, sqrt(region->area) / INTEGRAL_PIXELS),
                               longer / MAX_INTEGRAL_SIDE);
    Integrating work = {.simulated = simulated};
    int warnings = job->warning_count;
    PixelGrid grid;

    TRY(pixel_grid_over(job, region, pixel_size, &grid));
    TRY(prepare_dealing(job, study, (PixelSmoothing){request->sigma, &grid, 0}, &work.dealing));
    job->warning_count = warnings; /* these pixels are not the user's to choose: see the note */
    TRY(integrate_log_risk(job, &work.dealing, work.dealing.observed.bands[0], &result->statistic));
    if (isnan(result->statistic))
    {
        test_note(result, "no pixel of %g in the region has points nearby", pixel_size);
        return STATUS_SUCCESS;
    }
    if (request->sigma < pixel_size)
        test_note(result, "sigma is so small that pixels of %g set the scale", pixel_size);
    return run_simulations(job, &request->simulations.random, request->simulations.count,
                           simulate_integral, &work);
}

/* ---- All types' probabilities at the points (Diggle, Zheng and Durr) ---- */

typedef struct Mixing
{
    const Pattern *pattern;
    DensityOptions options;
    double *totals; /* over the other points; NaN for a point with none nearby */
    double *simulated;
} Mixing;

/*
 * The sums of the other points' weights. Taking each point's own off afterwards spares the
 * smoother its search of the far tails, which only isolated points would need.
 */
static Status
sum_others(Job *job, const Mixing *work, const double *weights, double *sums)
{
    DensityOptions options = work->options;
    double integral = 2 * M_PI * square(options.sigma);

    options.weights = weights;
    TRY(density_at_points(job, work->pattern, &options, false, sums));
    for (size_t i = 0; i < work->pattern->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        sums[i] = sums[i] * integral - (weights != NULL ? weights[i] : 1);
    }
    return STATUS_SUCCESS;
}

/* Point i has the type of point order[i], or its own if there is no order. */
static Status
measure_segregation(Job *job, const Mixing *work, const uint32_t *order, double *statistic)
{
    const Points *points = &work->pattern->points;
    double *is_of_type, *sums, *deviations;

    TRY(ALLOCATE(job, is_of_type, points->count));
    TRY(ALLOCATE(job, sums, points->count));
    TRY(ALLOCATE_ZEROED(job, deviations, points->count));
    *statistic = 0;

    /* A point's deviations add up to 0, which gives that of type 0. */
    for (size_t type = 1; type < work->pattern->labels.count; type++)
    {
        double count = 0;

        TRY(job_poll(job));
        for (size_t i = 0; i < points->count; i++)
        {
            TRY(job_poll_step(job, i));
            count += is_of_type[i] = points->types[order != NULL ? order[i] : i] == type;
        }
        TRY(sum_others(job, work, is_of_type, sums));
        for (size_t i = 0; i < points->count; i++)
        {
            double deviation = sums[i] / work->totals[i] - count / points->count;

            TRY(job_poll_step(job, i));
            *statistic += isnan(deviation) ? 0 : square(deviation);
            deviations[i] += isnan(deviation) ? 0 : deviation;
        }
    }
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        *statistic += square(deviations[i]);
    }
    job_free(job, deviations);
    job_free(job, sums);
    job_free(job, is_of_type);
    return STATUS_SUCCESS;
}

static Status
simulate_segregation(Job *job, void *context, size_t number, Random *random)
{
    const Mixing *work = context;
    uint32_t *order;

    TRY(ALLOCATE(job, order, work->pattern->points.count));
    TRY(random_permutation(job, random, order, work->pattern->points.count));
    return measure_segregation(job, work, order, &work->simulated[number]);
}

static Status
test_probabilities(Job *job, const Pattern *pattern, const SegregationRequest *request,
                   double *simulated, TestResult *result)
{
    Mixing work = {
        pattern, {KERNEL_GAUSSIAN, request->sigma, NAN, .edge = EDGE_NONE}, .simulated = simulated};
    size_t count = pattern->points.count, isolated = 0;

    TRY(ALLOCATE(job, work.totals, count));
    TRY(sum_others(job, &work, NULL, work.totals));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        if (work.totals[i] < LEAST_PROFILE_SUM)
        {
            work.totals[i] = NAN;
            isolated++;
        }
    }
    if (isolated > 0)
        test_note(result, "%zu of %zu points add nothing, having no other within 4 sigma", isolated,
                  count);
    if (isolated == count)
        return STATUS_SUCCESS;
    job_expect_later_work(job, (double) request->simulations.count * pattern->labels.count);
    TRY(measure_segregation(job, &work, NULL, &result->statistic));
    job_expect_later_work(job, 0);
    return run_simulations(job, &request->simulations.random, request->simulations.count,
                           simulate_segregation, &work);
}

/* ---- The test ---- */

TestResult
segregation_blank(const SegregationRequest *request)
{
    return test_result(request->type != NULL ? "relative risk" : "segregation", "segregated");
}

/* Sets `both` alone if the request has no type. Notes what is missing, if the test cannot run. */
static Status
choose_points(Job *job, const Pattern *pattern, const SegregationRequest *request,
              CaseControl *study, TestResult *result)
{
    if (request->type != NULL)
    {
        TRY(split_cases(job, pattern, request->type, request->control, study));
        if (study->cases.points.count == 0)
            test_note(result, "there are no points of the type");
        else if (study->controls.points.count == 0)
            test_note(result, "there are no controls");
    }
    else
    {
        TRY(pattern_with_types(job, pattern, &study->both, NULL));
        if (pattern->labels.count < 2)
            test_note(result, "the test needs two types or more, not %zu", pattern->labels.count);
    }
    result->n = study->both.points.count;
    return STATUS_SUCCESS;
}

Status
segregation_test(Job *job, const Pattern *pattern, const SegregationRequest *request,
                 TestResult *result)
{
    SegregationRequest settled = *request;
    size_t count = request->simulations.count;
    CaseControl study;
    double *simulated;

    *result = segregation_blank(request);
    TRY(choose_points(job, pattern, request, &study, result));
    if (result->note[0] != '\0')
        return STATUS_SUCCESS;
    if (isnan(request->sigma))
    {
        TRY(select_bandwidth(job, &study.both, BANDWIDTH_SCOTT, &settled.sigma));
        if (isnan(settled.sigma))
        {
            test_note(result, "Scott's rule gives no sigma for points in a line");
            return STATUS_SUCCESS;
        }
        test_note(result, "sigma is %.4g, by Scott's rule", settled.sigma);
    }
    TRY(ALLOCATE(job, simulated, count));
    TRY(request->type != NULL ? test_log_risk(job, &study, &settled, simulated, result)
                              : test_probabilities(job, &study.both, &settled, simulated, result));
    if (!isnan(result->statistic))
    {
        result->p_value = monte_carlo_tails(result->statistic, simulated, count, 1).upper;
        result->nsim = count;
    }
    return STATUS_SUCCESS;
}
