/*
 * A place counts until r reaches its depth: b for the border correction, and the smaller of d and b
 * for Kaplan-Meier. Depth changes no faster than position, so the cells that can hold a deeper
 * place are known from their centres. Each level carries the curve on until few of its places are
 * left.
 */
#include "core/summary/empty_tail.h"

#include "core/base/sort.h"

/* Along a ridge, as in a corridor, the cells double with each level while the curve stays put. */
#define MAX_CELLS (16 * (size_t) TAIL_PLACES)

/* In tolerances. */
#define LEAST_CELL_SIDE 1000

typedef struct Cell
{
    double x, y, d, b;
} Cell;

typedef struct Level
{
    double width, height; /* of a cell */
    size_t count, capacity;
    Cell *cells;
} Level;

typedef struct Descent
{
    Job *job;
    const CurvePlan *plan;
    const Domain *domain;
    const Tree *points;
    Tail tail;   /* moves on with each level */
    size_t next; /* the first r that is still to be estimated */
    double *estimates;
} Descent;

static double
depth_of_cell(const Descent *descent, const Cell *cell)
{
    return descent->tail.correction == CORRECTION_BORDER ? cell->b : smaller(cell->d, cell->b);
}

static bool
reaches_tail(const Descent *descent, const Level *level, const Cell *cell)
{
    return depth_of_cell(descent, cell) + sqrt(square(level->width) + square(level->height)) / 2 >
           descent->tail.start;
}

/* ---- Levels ---- */

static Status
level_begin(Job *job, double width, double height, Level *level)
{
    *level = (Level){.width = width, .height = height, .capacity = 5 * (size_t) TAIL_PLACES};
    return ALLOCATE_ZEROED(job, level->cells, level->capacity);
}

static Status
add_cells(const Descent *descent, const Places *places, Level *level)
{
    Job *job = descent->job;
    double d[MAX_PLACES], b[MAX_PLACES];

    if (level->count + MAX_PLACES > level->capacity)
    {
        level->capacity *= 2;
        TRY(RESIZE(job, level->cells, level->capacity));
    }
    fill_doubles(d, MAX_PLACES, INFINITY);
    fill_doubles(b, MAX_PLACES, INFINITY);
    lower_to_target(job, (Target){descent->points, descent->plan->request.features}, places, d);
    SIMD_SELECT(job_cpu(job), lower_to_boundary)(places, descent->plan->region, b);
    for (size_t i = 0; i < places->count; i++)
    {
        Cell *cell = &level->cells[level->count];

        *cell = (Cell){places->x[i], places->y[i], d[i], b[i]};
        level->count += reaches_tail(descent, level, cell);
    }
    return job_poll(job);
}

static Status
first_level(const Descent *descent, const PlaceGrid *lattice, Level *level)
{
    Places places;

    TRY(level_begin(descent->job, lattice->step_x, lattice->step_y, level));
    for (size_t i = 0; i < lattice->tile_count; i++)
    {
        places_of_tile(lattice, &lattice->tiles[i], &places);
        TRY(add_cells(descent, &places, level));
    }
    return STATUS_SUCCESS;
}

static void
add_quarters(const Descent *descent, const Cell *cell, const Level *finer, Places *places)
{
    for (int quarter = 0; quarter < 4; quarter++)
    {
        double x = cell->x + (quarter & 1 ? 0.5 : -0.5) * finer->width;
        double y = cell->y + (quarter & 2 ? 0.5 : -0.5) * finer->height;

        places->x[places->count] = x;
        places->y[places->count] = y;
        places->count += region_contains(descent->plan->region, x, y) &&
                         (descent->domain == NULL || domain_contains(descent->domain, x, y));
    }
}

static Status
halve_cells(const Descent *descent, Level *level)
{
    Level finer;
    Places places = {0};

    TRY(level_begin(descent->job, level->width / 2, level->height / 2, &finer));
    for (size_t i = 0; i < level->count; i++)
    {
        if (reaches_tail(descent, level, &level->cells[i]))
            add_quarters(descent, &level->cells[i], &finer, &places);
        if (places.count + 4 > MAX_PLACES || (i + 1 == level->count && places.count > 0))
        {
            places.box = box_of_points(places.x, places.y, places.count);
            places_pad(&places);
            TRY(add_cells(descent, &places, &finer));
            places.count = 0;
        }
    }
    job_free(descent->job, level->cells);
    *level = finer;
    return STATUS_SUCCESS;
}

