/*
 * The place at t along a ray from a point counts if the disc of radius t about it is empty and lies
 * in the region. Those discs are nested, so each ray counts up to some length. With S(t) rays
 * longer than t, Hanisch's sum up to r is the integral of t S(t) / (the area eroded by t).
 */
#include "core/summary/empty_discs.h"

#include "core/base/parallel.h"
#include "core/base/sort.h"
#include "core/geometry/erosion.h"

#define RAYS 65536
#define BISECTIONS 30
#define LEAST_STEPS 4096
#define BATCHES_PER_CHUNK 128

/* The eroded area is not known better than this share. */
#define LEAST_SHARE 1e-8

typedef struct Rays
{
    const Region *region;
    const Tree *points;
    double *x, *y; /* of the points, without repeats */
    size_t point_count, per_point;
    double *lengths;
} Rays;

/* The tree's input is in order, so coincident points are neighbours there. */
static Status
list_distinct_points(Job *job, Rays *rays)
{
    const Tree *tree = rays->points;

    TRY(ALLOCATE(job, rays->x, tree->count));
    TRY(ALLOCATE(job, rays->y, tree->count));
    for (size_t i = 0; i < tree->count; i++)
    {
        rays->x[tree->index[i]] = tree->x[i];
        rays->y[tree->index[i]] = tree->y[i];
    }
    for (size_t i = 0; i < tree->count; i++)
        if (i + 1 == tree->count ||
            hypot(rays->x[i + 1] - rays->x[i], rays->y[i + 1] - rays->y[i]) >
                4 * rays->region->tolerance)
        {
            rays->x[rays->point_count] = rays->x[i];
            rays->y[rays->point_count++] = rays->y[i];
        }
    return STATUS_SUCCESS;
}

static void
measure_batch(const Job *job, const Rays *rays, size_t first, double *lengths)
{
    const Region *region = rays->region;
    size_t point = first / rays->per_point;
    double step = smaller(smaller(width_of(region->box), height_of(region->box)) / 2,
                          sqrt(region->area / M_PI));
    double across[MAX_PLACES], up[MAX_PLACES], room[MAX_PLACES];
    Places places = {.count = MAX_PLACES};

    for (size_t i = 0; i < MAX_PLACES; i++)
    {
        /* Each point's rays are turned by another share of the angle between them. */
        double turns = (first + i + fmod((point + 0.5) * M_SQRT2, 1)) / rays->per_point;

        across[i] = cos(2 * M_PI * turns);
        up[i] = sin(2 * M_PI * turns);
        lengths[i] = 0;
    }
    for (int halvings = 0; halvings < BISECTIONS; halvings++)
    {
        step /= 2;
        for (size_t i = 0; i < MAX_PLACES; i++)
        {
            room[i] = lengths[i] + step;
            places.x[i] = rays->x[point] + room[i] * across[i];
            places.y[i] = rays->y[point] + room[i] * up[i];
        }
        places.box = box_of_points(places.x, places.y, MAX_PLACES);
        SIMD_SELECT(job_cpu(job), lower_to_nearest_point)(&places, rays->points, room);
        SIMD_SELECT(job_cpu(job), lower_to_boundary)(&places, region, room);
        for (size_t i = 0; i < MAX_PLACES; i++)
            if (room[i] + region->tolerance >= lengths[i] + step &&
                (lengths[i] > 0 || region_contains(region, places.x[i], places.y[i])))
                lengths[i] += step;
    }
}

static Status
measure_rays(Job *job, void *context, size_t first, size_t end)
{
    const Rays *rays = context;

    for (size_t batch = first; batch < end; batch++)
    {
        TRY(job_poll(job));
        measure_batch(job, rays, batch * MAX_PLACES, rays->lengths + batch * MAX_PLACES);
    }
    return STATUS_SUCCESS;
}

/* By the midpoint rule, in steps that end at each length and each r. The lengths ascend. */
static Status
integrate(Job *job, const CurvePlan *plan, const double *lengths, size_t count, double *estimates)
{
    double longest = lengths[count - 1], t = 0, sum = 0;
    size_t k = 0;
    Erosion erosion;

    TRY(erosion_build(job, plan->region, NULL, longest, &erosion));
    for (size_t ray = 0; ray < count; ray++)
        while (t < lengths[ray])
        {
            TRY(job_poll_step(job, ray));
            while (k < plan->count && plan->r[k] <= t)
                estimates[k++] = sum;

            double next = smaller(smaller(lengths[ray], t + longest / LEAST_STEPS),
                                  k < plan->count ? plan->r[k] : INFINITY);
            double share = erosion_area(&erosion, (t + next) / 2) / plan->region->area;

            if (share > LEAST_SHARE)
                sum += (next - t) * (t + next) / 2 * (double) (count - ray) / share;
            t = next;
        }
    for (size_t i = 0; i < plan->count; i++)
        estimates[i] = ratio_or_nan(i < k ? estimates[i] : sum, sum);
    job_free(job, erosion.ends);
    job_free(job, erosion.spans);
    return STATUS_SUCCESS;
}

Status
hanisch_by_empty_discs(Job *job, const CurvePlan *plan, const Tree *points, double *estimates)
{
    Rays rays = {.region = plan->region, .points = points};

    TRY(list_distinct_points(job, &rays));

    size_t batches_per_point = divide_rounding_up(RAYS / MAX_PLACES, size_max(rays.point_count, 1));
    size_t batches = batches_per_point * rays.point_count;

    rays.per_point = batches_per_point * MAX_PLACES;
    TRY(ALLOCATE(job, rays.lengths, batches * MAX_PLACES));
    TRY(parallel_for(job, batches, BATCHES_PER_CHUNK, measure_rays, &rays));
    TRY(sort_doubles(job, rays.lengths, batches * MAX_PLACES));
    TRY(integrate(job, plan, rays.lengths, batches * MAX_PLACES, estimates));
    job_free(job, rays.lengths);
    job_free(job, rays.x);
    job_free(job, rays.y);
    return STATUS_SUCCESS;
}
