#include "core/partial/tiling.h"

#include "core/raster/coverage.h"

/* In tolerances: far more than rounding moves an edge, and far less than any survey resolves. */
#define PROBE_STEP 4096
#define EDGE_ROUNDING 32

/* A direction that no grid's edges take. */
#define PROBE_X (-0.8191725133961645)
#define PROBE_Y (-0.5735472897337573)

#define FOOTPRINT_CELLS (FOOTPRINT_SIDE * FOOTPRINT_SIDE)
#define ALLOWANCE (FOOTPRINT_SIZE - 1)

Status
tiling_begin(Job *job, const Region *region, Tiling *tiling)
{
    const Projection *projection = region->projection;
    double east, north;

    *tiling = (Tiling){.region = region, .outline = *region};
    if (projection != NULL)
        TRY(region_build(job, &region->outline, &tiling->outline));
    tiling->boundary_step = tiling->step = PROBE_STEP * tiling->outline.tolerance;
    if (projection == NULL)
        return STATUS_SUCCESS;
    ground_per_unit(projection->globe, projection->latitude, &east, &north);
    tiling->boundary_step = larger(2 * projection->slack / larger(east, north / 20), tiling->step);
    return STATUS_SUCCESS;
}

/* ---- Whose point it is ---- */

/* Polygons that share an edge agree on which of them has a place, even one on that edge. */
static bool
holds_half_open(const Region *polygons, double x, double y)
{
    double near = 4 * polygons->tolerance;
    bool inside = false;
    EdgeSearch search;
    const Edge *edge;

    if (!region_contains(polygons, x, y))
        return false;
    if (region_boundary_distance(polygons, x, y, 2 * near) > near)
        return true;
    edge_search_begin(&search, &polygons->boundary, (Box){x - near, y, INFINITY, y});
    while ((edge = edge_search_next(&search, 0)) != NULL)
    {
        Edge upward = edge->y0 < edge->y1 ? *edge : (Edge){edge->x1, edge->y1, edge->x0, edge->y0};

        inside ^= edge_crosses(&upward, y) && edge_x_at(&upward, y) > x;
    }
    return inside;
}

/* Along the nearest edge, clear of its ends, and then inward by as much as a sharp corner allows.
 */
static void
step_from_boundary(const Tiling *tiling, double *x, double *y)
{
    const Edge *edge, *found = tiling->outline.boundary.edges;
    double nearest = INFINITY;
    EdgeSearch search;

    edge_search_begin(&search, &tiling->outline.boundary, box_of_point(*x, *y));
    while ((edge = edge_search_next(&search, nearest)) != NULL)
        if (edge_distance_squared(edge, *x, *y) < nearest)
            nearest = edge_distance_squared(found = edge, *x, *y);

    double length = diagonal_of(edge_box(found));
    double ux = (found->x1 - found->x0) / length, uy = (found->y1 - found->y0) / length;
    double shift = smaller(-PROBE_X * tiling->boundary_step, length / M_E);
    double along =
        clamp((*x - found->x0) * ux + (*y - found->y0) * uy + shift, shift, length - shift);
    double depth = -PROBE_Y * tiling->boundary_step;

    do
    {
        *x = found->x0 + along * ux - depth * uy;
        *y = found->y0 + along * uy + depth * ux;
        depth /= 2;
    } while (depth > tiling->outline.tolerance &&
             !(holds_half_open(&tiling->outline, *x, *y) &&
               region_boundary_distance(&tiling->outline, *x, *y, depth) > depth / 2));
}

/* Of a longitude's spellings, the one at the outline, which may have been cut at a meridian. */
static double
as_in_outline(const Tiling *tiling, double x, double y)
{
    const Region *region = tiling->region;
    const EdgeIndex *edges = &tiling->outline.boundary;

    if (region->projection == NULL)
        return x;
    x = longitude_near(region->projection->globe, x, region->middle_longitude);
    if (region_contains(&tiling->outline, x, y))
        return x;

    double other =
        x - copysign(2 * region->projection->globe.half_turn, x - region->middle_longitude);

    return edge_index_distance(edges, other, y, INFINITY) <
                   edge_index_distance(edges, x, y, INFINITY)
               ? other
               : x;
}

bool
tile_owns(const Tiling *tiling, const Region *tile, double x, double y)
{
    const Region *outline = &tiling->outline;
    double near = tiling->boundary_step;

    x = as_in_outline(tiling, x, y);
    if (region_contains(outline, x, y) &&
        region_boundary_distance(outline, x, y, 4 * near) > 1.5 * near)
        return holds_half_open(tile, x + PROBE_X * tiling->step, y + PROBE_Y * tiling->step);
    step_from_boundary(tiling, &x, &y);
    return holds_half_open(tile, x, y);
}

bool
tile_holds(const Tiling *tiling, const Region *tile, double x, double y)
{
    const Region *region = tiling->region;

    if (region->projection != NULL)
        x = longitude_near(region->projection->globe, x, region->middle_longitude);
    return holds_half_open(tile, x, y);
}

bool
tile_touches(const Tiling *tiling, const Region *tile, double x, double y)
{
    return region_contains(tile, as_in_outline(tiling, x, y), y);
}

/* ---- Footprints. Areas are shares of the outline's box. ---- */

