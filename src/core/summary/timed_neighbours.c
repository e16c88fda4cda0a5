#include "core/summary/timed_neighbours.h"

#include "core/base/sort.h"
#include "core/checks/time_checks.h"

/* A run's tree holds at most twice the candidates of any of its points, and this many more. */
#define SPARE_CANDIDATES 64

/* Of the chosen rows, or of the first `count` if they are NULL. */
static Status
order_by_time(Job *job, const int64_t *times, const uint32_t *chosen, size_t count, uint32_t **rows)
{
    SortItem *items;

    TRY(ALLOCATE(job, items, count));
    TRY(ALLOCATE(job, *rows, count));
    for (size_t i = 0; i < count; i++)
    {
        size_t row = chosen != NULL ? chosen[i] : i;

        TRY(job_poll_step(job, i));
        items[i] = (SortItem){sort_key_of_integer(times[row]), row};
    }
    TRY(sort_items(job, items, count));
    for (size_t i = 0; i < count; i++)
        (*rows)[i] = (uint32_t) items[i].payload;
    job_free(job, items);
    return STATUS_SUCCESS;
}

Status
timed_finder_build(Job *job, const Pattern *pattern, size_t k, const char *to_type, LagRule rule,
                   TimedFinder *timed)
{
    const Points *points = &pattern->points;
    uint32_t *chosen;
    Pattern to;
    bool is_short;

    TRY(warn_of_short_lag(job, pattern, rule.lag, &is_short));
    TRY(choose_neighbours(job, pattern, to_type, &to, &chosen));
    *timed = (TimedFinder){.finder = {.pattern = pattern, .k = k, .rule = rule},
                           .candidate_count = to.points.count};
    TRY(order_by_time(job, points->times, NULL, points->count, &timed->finder.order));
    timed->candidates = timed->finder.order;
    return to_type != NULL
               ? order_by_time(job, points->times, chosen, to.points.count, &timed->candidates)
               : STATUS_SUCCESS;
}

/* Moves on to the candidates of the point at this place in the order of time. */
static Status
look_at(Job *job, TimedFinder *timed, size_t place)
{
    const NeighbourFinder *finder = &timed->finder;
    const int64_t *times = finder->pattern->points.times;
    Period window = neighbour_window(finder, finder->order[place]);
    size_t *first = &timed->first_candidate, *end = &timed->end_candidate;

    while (*end < timed->candidate_count && times[timed->candidates[*end]] <= window.end)
        TRY(job_poll_step(job, (*end)++));
    while (*first < *end && times[timed->candidates[*first]] < window.start)
        TRY(job_poll_step(job, (*first)++));
    return job_poll_step(job, place);
}

/* The tree needs its points in the pattern's order, which also settles ties. */
static Status
plant_tree(Job *job, const uint32_t *rows, size_t count, NeighbourFinder *finder)
{
    const Points *points = &finder->pattern->points;
    SortItem *items;
    double *x, *y;

    tree_free(job, &finder->tree);
    job_free(job, finder->rows);
    tree_times_free(job, &finder->times);
    TRY(ALLOCATE(job, items, count));
    TRY(ALLOCATE(job, finder->rows, count));
    TRY(ALLOCATE(job, x, count));
    TRY(ALLOCATE(job, y, count));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        items[i] = (SortItem){.key = rows[i]};
    }
    TRY(sort_items(job, items, count));
    for (size_t i = 0; i < count; i++)
    {
        size_t row = finder->rows[i] = (uint32_t) items[i].key;

        TRY(job_poll_step(job, i));
        x[i] = points->x[row];
        y[i] = points->y[row];
    }
    TRY(tree_build(job, x, y, count, NEAREST_LEAF_SIZE, &finder->tree));
    TRY(tree_times_build(job, &finder->tree, points->times, finder->rows, &finder->times));
    job_free(job, y);
    job_free(job, x);
    job_free(job, items);
    return STATUS_SUCCESS;
}

Status
timed_finder_advance(Job *job, TimedFinder *timed)
{
    TRY(look_at(job, timed, timed->run_end));

    size_t first = timed->first_candidate, end = timed->end_candidate, fewest = end - first;

    while (++timed->run_end < timed->finder.pattern->points.count)
    {
        TRY(look_at(job, timed, timed->run_end));
        fewest = size_min(fewest, timed->end_candidate - timed->first_candidate);
        if (timed->end_candidate - first > 2 * fewest + SPARE_CANDIDATES)
            break;
        end = timed->end_candidate;
    }
    return plant_tree(job, timed->candidates + first, end - first, &timed->finder);
}
