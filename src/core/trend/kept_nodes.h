/* The evaluated nodes of a quadrature, for as long as they fit into a fixed amount of memory. */
#ifndef CORE_TREND_KEPT_NODES_H
#define CORE_TREND_KEPT_NODES_H

#include "core/trend/trend.h"

typedef struct KeptBatch
{
    size_t count;
    BatchRow *design;
} KeptBatch;

typedef struct KeptNodes
{
    size_t count, most; /* of batches */
    KeptBatch *batches; /* NULL once there were too many */
    size_t rows;
    uint32_t *recent; /* if merging: by hash, one more than the number of a kept node */
} KeptNodes;

/* The most nodes that can be kept. */
size_t kept_nodes_limit(const Trend *trend);

/* With `merging`, a node like an earlier one in all but weight mostly just adds to that weight. */
Status kept_nodes_begin(Job *job, const Trend *trend, bool merging, KeptNodes *kept);

/* Frees them all if there is no room. */
Status kept_nodes_add(Job *job, KeptNodes *kept, const Batch *batch);

void kept_nodes_free(Job *job, KeptNodes *kept);

#endif
