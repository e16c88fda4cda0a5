#include "core/summary/clutter.h"

#include "core/base/sort.h"
#include "core/summary/neighbours.h"

/* Areas that differ by less than this share are fitted as one, at their mean. */
#define CLASS_WIDTH 2.5e-4

#define TRIAL_STEPS 50
#define MAX_STEPS 5000
#define SETTLED 1e-10

/* Of the log-likelihood for each point: a smaller gain from a second law is rounding. */
#define LEAST_GAIN 1e-9

/*
 * The logarithm of an area has a standard deviation near 1 / sqrt(k). Laws whose intensities are
 * fewer of those apart than this overlap widely.
 */
#define CLEAR_SEPARATION 3

/* A square corner makes a point seem this many times as lonely as it is. */
#define CORNER_RATIO 4
#define MOSTLY 0.75

typedef struct AreaClass
{
    double area, count;
} AreaClass;

/* Ascending, and in units of their mean, so that one law alone has the rate k. */
typedef struct Areas
{
    double k, unit, total;
    AreaClass *classes;
    size_t count;
} Areas;

enum
{
    DENSE,
    SPARSE
};

typedef struct Mixture
{
    double shares[2], rates[2];
    double gain;   /* in log-likelihood for each point, over one law; as of the step before */
    double change; /* the largest relative one in the last step */
} Mixture;

/* ---- The fit, by expectation and maximisation ---- */

/* The points and the area that each law is given. */
typedef struct Allotment
{
    double counts[2], areas[2];
} Allotment;

static void
allot(Allotment *allotment, const AreaClass *group, size_t law, double share)
{
    allotment->counts[law] += share * group->count;
    allotment->areas[law] += share * group->count * group->area;
}

static void
maximise(const Areas *areas, const Allotment *allotment, Mixture *mixture)
{
    mixture->change = 0;
    for (size_t law = DENSE; law <= SPARSE; law++)
    {
        double share = allotment->counts[law] / areas->total;
        double rate = areas->k * allotment->counts[law] / allotment->areas[law];

        mixture->change = larger(mixture->change, larger(fabs(mixture->shares[law] / share - 1),
                                                         fabs(mixture->rates[law] / rate - 1)));
        mixture->shares[law] = share;
        mixture->rates[law] = rate;
    }
}

/* The logarithm of a law's share times its density, over the density of one law alone, at area 0.
 */
static double
log_level(const Mixture *mixture, size_t law, double k)
{
    return log(mixture->shares[law]) + k * log(mixture->rates[law] / k);
}

static void
take_step(const Areas *areas, Mixture *mixture)
{
    double levels[2] = {log_level(mixture, DENSE, areas->k), log_level(mixture, SPARSE, areas->k)};
    Allotment allotment = {0};

    mixture->gain = 0;
    for (const AreaClass *group = areas->classes; group < areas->classes + areas->count; group++)
    {
        double dense = levels[DENSE] - (mixture->rates[DENSE] - areas->k) * group->area;
        double sparse = levels[SPARSE] - (mixture->rates[SPARSE] - areas->k) * group->area;
        double odds = exp(-fabs(dense - sparse));
        size_t likelier = dense >= sparse ? DENSE : SPARSE;

        allot(&allotment, group, likelier, 1 / (1 + odds));
        allot(&allotment, group, 1 - likelier, odds / (1 + odds));
        mixture->gain += (larger(dense, sparse) + log(1 + odds)) * group->count / areas->total;
    }
    maximise(areas, &allotment, mixture);
}

static Status
iterate(Job *job, const Areas *areas, size_t steps, Mixture *mixture)
{
    for (size_t step = 0; step < steps && (step == 0 || mixture->change > SETTLED); step++)
    {
        TRY(job_poll(job));
        take_step(areas, mixture);
    }
    return STATUS_SUCCESS;
}

/* Gives the dense law about this share of the points, and each law one class at least. */
static Mixture
split_at(const Areas *areas, double share)
{
    Allotment allotment = {0};
    Mixture mixture = {0};

    for (size_t i = 0; i < areas->count; i++)
        allot(&allotment, &areas->classes[i],
              i + 1 < areas->count && allotment.counts[DENSE] < share * areas->total ? DENSE
                                                                                     : SPARSE,
              1);
    maximise(areas, &allotment, &mixture);
    return mixture;
}

/* The likelihood can have several peaks, so the best of some short climbs is carried on. */
static Status
fit_mixture(Job *job, const Areas *areas, Mixture *best)
{
    static const double shares[] = {0.001, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.999};

    *best = (Mixture){.gain = -INFINITY};
    if (areas->count < 2)
        return STATUS_SUCCESS;
    for (size_t i = 0; i < COUNT_OF(shares); i++)
    {
        Mixture trial = split_at(areas, shares[i]);

        TRY(iterate(job, areas, TRIAL_STEPS, &trial));
        if (trial.gain > best->gain)
            *best = trial;
    }
    return iterate(job, areas, MAX_STEPS, best);
}

/* ---- The points ---- */

