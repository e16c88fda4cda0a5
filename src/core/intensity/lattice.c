#include "core/intensity/lattice.h"

#include <string.h>

#include "core/base/parallel.h"
#include "core/numeric/gauss_legendre.h"

#define NANOSECONDS_PER_NODE 20
#define SMALL_LATTICE_NODES (1 << 19)
#define NODES_PER_CHUNK 32768
#define TAP_COUNT (2 * LATTICE_TAP_REACH + 1)

/* A spacing above the box's size would lose the region's area to rounding. */
static double
node_spacing(double sigma, double length)
{
    return smaller(sigma / NODES_PER_SIGMA, length);
}

static double
node_count(double sigma, double length)
{
    return floor(length / node_spacing(sigma, length)) + 6;
}

bool
lattice_pays(const Kernel *kernel, Box box, double nanoseconds, size_t output_count)
{
    double columns = node_count(kernel->scale_x, width_of(box)) + LATTICE_BLOCK;
    double rows = node_count(kernel->scale_y, height_of(box));

    return kernel_is_gaussian(kernel) && columns * rows * NANOSECONDS_PER_NODE < nanoseconds &&
           columns * rows <= size_max(output_count, SMALL_LATTICE_NODES) &&
           larger(columns, rows) <= RASTER_MAX_SIDE;
}

void
lattice_size(const Kernel *kernel, Box box, size_t *columns, size_t *rows)
{
    *columns = (size_t) node_count(kernel->scale_x, width_of(box));
    *rows = (size_t) node_count(kernel->scale_y, height_of(box));
}

static void
lay_out_axis(LatticeAxis *axis, double sigma, double origin, double length)
{
    double spacing = node_spacing(sigma, length), step = spacing / sigma;
    double variance = 1 - 2 * square(step) / 3;

    axis->origin = origin;
    axis->per_unit = 1 / spacing;
    axis->extent = length / spacing;
    axis->count = (size_t) node_count(sigma, length);
    for (int k = 0; k <= LATTICE_TAP_REACH; k++)
    {
        double z_squared = square(k * step) / variance;

        /* A Hermite term cancels the splines' fourth cumulant, -step^4 / 15. */
        double hermite = (z_squared - 6) * z_squared + 3;

        axis->taps[LATTICE_TAP_REACH - k] = axis->taps[LATTICE_TAP_REACH + k] =
            exp(-z_squared / 2) / sqrt(variance) * (1 + square(square(step)) / 360 * hermite);
    }
}

Status
lattice_allocate(Job *job, const Kernel *kernel, Box box, Lattice *lattice)
{
    lay_out_axis(&lattice->x, kernel->scale_x, box.xmin, width_of(box));
    lay_out_axis(&lattice->y, kernel->scale_y, box.ymin, height_of(box));
    lattice->stride = divide_rounding_up(lattice->x.count, LATTICE_BLOCK) * LATTICE_BLOCK;
    return ALLOCATE_ZEROED(job, lattice->nodes, lattice->stride * lattice->y.count);
}

void
lattice_free(Job *job, Lattice *lattice)
{
    job_free(job, lattice->nodes);
    lattice->nodes = NULL;
}

/* ---- Spreading points ---- */

typedef struct Spreading
{
    Lattice *lattice;
    const Points *points;
    const double *weights;
    size_t parity;
} Spreading;

static size_t
points_before_block(const Spreading *spreading, size_t block)
{
    const LatticeAxis *axis = &spreading->lattice->x;

    if (block * LATTICE_BLOCK >= axis->count)
        return spreading->points->count;
    return block == 0 ? 0
                      : count_below(spreading->points->x, spreading->points->count,
                                    axis->origin + block * LATTICE_BLOCK / axis->per_unit);
}

static Status
spread_range(Job *job, const Spreading *spreading, size_t first, size_t end)
{
    for (size_t i = first; i < end; i += CHUNK_OF_CHEAP_ITEMS)
    {
        TRY(job_poll(job));
        SIMD_SELECT(job_cpu(job), lattice_spread)
        (spreading->lattice, spreading->points, spreading->weights, i,
         size_min(i + CHUNK_OF_CHEAP_ITEMS, end));
    }
    return STATUS_SUCCESS;
}

static Status
spread_blocks(Job *job, void *context, size_t first, size_t end)
{
    const Spreading *spreading = context;

    for (size_t pair = first; pair < end; pair++)
    {
        size_t block = 2 * pair + spreading->parity;

        TRY(spread_range(job, spreading, points_before_block(spreading, block),
                         points_before_block(spreading, block + 1)));
    }
    return STATUS_SUCCESS;
}

