/* Uniform points in a region. */
#ifndef CORE_SIMULATE_SAMPLER_H
#define CORE_SIMULATE_SAMPLER_H

#include "core/base/random.h"
#include "core/pattern/pattern.h"

/* A piece of the region with a horizontal bottom and top. */
typedef struct Trapezoid
{
    double bottom, top;
    double left[2], right[2]; /* at the bottom and at the top */
} Trapezoid;

/*
 * The region cut into trapezoids, so that no draw is wasted however thin or scattered it is. It
 * never changes once built.
 */
typedef struct Sampler
{
    const Region *region;
    size_t count;
    Trapezoid *pieces;
    double *area_through; /* the area of each piece and all before it */
} Sampler;

Status sampler_build(Job *job, const Region *region, Sampler *sampler);

/* Rounding can put the place outside, but by less than the region's tolerance. */
void sampler_draw(const Sampler *sampler, Random *random, double *x, double *y);

/* Refuses a simulation that is expected to hold more points than a pattern can. */
Status check_expected_count(Job *job, double expected);

/* Exactly `count` independent uniform points. */
Status simulate_uniform(Job *job, const Sampler *sampler, size_t count, Random *random,
                        Pattern *pattern);

/* The Poisson process of constant intensity. */
Status simulate_poisson(Job *job, const Sampler *sampler, double intensity, Random *random,
                        Pattern *pattern);

#endif