/* Leaves out the distances that are 0 but for rounding. */
static Status
classify_areas(Job *job, const Pattern *pattern, const double *distances, Areas *areas)
{
    size_t count = 0, room = 0;
    double *sorted, sum = 0, ceiling = 0;

    TRY(ALLOCATE(job, sorted, pattern->points.count));
    for (size_t i = 0; i < pattern->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        if (distances[i] > pattern->region->tolerance)
            sum += sorted[count++] = M_PI * square(distances[i]);
    }
    TRY(sort_doubles(job, sorted, count));
    areas->total = (double) count;
    areas->unit = ratio_or_nan(sum, areas->total);
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        if (i == 0 || sorted[i] > ceiling)
        {
            if (areas->count == room)
                TRY(RESIZE(job, areas->classes, room = 2 * room + 256));
            areas->classes[areas->count++] = (AreaClass){0};
            ceiling = sorted[i] * (1 + CLASS_WIDTH);
        }

        AreaClass *last = &areas->classes[areas->count - 1];

        last->count++;
        last->area += (sorted[i] / areas->unit - last->area) / last->count;
    }
    job_free(job, sorted);
    return STATUS_SUCCESS;
}

/* Of the points taken for clutter: the share whose disc reaches beyond the region. */
static Status
share_near_boundary(Job *job, const Pattern *pattern, const Clutter *clutter, double *share)
{
    const Points *points = &pattern->points;
    double all = 0, near = 0;

    for (size_t i = 0; i < points->count; i++)
    {
        double distance = clutter->distances[i];

        if (!(clutter->probabilities[i] <= 0.5))
            continue;
        TRY(job_poll(job));
        all++;
        near += region_boundary_distance(pattern->region, points->x[i], points->y[i], distance) <
                distance;
    }
    *share = ratio_or_nan(near, all);
    return STATUS_SUCCESS;
}

static Status
warn_of_doubts(Job *job, const Pattern *pattern, const Areas *areas, const Mixture *mixture,
               const Clutter *clutter)
{
    double ratio = mixture->rates[DENSE] / mixture->rates[SPARSE], near_boundary = 0;
    size_t count = pattern->points.count;

    if (areas->total < count)
        job_warn(job, "Choose a larger k, or spread them with pp_jitter.",
                 "%.0f of %zu points coincide with %.0f or more others: they count as features, "
                 "and were left out of the fit",
                 count - areas->total, count, areas->k);
    if (ratio < CORNER_RATIO)
        TRY(share_near_boundary(job, pattern, clutter, &near_boundary));
    if (areas->total > 0 && isnan(ratio))
        job_warn(job, NULL,
                 "found no features: two intensities fit the distances no better than one");
    else if (near_boundary > MOSTLY)
        job_warn(job, "There may be no features at all.",
                 "%.0f%% of the clutter is so near the boundary that it may only lack the "
                 "neighbours beyond",
                 100 * near_boundary);
    else if (log(ratio) * sqrt(areas->k) < CLEAR_SEPARATION)
        job_warn(job, "There may be no features. If there are, a larger k shows them better.",
                 "features and clutter are hard to tell apart: their intensities differ by a "
                 "factor of only %.2g",
                 ratio);
    else if (mixture->change > sqrt(SETTLED))
        job_warn(job, NULL, "the fit had not settled after %d steps", MAX_STEPS);
    return STATUS_SUCCESS;
}

Status
separate_clutter(Job *job, const Pattern *pattern, size_t k, double prior, Clutter *clutter)
{
    size_t count = pattern->points.count;
    Areas areas = {.k = (double) k};
    Mixture mixture;

    TRY(ALLOCATE(job, clutter->distances, count));
    TRY(ALLOCATE(job, clutter->probabilities, count));
    TRY(kth_neighbour_distances(job, pattern, k, clutter->distances));
    TRY(classify_areas(job, pattern, clutter->distances, &areas));
    TRY(fit_mixture(job, &areas, &mixture));
    if (!(mixture.gain > LEAST_GAIN))
        mixture = (Mixture){.shares = {NAN, NAN}, .rates = {NAN, NAN}};
    clutter->feature_intensity = mixture.rates[DENSE] / areas.unit;
    clutter->clutter_intensity = mixture.rates[SPARSE] / areas.unit;
    clutter->feature_share = mixture.shares[DENSE];
    if (!isnan(prior))
    {
        mixture.shares[DENSE] = prior;
        mixture.shares[SPARSE] = 1 - prior;
    }

    double level = log_level(&mixture, DENSE, areas.k) - log_level(&mixture, SPARSE, areas.k);
    double slope = M_PI * (clutter->feature_intensity - clutter->clutter_intensity);

    for (size_t i = 0; i < count; i++)
    {
        double distance = clutter->distances[i];

        TRY(job_poll_step(job, i));
        clutter->probabilities[i] = distance <= pattern->region->tolerance
                                        ? 1
                                        : 1 / (1 + exp(slope * square(distance) - level));
    }
    job_free(job, areas.classes);
    return count > k ? warn_of_doubts(job, pattern, &areas, &mixture, clutter) : STATUS_SUCCESS;
}
