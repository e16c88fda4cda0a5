#include "core/trend/kept_nodes.h"

#include <string.h>

#define MAX_KEPT_BYTES ((size_t) 16 << 20)
#define HASH_BITS 16

static size_t
design_rows(const Trend *trend)
{
    return DESIGN_FIRST_FUNCTION + trend_function_count(trend);
}

size_t
kept_nodes_limit(const Trend *trend)
{
    return MAX_KEPT_BYTES / (design_rows(trend) * sizeof(BatchRow)) * BATCH_SIZE;
}

Status
kept_nodes_begin(Job *job, const Trend *trend, bool merging, KeptNodes *kept)
{
    *kept = (KeptNodes){.most = kept_nodes_limit(trend) / BATCH_SIZE, .rows = design_rows(trend)};
    if (merging)
        TRY(ALLOCATE_ZEROED(job, kept->recent, (size_t) 1 << HASH_BITS));
    return ALLOCATE(job, kept->batches, kept->most);
}

void
kept_nodes_free(Job *job, KeptNodes *kept)
{
    while (kept->count > 0)
        job_free(job, kept->batches[--kept->count].design);
    job_free(job, kept->batches);
    job_free(job, kept->recent);
    *kept = (KeptNodes){0};
}

static Status
open_batch(Job *job, KeptNodes *kept)
{
    if (kept->count == kept->most)
    {
        kept_nodes_free(job, kept);
        return STATUS_SUCCESS;
    }
    kept->batches[kept->count].count = 0;
    TRY(ALLOCATE_ZEROED(job, kept->batches[kept->count].design, kept->rows));
    kept->count++;
    return STATUS_SUCCESS;
}

static size_t
hash_of_node(const KeptNodes *kept, const Batch *batch, size_t i)
{
    uint64_t hash = 0, bits;

    for (size_t row = DESIGN_OFFSET; row < kept->rows; row++)
    {
        memcpy(&bits, &batch->design[row][i], sizeof bits);
        hash = (hash ^ bits ^ bits >> 32) * UINT64_C(0x9E3779B97F4A7C15);
    }
    return hash >> (64 - HASH_BITS);
}

static bool
merge_into(KeptNodes *kept, size_t number, const Batch *batch, size_t i)
{
    BatchRow *design = kept->batches[number / BATCH_SIZE].design;
    size_t place = number % BATCH_SIZE;

    for (size_t row = DESIGN_OFFSET; row < kept->rows; row++)
        if (design[row][place] != batch->design[row][i])
            return false;
    design[DESIGN_WEIGHT][place] += batch->design[DESIGN_WEIGHT][i];
    return true;
}

static Status
add_or_merge(Job *job, KeptNodes *kept, const Batch *batch, size_t i)
{
    uint32_t *recent = &kept->recent[hash_of_node(kept, batch, i)];

    if (*recent > 0 && merge_into(kept, *recent - 1, batch, i))
        return STATUS_SUCCESS;
    if (kept->count == 0 || kept->batches[kept->count - 1].count == BATCH_SIZE)
        TRY(open_batch(job, kept));
    if (kept->batches == NULL)
        return STATUS_SUCCESS;

    KeptBatch *last = &kept->batches[kept->count - 1];

    for (size_t row = 0; row < kept->rows; row++)
        last->design[row][last->count] = batch->design[row][i];
    *recent = (uint32_t) ((kept->count - 1) * BATCH_SIZE + ++last->count);
    return STATUS_SUCCESS;
}

Status
kept_nodes_add(Job *job, KeptNodes *kept, const Batch *batch)
{
    if (kept->recent != NULL)
    {
        for (size_t i = 0; i < batch->count && kept->batches != NULL; i++)
            if (batch->design[DESIGN_WEIGHT][i] > 0)
                TRY(add_or_merge(job, kept, batch, i));
        return STATUS_SUCCESS;
    }
    if (kept->batches != NULL)
        TRY(open_batch(job, kept));
    if (kept->batches == NULL)
        return STATUS_SUCCESS;
    kept->batches[kept->count - 1].count = batch->count;
    memcpy(kept->batches[kept->count - 1].design, batch->design, kept->rows * sizeof(BatchRow));
    return STATUS_SUCCESS;
}
