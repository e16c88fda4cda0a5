#include "core/plot/report.h"

#include <ctype.h>
#include <string.h>

#include "core/checks/check.h"
#include "core/envelope/envelope.h"
#include "core/intensity/map_warnings.h"
#include "core/plot/curve_plot.h"
#include "core/plot/pattern_plot.h"
#include "core/plot/raster_plot.h"
#include "core/summary/statistics.h"
#include "core/testing/quadrats.h"

#define LEVEL 0.05
#define QUADRATS_ALONG_SIDE 5
#define QUADRAT_SIMULATIONS 1999
#define TEST_LOCATIONS 16384
#define TITLE_CHARACTERS 500
#define FINDINGS_OF_A_KIND 2

#define STYLE                                                                                      \
    "body{font:16px/1.5 Helvetica,Arial,sans-serif;color:#222;background:#fff;max-width:820px;"    \
    "margin:2em auto;padding:0 1em}h1{overflow-wrap:anywhere}h2{margin-top:1.8em;font-size:1.2em;" \
    "border-bottom:1px solid #ccc}svg{max-width:100%;height:auto}section{break-inside:avoid}"      \
    "th{text-align:left;font-weight:normal;color:#555;padding-right:2em}"                          \
    ".reading{background:#f2f6f9;border-left:4px solid #0072b2;padding:.6em 1em}"                  \
    ".warning{background:#fdf3e1;border-left:4px solid #e69f00;padding:.6em "                      \
    "1em;overflow-wrap:anywhere}"

typedef struct Topic
{
    const Statistic *statistic;
    const char *heading, *y_name, *meaning;
    const char *if_above, *if_below;
    bool is_centred; /* drawn less its theoretical value, or its band would be too thin to see */
} Topic;

static const Topic topics[] = {
    {&statistic_l, "Neighbours within a distance: L", "L(r) " MINUS_SIGN " r",
     "L grows with the number of other points within distance r of a typical point.",
     "points have more neighbours than chance would give, which suggests clustering",
     "points have fewer neighbours than chance would give, which suggests regular spacing", true},
    {&statistic_g, "Nearest neighbours: G", "G(r)",
     "G is the share of points whose nearest neighbour is within distance r.",
     "nearest neighbours are closer than by chance, which suggests clustering",
     "nearest neighbours are farther than by chance, which suggests regular spacing", false},
    {&statistic_f, "Empty space: F", "F(r)",
     "F is the share of the region that is within distance r of a point.",
     "gaps are smaller than by chance, which suggests regular spacing",
     "gaps are larger than by chance, which suggests clustering", false}};

/* What follows a length, or with the sign of a square an area. */
static void
add_unit(Markup *out, const Ground *ground, const char *power)
{
    if (ground->unit == NULL)
        return;
    markup_add(out, "&#160;");
    markup_text(out, ground->unit, sizeof(Caption));
    markup_text(out, power, sizeof(Caption));
}

static Status
write_summary(Markup *out, const Pattern *pattern, const Ground *ground)
{
    double area = pattern->region->area;

    markup_add(out,
               "<section><h2>The pattern</h2><table><tr><th>Points</th><td>%zu</td></tr>"
               "<tr><th>Area of the region</th><td>%.*g",
               pattern->points.count, (int) clamp(log10(area) + 1.5, 7, 15), area);
    add_unit(out, ground, SQUARED_SIGN);
    markup_add(out, "</td></tr><tr><th>");
    markup_text(out, name_per_area("Points", ground).text, sizeof(Caption));
    markup_add(out, "</th><td>%.4g</td></tr>", pattern_intensity(pattern));
    if (pattern->labels.count > 0)
        markup_add(out, "<tr><th>Types, pooled in the tests</th><td>%zu</td></tr>",
                   pattern->labels.count);
    if (pattern->outside > 0)
        markup_add(out, "<tr><th>Points outside the region, left out</th><td>%llu</td></tr>",
                   (unsigned long long) pattern->outside);

    Pattern places;

    TRY(pattern_places(out->job, pattern, &places));
    if (places.points.count < pattern->points.count)
        markup_add(
            out, "<tr><th>Points that repeat a place, and so look clustered</th><td>%zu</td></tr>",
            pattern->points.count - places.points.count);
    markup_add(out, "</table>");
    TRY(plot_pattern(out, pattern, ground, NULL));
    markup_add(out, "</section>\n");
    return markup_status(out);
}