static inline __attribute__((always_inline)) void
prefetch_nodes(const Lattice *lattice, double x, double y)
{
    const double *nodes = lattice->nodes + (int32_t) lattice_position(&lattice->x, x) +
                          lattice->stride * (int32_t) lattice_position(&lattice->y, y);

    for (size_t row = 0; row < 4; row++, nodes += lattice->stride)
    {
        __builtin_prefetch(nodes, 1, 2);
        __builtin_prefetch(nodes + 3, 1, 2);
    }
}

Status
lattice_add_unordered(Job *job, Lattice *lattice, const Points *points)
{
    const size_t step = 4, ahead = 16;

    if (lattice->stride * lattice->y.count <= SMALL_LATTICE_NODES / 2)
        return spread_range(job, &(Spreading){lattice, points, NULL, 0}, 0, points->count);

    /* Every point misses the cache, so its nodes are asked for early. */
    for (size_t first = 0; first < points->count; first += step)
    {
        if (first % CHUNK_OF_CHEAP_ITEMS == 0)
            TRY(job_poll(job));
        for (size_t i = first + ahead; i < size_min(first + ahead + step, points->count); i++)
            prefetch_nodes(lattice, points->x[i], points->y[i]);
        SIMD_SELECT(job_cpu(job), lattice_spread)
        (lattice, points, NULL, first, size_min(first + step, points->count));
    }
    return STATUS_SUCCESS;
}

Status
lattice_add_points(Job *job, Lattice *lattice, const Points *points, const double *weights)
{
    size_t pairs = divide_rounding_up(lattice->stride / LATTICE_BLOCK, 2);

    /* Every other block of columns at a time, so that no two threads touch one node. */
    for (size_t parity = 0; parity < 2; parity++)
        TRY(parallel_for(job, pairs, pairs * CHUNK_OF_CHEAP_ITEMS / (points->count + 1) + 1,
                         spread_blocks, &(Spreading){lattice, points, weights, parity}));
    return STATUS_SUCCESS;
}

/* ---- Spreading the region ---- */

/*
 * By Green's theorem a node's share of the region is an integral along the boundary, and its
 * difference from the share of the node on its left involves only the boundary nearby: a quartic
 * spline in x times the cubic in y. This adds one place's part of that. The axes count in nodes.
 */
static void
add_boundary_place(Lattice *lattice, double u, double v, double weight)
{
    static const double terms[5][5] = {{1, -4, 6, -4, 1},
                                       {-4, 12, -6, -12, 11},
                                       {6, -12, -6, 12, 11},
                                       {-4, 4, 6, 4, 1},
                                       {1, 0, 0, 0, 0}};
    static const LatticeAxis in_nodes = {.per_unit = 1, .extent = INFINITY};
    double up[4];
    size_t column = (size_t) larger(u, 0), row = lattice_spline(&in_nodes, v, up);
    double t = u - column;

    for (size_t k = 0; k < 5; k++)
    {
        const double *c = terms[k];
        double across = weight / 24 * ((((c[0] * t + c[1]) * t + c[2]) * t + c[3]) * t + c[4]);

        for (size_t j = 0; j < 4; j++)
            lattice->nodes[(row + j) * lattice->stride + column + k] += up[j] * across;
    }
}

/* The share of the way from `start` at which it meets the line of nodes after `passed` others. */
static double
crossing(double start, double change, size_t passed)
{
    double to_first = change > 0 ? floor(start) + 1 - start : start - floor(start);

    return change != 0 ? (to_first + passed) / fabs(change) : INFINITY;
}

/* Between lines of nodes the integrand is a polynomial of degree 7. */
static void
add_edge(Lattice *lattice, const Edge *edge)
{
    const LatticeAxis *x = &lattice->x, *y = &lattice->y;
    double u = (edge->x0 - x->origin) * x->per_unit, du = (edge->x1 - edge->x0) * x->per_unit;
    double v = (edge->y0 - y->origin) * y->per_unit, dv = (edge->y1 - edge->y0) * y->per_unit;
    double weight = -dv / (x->per_unit * y->per_unit), from = 0;
    size_t columns = 0, rows = 0;

    while (dv != 0 && from < 1)
    {
        double next_column = crossing(u, du, columns), next_row = crossing(v, dv, rows);
        double to = smaller(smaller(next_column, next_row), 1);

        for (int i = 0; i < GAUSS_NODE_COUNT; i++)
        {
            double at = from + gauss_node(GAUSS_NODE_COUNT, i).at * (to - from);

            add_boundary_place(lattice, u + at * du, v + at * dv,
                               weight * (to - from) * gauss_node(GAUSS_NODE_COUNT, i).weight);
        }
        columns += next_column <= to;
        rows += next_row <= to;
        from = to;
    }
}

