#include "core/tiles/dirichlet.h"

#define SITES_PER_LEAF 8
#define FIRST_CAPACITY 32

static Status
make_room(Job *job, Dirichlet *diagram, size_t corners)
{
    if (corners <= diagram->capacity)
        return STATUS_SUCCESS;
    diagram->capacity = 2 * corners;
    TRY(RESIZE(job, diagram->corners, diagram->capacity));
    TRY(RESIZE(job, diagram->spare, diagram->capacity));
    shape_free(job, &diagram->cell);
    return shape_allocate(job, diagram->region->shape.srid, 1, diagram->capacity, &diagram->cell);
}

Status
dirichlet_begin(Job *job, const Pattern *pattern, Dirichlet *diagram)
{
    Pattern places;

    TRY(pattern_places(job, pattern, &places));
    *diagram = (Dirichlet){.region = pattern->region, .sites = places.points};
    TRY(make_room(job, diagram, FIRST_CAPACITY));
    return tree_build(job, places.points.x, places.points.y, places.points.count, SITES_PER_LEAF,
                      &diagram->tree);
}

/* ---- Clipping ---- */

/* Positive if the corner is nearer to the neighbour at (dx, dy) than to the site. */
static inline double
excess(Corner corner, double dx, double dy)
{
    return (corner.x - dx / 2) * dx + (corner.y - dy / 2) * dy;
}

/* Measured from the end that is nearer the bisector, so that a far corner costs no accuracy. */
static Corner
crossing(Corner a, Corner b, double excess_a, double excess_b, size_t neighbour)
{
    Corner from = fabs(excess_a) <= fabs(excess_b) ? a : b;
    double along = (fabs(excess_a) <= fabs(excess_b) ? excess_a : excess_b) / (excess_a - excess_b);

    return (Corner){from.x + along * (b.x - a.x), from.y + along * (b.y - a.y), neighbour};
}

size_t
corners_beyond(const Corner *corners, size_t count, double dx, double dy)
{
    size_t beyond = 0;

    for (size_t i = 0; i < count; i++)
        beyond += excess(corners[i], dx, dy) > 0;
    return beyond;
}

size_t
corners_clip(const Corner *old, size_t count, double dx, double dy, size_t neighbour, Corner *new)
{
    size_t kept = 0;

    for (size_t i = 0; i < count; i++)
    {
        Corner a = old[i], b = old[i + 1 < count ? i + 1 : 0];
        double excess_a = excess(a, dx, dy), excess_b = excess(b, dx, dy);

        if (excess_a <= 0)
            new[kept++] = a;
        if ((excess_a <= 0) != (excess_b <= 0))
            new[kept++] =
                crossing(a, b, excess_a, excess_b, excess_a <= 0 ? neighbour : a.neighbour);
    }
    return kept;
}

static Status
clip(Job *job, Dirichlet *diagram, size_t *count, double dx, double dy, size_t neighbour)
{
    size_t beyond = corners_beyond(diagram->corners, *count, dx, dy);

    if (beyond == 0)
        return STATUS_SUCCESS;
    TRY(make_room(job, diagram, *count + beyond));

    Corner *old = diagram->corners;

    *count = corners_clip(old, *count, dx, dy, neighbour, diagram->spare);
    diagram->corners = diagram->spare;
    diagram->spare = old;
    return STATUS_SUCCESS;
}

/* A site can clip the cell only if it is nearer to some corner than the cell's own site is. */
static bool
may_clip(const Corner *corners, size_t count, Box box, double x, double y)
{
    for (size_t i = 0; i < count; i++)
        if (excess(corners[i], clamp(corners[i].x, box.xmin - x, box.xmax - x),
                   clamp(corners[i].y, box.ymin - y, box.ymax - y)) > 0)
            return true;
    return false;
}

static Status
clip_by_neighbours(Job *job, Dirichlet *diagram, double x, double y, size_t *count)
{
    const Tree *tree = &diagram->tree;
    TreeSearch search;
    const TreeNode *node;

    tree_search_begin(&search, tree, box_of_point(x, y));
    while ((node = tree_search_next_node(&search, INFINITY)) != NULL)
    {
        if (!may_clip(diagram->corners, *count, node->box, x, y))
            continue;
        if (node->children != 0)
        {
            tree_search_descend(&search, node);
            continue;
        }
        TRY(job_poll(job));
        for (size_t i = node->first; i < node->end; i++)
            TRY(clip(job, diagram, count, tree->x[i] - x, tree->y[i] - y, tree->index[i]));
    }
    return STATUS_SUCCESS;
}

