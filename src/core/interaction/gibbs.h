/*
 * Gibbs processes, by the birth-death-shift Metropolis-Hastings chain of Geyer and Møller (1994).
 *
 * With a constant trend and a free count, the chain runs in the region and a margin around it, so
 * that the result is part of a process on the whole plane. With a fixed count it runs in the region
 * alone, and with a varying trend in the region of the trend's canopy.
 */
#ifndef CORE_INTERACTION_GIBBS_H
#define CORE_INTERACTION_GIBBS_H

#include "core/interaction/interaction.h"
#include "core/simulate/inhomogeneous.h"

#define MAX_GIBBS_STEPS INT64_C(1000000000000)

/* Gives each place a type, with a chance in proportion to that type's trend there. Any thread. */
typedef Status (*TypeDrawer)(Job *job, const void *source, const Points *places, Random *random,
                             uint32_t *types);

/* What it points to must last as long as the simulator. All but the first three may be zero. */
typedef struct GibbsProcess
{
    const Region *region;
    const Interaction *interaction; /* complete, with its θ */
    double beta;                    /* a constant trend, summed over the types */
    const Canopy *canopy;           /* or a varying one, over the region or more */

    const Labels *labels;  /* the types, if the points have any; sorted if there is a start */
    TypeDrawer draw_types; /* without it they are equally likely */
    const void *source;

    bool count_is_fixed;
    size_t count; /* a start's own count replaces it */

    const Pattern *start; /* in the region, with types among the labels */
    double
        border; /* the start's points nearer than this to the boundary stay, and none joins them */

    uint64_t steps; /* 0 runs each chain until it has forgotten its start */
} GibbsProcess;

/* It never changes once built. */
typedef struct GibbsSimulator
{
    GibbsProcess process;
    const Region *window; /* holds the chain's points */
    double margin;
    bool fills_box;  /* the chain lives in all of the window's box, and needs no sampler */
    Sampler sampler; /* of candidates for births */
    double weight;   /* the integral of the trend, or of its ceiling, over the sampler */
    double expected; /* a rough count of the chain's points */

    /* Where points attract; otherwise 0. */
    double dense_count, log_weight; /* roughly, of the densest patterns that last */
    double clump_life; /* roughly, in steps: how long the best bound point of a clump lasts */
} GibbsSimulator;

/* How far beyond a region its points still feel that others are missing. */
static inline double
gibbs_margin(const Interaction *interaction)
{
    return 3 * interaction->reach;
}

/* Fails if the parameters are absent, define no process, or ask for too many points. */
Status gibbs_simulator_build(Job *job, const GibbsProcess *process, GibbsSimulator *simulator);

/* Whether attraction makes a far denser pattern likelier than one of this many points. */
bool gibbs_misses_dense_state(const GibbsSimulator *simulator, size_t count);

/*
 * One chain, on one thread. If it does not settle in the steps that it allows itself, it warns and
 * clears `settled`, which may be NULL. Tasks lose their warnings, so their caller repeats it.
 */
Status gibbs_simulate(Job *job, const GibbsSimulator *simulator, Random *random, Pattern *pattern,
                      bool *settled);

void gibbs_warn_unsettled(Job *job);

#endif
