/*
 * The trend of a model: a formula over its covariates, and the one way to evaluate it.
 *
 *     batch_load(&batch, x, y, count);            or fill the names' first two rows
 *     batch_look_up(trend, &batch);               the covariates
 *     batch_evaluate(job, trend, &batch);         the offset and the basis functions
 *
 * The logarithm of the trend is the offset plus a linear combination of those functions. Where the
 * offset is minus infinity, as log(0) is, the trend is 0 and the other terms need not be defined.
 *
 * If the formula names `type`, each place also needs a type before it is evaluated: its own from
 * batch_load_points, or each of the trend's in turn from batch_set_type.
 */
#ifndef CORE_TREND_TREND_H
#define CORE_TREND_TREND_H

#include "core/covariate/covariate.h"
#include "core/formula/basis.h"
#include "core/pattern/pattern.h"

typedef struct Trend
{
    Formula formula;
    Covariates covariates; /* those that the formula names */
    double tolerance;      /* the region's */
    bool *aliased;         /* for each column: the earlier ones determine it, so it is left out */
    Basis basis;
    size_t extra_functions; /* rows that follow the basis in a design, for an Overlay to fill */

    /* Totals run over the types from first_type up to end_type: just 0 if `types` is NULL. */
    const Labels *types;
    uint32_t first_type, end_type;
} Trend;

static inline size_t
trend_type_count(const Trend *trend)
{
    return trend->end_type - trend->first_type;
}

static inline size_t
trend_function_count(const Trend *trend)
{
    return trend->basis.count + trend->extra_functions;
}

/* Up to the atoms of the basis. The trend keeps the text, and what the covariates point to. */
Status trend_parse(Job *job, const char *formula, Covariates covariates, const Region *region,
                   Trend *trend);

/* The same in the pattern's region, where the formula may name its types. It keeps the pattern. */
Status trend_parse_for(Job *job, const char *formula, Covariates covariates, const Pattern *pattern,
                       Trend *trend);

/* Centres and scales the atoms on these places, which must have covariates, and builds the basis.
 */
Status trend_centre(Job *job, Trend *trend, const double *x, const double *y, size_t count);

/*
 * The places and types of the points that batch_select_points keeps, in any order. They may be the
 * given arrays.
 */
Status trend_select_points(Job *job, const Trend *trend, const Points *all, Points *points);

/* For messages about the points that it leaves out. */
static inline const char *
why_left_out(const Trend *trend)
{
    return trend->formula.offset != NULL ? "a covariate has no value, or the offset is log(0)"
                                         : "a covariate has no value";
}

/* The rows that a likelihood reads, which lie one after another. */
enum
{
    DESIGN_WEIGHT,
    DESIGN_OFFSET,
    DESIGN_FIRST_FUNCTION
};

typedef struct Batch
{
    size_t count;
    BatchRow *names;
    BatchRow *design; /* weights are zero from `count` up to a whole vector */
    BatchRow *totals; /* a row for each function, if there are several types */
    BatchRow *atoms, *monomials;
    BatchRow *scratch; /* enough to evaluate any part of the formula, and a row more */

    /* Rows known to be all zero, as those of most levels of a factor are. Writers clear these. */
    bool *atom_is_zero, *monomial_is_zero, *function_is_zero;
} Batch;

Status batch_allocate(Job *job, const Trend *trend, Batch *batch);
void batch_free(Job *job, Batch *batch);

/* Takes up to BATCH_SIZE of the places, each with weight 1. */
void batch_load(Batch *batch, const double *x, const double *y, size_t count);

/* The same from the points' `first` on, with their types. */
void batch_load_points(const Trend *trend, Batch *batch, const Points *points, size_t first,
                       size_t end);

static inline void
batch_set_type(Batch *batch, uint32_t type)
{
    fill_doubles(batch->names[NAME_TYPE], BATCH_SIZE, type);
}

void batch_look_up(const Trend *trend, Batch *batch);

/* Removes the places that lack a covariate or their type, and gives their total weight. */
double batch_drop_missing(const Trend *trend, Batch *batch);

/* The same for data, which also lose the points at which the trend is 0. */
void batch_select_points(const Trend *trend, Batch *batch);

/* Gives false if a term is undefined or infinite somewhere. The values there are not finite. */
bool batch_evaluate(const Job *job, const Trend *trend, Batch *batch);

/* The same, but an undefined term is an error that names it and the place. */
Status batch_evaluate_strictly(Job *job, const Trend *trend, Batch *batch);

/* Records whether a row is to be zero, clears it if need be, and gives that back. */
static inline bool
set_row_zero(double *row, bool *is_zero, bool zero)
{
    if (zero && !*is_zero)
        fill_doubles(row, BATCH_SIZE, 0);
    return *is_zero = zero;
}

/* ---- Kernels ---- */

/* From the atoms' values to the functions'. Gives false unless all those values are finite. */
SIMD_DECLARE(bool, evaluate_basis, const Basis *basis, Batch *batch);

/* weight exp(offset + coefficients . functions), or NaN; 0 for an offset of minus infinity. */
SIMD_DECLARE(void, weighted_intensity, BatchRow *design, size_t count, const double *coefficients,
             size_t functions, double *result);

/* Enough to compare two formulas and their offsets. */
#define MAX_MOMENT_FUNCTIONS (2 * FORMULA_MAX_COLUMNS + 1)

/* Adds the masses, then their products with each function, then with each pair: i, then j <= i. */
SIMD_DECLARE(void, add_moments, BatchRow *design, size_t count, const double *masses,
             size_t functions, bool with_pairs, double *sums);

#endif
