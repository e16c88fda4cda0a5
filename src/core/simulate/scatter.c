#include "core/simulate/scatter.h"

#include "core/intensity/sharpen.h"
#include "core/simulate/cluster.h"
#include "core/simulate/perturb.h"

/* Of the second step before the first is taken anew, and of the first before the point stays. */
#define TRIES 200
#define FRESH_STARTS 20

/* The whole drift would keep a smooth intensity as it is, but it also sharpens the estimate's
 * noise. */
#define SHARE_OF_DRIFT 0.85

/* In sigmas. The slope of the estimate itself would be too flat at a peak. */
#define SLOPE_BANDWIDTH 0.6

Status
scatters_choose(Job *job, const Pattern *pattern, const uint32_t *rows, double sigma, double step,
                Scatter *scatters)
{
    double *dx, *dy, share = SHARE_OF_DRIFT * square(step / SLOPE_BANDWIDTH);

    TRY(ALLOCATE(job, dx, pattern->points.count));
    TRY(ALLOCATE(job, dy, pattern->points.count));
    TRY(uphill_shifts(job, pattern, SLOPE_BANDWIDTH * sigma, dx, dy));
    for (size_t i = 0; i < pattern->points.count; i++)
        scatters[rows != NULL ? rows[i] : i] =
            (Scatter){{share * dx[i], share * dy[i]}, step * sigma};
    job_free(job, dx);
    job_free(job, dy);
    return STATUS_SUCCESS;
}

/* Tries in turn the way that suits a wide region, and the one that suits a thin or small one. */
static bool
step_into_region(const Sampler *sampler, Vector from, double step, Random *random, Vector *place)
{
    for (int i = 0; i < TRIES; i++)
    {
        Vector to = minus(from, draw_displacement(DISPERSAL_GAUSSIAN, step, random));
        bool is_kept = region_contains(sampler->region, to.u, to.v);

        if (!is_kept)
        {
            (void) sampler_draw(sampler, random, &to.u, &to.v);
            is_kept = random_uniform(random) <
                      exp(-dot(minus(to, from), minus(to, from)) / (2 * square(step)));
        }
        if (is_kept)
        {
            *place = to;
            return true;
        }
    }
    return false;
}

Status
pattern_scatter(Job *job, const Pattern *pattern, const Sampler *sampler, const Scatter *scatters,
                Random *random, Pattern *out)
{
    double *x, *y;

    TRY(ALLOCATE(job, x, pattern->points.count));
    TRY(ALLOCATE(job, y, pattern->points.count));
    for (size_t i = 0; i < pattern->points.count; i++)
    {
        Vector place = {pattern->points.x[i], pattern->points.y[i]};
        Vector drifted = {place.u + scatters[i].drift.u, place.v + scatters[i].drift.v};
        bool is_moved = false;

        TRY(job_poll(job));
        for (int start = 0; start < FRESH_STARTS && !is_moved; start++)
            is_moved = step_into_region(
                sampler,
                minus(drifted, draw_displacement(DISPERSAL_GAUSSIAN, scatters[i].step, random)),
                scatters[i].step, random, &place);
        x[i] = place.u;
        y[i] = place.v;
    }

    Pattern plain = *pattern;

    plain.points = points_without_table(&pattern->points);
    return pattern_move(job, &plain, x, y, out);
}
