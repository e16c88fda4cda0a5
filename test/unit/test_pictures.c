#include <stdio.h>
#include <string.h>

#include "core/plot/curve_plot.h"
#include "core/plot/pattern_plot.h"
#include "support/fixtures.h"

static double
value_of_tick(const Tick *tick)
{
    size_t sign = strncmp(tick->label, MINUS_SIGN, 3) == 0 ? 3 : 0;

    return (sign > 0 ? -1 : 1) * strtod(tick->label + sign, NULL) * pow(10, tick->power);
}

static void
check_ticks(const PlotAxis *axis, const Ticks *ticks, bool is_vertical)
{
    bool has_room = is_vertical || label_width(ticks->items) < (axis->end - axis->start) / 4;

    assert_in_range(ticks->count, has_room ? 2 : 1, MAX_TICKS);
    for (const Tick *tick = ticks->items; tick < ticks->items + ticks->count; tick++)
    {
        double share = (value_of_tick(tick) - axis->low) / (axis->high - axis->low);

        assert_true(share > -1e-6 && share < 1 + 1e-6);
        assert_true(fabs(tick->place - axis->start - share * (axis->end - axis->start)) < 0.01);
        if (tick > ticks->items)
            assert_true(fabs(tick->place - tick[-1].place) >=
                        (is_vertical ? 16 : (label_width(tick) + label_width(tick - 1)) / 2));
    }
    if (ticks->count < 3)
        return;

    double step = value_of_tick(&ticks->items[1]) - value_of_tick(&ticks->items[0]);
    double digit = step / pow(10, floor(log10(step) + 1e-6));

    assert_true(fabs(digit - 1) < 1e-6 || fabs(digit - 2) < 1e-6 || fabs(digit - 5) < 1e-6);
}

static void
ticks_are_round_and_apart_and_stand_where_their_labels_say(void **state)
{
    uint64_t seed = 1;

    (void) state;
    for (int trial = 0; trial < 20000; trial++)
    {
        double span = pow(10, 40 * test_random(&seed) - 20);
        double low = span * (test_random(&seed) - 0.5) * pow(10, 5 * test_random(&seed));
        PlotAxis across = axis_over(low, low + span, 0, 130 + 450 * test_random(&seed));
        PlotAxis up = axis_over(low, low + span, 130 + 450 * test_random(&seed), 0);
        Ticks horizontal = horizontal_ticks(&across), vertical = vertical_ticks(&up);

        check_ticks(&across, &horizontal, false);
        check_ticks(&up, &vertical, true);
    }
}

static void
text_becomes_ascii_that_holds_no_markup(void **state)
{
    static const char *const cases[][2] = {
        {"</a>&\"'", "&#60;/a&#62;&#38;&#34;&#39;"},
        {"%s%n", "%s%n"},
        {"\xC3\xA9\xE6\x9C\xA8\xF0\x9F\x8C\xB3", "&#233;&#26408;&#127795;"},
        {"\x01", "&#65533;"},             /* a control character */
        {"\xC0\xBC", "&#65533;"},         /* an overlong < */
        {"\xED\xA0\x80", "&#65533;"},     /* a surrogate */
        {"\xF4\x90\x80\x80", "&#65533;"}, /* beyond Unicode */
        {"\xE6<\xE6", "&#65533;&#60;&#65533;"},
        {"12345678", "12345678"},
        {"123456789", "12345678&#8230;"}};

    for (size_t i = 0; i < COUNT_OF(cases); i++)
    {
        Markup out = {.job = *state};

        markup_text(&out, cases[i][0], 8);
        assert_string_equal(out.data, cases[i][1]);
    }
}

static size_t
occurrences(const char *text, const char *part)
{
    size_t count = 0;

    for (; (text = strstr(text, part)) != NULL; text++)
        count++;
    return count;
}

static void
a_long_title_wraps_and_is_cut_without_widening_the_page(void **state)
{
    static const char *const letters[][2] = {{"Q", "Q"}, {"\xF0\x9F\x8C\xB3", "&#127795;"}};

    for (size_t k = 0; k < COUNT_OF(letters); k++)
    {
        Markup title = {.job = *state}, out = {.job = *state};

        for (int i = 0; i < 1000; i++)
            markup_add(&title, "%s", letters[k][0]);
        svg_begin(&out, 500, 300, title.data);
        assert_non_null(strstr(out.data, "width='500'"));
        assert_true(occurrences(out.data, "<tspan") >= 4);
        assert_int_equal(occurrences(out.data, letters[k][1]), 160);
        assert_int_equal(occurrences(out.data, "&#8230;"), 1);
    }
}

/* Noise packs worst. Even so a pixel takes a byte, and base64 adds a third. */
static void
a_map_of_many_points_is_no_larger_than_its_pixels(void **state)
{
    Job *job = *state;
    const char *names[] = {"a", "b", "c", "d", "e", "f", "g"};

    for (size_t number = 0; number < SHAPE_COUNT; number++)
    {
        Pattern pattern = uniform_pattern(job, test_region(job, number), 300000, number);
        uint64_t seed = number;
        uint32_t *types;

        assert_success(job, ALLOCATE(job, types, pattern.points.count));
        for (size_t i = 0; i < pattern.points.count; i++)
            types[i] = (uint32_t) (7 * test_random(&seed));
        if (number % 2 == 1)
        {
            pattern.points.types = types;
            pattern.labels = (Labels){.count = COUNT_OF(names), .names = names};
        }

        Markup out = {.job = job};

        assert_success(job, plot_pattern(&out, &pattern, &(Ground){0}, NULL));
        assert_in_range(out.length, 10000, MAP_SIDE * MAP_SIDE * 4 / 3);
    }
}

static void
a_long_curve_is_thinned_but_keeps_its_peak(void **state)
{
    Job *job = *state;
    const size_t count = 200000;
    Panel panel = {{0, count, 0, 400}, {0, 10, 1000, 900}};
    Markup out = {.job = job};
    uint64_t seed = 2;
    double *r, *value;

    assert_success(job, ALLOCATE(job, r, count));
    assert_success(job, ALLOCATE(job, value, count));
    for (size_t k = 0; k < count; k++)
    {
        r[k] = k;
        value[k] = k == 123450 ? 10 : test_random(&seed);
    }
    assert_success(
        job, draw_curve(&out, &panel, &(Curve){.count = count, .r = r, .value = value}, false));
    assert_in_range(occurrences(out.data, "L"), 400, 4 * 400);
    assert_non_null(strstr(out.data, "L246.90 900.00"));
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ticks_are_round_and_apart_and_stand_where_their_labels_say),
        JOB_TEST(text_becomes_ascii_that_holds_no_markup),
        JOB_TEST(a_long_title_wraps_and_is_cut_without_widening_the_page),
        JOB_TEST(a_map_of_many_points_is_no_larger_than_its_pixels),
        JOB_TEST(a_long_curve_is_thinned_but_keeps_its_peak),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