static Status
write_heat_map(Markup *out, const Pattern *pattern, const Ground *ground)
{
    DensityOptions options = {.kernel = KERNEL_GAUSSIAN, .sigma = NAN, .sigma_y = NAN};
    PixelGrid grid;
    Raster raster;

    TRY(pixel_grid_over(out->job, pattern->region, NAN, &grid));
    TRY(density_raster(out->job, pattern, &options, &grid, false, &raster));
    if (raster.band_count == 0)
        return STATUS_SUCCESS;
    TRY(warn_of_decisive_points(out->job, pattern, &options, &raster));

    RasterBand band = band_of_raster(&raster);

    markup_add(out, "<section><h2>Heat map</h2><p>Yellow is where points are densest. The points "
                    "are smoothed with a Gaussian kernel whose width follows Scott's rule. Random "
                    "points give peaks too, so the map alone proves nothing.</p>");
    TRY(plot_band(out, &band, pattern->region, ground, name_per_area("points", ground).text, NULL));
    raster_free(out->job, &raster);
    markup_add(out, "</section>\n");
    return markup_status(out);
}

/* The chi-squared law where it holds. The test says where it does not, and then it is simulated. */
static Status
test_quadrats(Job *job, const Pattern *pattern, const Random *random, TestResult *result)
{
    QuadratTest test = {.alternative = ALTERNATIVE_TWO_SIDED, .conditional = true};
    Tessellation tiles;
    QuadratCounts counts;

    TRY(tessellation_of_grid(job, pattern->region, QUADRATS_ALONG_SIDE, QUADRATS_ALONG_SIDE,
                             &tiles));
    TRY(quadrat_observe(job, &tiles, &pattern->points, &counts));
    TRY(quadrat_expect_uniform(job, &counts));
    TRY(quadrat_test(job, &counts, &test, result));
    if (result->note[0] == '\0')
        return STATUS_SUCCESS;

    double df = result->df; /* the mean of the statistic, which tells the two tails apart */

    test.simulations = (MonteCarlo){QUADRAT_SIMULATIONS, *random};
    TRY(quadrat_test(job, &counts, &test, result));
    result->df = df;
    return STATUS_SUCCESS;
}

static Status
write_quadrats(Markup *out, const Pattern *pattern, const Random *random)
{
    TestResult result;

    TRY(test_quadrats(out->job, pattern, random, &result));
    markup_add(out,
               "<section><h2>Quadrat test</h2><p>The counts in a grid of %d by %d tiles are "
               "compared with the tiles' areas.</p><p class='reading'>",
               QUADRATS_ALONG_SIDE, QUADRATS_ALONG_SIDE);
    if (isnan(result.p_value))
    {
        markup_add(out, "There is no test: ");
        markup_text(out, result.note, sizeof result.note);
    }
    else
    {
        markup_add(out, "%s (X&#178; = %.1f, two-sided p %s %.3g%s)",
                   result.p_value > LEVEL ? "The counts are consistent with randomness"
                   : result.statistic > result.df
                       ? "The counts vary more than by chance, which suggests clustering or an "
                         "uneven intensity"
                       : "The counts vary less than by chance, which suggests regular spacing",
                   result.statistic, result.p_value < 1e-4 ? "&lt;" : "=",
                   larger(result.p_value, 1e-4), isnan(result.nsim) ? "" : ", by simulation");
    }
    markup_add(out, ".</p></section>\n");
    return markup_status(out);
}

/* Where the curve first leaves its band: 1 above it, -1 below it, and 0 if it never does. */
static int
first_side(const Curve *curve)
{
    for (size_t k = 0; k < curve->count; k++)
        if (curve->value[k] > curve->hi[k] || curve->value[k] < curve->lo[k])
            return curve->value[k] > curve->hi[k] ? 1 : -1;
    return 0;
}

/* For "%g", where "%.3g" would write 1230 with an exponent. */
static double
three_digits(double value)
{
    double last = value > 0 ? pow(10, floor(log10(value)) - 2) : 1;

    return round(value / last) * last;
}

