#include "core/model/registry.h"

#include "core/model/cluster/clustering.h"
#include "core/model/gibbs/gibbs.h"
#include "core/model/poisson/pixels.h"
#include "core/model/poisson/poisson.h"

const ModelKind *const model_kinds[] = {&poisson_kind, &logit_kind,   &cloglog_kind,
                                        &gibbs_kind,   &cluster_kind, NULL};

const ModelKind *
model_kind_of_code(int code)
{
    for (const ModelKind *const *kind = model_kinds; *kind != NULL; kind++)
        for (const Word *family = (*kind)->families; family->spelling != NULL; family++)
            if (family->value == code)
                return *kind;
    return NULL;
}