/* Pressing the boundary onto the sides of a box makes it bound the region's part in the box. */
static void
add_edge_within(Lattice *lattice, const Edge *edge, Box box)
{
    double y0 = clamp(edge->y0, box.ymin, box.ymax), y1 = clamp(edge->y1, box.ymin, box.ymax);

    if (y0 == y1)
        return;

    double x0 = edge_x_at(edge, y0), x1 = edge_x_at(edge, y1);
    double from = clamp(x0, box.xmin, box.xmax), to = clamp(x1, box.xmin, box.xmax);
    double enters = from != to ? y0 + (from - x0) / (x1 - x0) * (y1 - y0) : y0;
    double leaves = from != to ? y1 + (to - x1) / (x1 - x0) * (y1 - y0) : y1;

    add_edge(lattice, &(Edge){from, y0, from, enters});
    add_edge(lattice, &(Edge){from, enters, to, leaves});
    add_edge(lattice, &(Edge){to, leaves, to, y1});
}

Status
lattice_fill_region(Job *job, Lattice *lattice, const Region *region, Box part)
{
    EdgeSearch search;
    const Edge *edge;

    edge_search_begin(&search, &region->boundary, (Box){-INFINITY, part.ymin, INFINITY, part.ymax});
    while ((edge = edge_search_next(&search, 0)) != NULL)
    {
        TRY(job_poll(job));
        add_edge_within(lattice, edge, part);
    }
    for (size_t row = 0; row < lattice->y.count; row++)
    {
        double *nodes = lattice->nodes + row * lattice->stride;

        TRY(job_poll(job));
        for (size_t column = 1; column < lattice->x.count; column++)
            nodes[column] += nodes[column - 1];
    }
    return STATUS_SUCCESS;
}

/* ---- Blurring ---- */

static Status
blur_rows(Job *job, void *context, size_t first, size_t end)
{
    Lattice *lattice = context;
    double *padded;

    TRY(ALLOCATE_ZEROED(job, padded, lattice->stride + TAP_COUNT));
    for (size_t row = first; row < end; row++)
    {
        double *nodes = lattice->nodes + row * lattice->stride;

        memcpy(padded + LATTICE_TAP_REACH, nodes, lattice->stride * sizeof *nodes);
        SIMD_SELECT(job_cpu(job), lattice_filter)
        (nodes, lattice->stride, padded, 1, lattice->x.taps, TAP_COUNT);
    }
    return STATUS_SUCCESS;
}

static Status
blur_column_blocks(Job *job, void *context, size_t first, size_t end)
{
    Lattice *lattice = context;
    double(*padded)[LATTICE_BLOCK];

    TRY(ALLOCATE_ZEROED(job, padded, lattice->y.count + TAP_COUNT));
    for (size_t block = first; block < end; block++)
    {
        double *nodes = lattice->nodes + block * LATTICE_BLOCK;

        for (size_t row = 0; row < lattice->y.count; row++)
            memcpy(padded[LATTICE_TAP_REACH + row], nodes + row * lattice->stride, sizeof *padded);
        for (size_t row = 0; row < lattice->y.count; row++)
        {
            SIMD_SELECT(job_cpu(job), lattice_filter)
            (nodes + row * lattice->stride, LATTICE_BLOCK, padded[row], LATTICE_BLOCK,
             lattice->y.taps, TAP_COUNT);
        }
    }
    return STATUS_SUCCESS;
}

Status
lattice_blur(Job *job, Lattice *lattice)
{
    TRY(parallel_for(job, lattice->y.count, NODES_PER_CHUNK / lattice->stride + 1, blur_rows,
                     lattice));
    return parallel_for(job, lattice->stride / LATTICE_BLOCK,
                        NODES_PER_CHUNK / LATTICE_BLOCK / lattice->y.count + 1, blur_column_blocks,
                        lattice);
}

/* ---- Reading ---- */

static inline double
dot_of_four(const double *a, const double *b)
{
    return (a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3]);
}

