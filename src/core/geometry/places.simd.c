/*
 * A node is skipped unless it is nearer to some place than what that place has found so far. So a
 * lone far place does not widen the search of the others, and coincident points end it at once.
 */
#include "core/geometry/places.h"

#include "core/base/simd.h"

typedef struct Search
{
    const Places *places;
    size_t vectors;
    Vec best[MAX_PLACES / VEC_LANES]; /* squared; zero in the spare lanes */
} Search;

static void
search_begin(Search *search, const Places *places, const double *limits)
{
    search->places = places;
    search->vectors = divide_rounding_up(places->count, VEC_LANES);
    for (size_t v = 0; v < search->vectors; v++)
    {
        Vec limit = vec_load(limits + v * VEC_LANES);
        Vec left = vec_splat((int) (places->count - v * VEC_LANES));

        search->best[v] = vec_if_less(vec_lane_numbers(), left, limit * limit, vec_splat(0));
    }
}

static void
search_end(const Search *search, double *distances)
{
    for (size_t v = 0; v < search->vectors; v++)
        vec_store(distances + v * VEC_LANES, vec_sqrt(search->best[v]));
}

static double
widest_radius_squared(const Search *search)
{
    Vec widest = vec_splat(0);
    double result = 0;

    for (size_t v = 0; v < search->vectors; v++)
        widest = vec_max(widest, search->best[v]);
#pragma GCC unroll 8
    for (int lane = 0; lane < VEC_LANES; lane++)
        result = larger(result, widest[lane]);
    return result;
}

static inline bool
can_improve(const Search *search, size_t v, const Box *box)
{
    Vec x = vec_load(search->places->x + v * VEC_LANES);
    Vec y = vec_load(search->places->y + v * VEC_LANES);
    Vec dx = x - vec_clamp(x, box->xmin, box->xmax), dy = y - vec_clamp(y, box->ymin, box->ymax);

    return vec_at_most(search->best[v], dx * dx + dy * dy) != lanes_first(VEC_LANES);
}

/* The vectors with a place that the box can improve on, one bit for each. */
static inline uint32_t
vectors_to_improve(const Search *search, const Box *box)
{
    uint32_t vectors = 0;

    for (size_t v = 0; v < search->vectors; v++)
        vectors |= (uint32_t) can_improve(search, v, box) << v;
    return vectors;
}

/* The next leaf worth scanning, and for which vectors. */
static inline const TreeNode *
next_leaf(const Search *search, TreeSearch *walk, uint32_t *vectors)
{
    double radius_squared = widest_radius_squared(search);
    const TreeNode *node;

    while (radius_squared > 0 && (node = tree_search_next_node(walk, radius_squared)) != NULL)
    {
        if (node->children == 0)
        {
            *vectors = node != search->places->home ? vectors_to_improve(search, &node->box) : 0;
            if (*vectors != 0)
                return node;
        }
        /* A node that the places' box overlaps is seldom of no use to them. */
        else if (walk->pending[walk->depth].distance_squared == 0 ||
                 vectors_to_improve(search, &node->box) != 0)
            tree_search_descend_within(walk, node, radius_squared);
    }
    return NULL;
}

static inline Vec
squared_distance_to(const Tree *tree, size_t i, Vec x, Vec y)
{
    Vec dx = x - tree->x[i], dy = y - tree->y[i];

    return dx * dx + dy * dy;
}

static inline void
scan_points(Search *search, size_t v, const Tree *tree, const TreeNode *leaf)
{
    Vec x = vec_load(search->places->x + v * VEC_LANES);
    Vec y = vec_load(search->places->y + v * VEC_LANES);
    /* From both ends at once, so that one minimum need not wait for the other. */
    Vec front = search->best[v], back = front;

    for (size_t i = leaf->first, j = leaf->end; i < j; i++, j--)
    {
        front = vec_min(front, squared_distance_to(tree, i, x, y));
        back = vec_min(back, squared_distance_to(tree, j - 1, x, y));
    }
    search->best[v] = vec_min(front, back);
}