/* ---- The curve ---- */

/* The cells that still count, by depth. The bits of a positive double ascend with it. */
static Status
order_cells(const Descent *descent, const Level *level, SortItem *order, size_t *count)
{
    *count = 0;
    for (size_t i = 0; i < level->count; i++)
    {
        double depth = depth_of_cell(descent, &level->cells[i]);

        order[*count].payload = i;
        memcpy(&order[*count].key, &depth, sizeof depth);
        *count += depth > descent->tail.start;
    }
    return sort_items(descent->job, order, *count);
}

/* A cell counts by about the share of it that is deeper than r. */
static double
border_estimate(const Level *level, double r)
{
    double per_side = 2 / (level->width + level->height), inner = 0, near = 0;

    for (const Cell *cell = level->cells; cell < level->cells + level->count; cell++)
    {
        double share = clamp((cell->b - r) * per_side + 0.5, 0, 1);

        inner += share;
        near += cell->d <= r ? share : 0;
    }
    return ratio_or_nan(near, inner);
}

/* Estimates at the distances below `end`, which is infinite once no place is left. */
static Status
write_until(Descent *descent, double end, const Level *level)
{
    const CurvePlan *plan = descent->plan;

    for (; descent->next < plan->count && plan->r[descent->next] + plan->bins.tolerance < end;
         descent->next++)
    {
        double *estimate = &descent->estimates[descent->next];

        if (descent->tail.correction == CORRECTION_BORDER)
            *estimate = isinf(end) ? NAN : border_estimate(level, plan->r[descent->next]);
        else
            *estimate = 1 - descent->tail.survival;
        TRY(job_poll(descent->job));
    }
    return STATUS_SUCCESS;
}

/* Passes the cells in order, until only `spare` are left and the next is deeper than the last. */
static Status
advance(Descent *descent, const Level *level, size_t spare)
{
    double tolerance = descent->plan->region->tolerance;
    Tail *tail = &descent->tail;
    SortItem *order;
    size_t count;

    TRY(ALLOCATE(descent->job, order, level->count));
    TRY(order_cells(descent, level, order, &count));
    for (size_t i = 0; i < count; i++)
    {
        const Cell *cell = &level->cells[order[i].payload];
        double depth = depth_of_cell(descent, cell);

        TRY(job_poll_step(descent->job, i));
        if (count - i <= spare && depth > tail->start + tolerance)
        {
            /* Whole rows can share a depth, and they stand for the cells' extent about it. */
            tail->start += i > 0 ? (depth - tail->start) / 2 : 0;
            TRY(write_until(descent, tail->start, level));
            break;
        }
        TRY(write_until(descent, depth, level));
        if (tail->correction != CORRECTION_BORDER && cell->d <= cell->b + tolerance)
            tail->survival *= 1 - 1 / (double) (count - i);
        tail->start = depth;
    }
    job_free(descent->job, order);
    return STATUS_SUCCESS;
}

static bool
is_last_level(const Descent *descent, const Level *level, bool is_first)
{
    return descent->next == descent->plan->count || descent->tail.survival < TAIL_NEGLIGIBLE ||
           (!is_first && level->count > MAX_CELLS) ||
           smaller(level->width, level->height) <
               LEAST_CELL_SIDE * descent->plan->region->tolerance;
}

Status
refine_tail(Job *job, const CurvePlan *plan, const PlaceGrid *lattice, const Domain *domain,
            const Tree *points, Tail tail, double *estimates)
{
    Descent descent = {job, plan, domain, points, tail, 0, estimates};
    Level level;

    while (descent.next < plan->count && plan->r[descent.next] <= tail.start)
        descent.next++;
    TRY(first_level(&descent, lattice, &level));
    for (bool is_first = true; !is_last_level(&descent, &level, is_first); is_first = false)
    {
        TRY(advance(&descent, &level, TAIL_PLACES));
        TRY(halve_cells(&descent, &level));
    }
    TRY(advance(&descent, &level, 0));
    TRY(write_until(&descent, INFINITY, &level));
    job_free(job, level.cells);
    return STATUS_SUCCESS;
}
