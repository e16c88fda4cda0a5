/* Backward elimination of terms by AIC. */
#include <string.h>

#include "core/base/parallel.h"
#include "core/diagnostics/selection.h"
#include "core/formula/terms.h"
#include "core/model/estimates.h"
#include "core/model/extent.h"

typedef struct Candidate
{
    double aic; /* NaN if the term cannot go */
    size_t coefficients;
} Candidate;

typedef struct Search
{
    const Model *start;
    Terms terms; /* those that are left */

    /* For each covariate: its name as a formula spells it, if it lacks values in the region. */
    const char **gappy;

    Candidate candidates[FORMULA_MAX_TERMS]; /* the model without each term */
} Search;

/* ---- Formulas ---- */

static const Expression *
find_name(const Expression *expression, size_t name)
{
    const Expression *found = NULL;

    if (expression == NULL || (expression->operation == OP_NAME && expression->name == name))
        return expression;
    for (size_t i = 0; found == NULL && i < expression->argument_count; i++)
        found = find_name(expression->arguments[i], name);
    return found;
}

static bool
uses_name(const Terms *terms, size_t dropped, size_t name)
{
    for (size_t term = 0; term < terms->list.count; term++)
        for (size_t i = 0; term != dropped && i < terms->variable_count; i++)
            if (term_has(&terms->list.terms[term], i) &&
                find_name(terms->variables[i], name) != NULL)
                return true;
    return find_name(terms->offset, name) != NULL;
}

static Status
append(Job *job, const char **text, const char *joint, const char *more)
{
    const char *before = *text;

    TRY(JOB_ASSIGN(
        job, *text,
        text_of(job, "%s%s%s", before != NULL ? before : "", before != NULL ? joint : "", more)));
    job_free(job, before);
    return STATUS_SUCCESS;
}

/*
 * NULL if nothing is left. A covariate with gaps stays named, as a removed term, so that all fits
 * leave out the same places and their AICs can be compared. So does `type`.
 */
static Status
formula_without(Job *job, const Search *search, size_t dropped, const char **text)
{
    const Terms *terms = &search->terms;

    *text = NULL;
    for (size_t term = 0; term < terms->list.count; term++)
        for (size_t i = 0, factors = 0; term != dropped && i < terms->variable_count; i++)
            if (term_has(&terms->list.terms[term], i))
                TRY(append(job, text, factors++ > 0 ? ":" : " + ", terms->variables[i]->text));
    if (terms->offset != NULL)
        TRY(append(job, text, " + ", terms->offset->text));
    if (*text == NULL && !terms->intercept)
        return STATUS_SUCCESS;
    if (*text == NULL || !terms->intercept)
        TRY(append(job, text, " - ", "1"));
    if (search->start->trend.types != NULL && !uses_name(terms, dropped, NAME_TYPE))
        TRY(append(job, text, " - ", "type"));
    for (size_t i = 0; i < search->start->trend.covariates.count; i++)
        if (search->gappy[i] != NULL && !uses_name(terms, dropped, NAME_FIRST_COVARIATE + i))
            TRY(append(job, text, " - ", search->gappy[i]));
    return STATUS_SUCCESS;
}

/* ---- The search ---- */

static Status
find_gaps(Job *job, void *context, size_t first, size_t end)
{
    const Search *search = context;
    const Model *start = search->start;

    for (size_t i = first; i < end; i++)
    {
        Covariates one = {1, &start->trend.covariates.items[i]};
        const char *name = find_name(start->trend.formula.whole, NAME_FIRST_COVARIATE + i)->text,
                   *formula;
        const Model *flat, *masked;
        bool same = false;

        TRY(JOB_ASSIGN(job, formula, text_of(job, "1 - %s", name)));
        TRY(model_fit_like(job, start, "1", one, &flat));
        TRY(model_fit_like(job, start, formula, one, &masked));
        if (flat != NULL && masked != NULL)
            TRY(models_share_domain(job, flat, masked, &same));
        search->gappy[i] = same ? NULL : name;
    }
    return STATUS_SUCCESS;
}

static Status
fit_without(Job *job, const Search *search, size_t term, const Model **model)
{
    const char *formula;

    *model = NULL;
    TRY(formula_without(job, search, term, &formula));
    if (formula == NULL)
        return STATUS_SUCCESS;
    return model_fit_like(job, search->start, formula, search->start->trend.covariates, model);
}

static bool
is_marginal(const TermList *list, size_t term)
{
    for (size_t other = 0; other < list->count; other++)
        if (other != term && term_within(&list->terms[term], &list->terms[other]))
            return true;
    return false;
}

/* As tasks, so that the fits' memory and warnings go with them. */
static Status
try_dropping(Job *job, void *context, size_t first, size_t end)
{
    Search *search = context;

    for (size_t term = first; term < end; term++)
    {
        const Model *model = NULL;

        if (!is_marginal(&search->terms.list, term))
            TRY(fit_without(job, search, term, &model));
        search->candidates[term] = model != NULL
                                       ? (Candidate){model_aic(model), model->trend.basis.count}
                                       : (Candidate){NAN, 0};
    }
    return STATUS_SUCCESS;
}

/* The last term that adds no coefficient, or else the best to drop; the count of terms for none. */
static size_t
choose_term(const Search *search, Candidate present)
{
    size_t count = search->terms.list.count, best = count;
    double least = isnan(present.aic) ? INFINITY : present.aic;

    for (size_t term = count; term-- > 0;)
        if (!isnan(search->candidates[term].aic) &&
            search->candidates[term].coefficients == present.coefficients)
            return term;
    for (size_t term = 0; term < count; term++)
        if (search->candidates[term].aic < least)
        {
            least = search->candidates[term].aic;
            best = term;
        }
    return best;
}

Status
model_step(Job *job, const Model *model, const Model **chosen)
{
    Candidate present = {model_aic(model), model->trend.basis.count};
    Search search = {.start = model};
    TermList *list = &search.terms.list;
    int warnings = job->warning_count;

    if (!model_has_likelihood(model))
        return model_lacks(
            job, STATUS_UNSUPPORTED,
            "Test its terms with pp_coef or pp_anova, which allow for the points' dependence.",
            model,
            model->kind->criterion == CRITERION_PSEUDOLIKELIHOOD
                ? "AIC by which to drop terms: that of a pseudolikelihood is no such rule"
                : "AIC by which to drop terms");
    TRY(terms_of_formula(job, model->trend.formula.whole, &search.terms));
    job->warning_count = warnings; /* the fit has given them */
    TRY(ALLOCATE(job, search.gappy, model->trend.covariates.count));
    TRY(parallel_for(job, model->trend.covariates.count, 1, find_gaps, &search));

    size_t all = list->count;

    for (;;)
    {
        TRY(parallel_for(job, list->count, 1, try_dropping, &search));

        size_t term = choose_term(&search, present);

        if (term == list->count)
            break;
        present = search.candidates[term];
        memmove(list->terms + term, list->terms + term + 1, (--list->count - term) * sizeof(Term));
    }
    if (isnan(present.aic))
        job_warn(job, "Start from fewer terms.",
                 "the model has no estimates, with or without any one term, so nothing is dropped");
    *chosen = model;
    return list->count < all ? fit_without(job, &search, list->count, chosen) : STATUS_SUCCESS;
}
