#include "core/summary/curve.h"

#include <string.h>

#include "core/pairs/reach.h"

CurveRequest
curve_request_default(const Statistic *statistic)
{
    return (CurveRequest){.statistic = statistic,
                          .rmax = NAN,
                          .steps = CURVE_DEFAULT_STEPS,
                          .bandwidth = NAN,
                          .spacing = NAN,
                          .repeats = 1};
}

bool
curve_is_of_one_type(const CurveRequest *request)
{
    return request->statistic->subject == SUBJECT_CHOSEN_TYPES && request->from_type != NULL &&
           request->to_type != NULL && strcmp(request->from_type, request->to_type) == 0;
}

bool
curve_is_between_types(const CurveRequest *request)
{
    return request->statistic->subject == SUBJECT_CHOSEN_TYPES && request->from_type != NULL &&
           !curve_is_of_one_type(request);
}

bool
curve_reads_attributes(const CurveRequest *request)
{
    return request->statistic->subject != SUBJECT_CHOSEN_TYPES || request->from_type != NULL ||
           request->to_type != NULL;
}

/* ---- Corrections ---- */

bool
curve_has_correction(const CurvePlan *plan, Correction correction)
{
    for (size_t i = 0; i < plan->correction_count; i++)
        if (plan->corrections[i] == correction)
            return true;
    return false;
}

const char *
curve_correction_name(const CurvePlan *plan, size_t position)
{
    return word_name(plan->request.statistic->corrections, (int) plan->corrections[position]);
}

static void
add_correction(CurvePlan *plan, int correction)
{
    if (!curve_has_correction(plan, (Correction) correction))
        plan->corrections[plan->correction_count++] = (Correction) correction;
}

static Status
choose_corrections(Job *job, CurvePlan *plan)
{
    const Word *known = plan->request.statistic->corrections;
    const char *list = plan->request.corrections != NULL ? plan->request.corrections : "best";

    for (size_t length;; list += length + 1)
    {
        int correction = known[0].value;

        length = strcspn(list, ",");
        if (word_matches(list, length, "all"))
            for (const Word *word = known; word->spelling != NULL; word++)
                add_correction(plan, word->value);
        else if (!word_matches(list, length, "best"))
            TRY(word_find(job, "correction", list, length, known, &correction));
        add_correction(plan, correction);
        if (list[length] == '\0')
            return STATUS_SUCCESS;
    }
}

/* ---- Distances ---- */

static Status
check_given_distances(Job *job, const CurveRequest *request)
{
    const double *r = request->r;

    if (!isnan(request->rmax) || request->steps != CURVE_DEFAULT_STEPS)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "Give either the distances themselves, or rmax and steps.",
                             "r cannot be given together with %s",
                             isnan(request->rmax) ? "steps" : "rmax");
    if (request->r_count == 0)
        return job_fail(job, STATUS_INVALID_ARGUMENT, "r must hold at least one distance");
    if (request->r_count > CURVE_MAX_STEPS + 1)
        return job_fail(job, STATUS_LIMIT_EXCEEDED, "r holds %zu distances, but the limit is %d",
                        request->r_count, CURVE_MAX_STEPS + 1);
    if (r[0] < 0)
        return job_fail(job, STATUS_INVALID_ARGUMENT, "r must be 0 or greater, not %.15g", r[0]);
    for (size_t i = 1; i < request->r_count; i++)
        if (r[i] <= r[i - 1])
            return job_fail(job, STATUS_INVALID_ARGUMENT,
                            "r must be ascending, but %.15g follows %.15g", r[i], r[i - 1]);
    return STATUS_SUCCESS;
}

static Status
choose_rmax(Job *job, const Pattern *observed, const CurvePlan *plan, double *rmax)
{
    const Statistic *statistic = plan->request.statistic;

    if (!isnan(plan->request.rmax))
        *rmax = plan->request.rmax;
    else if (points_are_3d(&observed->points))
        *rmax = statistic->default_rmax_3d(pattern_cuboid(observed), plan->intensity);
    else if (statistic->default_rmax != NULL)
        *rmax = statistic->default_rmax(plan->region, plan->intensity);
    else
        return choose_pair_rmax(job, plan->region, plan->intensity, rmax);
    return STATUS_SUCCESS;
}

static Status
choose_distances(Job *job, const Pattern *observed, CurvePlan *plan)
{
    const CurveRequest *request = &plan->request;
    double *r, rmax;

    if (request->r != NULL)
    {
        plan->r = request->r;
        plan->count = request->r_count;
        return check_given_distances(job, request);
    }
    TRY(choose_rmax(job, observed, plan, &rmax));
    TRY(ALLOCATE(job, r, request->steps + 1));
    for (size_t i = 0; i < request->steps; i++)
        r[i] = rmax * i / request->steps;
    r[request->steps] = rmax;
    plan->r = r;
    plan->count = request->steps + 1;
    return STATUS_SUCCESS;
}

/* ---- Plans and estimates ---- */

/* A pattern with none of the values that a statistic needs is like one of too few points. */
static Status
choose_all_with_values(Job *job, const Pattern *pattern, SubjectKind kind, CurveSubject *subject)
{
    TRY((kind == SUBJECT_ALL_MARKED ? pattern_with_marks : pattern_with_types)(job, pattern,
                                                                               &subject->to, NULL));
    subject->from = subject->to;
    return STATUS_SUCCESS;
}