static PixelGrid
footprint_grid(const Tiling *tiling)
{
    Box box = tiling->outline.box;

    return (PixelGrid){.columns = FOOTPRINT_SIDE,
                       .rows = FOOTPRINT_SIDE,
                       .left = box.xmin,
                       .top = box.ymax,
                       .pixel_width = width_of(box) / FOOTPRINT_SIDE,
                       .pixel_height = height_of(box) / FOOTPRINT_SIDE};
}

/*
 * The integrals of the cosine and sine of k . u, by Green's theorem. The waves turn by the golden
 * angle and shorten to a 30,000th of the box, so some tell any overlap from a gap beside it.
 */
static Status
integrate_wave(Job *job, Box box, const EdgeIndex *edges, size_t wave, double *integrals)
{
    double k = ldexp(2 * M_PI, (int) wave), angle = 1 + 2.399963229728653 * wave;
    double kx = k * cos(angle), ky = k * sin(angle);

    for (size_t i = 0; i < edges->count; i++)
    {
        const Edge *edge = &edges->edges[i];
        double dx = (edge->x1 - edge->x0) / width_of(box);
        double dy = (edge->y1 - edge->y0) / height_of(box), half = (kx * dx + ky * dy) / 2;
        double phase = kx * (edge->x0 - box.xmin) / width_of(box) +
                       ky * (edge->y0 - box.ymin) / height_of(box) + half;
        double flux = (kx * dy - ky * dx) / (k * k) * (half != 0 ? sin(half) / half : 1);

        TRY(job_poll_step(job, i));
        integrals[0] += flux * sin(phase);
        integrals[1] -= flux * cos(phase);
    }
    return STATUS_SUCCESS;
}

static Status
measure_footprint(Job *job, const Tiling *tiling, const Region *piece, double *footprint)
{
    Box box = tiling->outline.box;
    PixelGrid grid = footprint_grid(tiling);

    fill_doubles(footprint, FOOTPRINT_SIZE, 0);
    TRY(region_cell_shares(job, piece, &grid, footprint));
    for (size_t cell = 0; cell < FOOTPRINT_CELLS; cell++)
        footprint[cell] /= FOOTPRINT_CELLS;
    for (size_t wave = 0; wave < FOOTPRINT_WAVES; wave++)
        TRY(integrate_wave(job, box, &piece->boundary, wave,
                           footprint + FOOTPRINT_CELLS + 2 * wave));
    footprint[ALLOWANCE] =
        smaller(1, EDGE_ROUNDING * tiling->outline.tolerance * region_perimeter(piece) /
                       (width_of(box) * height_of(box)));
    return STATUS_SUCCESS;
}

Status
tile_footprint(Job *job, const Tiling *tiling, const Shape *piece, double *footprint)
{
    Region indexed;

    fill_doubles(footprint, FOOTPRINT_SIZE, 0);
    if (piece->path_count == 0 || !(shape_area(piece) > 0))
        return STATUS_SUCCESS;
    TRY(region_build(job, piece, &indexed));
    return measure_footprint(job, tiling, &indexed, footprint);
}

/* `excess` is the tiles' area less the region's in each cell, as a share of the region. */
static Status
refuse_cells(Job *job, const Tiling *tiling, const double *excess, size_t worst)
{
    PixelGrid grid = footprint_grid(tiling);
    double left = grid.left + (double) (worst % FOOTPRINT_SIDE) * grid.pixel_width;
    size_t row = worst / FOOTPRINT_SIDE;
    double top = grid.top - (double) row * grid.pixel_height, share = 0;
    bool overlap = excess[worst] > 0;

    for (size_t cell = 0; cell < FOOTPRINT_CELLS; cell++)
        share += larger(overlap ? excess[cell] : -excess[cell], 0);
    return job_fail_hint(
        job, STATUS_INVALID_ARGUMENT,
        overlap
            ? "Merge each tile once, with all of its rows in one group."
            : "Merge every tile. One without points needs a row with a NULL geometry, as a LEFT "
              "JOIN gives.",
        "the tiles %s at least %.3g%% of the region, most of all in BOX(%.9g %.9g,%.9g %.9g)",
        overlap ? "overlap in" : "leave out", 100 * share, left, top - grid.pixel_height,
        left + grid.pixel_width, top);
}

Status
check_footprints(Job *job, const Tiling *tiling, const double *total)
{
    const Region *outline = &tiling->outline;
    double whole = outline->area / (width_of(outline->box) * height_of(outline->box));
    double allowed =
        total[ALLOWANCE] / whole + region_negligible_area(tiling->region) / tiling->region->area;
    double excess[FOOTPRINT_SIZE], mismatch = 0;
    size_t worst = 0;

    TRY(measure_footprint(job, tiling, outline, excess));
    for (size_t i = 0; i < ALLOWANCE; i++)
    {
        excess[i] = (total[i] - excess[i]) / whole;
        mismatch = larger(fabs(excess[i]), mismatch);
        if (i < FOOTPRINT_CELLS && fabs(excess[i]) > fabs(excess[worst]))
            worst = i;
    }
    if (fabs(excess[worst]) > allowed)
        return refuse_cells(job, tiling, excess, worst);
    if (mismatch > allowed)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "Look for a tile that is merged twice, or is out of place.",
                             "the tiles overlap in at least %.3g%% of the region, and leave out as "
                             "much nearby",
                             50 * mismatch);
    return STATUS_SUCCESS;
}
