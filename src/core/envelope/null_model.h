/* Where the patterns of a Monte Carlo test come from. */
#ifndef CORE_ENVELOPE_NULL_MODEL_H
#define CORE_ENVELOPE_NULL_MODEL_H

#include "core/base/random.h"
#include "core/base/words.h"
#include "core/model/simulate.h"
#include "core/summary/curve.h"

typedef struct NullModel NullModel;

struct NullModel
{
    const Pattern *observed;
    const void *source; /* the draw function's own */

    /*
     * Gives a pattern in the observed one's region. Called from several threads at once. It is NULL
     * if there is nothing to draw from.
     */
    Status (*draw)(Job *job, const NullModel *null, size_t number, Random *random,
                   Pattern *pattern);

    const Pattern *lender; /* unless NULL, of the types or marks that a drawn pattern lacks */

    const ModelSimulator *simulator; /* of a fitted model, or NULL */

    /* Unless NULL, it was fitted to the observed pattern, and this fits it to another. */
    Status (*refit)(Job *job, const NullModel *null, const Pattern *pattern,
                    const CurveRequest *request, NullModel *refitted);

    const char *description; /* ends "the null model is"; NULL for complete spatial randomness */
    bool is_csr;             /* so that a curve's Poisson value is its centre */
    bool is_independent;     /* no point bears on where another lies */
    bool keeps_places;
};

typedef enum NullKind
{
    NULL_CSR,
    NULL_POISSON,
    NULL_LABELS,
    NULL_SHIFT,
    NULL_AUTO /* the one that the statistic is meant to test */
} NullKind;

extern const Word null_kind_words[];

/* The request says which types the statistic compares. */
Status null_model_of_kind(Job *job, const Pattern *observed, NullKind kind,
                          const CurveRequest *request, NullModel *null);

/* The user's own patterns, in their stored form. Each is read only when it is drawn. */
NullModel null_model_of_stored(const Pattern *observed, const ByteReader *patterns);

/* Independent points of this intensity: as many as were observed, or a Poisson number. */
Status null_model_of_band(Job *job, const Pattern *observed, const RasterBand *intensity,
                          bool count_is_fixed, const CurveRequest *request, NullModel *null);

/* The model must last as long as the result. */
Status null_model_of_fit(Job *job, const Pattern *observed, const Model *model,
                         const CurveRequest *request, NullModel *null);

/*
 * Gives a drawn pattern that has no types or marks those of the observed points, at random: each
 * once if it has as many points, and otherwise drawn with replacement.
 */
Status borrow_attributes(Job *job, const Pattern *observed, Random *random, Pattern *drawn);

#endif