/* Says where the curve is on that side of the band, if anywhere. */
static void
write_departure(Markup *out, const Curve *curve, const Ground *ground, int side,
                const char *meaning)
{
    const double *edge = side > 0 ? curve->hi : curve->lo;
    size_t first = 0, last = 0, count = 0;

    for (size_t k = 0; k < curve->count; k++)
        if (side * (curve->value[k] - edge[k]) > 0)
        {
            first = count++ == 0 ? k : first;
            last = k;
        }
    if (count == 0)
        return;
    markup_add(out, " It is %s the band ", side > 0 ? "above" : "below");
    if (count == 1)
        markup_add(out, "at r = %g", three_digits(curve->r[first]));
    else
        markup_add(out, "%sfrom r = %g to %g", count <= last - first ? "in places " : "",
                   three_digits(curve->r[first]), three_digits(curve->r[last]));
    add_unit(out, ground, "");
    markup_add(out, ": %s.", meaning);
}

static void
write_reading(Markup *out, const Topic *topic, const Curve *curve, const Ground *ground,
              double p_value)
{
    int side = first_side(curve);

    markup_add(out, "<p class='reading'>The curve %s randomness (p = %.3g).",
               p_value <= LEVEL ? "departs from" : "is consistent with", p_value);
    if (p_value <= LEVEL && side != 0)
    {
        /* Clusters leave stragglers, so a later swing the other way need not mean regularity. */
        write_departure(out, curve, ground, side, side > 0 ? topic->if_above : topic->if_below);
        write_departure(out, curve, ground, -side, "the pattern differs at these longer distances");
    }
    markup_add(out, "</p>");
}

static Status
plot_envelope(Markup *out, const Topic *topic, const Curve *curve, const Ground *ground)
{
    const double *sources[] = {curve->value, curve->theo, curve->lo, curve->hi};
    size_t n = curve->count;
    double *drawn;

    TRY(ALLOCATE(out->job, drawn, COUNT_OF(sources) * n));
    for (size_t c = 0; c < COUNT_OF(sources); c++)
        for (size_t k = 0; k < n; k++)
            drawn[c * n + k] = topic->is_centred      ? sources[c][k] - curve->theo[k]
                               : isnan(sources[c][k]) ? NAN
                                                      : clamp(sources[c][k], 0, 1);

    Curve shown = {curve->name, n, curve->r, drawn, drawn + n, drawn + 2 * n, drawn + 3 * n};
    Caption x_name = name_of_length("distance r", ground);
    Caption y_name = name_of_length(topic->y_name, topic->is_centred ? ground : &(Ground){0});

    return plot_graph(
        out, &(Graph){1, &shown, x_name.text, y_name.text, "global envelope", NULL, false});
}

static Status
write_envelope(Markup *out, const Topic *topic, const Pattern *pattern, const Ground *ground,
               size_t nsim, const Random *random)
{
    Job *job = out->job;
    CurveRequest request = curve_request_default(topic->statistic);
    TestResult result = curve_test_blank(TEST_MAD);
    CurvePlan plan;
    NullModel null;
    CurveSet set;
    Band band;

    /* Data and simulations are measured from the same locations, so the test stays exact. */
    if (topic->statistic->options & OPTION_SPACING)
    {
        Box box = pattern->region->box;

        request.spacing = larger(sqrt(pattern->region->area / TEST_LOCATIONS),
                                 larger(width_of(box), height_of(box)) / 4096);
    }
    request.repeats = nsim + 1.0;
    TRY(curve_plan(job, pattern, &request, &plan));
    TRY(null_model_of_kind(job, pattern, NULL_CSR, &request, &null));
    TRY(envelope_simulate(job, &plan, &null, nsim, random, &set));
    result.n = (double) pattern->points.count;
    TRY(curve_test(job, &set, TEST_MAD, &result));
    markup_add(out, "<section><h2>%s</h2><p>%s</p>", topic->heading, topic->meaning);
    if (isnan(result.p_value) || set.nsim < REPORT_MIN_SIMULATIONS)
        markup_add(out,
                   "<p class='reading'>It is undefined for too many patterns to be tested.</p>");
    else
    {
        /* The most that is no more than LEVEL, among the levels that the simulations can give. */
        double alpha = floor(LEVEL * (set.nsim + 1.0) + 1e-9) / (set.nsim + 1.0);

        TRY(band_compute(job, &set, BAND_GLOBAL, alpha, &band));

        Curve curve = {"observed", set.count, set.r, set.values, plan.theo, band.lo, band.hi};

        TRY(plot_envelope(out, topic, &curve, ground));
        write_reading(out, topic, &curve, ground, result.p_value);
    }
    markup_add(out, "</section>\n");
    return markup_status(out);
}

