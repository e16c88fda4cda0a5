/*
 * Random streams. A stream is named by a seed and a purpose, and has any number of numbered
 * substreams, so what a simulation draws depends on neither the thread that runs it nor the others.
 * The purpose keeps a test independent of data that were simulated with the same seed.
 */
#ifndef CORE_BASE_RANDOM_H
#define CORE_BASE_RANDOM_H

#include <gsl/gsl_rng.h>

#include "core/base/job.h"

/* The state of xoshiro256++ (Blackman and Vigna 2021). */
typedef struct Random
{
    uint64_t state[4];
} Random;

Random random_stream(uint64_t seed, const char *purpose);

/* Leaves the parent as it is, so the same number gives the same stream until the parent is used. */
Random random_substream(const Random *parent, uint64_t number);

/* A stream of its own, which moves the parent on: the one to take substreams of for a parallel
 * loop. */
Random random_split(Random *parent);

static inline uint64_t
rotate_left(uint64_t bits, int by)
{
    return bits << by | bits >> (64 - by);
}

static inline uint64_t
random_bits(Random *random)
{
    uint64_t *s = random->state;
    uint64_t result = rotate_left(s[0] + s[3], 23) + s[0], shifted = s[1] << 17;

    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotate_left(s[3], 45);
    return result;
}

/* On [0, 1). */
static inline double
random_uniform(Random *random)
{
    return (double) (random_bits(random) >> 11) * 0x1p-53;
}

/* From 0 to count - 1, with a bias below count / 2^53. */
static inline size_t
random_below(Random *random, size_t count)
{
    return (size_t) (random_uniform(random) * (double) count);
}

/* The stream as a generator for GSL's distributions: gsl_ran_poisson(RANDOM_FOR_GSL(random), mu).
 */
#define RANDOM_FOR_GSL(random) (&(gsl_rng){&random_gsl_type, (random)})
extern const gsl_rng_type random_gsl_type;

/* Writes 0 to count - 1 in random order. */
Status random_permutation(Job *job, Random *random, uint32_t *order, size_t count);

#define MAX_SIMULATIONS 1000000

/* Simulation `number`, counted from 0. What it allocates is freed when it returns. */
typedef Status (*Simulation)(Job *job, void *context, size_t number, Random *random);

/* The one loop over simulations: across threads, each with the substream of its number. */
Status run_simulations(Job *job, const Random *random, size_t count, Simulation simulation,
                       void *context);

#endif