static void
scan_home(Search *search, size_t v, const Tree *tree)
{
    const Places *places = search->places;
    Vec x = vec_load(places->x + v * VEC_LANES), y = vec_load(places->y + v * VEC_LANES);
    Vec offset = vec_load(places->position + v * VEC_LANES) - (double) places->home->first;
    Vec best = search->best[v];

    for (size_t i = places->home->first; i < places->home->end; i++, offset -= 1)
        best = vec_min(best, vec_if_less(vec_abs(offset), vec_splat(0.5), vec_splat(INFINITY),
                                         squared_distance_to(tree, i, x, y)));
    search->best[v] = best;
}

void
SIMD_KERNEL(lower_to_nearest_point)(const Places *places, const Tree *tree, double *distances)
{
    Search search;
    TreeSearch walk;
    const TreeNode *leaf;
    uint32_t vectors;

    search_begin(&search, places, distances);
    for (size_t v = 0; places->home != NULL && v < search.vectors; v++)
        scan_home(&search, v, tree);
    tree_search_begin(&walk, tree, places->box);
    while ((leaf = next_leaf(&search, &walk, &vectors)) != NULL)
        for (; vectors != 0; vectors &= vectors - 1)
            scan_points(&search, (size_t) __builtin_ctz(vectors), tree, leaf);
    search_end(&search, distances);
}

/* As edge_distance_squared, to the last bit. */
static void
scan_edges(Search *search, size_t v, const Edge *edges, const TreeNode *leaf)
{
    Vec x = vec_load(search->places->x + v * VEC_LANES);
    Vec y = vec_load(search->places->y + v * VEC_LANES);

    for (const Edge *edge = edges + leaf->first; edge < edges + leaf->end; edge++)
    {
        double ex = edge->x1 - edge->x0, ey = edge->y1 - edge->y0;
        Vec length_squared = vec_splat(ex * ex + ey * ey);
        Vec px = x - edge->x0, py = y - edge->y0, qx = x - edge->x1, qy = y - edge->y1;
        Vec along = px * ex + py * ey, across = px * ey - py * ex;
        Vec beyond_start =
            vec_if_less(along, length_squared, across * across / length_squared, qx * qx + qy * qy);

        search->best[v] = vec_min(
            search->best[v], vec_if_less(vec_splat(0), along, beyond_start, px * px + py * py));
    }
}

static void
lower_to_box(const Places *places, Box box, double *distances)
{
    for (size_t i = 0; i < places->count; i += VEC_LANES)
    {
        Vec x = vec_load(places->x + i), y = vec_load(places->y + i);
        Vec inset =
            vec_min(vec_min(x - box.xmin, box.xmax - x), vec_min(y - box.ymin, box.ymax - y));

        vec_store(distances + i, vec_min(vec_max(inset, vec_splat(0)), vec_load(distances + i)));
    }
}

void
SIMD_KERNEL(lower_to_edges)(const Places *places, const EdgeIndex *index, double *distances)
{
    Search search;
    TreeSearch walk;
    const TreeNode *leaf;
    uint32_t vectors;

    search_begin(&search, places, distances);
    tree_search_begin(&walk, &index->tree, places->box);
    while ((leaf = next_leaf(&search, &walk, &vectors)) != NULL)
        for (; vectors != 0; vectors &= vectors - 1)
            scan_edges(&search, (size_t) __builtin_ctz(vectors), index->edges, leaf);
    search_end(&search, distances);
}

void
SIMD_KERNEL(lower_to_boundary)(const Places *places, const Region *region, double *distances)
{
    if (region->is_rectangle)
        lower_to_box(places, region->box, distances);
    else
        SIMD_KERNEL(lower_to_edges)(places, &region->boundary, distances);
}
