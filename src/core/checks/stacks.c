#include "core/checks/stacks.h"

#include "core/base/sort.h"

#define NEIGHBOURS 16
#define FALSE_ALARMS 0.01 /* in a whole pattern */
#define LEAST_SHARE 0.01  /* of the points, for small stacks to matter together */

/*
 * Each further point at a place is taken to come with the same chance. That geometric law has a
 * longer tail than Poisson's, as the counts at real addresses do.
 */
static bool
is_unlikely(const Addresses *addresses, size_t address, double chance)
{
    return addresses->count * pow(chance, points_at(addresses, address) - 1.0) < FALSE_ALARMS;
}

/* That chance, from the median of the nearest places, which another stack does not sway. */
static Status
chance_nearby(Job *job, const Addresses *addresses, size_t address, double *chance)
{
    Neighbour nearest[NEIGHBOURS + 1];
    double counts[NEIGHBOURS], shared = 0;
    size_t found = nearest_addresses(addresses, address, NEIGHBOURS, nearest);

    for (size_t k = 0; k < found; k++)
    {
        counts[k] = (double) points_at(addresses, nearest[k].index);
        shared += counts[k] > 1;
    }
    TRY(sort_doubles(job, counts, found));
    *chance = found == 0              ? 0
              : counts[found / 2] > 1 ? pow(0.5, 1 / counts[found / 2])
                                      : shared / found;
    return job_poll(job);
}

static size_t
different_rows_at(const Addresses *addresses, size_t address, const bool *is_original)
{
    size_t count = 0;

    for (size_t i = addresses->first[address]; i < addresses->first[address + 1]; i++)
        count += is_original[i];
    return count;
}

Status
find_stacks(Job *job, const Addresses *addresses, const bool *is_original, bool on_grid,
            bool *is_stacked)
{
    size_t shared = 0, crowd = 0;

    for (size_t a = 0; a < addresses->count; a++)
    {
        size_t count = points_at(addresses, a);

        TRY(job_poll_step(job, a));
        shared += count > 1;
        if (count >= LEAST_STACK || different_rows_at(addresses, a, is_original) > 1)
            crowd += count;
    }

    bool all_count = !on_grid && crowd >= LEAST_SHARE * addresses->pattern->points.count;
    double usual = smaller(ratio_or_nan(shared, addresses->count), 0.5);

    for (size_t a = 0; a < addresses->count; a++)
    {
        size_t count = points_at(addresses, a);
        bool is_stack = count >= LEAST_STACK || different_rows_at(addresses, a, is_original) > 1;

        TRY(job_poll_step(job, a));
        if (is_stack && !all_count)
        {
            double chance = usual;

            if (is_unlikely(addresses, a, usual))
                TRY(chance_nearby(job, addresses, a, &chance));
            is_stack = is_unlikely(addresses, a, chance);
        }
        memset(is_stacked + addresses->first[a], is_stack, count);
    }
    return STATUS_SUCCESS;
}