static Status
write_analyses(Markup *out, const Pattern *pattern, const Ground *ground, size_t nsim,
               const Random *random)
{
    TRY(write_heat_map(out, pattern, ground));
    TRY(write_quadrats(out, pattern, random));
    for (size_t i = 0; i < COUNT_OF(topics); i++)
        TRY(write_envelope(out, &topics[i], pattern, ground, nsim, random));
    markup_add(out,
               "<section><h2>How to read this</h2><p>Each envelope comes from %zu patterns of as "
               "many points, placed independently and uniformly in the region. The curve of such a "
               "pattern leaves its band, anywhere, with a chance of at most 5%%, and the least "
               "possible p is %.3g. The four tests are not adjusted for one another. None can tell "
               "points that attract each other from an intensity that varies, and passing them "
               "does not prove randomness.%s</p></section>\n",
               nsim, 1 / (nsim + 1.0),
               ground->unit == NULL ? " Lengths are in the pattern's units." : "");
    return markup_status(out);
}

static void
write_warning(Markup *out, const char *name, const char *text, const char *hint)
{
    markup_add(out, "<p class='warning'><b>%c%s:</b> ", toupper(*name), name + 1);
    markup_text(out, text, SIZE_MAX);
    markup_text(out, hint != NULL ? ". " : "", SIZE_MAX);
    markup_text(out, hint != NULL ? hint : "", SIZE_MAX);
    markup_add(out, "</p>");
}

/* The page outlives the connection that got the warnings, so it has them all. */
static Status
write_warnings(Markup *out, const Pattern *pattern)
{
    const Job *job = out->job;
    Findings findings;
    size_t unlisted = 0;

    TRY(pattern_check(out->job, pattern, &findings));
    if (findings.count == 0 && job->warning_count == 0)
        return STATUS_SUCCESS;
    markup_add(out, "<section><h2>Warnings</h2><p>These may decide the results below.</p>");
    for (size_t i = 0; i < findings.count; i++)
    {
        const Finding *finding = &findings.items[i];

        if (i >= FINDINGS_OF_A_KIND &&
            strcmp(finding->kind, findings.items[i - FINDINGS_OF_A_KIND].kind) == 0)
            unlisted++;
        else
            write_warning(out, finding->kind, finding->advice, NULL);
    }
    for (int i = 0; i < job->warning_count; i++)
        write_warning(out, "warning", job->warnings[i].text, job->warnings[i].hint);
    if (unlisted > 0)
        markup_add(out, "<p>pp_check has %zu more of these kinds.</p>", unlisted);
    markup_add(out, "</section>\n");
    return markup_status(out);
}

Status
write_report(Markup *out, const Pattern *pattern, const Ground *ground, const char *title,
             size_t nsim, const Random *random)
{
    Markup body = {.job = out->job};

    /* The warnings stand first, but are known last. */
    TRY(write_summary(&body, pattern, ground));
    if (pattern->points.count >= TEST_MIN_POINTS)
        TRY(write_analyses(&body, pattern, ground, nsim, random));
    else
        markup_add(&body, "<p class='reading'>There are too few points for any test.</p>");
    TRY(markup_status(&body));
    title = title != NULL ? title : "Point pattern report";
    markup_add(
        out,
        "<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'/><meta "
        "name='viewport' content='width=device-width, initial-scale=1'/><style>%s</style><title>",
        STYLE);
    markup_text(out, title, TITLE_CHARACTERS);
    markup_add(out, "</title></head>\n<body><h1>");
    markup_text(out, title, TITLE_CHARACTERS);
    markup_add(out, "</h1>\n");
    TRY(write_warnings(out, pattern));
    markup_add(out, "%s</body></html>", body.data);
    return markup_status(out);
}
