#include "core/tiles/joins.h"

/* Tiles from other tools rarely meet exactly. A gap of this share of their size is none. */
#define RELATIVE_GAP 1e-7

/* A shared side is at least so many gaps long, or it is a corner. */
#define GAPS_PER_SIDE 16

static Status
visit_grid_joins(Job *job, const Tessellation *tiles, JoinVisitor visit, void *context)
{
    size_t columns = tiles->grid.columns;

    for (size_t tile = 0; tile < tiles->count; tile++)
    {
        TRY(job_poll_step(job, tile));
        if (tiles->areas[tile] == 0)
            continue;
        if (tile % columns > 0 && tiles->areas[tile - 1] > 0)
            visit(context, tile, tile - 1);
        if (tile >= columns && tiles->areas[tile - columns] > 0)
            visit(context, tile, tile - columns);
    }
    return STATUS_SUCCESS;
}

/* For what length the other edge runs beside this one, within the gap. */
static double
shared_length(const Edge *edge, const Edge *other, double gap)
{
    double length = diagonal_of(edge_box(edge));
    double ux = (edge->x1 - edge->x0) / length, uy = (edge->y1 - edge->y0) / length;
    double first = (other->x0 - edge->x0) * ux + (other->y0 - edge->y0) * uy;
    double second = (other->x1 - edge->x0) * ux + (other->y1 - edge->y0) * uy;
    double ends[2] = {clamp(first, 0, length), clamp(second, 0, length)};

    for (size_t i = 0; i < 2; i++)
        if (edge_distance_squared(other, edge->x0 + ends[i] * ux, edge->y0 + ends[i] * uy) >
            square(gap))
            return 0;
    return fabs(ends[1] - ends[0]);
}

static Status
share_a_side(Job *job, const Region *a, const Region *b, double gap, bool *shared)
{
    double length = 0;

    for (size_t i = 0; i < a->boundary.count && length <= GAPS_PER_SIDE * gap; i++)
    {
        EdgeSearch search;
        const Edge *other;

        TRY(job_poll(job));
        edge_search_begin(&search, &b->boundary, edge_box(&a->boundary.edges[i]));
        while ((other = edge_search_next(&search, square(gap))) != NULL)
            length += shared_length(&a->boundary.edges[i], other, gap);
    }
    *shared = length > GAPS_PER_SIDE * gap;
    return STATUS_SUCCESS;
}

static Status
visit_earlier_neighbours(Job *job, const Tessellation *parts, size_t tile, JoinVisitor visit,
                         void *context)
{
    const Region *own = &parts->polygons[tile];
    double gap = larger(4 * own->tolerance, RELATIVE_GAP * sqrt(own->area));
    TreeSearch search;
    const TreeNode *leaf;

    tree_search_begin(&search, &parts->index, own->box);
    while ((leaf = tree_search_next(&search, square(gap))) != NULL)
        for (size_t i = leaf->first; i < leaf->end; i++)
        {
            size_t other = parts->indexed_tiles[i];
            bool shared = false;

            if (other < tile &&
                box_distance_squared(own->box, parts->indexed_boxes[i]) <= square(gap))
                TRY(share_a_side(job, own, &parts->polygons[other], gap, &shared));
            if (shared)
                visit(context, tile, other);
        }
    return job_poll(job);
}

Status
visit_joins(Job *job, const Tessellation *tiles, const Shape *parts, JoinVisitor visit,
            void *context)
{
    Tessellation indexed;
    Shape *canonical;

    if (tiles->polygons == NULL)
        return visit_grid_joins(job, tiles, visit, context);
    TRY(ALLOCATE_ZEROED(job, canonical, tiles->count));
    for (size_t tile = 0; tile < tiles->count; tile++)
    {
        TRY(job_poll(job));
        if (tiles->areas[tile] > 0)
            TRY(shape_canonical(job, &parts[tile], &canonical[tile]));
    }
    TRY(tessellation_of_polygons(job, tiles->region, canonical, tiles->count, &indexed));
    for (size_t tile = 0; tile < tiles->count; tile++)
        if (indexed.polygons[tile].area > 0)
            TRY(visit_earlier_neighbours(job, &indexed, tile, visit, context));
    return STATUS_SUCCESS;
}
