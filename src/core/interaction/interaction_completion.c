/* Takes what an interaction leaves open from the data of a fit. */
#include "core/interaction/interaction.h"

#include "core/base/sort.h"
#include "core/interaction/configuration.h"
#include "core/summary/neighbours.h"

#define NEIGHBOUR_RUN 16384

/* The smallest distance to a nearest neighbour, and the lower decile of those distances. */
static Status
measure_spacing(Job *job, const Interaction *interaction, const Pattern *pattern, double *smallest,
                double *decile)
{
    size_t count = pattern->points.count;
    NeighbourFinder finder;
    Neighbour *neighbours;
    double *distances;

    if (count < 2)
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "pp_%s takes a distance from the data, which needs at least 2 points",
                        interaction->family->name);
    TRY(ALLOCATE(job, distances, count));
    TRY(ALLOCATE(job, neighbours, size_min(count, NEIGHBOUR_RUN)));
    TRY(neighbour_finder_build(job, pattern, 1, NULL, &finder));
    for (size_t first = 0; first < count; first += NEIGHBOUR_RUN)
    {
        size_t run = size_min(count - first, NEIGHBOUR_RUN);

        TRY(find_neighbours(job, &finder, first, run, neighbours, distances + first));
        for (size_t i = 0; i < run; i++)
            distances[first + i] = neighbours[i].distance;
    }
    TRY(sort_doubles(job, distances, count));
    *smallest = distances[0];
    *decile = distances[count / 10];
    tree_free(job, &finder.tree);
    job_free(job, neighbours);
    job_free(job, distances);
    if (*smallest <= pattern->region->tolerance)
        return job_fail_hint(
            job, STATUS_INVALID_ARGUMENT, "Remove the duplicates, or part them with pp_jitter.",
            "some points coincide, which pp_%s does not allow", interaction->family->name);
    return STATUS_SUCCESS;
}

/* The reach is the one that the family would have if its sigma were the decile. */
static Status
record_cutoff(Job *job, Interaction *interaction, size_t reach, double smallest, double decile)
{
    Interaction trial = *interaction;

    trial.values[interaction_find_role(trial.family, ROLE_ESTIMATED)] = &decile;
    TRY(interaction_finish(job, &trial));
    interaction->values[reach] = &trial.reach;
    if (isnan(interaction->values[reach + 1][0]))
        interaction->values[reach + 1] = &smallest;
    return interaction_finish(job, interaction);
}

static Status
check_possible(Job *job, const Interaction *interaction, const Pattern *pattern)
{
    double statistics[MAX_INTERACTION_TERMS];
    Configuration configuration;
    size_t violations = 0, first = 0;

    TRY(configuration_of_pattern(job, interaction, pattern, &configuration));
    for (size_t i = configuration.count; i-- > 0;)
    {
        Probe probe = probe_of_point(&configuration, i);

        TRY(configuration_poll(job, &configuration, i));
        if (configuration_statistics(&configuration, &probe, statistics) == -INFINITY)
        {
            violations++;
            first = i;
        }
    }
    configuration_free(job, &configuration);
    if (violations == 0)
        return STATUS_SUCCESS;
    return job_fail_hint(
        job, STATUS_INVALID_ARGUMENT, "A hard core cannot exceed the smallest distance in pp_nn.",
        "the data violate the hard core of pp_%s: %zu points, such as point %lld, "
        "are too close to another",
        interaction->family->name, violations, (long long) pattern_id(pattern, first));
}

Status
interaction_complete(Job *job, const Interaction *given, const Pattern *pattern,
                     Interaction *complete)
{
    size_t core = interaction_find_role(given->family, ROLE_HARD_CORE);
    size_t reach = interaction_find_role(given->family, ROLE_RECORDED);
    double smallest, decile, count = (double) pattern->points.count;

    *complete = *given;
    if (reach < MAX_INTERACTION_ARGUMENTS)
    {
        TRY(measure_spacing(job, complete, pattern, &smallest, &decile));
        return record_cutoff(job, complete, reach, smallest, decile);
    }
    if (core < MAX_INTERACTION_ARGUMENTS && isnan(complete->hard_core))
    {
        TRY(measure_spacing(job, complete, pattern, &smallest, &decile));
        smallest *= count / (count + 1);
        if (smallest >= complete->reach)
            return job_fail(job, STATUS_INVALID_ARGUMENT,
                            "no points are within the reach of %g: their hard core alone is %g",
                            complete->reach, smallest);
        complete->values[core] = &smallest;
        return interaction_finish(job, complete);
    }
    return interaction_is_pairwise(complete) ? check_possible(job, complete, pattern)
                                             : STATUS_SUCCESS;
}