/* ---- From corners to vertices ---- */

/* Where the bisector of two sites meets the line u = side, the same whichever comes first. */
static double
bisector_at(const double *u, const double *v, size_t a, size_t b, double side)
{
    return (v[a] + v[b]) / 2 - ((side - u[a]) + (side - u[b])) / 2 * (u[b] - u[a]) / (v[b] - v[a]);
}

static Corner
circumcentre(const Points *sites, size_t a, size_t b, size_t c)
{
    size_t first = size_min(a, size_min(b, c)), last = size_max(a, size_max(b, c));
    size_t middle = a + b + c - first - last;
    double ux = sites->x[middle] - sites->x[first], uy = sites->y[middle] - sites->y[first];
    double vx = sites->x[last] - sites->x[first], vy = sites->y[last] - sites->y[first];
    double u2 = ux * ux + uy * uy, v2 = vx * vx + vy * vy, scale = 2 * (ux * vy - uy * vx);

    return (Corner){.x = sites->x[first] + (vy * u2 - uy * v2) / scale,
                    .y = sites->y[first] + (ux * v2 - vx * u2) / scale};
}

static double
snap_to_sides(double value, double low, double high, double tolerance)
{
    if (value <= low + tolerance)
        return low;
    return value >= high - tolerance ? high : value;
}

/*
 * In the region's coordinates. The corner is worked out again from the sites that meet there, so
 * that their cells get the same bits, unless that is too ill-conditioned to agree.
 */
static Corner
place_corner(const Dirichlet *diagram, size_t site, size_t before, Corner corner)
{
    const Points *sites = &diagram->sites;
    Box box = diagram->region->box;
    double tolerance = diagram->region->tolerance;
    size_t low = size_min(before, corner.neighbour), high = size_max(before, corner.neighbour);

    corner.x = snap_to_sides(sites->x[site] + corner.x, box.xmin, box.xmax, tolerance);
    corner.y = snap_to_sides(sites->y[site] + corner.y, box.ymin, box.ymax, tolerance);
    if (low == BOX_SIDE)
        return corner;

    Corner shared = corner;

    if (high != BOX_SIDE)
        shared = circumcentre(sites, site, low, high);
    else if (corner.x == box.xmin || corner.x == box.xmax)
        shared.y = bisector_at(sites->x, sites->y, site, low, corner.x);
    else
        shared.x = bisector_at(sites->y, sites->x, site, low, corner.y);
    return fabs(shared.x - corner.x) + fabs(shared.y - corner.y) <= 16 * tolerance &&
                   box_covers(box, shared.x, shared.y)
               ? shared
               : corner;
}

static bool
turns_left(Corner a, Corner b, Corner c, double tolerance)
{
    double dx = c.x - a.x, dy = c.y - a.y;

    return (b.x - a.x) * dy - (b.y - a.y) * dx > tolerance * (fabs(dx) + fabs(dy));
}

/* Where four cells meet, rounding leaves several corners for one, which may cross each other. */
static size_t
drop_false_corners(Corner *corners, size_t count, double tolerance)
{
    for (size_t before = 0; count != before && count >= 3;)
    {
        before = count;
        count = 0;
        for (size_t i = 0; i < before; i++)
            if (turns_left(corners[count > 0 ? count - 1 : before - 1], corners[i],
                           corners[i + 1 < before ? i + 1 : 0], tolerance))
                corners[count++] = corners[i];
    }
    return count;
}

Status
dirichlet_find_cell(Job *job, Dirichlet *diagram, size_t site)
{
    double x = diagram->sites.x[site], y = diagram->sites.y[site];
    size_t count = 4;

    corners_of_box(diagram->region->box, x, y, diagram->corners);
    TRY(clip_by_neighbours(job, diagram, x, y, &count));

    const Corner *corners = diagram->corners;
    Corner *placed = diagram->spare;

    for (size_t i = 0, before = count - 1; i < count; before = i++)
        placed[i] = place_corner(diagram, site, corners[before].neighbour, corners[i]);
    /* About one rounding step: dropping a corner can only shrink the cell, so drop few. */
    count = drop_false_corners(placed, count, diagram->region->tolerance / 4);
    diagram->cell.path_count = diagram->cell.vertex_count = 0;
    if (count < 3)
        return STATUS_SUCCESS;
    shape_begin_path(&diagram->cell, PATH_SHELL);
    for (size_t i = 0; i < count; i++)
        shape_add_vertex(&diagram->cell, placed[i].x, placed[i].y);
    return STATUS_SUCCESS;
}
