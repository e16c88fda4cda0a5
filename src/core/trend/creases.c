#include "core/trend/creases.h"

#include <string.h>

#define BISECTIONS 36

/* As shares of a piece: how far inside it the ends are tried, clear of any pixel's border. */
#define INSET 1e-9
#define SLOPE_STEP 1e-4

static Status
add_crease(Job *job, const Expression *zero, Creases *creases)
{
    if (zero == NULL)
        return job_allocation_failure(job);
    for (size_t i = 0; i < creases->count; i++)
        if (strcmp(creases->zeros[i]->text, zero->text) == 0)
            return STATUS_SUCCESS;
    TRY(RESIZE(job, creases->zeros, creases->count + 1));
    creases->zeros[creases->count++] = zero;
    return STATUS_SUCCESS;
}

static Status
find_creases(Job *job, const Expression *expression, Creases *creases)
{
    const Expression *zero = expression->arguments[0], *right = expression->arguments[1];
    Operation operation = expression->operation;

    if (!expression->uses_place)
        return STATUS_SUCCESS;
    for (size_t i = 0; i < expression->argument_count; i++)
        TRY(find_creases(job, expression->arguments[i], creases));
    if (expression_compares(expression))
        return add_crease(
            job, expression_binary(job, OP_SUBTRACT, zero, expression_unary(job, OP_GROUP, right)),
            creases);

    bool singular = operation == OP_SQRT || operation == OP_LOG || operation == OP_DIVIDE ||
                    (operation == OP_POWER &&
                     (right->operation != OP_NUMBER || right->number != floor(right->number)));

    if (operation == OP_DIVIDE)
        zero = right;
    if (!(singular || operation == OP_ABS) || !zero->uses_place)
        return STATUS_SUCCESS;
    creases->singular |= singular;
    creases->infinite |= singular && operation != OP_SQRT;
    return add_crease(job, zero, creases);
}

Status
creases_of_trend(Job *job, const Trend *trend, Creases *creases)
{
    *creases = (Creases){0};
    for (size_t i = 0; i < trend->basis.atom_count; i++)
        TRY(find_creases(job, trend->basis.atoms[i].value, creases));
    if (trend->formula.offset != NULL)
        TRY(find_creases(job, trend->formula.offset, creases));
    return STATUS_SUCCESS;
}

/* A search along a line for the changes in the sign of an expression, or of its slope. */
typedef struct Search
{
    const Trend *trend;
    const Expression *expression;
    const ScanLine *line;
    Batch *batch;
    bool of_slope;
} Search;

/* Pieces of the line, with the signs at their low ends. A slope is taken over a step each way. */
#define BRACKETS (BATCH_SIZE / 2)

typedef struct Brackets
{
    size_t count;
    double low[BRACKETS], high[BRACKETS], step[BRACKETS], sign[BRACKETS];
} Brackets;

/* -1, 0 or 1 for each bracket, at these places; 0 where it is undefined. */
static void
signs_at(const Search *search, const Brackets *brackets, const double *places, double *signs)
{
    Batch *batch = search->batch;
    size_t count = brackets->count;
    double *along = batch->names[search->line->vertical ? NAME_Y : NAME_X];
    const double *values = batch->scratch[0];

    batch->count = search->of_slope ? 2 * count : count;
    fill_doubles(batch->names[search->line->vertical ? NAME_X : NAME_Y], batch->count,
                 search->line->at);
    for (size_t i = 0; i < count; i++)
    {
        along[i] = places[i] + brackets->step[i];
        along[count + i] = places[i] - brackets->step[i];
    }
    for (size_t i = 0; search->line->slant != 0 && i < batch->count; i++)
        batch->names[NAME_X][i] += search->line->slant * (along[i] - search->line->from);
    batch_look_up(search->trend, batch);
    expression_evaluate(search->expression, batch->names, batch->count, batch->scratch);
    for (size_t i = 0; i < count; i++)
    {
        double value = search->of_slope ? values[i] - values[count + i] : values[i];

        signs[i] = (value > 0) - (value < 0);
    }
}

static void
keep_changes_of_sign(const Search *search, Brackets *brackets)
{
    double signs[BRACKETS] = {0};
    size_t kept = 0;

    signs_at(search, brackets, brackets->low, brackets->sign);
    signs_at(search, brackets, brackets->high, signs);
    for (size_t i = 0; i < brackets->count; i++)
        if (brackets->sign[i] != signs[i])
        {
            brackets->low[kept] = brackets->low[i];
            brackets->high[kept] = brackets->high[i];
            brackets->step[kept] = brackets->step[i];
            brackets->sign[kept++] = brackets->sign[i];
        }
    brackets->count = kept;
}

static void
bisect(const Search *search, Brackets *brackets)
{
    double middles[BRACKETS] = {0}, signs[BRACKETS] = {0};

    for (int round = 0; brackets->count > 0 && round < BISECTIONS; round++)
    {
        for (size_t i = 0; i < brackets->count; i++)
            middles[i] = (brackets->low[i] + brackets->high[i]) / 2;
        signs_at(search, brackets, middles, signs);
        for (size_t i = 0; i < brackets->count; i++)
            *(signs[i] == brackets->sign[i] ? &brackets->low[i] : &brackets->high[i]) = middles[i];
    }
}

static Status
cut_at_changes(Job *job, const Search *search, Cuts *cuts)
{
    double tolerance = search->trend->tolerance;
    Brackets brackets = {0};

    for (size_t piece = 1; piece < cuts->count;)
    {
        for (brackets.count = 0; brackets.count < BRACKETS && piece < cuts->count; piece++)
        {
            double length = cuts->at[piece] - cuts->at[piece - 1];
            double step = search->of_slope ? SLOPE_STEP * length : 0;
            double inset = INSET * length + 4 * tolerance + step;

            brackets.low[brackets.count] = cuts->at[piece - 1] + inset;
            brackets.high[brackets.count] = cuts->at[piece] - inset;
            brackets.step[brackets.count] = step;
            brackets.count += length > 4 * inset;
        }
        keep_changes_of_sign(search, &brackets);
        bisect(search, &brackets);
        for (size_t i = 0; i < brackets.count; i++)
            TRY(cuts_add(job, cuts, brackets.high[i]));
        TRY(job_poll(job));
    }
    return cuts_merge(job, cuts, tolerance);
}

Status
creases_cut(Job *job, const Trend *trend, const Creases *creases, const ScanLine *line,
            Batch *batch, Cuts *cuts)
{
    for (size_t i = 0; i < creases->count; i++)
    {
        const Expression *zero = creases->zeros[i];

        for (uint32_t k = 0; k < (zero->uses_type ? trend_type_count(trend) : 1); k++)
        {
            batch_set_type(batch, trend->first_type + k);
            TRY(cut_at_changes(job, &(Search){trend, zero, line, batch, true}, cuts));
            TRY(cut_at_changes(job, &(Search){trend, zero, line, batch, false}, cuts));
        }
    }
    return STATUS_SUCCESS;
}
