/*
 * The points arrive sorted by x and every split is stable, so a split on x moves nothing. A split
 * on y or z partitions about the median of a sample. Boxes are fitted afterwards, from the leaves
 * up, so a poor split costs time and never a wrong answer.
 */
#include "core/geometry/tree.h"

#include <string.h>

#include "core/base/parallel.h"
#include "core/geometry/tree_partition.h"

#define SAMPLE_SIZE 7

/* Each round splits the large nodes, in parallel, until all are this small. */
#define SUBTREE_POINTS 16384

typedef struct Builder
{
    Tree *tree;
    const double *z; /* by index in the input, or NULL */
    size_t leaf_size;
    atomic_uint node_count;
    size_t round_first; /* the first node of the present round */
} Builder;

static size_t
fewest_in_child(const Builder *builder, size_t count)
{
    return size_max(count / 8, builder->leaf_size / 4);
}

static void
copy_points(Tree *target, size_t to, const Tree *source, size_t from, size_t count)
{
    memcpy(target->x + to, source->x + from, count * sizeof(double));
    memcpy(target->y + to, source->y + from, count * sizeof(double));
    memcpy(target->index + to, source->index + from, count * sizeof(uint32_t));
}

typedef struct Spread
{
    double median, span;
} Spread;

/* Of a sample of a node's values, which are looked up through `index` unless it is NULL. */
static inline Spread
sample_spread(const double *values, const uint32_t *index, size_t first, size_t count)
{
    double sample[SAMPLE_SIZE], sorted[SAMPLE_SIZE];

    for (size_t i = 0; i < SAMPLE_SIZE; i++)
    {
        size_t position = first + (2 * i + 1) * count / (2 * SAMPLE_SIZE);

        sample[i] = values[index != NULL ? index[position] : position];
    }
    for (size_t i = 0; i < SAMPLE_SIZE; i++)
    {
        size_t rank = 0;

        for (size_t j = 0; j < SAMPLE_SIZE; j++)
            rank += j < i ? sample[j] <= sample[i] : sample[j] < sample[i];
        sorted[rank] = sample[i];
    }
    return (Spread){sorted[SAMPLE_SIZE / 2], sorted[SAMPLE_SIZE - 1] - sorted[0]};
}

static Status
count_below_z(Job *job, const Builder *builder, const TreeNode *node, double pivot, size_t *below)
{
    for (size_t i = node->first; i < node->end; i++)
    {
        TRY(job_poll_step(job, i));
        *below += builder->z[builder->tree->index[i]] < pivot;
    }
    return STATUS_SUCCESS;
}

static Status
partition_by_z(Job *job, const Builder *builder, Tree *spare, const TreeNode *node, double pivot)
{
    Tree *tree = builder->tree;
    size_t lower = node->first, upper = 0;

    for (size_t i = node->first; i < node->end; i++)
    {
        double x = tree->x[i], y = tree->y[i];
        uint32_t index = tree->index[i];
        bool is_below = builder->z[index] < pivot;

        TRY(job_poll_step(job, i));
        tree->x[lower] = spare->x[upper] = x;
        tree->y[lower] = spare->y[upper] = y;
        tree->index[lower] = spare->index[upper] = index;
        lower += is_below;
        upper += !is_below;
    }
    copy_points(tree, lower, spare, 0, upper);
    return STATUS_SUCCESS;
}

/* `spare` holds the upper part meanwhile. */
static Status
partition_by_y(Job *job, Tree *tree, const Tree *spare, const TreeNode *node, double pivot)
{
    Partition partition = {.tree = {tree->x, tree->y, tree->index},
                           .spare = {spare->x, spare->y, spare->index},
                           .pivot = pivot,
                           .lower = node->first};

    for (size_t first = node->first; first < node->end; first += CHUNK_OF_CHEAP_ITEMS)
    {
        if (first > node->first)
            TRY(job_poll(job));
        SIMD_SELECT(job_cpu(job), partition_points)
        (&partition, first, size_min(first + CHUNK_OF_CHEAP_ITEMS, node->end));
    }
    copy_points(tree, partition.lower, spare, 0, partition.upper);
    return STATUS_SUCCESS;
}