typedef struct PointReading
{
    const Lattice *lattice;
    const Points *points;
    double *values;
} PointReading;

static inline double
value_at(const Lattice *lattice, double x, double y)
{
    double across[4], up[4], lines[4];
    size_t column = lattice_spline(&lattice->x, x, across);
    size_t row = lattice_spline(&lattice->y, y, up);

    for (size_t j = 0; j < 4; j++)
        lines[j] = dot_of_four(across, lattice->nodes + (row + j) * lattice->stride + column);
    return dot_of_four(up, lines);
}

static Status
read_points(Job *job, void *context, size_t first, size_t end)
{
    const PointReading *reading = context;

    (void) job;
    for (size_t i = first; i < end; i++)
        reading->values[i] =
            value_at(reading->lattice, reading->points->x[i], reading->points->y[i]);
    return STATUS_SUCCESS;
}

Status
lattice_at_points(Job *job, const Lattice *lattice, const Points *points, double *values)
{
    return parallel_for(job, points->count, CHUNK_OF_CHEAP_ITEMS / 4, read_points,
                        &(PointReading){lattice, points, values});
}

static double
own_share_along(const LatticeAxis *axis, double coordinate)
{
    double weights[4], blurred[4];

    (void) lattice_spline(axis, coordinate, weights);
    for (size_t i = 0; i < 4; i++)
        blurred[i] = dot_of_four(weights, axis->taps + LATTICE_TAP_REACH - i);
    return dot_of_four(weights, blurred);
}

double
lattice_own_share(const Lattice *lattice, double x, double y)
{
    return own_share_along(&lattice->x, x) * own_share_along(&lattice->y, y);
}

typedef struct Spline
{
    size_t first;
    double weights[4];
} Spline;

typedef struct PixelReading
{
    const Lattice *lattice;
    const PixelGrid *grid;
    const Spline *columns;
    PixelUpdate update;
    double *band;
} PixelReading;

static Status
read_pixel_rows(Job *job, void *context, size_t first, size_t end)
{
    const PixelReading reading = *(PixelReading *) context;
    const Lattice *lattice = reading.lattice;
    double *line, up[4];

    TRY(ALLOCATE(job, line, lattice->stride));
    for (size_t row = first; row < end; row++)
    {
        size_t lowest = lattice_spline(&lattice->y, pixel_centre_y(reading.grid, row), up);
        double *pixels = reading.band + row * reading.grid->columns;

        SIMD_SELECT(job_cpu(job), lattice_filter)
        (line, lattice->stride, lattice->nodes + lowest * lattice->stride, lattice->stride, up, 4);
        for (size_t i = 0; i < reading.grid->columns; i++)
        {
            double value = dot_of_four(reading.columns[i].weights, line + reading.columns[i].first);

            pixels[i] = reading.update == PIXELS_ADD ? pixels[i] + value : pixels[i] / value;
        }
    }
    return STATUS_SUCCESS;
}

static Status
read_graticule(Job *job, void *context, size_t first, size_t end)
{
    const PixelReading *reading = context;

    (void) job;
    for (size_t i = first; i < end; i++)
    {
        double x, y, *pixel = &reading->band[i];

        pixel_centre(reading->grid, i % reading->grid->columns, i / reading->grid->columns, &x, &y);

        double value = value_at(reading->lattice, x, y);

        *pixel = reading->update == PIXELS_ADD ? *pixel + value : *pixel / value;
    }
    return STATUS_SUCCESS;
}

Status
lattice_at_pixels(Job *job, const Lattice *lattice, const PixelGrid *grid, PixelUpdate update,
                  double *band)
{
    Spline *columns;

    if (grid->graticule != NULL)
        return parallel_for(job, grid->columns * grid->rows, CHUNK_OF_CHEAP_ITEMS / 4,
                            read_graticule, &(PixelReading){lattice, grid, NULL, update, band});
    TRY(ALLOCATE(job, columns, grid->columns));
    for (size_t i = 0; i < grid->columns; i++)
        columns[i].first = lattice_spline(&lattice->x, pixel_centre_x(grid, i), columns[i].weights);
    TRY(parallel_for(job, grid->rows, CHUNK_OF_CHEAP_ITEMS / (grid->columns + lattice->stride) + 1,
                     read_pixel_rows, &(PixelReading){lattice, grid, columns, update, band}));
    job_free(job, columns);
    return STATUS_SUCCESS;
}