static Status
choose_subject(Job *job, const Pattern *pattern, const CurveRequest *request, CurveSubject *subject)
{
    const char *from = request->from_type, *to = request->to_type;
    uint32_t *rows;

    *subject = (CurveSubject){.from = *pattern, .to = *pattern, .same = true};
    if (request->statistic->subject != SUBJECT_CHOSEN_TYPES)
        return choose_all_with_values(job, pattern, request->statistic->subject, subject);
    if (from == NULL && to == NULL)
        return STATUS_SUCCESS;
    if (from == NULL && request->statistic->takes_to_type_alone)
        from = to;
    if (from == NULL)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "For the points of one type alone, give it as both.",
                             "to_type cannot be given without from_type");

    uint32_t from_type = pattern_find_type(job, pattern, from);
    uint32_t to_type = to != NULL ? pattern_find_type(job, pattern, to) : NO_TYPE;
    Pattern typed = *pattern;

    if (from_type != NO_TYPE)
        TRY(pattern_with_types(job, pattern, &typed, NULL));
    TRY(pattern_of_type(job, &typed, from_type, &subject->from, &rows));
    subject->same = to != NULL && strcmp(from, to) == 0;
    subject->to = subject->same ? subject->from : typed;
    if (to == NULL)
        subject->from_rows = rows;
    else if (!subject->same)
        TRY(pattern_of_type(job, &typed, to_type, &subject->to, NULL));
    return STATUS_SUCCESS;
}

static Status
check_request(Job *job, const CurveRequest *request)
{
    const Statistic *statistic = request->statistic;

    if (statistic->options & OPTION_INTENSITY && request->intensity.at_points == NULL)
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "the statistic %s needs an intensity, which this function does not take",
                        statistic->name);
    if (request->pooled && (request->from_type == NULL || request->to_type == NULL))
        return job_fail(job, STATUS_INVALID_ARGUMENT, "pooled needs both from_type and to_type");
    if (statistic->subject == SUBJECT_ALL_MARKED &&
        (request->from_type != NULL || request->to_type != NULL))
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT, "Take one type's points with pp_subset.",
                             "from_type and to_type cannot be given for the statistic %s",
                             statistic->name);
    return STATUS_SUCCESS;
}

Status
curve_plan(Job *job, const Pattern *observed, const CurveRequest *request, CurvePlan *plan)
{
    const Statistic *statistic = request->statistic;
    bool is_3d = points_are_3d(&observed->points);
    double (*theo)(double, double) = is_3d ? statistic->theo_3d : statistic->theo;
    CurveSubject subject;

    *plan = (CurvePlan){.request = *request, .region = observed->region};
    if (theo == NULL)
        TRY(check_planar(job, observed, "this statistic"));
    TRY(check_request(job, request));
    TRY(choose_corrections(job, plan));
    TRY(choose_subject(job, observed, request, &subject));

    plan->intensity = pattern_intensity(&subject.to);
    TRY(choose_distances(job, observed, plan));
    if (plan->r[plan->count - 1] > MAX_COORDINATE)
        return job_fail(job, STATUS_INVALID_ARGUMENT, "%s must be at most %g, not %g",
                        request->r != NULL ? "r" : "rmax", MAX_COORDINATE,
                        plan->r[plan->count - 1]);
    TRY(distance_bins_build(job, plan->r, plan->count, pattern_tolerance(observed), &plan->bins));
    TRY(ALLOCATE(job, plan->theo, plan->count));
    for (size_t i = 0; i < plan->count; i++)
        plan->theo[i] = theo != NULL ? theo(plan->r[i], plan->intensity) : NAN;
    return statistic->prepare != NULL ? statistic->prepare(job, &subject, plan) : STATUS_SUCCESS;
}

static Status
restrict_subject(Job *job, const Domain *domain, CurveSubject *subject)
{
    Pattern from = subject->from;
    uint32_t *rows;
    bool *inside;

    TRY(ALLOCATE(job, inside, from.points.count));
    for (size_t i = 0; i < from.points.count; i++)
    {
        TRY(job_poll_step(job, i));
        inside[i] = domain_contains(domain, from.points.x[i], from.points.y[i]);
    }
    TRY(pattern_filter(job, &from, inside, &subject->from, &rows));
    for (size_t i = 0; subject->from_rows != NULL && i < subject->from.points.count; i++)
        rows[i] = subject->from_rows[rows[i]];
    if (subject->same || subject->from_rows != NULL)
        subject->from_rows = rows;
    subject->same = false;
    subject->domain = domain;
    job_free(job, inside);
    return STATUS_SUCCESS;
}

Status
curve_estimate(Job *job, const CurvePlan *plan, const Pattern *pattern, double *estimates)
{
    return curve_estimate_within(job, plan, pattern, NULL, estimates);
}

Status
curve_estimate_within(Job *job, const CurvePlan *plan, const Pattern *pattern, const Domain *domain,
                      double *estimates)
{
    CurveSubject subject;

    if (domain != NULL && plan->request.statistic->subject != SUBJECT_CHOSEN_TYPES)
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "the statistic %s cannot be estimated by blocks",
                        plan->request.statistic->name);
    fill_doubles(estimates, plan->correction_count * plan->count, NAN);
    TRY(choose_subject(job, pattern, &plan->request, &subject));
    if (domain != NULL)
        TRY(restrict_subject(job, domain, &subject));
    return plan->request.statistic->estimate(job, plan, &subject, estimates);
}