/* In one block, whose pages can then be huge ones more often. */
static Status
allocate_points(Job *job, size_t count, Tree *tree)
{
    size_t padded = (divide_rounding_up(count, SIMD_PADDING) + 1) * SIMD_PADDING;

    *tree = (Tree){.count = count};
    TRY(JOB_ASSIGN(job, tree->x, job_allocate(job, padded, 2 * sizeof(double) + sizeof(uint32_t))));
    tree->y = tree->x + padded;
    tree->index = (uint32_t *) (tree->y + padded);
    fill_doubles(tree->x + count, SIMD_PADDING, 0);
    fill_doubles(tree->y + count, SIMD_PADDING, 0);
    return STATUS_SUCCESS;
}

/* Gives the node two children, at `children`. The spare points are grown if they are too few. */
static Status
split_node(Job *job, Builder *builder, Tree *spare, TreeNode *node, uint32_t children)
{
    Tree *tree = builder->tree;
    size_t count = node->end - node->first;
    Spread y = sample_spread(tree->y, NULL, node->first, count);
    Spread z = builder->z != NULL ? sample_spread(builder->z, tree->index, node->first, count)
                                  : (Spread){0};
    size_t below = 0;

    /* A sample spans about three quarters of the points, so compare like with like. */
    double width = tree->x[node->first + count * 7 / 8] - tree->x[node->first + count / 8];
    bool by_z = builder->z != NULL && z.span > larger(y.span, width);

    if (by_z)
        TRY(count_below_z(job, builder, node, z.median, &below));

    /* Points in a few flat layers may all lie at or above the median. */
    if (by_z && below < fewest_in_child(builder, count))
    {
        below = 0;
        z.median = nextafter(z.median, INFINITY);
        TRY(count_below_z(job, builder, node, z.median, &below));
    }
    if (!by_z && y.span > width)
        below = SIMD_SELECT(job_cpu(job), count_less)(tree->y + node->first, count, y.median);
    if (size_min(below, count - below) < fewest_in_child(builder, count))
        below = count / 2;
    else
    {
        if (spare->x == NULL || spare->count < count - below)
        {
            tree_free(job, spare);
            TRY(allocate_points(job, count - below, spare));
        }
        TRY(by_z ? partition_by_z(job, builder, spare, node, z.median)
                 : partition_by_y(job, tree, spare, node, y.median));
    }

    uint32_t middle = node->first + (uint32_t) below;

    node->children = children;
    tree->nodes[children] = (TreeNode){.first = node->first, .end = middle};
    tree->nodes[children + 1] = (TreeNode){.first = middle, .end = node->end};
    return STATUS_SUCCESS;
}

static void
fit_to_children(const Tree *tree, TreeNode *node)
{
    const TreeNode *child = &tree->nodes[node->children];

    node->box = box_union(child[0].box, child[1].box);
    node->lowest_index = (uint32_t) size_min(child[0].lowest_index, child[1].lowest_index);
}

static Status
build_subtree(Job *job, Builder *builder, Tree *spare, TreeNode *node, uint32_t *next_node)
{
    Tree *tree = builder->tree;
    size_t count = node->end - node->first;

    if (count <= builder->leaf_size)
    {
        node->box = box_of_points(tree->x + node->first, tree->y + node->first, count);
        node->lowest_index = tree->index[node->first];
        return STATUS_SUCCESS;
    }
    TRY(split_node(job, builder, spare, node, *next_node));
    *next_node += 2;
    TRY(build_subtree(job, builder, spare, &tree->nodes[node->children], next_node));
    TRY(build_subtree(job, builder, spare, &tree->nodes[node->children + 1], next_node));
    fit_to_children(tree, node);
    return STATUS_SUCCESS;
}

static size_t
most_nodes(const Builder *builder, size_t count)
{
    return 2 * (count / fewest_in_child(builder, 0));
}

static Status
split_large_nodes(Job *job, void *context, size_t first, size_t end)
{
    Builder *builder = context;
    Tree spare = {0};

    for (size_t i = builder->round_first + first; i < builder->round_first + end; i++)
    {
        TreeNode *node = &builder->tree->nodes[i];

        if (node->end - node->first > SUBTREE_POINTS)
            TRY(split_node(job, builder, &spare, node, atomic_fetch_add(&builder->node_count, 2)));
    }
    return STATUS_SUCCESS;
}

static Status
build_subtrees(Job *job, void *context, size_t first, size_t end)
{
    Builder *builder = context;
    Tree spare = {0};

    for (size_t i = first; i < end; i++)
    {
        TreeNode *node = &builder->tree->nodes[i];

        if (node->children != 0)
            continue;

        uint32_t room = (uint32_t) most_nodes(builder, node->end - node->first);
        uint32_t next_node = atomic_fetch_add(&builder->node_count, room);

        TRY(build_subtree(job, builder, &spare, node, &next_node));
    }
    return STATUS_SUCCESS;
}

