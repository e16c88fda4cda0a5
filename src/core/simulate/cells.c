#include "core/simulate/cells.h"

#include <gsl/gsl_randist.h>

#include "core/raster/coverage.h"

#define MAX_CELLS_ALONG_BOUNDARY 2e8

typedef struct Sowing
{
    const Region *region;
    double margin, size;
    double left, bottom;
    CellRule rule;
    double across, up; /* the systematic point's place in its cell */
    Random *random;
    Draws *draws;
} Sowing;

static unsigned
points_in_cell(const Sowing *work)
{
    if (work->rule == CELLS_POISSON)
        return gsl_ran_poisson(RANDOM_FOR_GSL(work->random), 1);
    if (work->rule != CELLS_BADDELEY_SILVERMAN)
        return 1;

    size_t lot = random_below(work->random, 90);

    return lot < 9 ? 0 : lot < 89 ? 1 : 10;
}

static Status
sow_cell(Job *job, const Sowing *work, double column, double row)
{
    bool systematic = work->rule == CELLS_SYSTEMATIC;

    for (unsigned left = points_in_cell(work); left > 0; left--)
    {
        double across = systematic ? work->across : random_uniform(work->random);
        double up = systematic ? work->up : random_uniform(work->random);
        double x = work->left + (column + across) * work->size;
        double y = work->bottom + (row + up) * work->size;

        if (work->margin > 0 || region_contains(work->region, x, y))
            TRY(draws_add(job, work->draws, x, y));
    }
    return STATUS_SUCCESS;
}

/* The block is counted in cells. */
static Status
sow_block(Job *job, const Sowing *work, Box block)
{
    Box box = {work->left + block.xmin * work->size, work->bottom + block.ymin * work->size,
               work->left + block.xmax * work->size, work->bottom + block.ymax * work->size};
    CellKind kind = region_classify_box(work->region, box_grown(box, work->margin));
    size_t columns = (size_t) width_of(block), rows = (size_t) height_of(block);
    Box first = block, second = block;

    TRY(job_poll(job));
    if (kind == CELL_OUTSIDE)
        return STATUS_SUCCESS;
    if (size_max(columns, rows) <= (kind == CELL_INSIDE ? 128 : 2))
    {
        for (size_t column = 0; column < columns; column++)
            for (size_t row = 0; row < rows; row++)
                TRY(sow_cell(job, work, block.xmin + column, block.ymin + row));
        return STATUS_SUCCESS;
    }
    if (columns > rows)
        first.xmax = second.xmin = block.xmin + floor(columns / 2.0);
    else
        first.ymax = second.ymin = block.ymin + floor(rows / 2.0);
    TRY(sow_block(job, work, first));
    return sow_block(job, work, second);
}

Status
scatter_in_cells(Job *job, const Region *region, double margin, double size, CellRule rule,
                 Random *random, Draws *draws)
{
    Box box = box_grown(region->box, margin);
    Sowing work = {region, margin, size, box.xmin, box.ymin, rule, 0, 0, random, draws};

    TRY(check_expected_count(job, region->area / size / size));
    if (region_perimeter(region) / size > MAX_CELLS_ALONG_BOUNDARY || size < region->tolerance)
        return job_fail(job, STATUS_LIMIT_EXCEEDED,
                        "points %g apart are too close for a region that is so long", size);
    work.across = random_uniform(random);
    work.up = random_uniform(random);
    return sow_block(job, &work,
                     (Box){0, 0, ceil(width_of(box) / size), ceil(height_of(box) / size)});
}

Status
simulate_cells(Job *job, const Region *region, double size, CellRule rule, Random *random,
               Pattern *pattern)
{
    Draws draws = {0};

    TRY(scatter_in_cells(job, region, 0, size, rule, random, &draws));
    return draws_finish(job, &draws, region, pattern);
}
