/*
 * The points arrive sorted by x and every split is stable, so a split on x moves nothing. A split
 * on y partitions about the median of a sample. Boxes are fitted afterwards, from the leaves up, so
 * a poor split costs time and never a wrong answer.
 */
#include "core/geometry/tree.h"

#include <string.h>

#include "core/base/parallel.h"

#define SAMPLE_SIZE 7

/* Each round splits the large nodes, in parallel, until all are this small. */
#define SUBTREE_POINTS 16384

typedef struct Builder
{
    Tree *tree;
    Tree spare; /* holds the upper part during a partition */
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

/* The median y of a sample, or NaN if the node is wider than it is tall. */
static double
choose_pivot(const Tree *tree, size_t first, size_t count)
{
    double sample[SAMPLE_SIZE], sorted[SAMPLE_SIZE];

    for (size_t i = 0; i < SAMPLE_SIZE; i++)
        sample[i] = tree->y[first + (2 * i + 1) * count / (2 * SAMPLE_SIZE)];
    for (size_t i = 0; i < SAMPLE_SIZE; i++)
    {
        size_t rank = 0;

        for (size_t j = 0; j < SAMPLE_SIZE; j++)
            rank += j < i ? sample[j] <= sample[i] : sample[j] < sample[i];
        sorted[rank] = sample[i];
    }

    /* The sample spans about three quarters of the points, so compare like with like. */
    double width = tree->x[first + count * 7 / 8] - tree->x[first + count / 8];

    return sorted[SAMPLE_SIZE - 1] - sorted[0] > width ? sorted[SAMPLE_SIZE / 2] : NAN;
}

static Status
partition_by_y(Job *job, Builder *builder, size_t first, size_t end, double pivot)
{
    const Tree points = *builder->tree, spare = builder->spare;
    size_t lower = first, upper = first;

    for (size_t i = first; i < end; i++)
    {
        double x = points.x[i], y = points.y[i];
        uint32_t index = points.index[i];

        TRY(job_poll_step(job, i));
        /* Written to both sides, to spare a branch that cannot be predicted. */
        points.x[lower] = spare.x[upper] = x;
        points.y[lower] = spare.y[upper] = y;
        points.index[lower] = spare.index[upper] = index;
        lower += y < pivot;
        upper += !(y < pivot);
    }
    copy_points(builder->tree, lower, &spare, first, end - lower);
    return STATUS_SUCCESS;
}

/* Gives the node two children, at `children`. */
static Status
split_node(Job *job, Builder *builder, TreeNode *node, uint32_t children)
{
    Tree *tree = builder->tree;
    size_t count = node->end - node->first;
    double pivot = choose_pivot(tree, node->first, count);
    size_t below = 0;

    if (!isnan(pivot))
        for (size_t i = node->first; i < node->end; i++)
            below += tree->y[i] < pivot;
    if (size_min(below, count - below) >= fewest_in_child(builder, count))
        TRY(partition_by_y(job, builder, node->first, node->end, pivot));
    else
        below = count / 2;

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
build_subtree(Job *job, Builder *builder, TreeNode *node, uint32_t *next_node)
{
    Tree *tree = builder->tree;
    size_t count = node->end - node->first;

    if (count <= builder->leaf_size)
    {
        node->box = box_of_points(tree->x + node->first, tree->y + node->first, count);
        node->lowest_index = tree->index[node->first];
        return STATUS_SUCCESS;
    }
    TRY(split_node(job, builder, node, *next_node));
    *next_node += 2;
    TRY(build_subtree(job, builder, &tree->nodes[node->children], next_node));
    TRY(build_subtree(job, builder, &tree->nodes[node->children + 1], next_node));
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

    for (size_t i = builder->round_first + first; i < builder->round_first + end; i++)
    {
        TreeNode *node = &builder->tree->nodes[i];

        if (node->end - node->first > SUBTREE_POINTS)
            TRY(split_node(job, builder, node, atomic_fetch_add(&builder->node_count, 2)));
    }
    return STATUS_SUCCESS;
}

static Status
build_subtrees(Job *job, void *context, size_t first, size_t end)
{
    Builder *builder = context;

    for (size_t i = first; i < end; i++)
    {
        TreeNode *node = &builder->tree->nodes[i];

        if (node->children != 0)
            continue;

        uint32_t room = (uint32_t) most_nodes(builder, node->end - node->first);
        uint32_t next_node = atomic_fetch_add(&builder->node_count, room);

        TRY(build_subtree(job, builder, node, &next_node));
    }
    return STATUS_SUCCESS;
}

static Status
allocate_points(Job *job, size_t count, Tree *tree)
{
    *tree = (Tree){.count = count};
    TRY(ALLOCATE(job, tree->x, count + SIMD_PADDING));
    TRY(ALLOCATE(job, tree->y, count + SIMD_PADDING));
    TRY(ALLOCATE(job, tree->index, count));
    fill_doubles(tree->x + count, SIMD_PADDING, 0);
    fill_doubles(tree->y + count, SIMD_PADDING, 0);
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

Status
tree_build(Job *job, const double *x, const double *y, size_t count, size_t leaf_size, Tree *tree)
{
    Builder builder = {.tree = tree, .leaf_size = leaf_size, .node_count = 1};

    TRY(allocate_points(job, count, tree));
    if (count == 0)
        return STATUS_SUCCESS;
    TRY(allocate_points(job, count, &builder.spare));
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
    tree_free(job, &builder.spare);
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

void
tree_free(Job *job, Tree *tree)
{
    job_free(job, tree->x);
    job_free(job, tree->y);
    job_free(job, tree->index);
    job_free(job, tree->nodes);
    *tree = (Tree){0};
}

const TreeNode *
tree_leaf_at(const Tree *tree, size_t position)
{
    const TreeNode *node = tree->nodes;

    while (node->children != 0)
    {
        node = &tree->nodes[node->children];
        node += position >= node->end;
    }
    return node;
}