typedef struct Loading
{
    Tree *tree;
    const double *x, *y;
} Loading;

static Status
load_points(Job *job, void *context, size_t first, size_t end)
{
    const Loading *loading = context;

    (void) job;
    for (size_t i = first; i < end; i++)
    {
        loading->tree->x[i] = loading->x[i];
        loading->tree->y[i] = loading->y[i];
        loading->tree->index[i] = (uint32_t) i;
    }
    return STATUS_SUCCESS;
}

static RealInterval
fit_z_ranges(Tree *tree, size_t number)
{
    const TreeNode *node = &tree->nodes[number];
    RealInterval range = {INFINITY, -INFINITY};

    for (size_t i = node->first; node->children == 0 && i < node->end; i++)
        range = (RealInterval){smaller(range.low, tree->z[i]), larger(range.high, tree->z[i])};
    for (size_t i = 0; node->children != 0 && i < 2; i++)
    {
        RealInterval part = fit_z_ranges(tree, node->children + i);

        range = (RealInterval){smaller(range.low, part.low), larger(range.high, part.high)};
    }
    return tree->z_ranges[number] = range;
}

Status
tree_build(Job *job, const double *x, const double *y, size_t count, size_t leaf_size, Tree *tree)
{
    return tree_build_3d(job, x, y, NULL, count, leaf_size, tree);
}

Status
tree_build_3d(Job *job, const double *x, const double *y, const double *z, size_t count,
              size_t leaf_size, Tree *tree)
{
    Builder builder = {.tree = tree, .z = z, .leaf_size = leaf_size, .node_count = 1};

    TRY(allocate_points(job, count, tree));
    if (count == 0)
        return STATUS_SUCCESS;
    /* A large node's child has at least an eighth of its points, which bounds the upper nodes. */
    TRY(ALLOCATE(job, tree->nodes, 1 + 16 * count / SUBTREE_POINTS + most_nodes(&builder, count)));
    TRY(parallel_for(job, count, CHUNK_OF_CHEAP_ITEMS, load_points, &(Loading){tree, x, y}));

    size_t upper_nodes = 0;

    tree->nodes[0] = (TreeNode){.end = (uint32_t) count};
    while (upper_nodes < builder.node_count)
    {
        builder.round_first = upper_nodes;
        upper_nodes = builder.node_count;
        TRY(parallel_for(job, upper_nodes - builder.round_first, 1, split_large_nodes, &builder));
    }
    TRY(parallel_for(job, upper_nodes, 1, build_subtrees, &builder));
    for (size_t i = upper_nodes; i-- > 0;)
        if (tree->nodes[i].children != 0)
            fit_to_children(tree, &tree->nodes[i]);
    if (z == NULL)
        return STATUS_SUCCESS;
    TRY(tree_arrange(job, tree, z, &tree->z));
    TRY(ALLOCATE(job, tree->z_ranges, builder.node_count));
    (void) fit_z_ranges(tree, 0);
    return STATUS_SUCCESS;
}

static void
refit_node(Tree *tree, TreeNode *node, const Box *boxes)
{
    if (node->children != 0)
    {
        refit_node(tree, &tree->nodes[node->children], boxes);
        refit_node(tree, &tree->nodes[node->children + 1], boxes);
        fit_to_children(tree, node);
        return;
    }
    node->box = EMPTY_BOX;
    for (size_t i = node->first; i < node->end; i++)
        node->box = box_union(node->box, boxes[i]);
}

void
tree_refit(Tree *tree, const Box *boxes)
{
    if (tree->count > 0)
        refit_node(tree, tree->nodes, boxes);
}

Status
tree_arrange(Job *job, const Tree *tree, const double *values, double **arranged)
{
    TRY(ALLOCATE_ZEROED(job, *arranged, tree->count + SIMD_PADDING));
    for (size_t i = 0; i < tree->count; i++)
    {
        TRY(job_poll_step(job, i));
        (*arranged)[i] = values[tree->index[i]];
    }
    return STATUS_SUCCESS;
}

void
tree_free(Job *job, Tree *tree)
{
    job_free(job, tree->x);
    job_free(job, tree->nodes);
    job_free(job, tree->z);
    job_free(job, tree->z_ranges);
    *tree = (Tree){0};
}
