\echo Use "ALTER EXTENSION pointpattern UPDATE" to load this file. \quit

-- Made by "scripts/release upgrade". Do not edit it.

ALTER FUNCTION pp_envelope(pattern pointpattern, statistic text, nsim integer, kind text, null_model text, model pp_model, patterns pointpattern[], alpha float8, rmax float8, steps integer, r float8[], correction text, from_type text, to_type text, seed bigint, bandwidth float8, spacing float8, intensity raster, sigma float8, renormalise boolean, pooled boolean, test_function text) RENAME TO pp_envelope_0_1_0;

ALTER FUNCTION pp_envelope_test(pattern pointpattern, statistic text, nsim integer, test text, null_model text, model pp_model, patterns pointpattern[], rmax float8, steps integer, r float8[], correction text, from_type text, to_type text, seed bigint, bandwidth float8, spacing float8, intensity raster, sigma float8, renormalise boolean, pooled boolean, test_function text) RENAME TO pp_envelope_test_0_1_0;

ALTER FUNCTION pp_mark_smooth(pattern pointpattern, sigma float8, statistic text, pixel_size float8, align raster) RENAME TO pp_mark_smooth_0_1_0;

ALTER FUNCTION pp_relative_risk(pattern pointpattern, type text, control text, sigma float8, scale text, nsim integer, seed bigint, pixel_size float8, align raster) RENAME TO pp_relative_risk_0_1_0;

CREATE TYPE pp_column AS (
	name text,
	kind text,
	missing bigint
);

CREATE TYPE pp_finding AS (
	finding text,
	n bigint,
	geom geometry,
	advice text
);

CREATE TYPE pp_id;

CREATE FUNCTION pp_id_in(cstring) RETURNS pp_id
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_id_in';

COMMENT ON FUNCTION pp_id_in(cstring) IS 'Internal: part of the type pp_id.';

CREATE FUNCTION pp_id_out(pp_id) RETURNS cstring
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_id_out';

COMMENT ON FUNCTION pp_id_out(pp_id) IS 'Internal: part of the type pp_id.';

CREATE TYPE pp_id (
    INTERNALLENGTH = 8,
    INPUT = pp_id_in,
    OUTPUT = pp_id_out,
    CATEGORY = 'N',
    PREFERRED = true,
    ALIGNMENT = double,
    STORAGE = plain,
    PASSEDBYVALUE
);

COMMENT ON TYPE pp_id IS 'Internal: a bigint, as a numeric id becomes one.';

CREATE TYPE pp_point_values AS (
	id bigint,
	columns jsonb
);

CREATE TYPE pp_time;

CREATE FUNCTION pp_time_in(cstring) RETURNS pp_time
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_time_in';

COMMENT ON FUNCTION pp_time_in(cstring) IS 'Internal: part of the type pp_time.';

CREATE FUNCTION pp_time_out(pp_time) RETURNS cstring
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_time_out';

COMMENT ON FUNCTION pp_time_out(pp_time) IS 'Internal: part of the type pp_time.';

CREATE TYPE pp_time (
    INTERNALLENGTH = 8,
    INPUT = pp_time_in,
    OUTPUT = pp_time_out,
    CATEGORY = 'D',
    ALIGNMENT = double,
    STORAGE = plain,
    PASSEDBYVALUE
);

COMMENT ON TYPE pp_time IS 'Internal: a date, timestamp or timestamptz, as a time in UTC.';

CREATE DOMAIN pp_wkt AS bpchar;

COMMENT ON DOMAIN pp_wkt IS 'Internal: points that are given as text.';

CREATE FUNCTION pp_id_of(character) RETURNS pp_id
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_id_refuse';

COMMENT ON FUNCTION pp_id_of(character) IS 'Internal: a cast to pp_id.';

CREATE CAST (character AS pp_id) WITH FUNCTION pp_id_of(character) AS IMPLICIT;

CREATE FUNCTION pp_time_of(date) RETURNS pp_time
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_time_of';

COMMENT ON FUNCTION pp_time_of(date) IS 'Internal: a cast to pp_time.';

CREATE CAST (date AS pp_time) WITH FUNCTION pp_time_of(date) AS IMPLICIT;

CREATE FUNCTION pp_id_of(numeric) RETURNS pp_id
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_id_of_numeric';

COMMENT ON FUNCTION pp_id_of(numeric) IS 'Internal: a cast to pp_id.';

CREATE CAST (numeric AS pp_id) WITH FUNCTION pp_id_of(numeric) AS IMPLICIT;

CREATE FUNCTION pp_id_of(text) RETURNS pp_id
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_id_refuse';

COMMENT ON FUNCTION pp_id_of(text) IS 'Internal: a cast to pp_id.';

CREATE CAST (text AS pp_id) WITH FUNCTION pp_id_of(text) AS IMPLICIT;

CREATE CAST (timestamp without time zone AS pp_time) WITHOUT FUNCTION AS IMPLICIT;

CREATE CAST (timestamp with time zone AS pp_time) WITHOUT FUNCTION AS IMPLICIT;

CREATE FUNCTION pp_id_of(uuid) RETURNS pp_id
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_id_refuse';

COMMENT ON FUNCTION pp_id_of(uuid) IS 'Internal: a cast to pp_id.';

CREATE CAST (uuid AS pp_id) WITH FUNCTION pp_id_of(uuid) AS IMPLICIT;

CREATE FUNCTION pp_id_of(character varying) RETURNS pp_id
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_id_refuse';

COMMENT ON FUNCTION pp_id_of(character varying) IS 'Internal: a cast to pp_id.';

CREATE CAST (character varying AS pp_id) WITH FUNCTION pp_id_of(character varying) AS IMPLICIT;

CREATE FUNCTION pp_adjust(p_value float8, method text DEFAULT 'bh'::text) RETURNS float8
    LANGUAGE c WINDOW IMMUTABLE COST 10 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_adjust';

COMMENT ON FUNCTION pp_adjust(p_value float8, method text) IS 'A window function that adjusts each p-value for the number of tests in its partition, whatever the
window''s order or frame. Of the rows at or below 0.05, ''bh'' expects at most 5% to be false alarms, ''by''
does so however the tests depend on each other, and ''holm'' has a chance of at most 5% of even one.
NULLs stay NULL and do not count.
Example: SELECT dataset, p_value, pp_adjust(p_value) OVER () FROM sample, pp_quadrat_test(pattern, 2, 2)
WHERE dataset IN (''cells'', ''nztrees'', ''redwood'', ''swedishpines'') ORDER BY dataset;';

CREATE FUNCTION pp_check(pattern pointpattern) RETURNS SETOF pp_finding
    LANGUAGE c IMMUTABLE COST 10000 ROWS 5 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_check';

COMMENT ON FUNCTION pp_check(pattern pointpattern) IS 'Looks for the faults of a geocoded table, and gives no rows if it finds none. `finding` is ''degrees'',
''outside'', ''stray'', ''stacked'', ''repeated'', ''rounded'' or ''labels'', `n` counts the points concerned, and
`advice` says what to do. `geom` is the place, or up to 100 of the places; it is NULL for ''outside''.
Example: SELECT finding, n FROM sample, pp_check(pattern) WHERE dataset = ''chorley'';';

CREATE FUNCTION pp_columns(pattern pointpattern) RETURNS SETOF pp_column
    LANGUAGE c IMMUTABLE COST 10000 ROWS 10 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_columns';

COMMENT ON FUNCTION pp_columns(pattern pointpattern) IS 'The columns of a pattern, by name. `kind` is ''number'', ''label'' or ''time'', and `missing` counts the points
without a value. Those of a pattern from `pp_pattern` are called `type`, `mark` and `at`.
Example: SELECT c.* FROM fire_record, pp_columns(fires) c;';

CREATE FUNCTION pp_deduplicate(pattern pointpattern) RETURNS pointpattern
    LANGUAGE c IMMUTABLE COST 10000 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_deduplicate';

COMMENT ON FUNCTION pp_deduplicate(pattern pointpattern) IS 'The pattern without the points that repeat another''s place, time, type and mark. Of each such set
the least id stays. If the points have nothing but a place, one is left at each place.
Example: SELECT pp_count(fires) AS before, pp_count(pp_deduplicate(fires)) AS after FROM fire_record;';

CREATE FUNCTION pp_envelope(pattern pointpattern, statistic text DEFAULT 'L'::text, nsim integer DEFAULT 99, kind text DEFAULT 'pointwise'::text, null_model text DEFAULT 'auto'::text, model pp_model DEFAULT NULL::pp_model, patterns pointpattern[] DEFAULT NULL::pointpattern[], alpha float8 DEFAULT NULL::float8, rmax float8 DEFAULT NULL::float8, steps integer DEFAULT 512, r float8[] DEFAULT NULL::float8[], correction text DEFAULT 'best'::text, from_type text DEFAULT NULL::text, to_type text DEFAULT NULL::text, seed bigint DEFAULT NULL::bigint, bandwidth float8 DEFAULT NULL::float8, spacing float8 DEFAULT NULL::float8, intensity raster DEFAULT NULL::raster, sigma float8 DEFAULT NULL::float8, renormalise boolean DEFAULT NULL::boolean, pooled boolean DEFAULT NULL::boolean, test_function text DEFAULT NULL::text, two_stage boolean DEFAULT false) RETURNS SETOF pp_band
    LANGUAGE c COST 100000 ROWS 513 PARALLEL RESTRICTED
    AS 'MODULE_PATHNAME', 'pp_envelope';

COMMENT ON FUNCTION pp_envelope(pattern pointpattern, statistic text, nsim integer, kind text, null_model text, model pp_model, patterns pointpattern[], alpha float8, rmax float8, steps integer, r float8[], correction text, from_type text, to_type text, seed bigint, bandwidth float8, spacing float8, intensity raster, sigma float8, renormalise boolean, pooled boolean, test_function text, two_stage boolean) IS 'A summary function with the band that `nsim` simulations of a null model span. `statistic` is the
function''s name, such as `K`, `L`, `pcf`, `G`, `F`, `J` or `L_inhom`, and takes its arguments.
`kind` is `pointwise`, `global` (largest deviation), `erl` (extreme rank length) or `variance`.
`null_model` is `csr` (uniform, with the observed count), `poisson`, `labels` or `shift`; a fitted
`model` or your own `patterns` replaces it. `auto` is `labels` for the statistics of types and marks,
independent points of the intensity for the inhomogeneous ones, and `csr` for the rest. Without `alpha`
the band is the simulations'' extremes, or 95% for `erl` and `variance`. `p_value` is for each distance,
or one for a global band. `two_stage` corrects the level under a model that was fitted to these
points, for `nsim` times the work.
Example: SELECT e.* FROM survey, pp_envelope(trees, ''L'', 19, ''global'', rmax => 30, steps => 3, seed => 1) e;';

CREATE FUNCTION pp_envelope_test(pattern pointpattern, statistic text DEFAULT 'L'::text, nsim integer DEFAULT 99, test text DEFAULT 'auto'::text, null_model text DEFAULT 'auto'::text, model pp_model DEFAULT NULL::pp_model, patterns pointpattern[] DEFAULT NULL::pointpattern[], rmax float8 DEFAULT NULL::float8, steps integer DEFAULT 512, r float8[] DEFAULT NULL::float8[], correction text DEFAULT 'best'::text, from_type text DEFAULT NULL::text, to_type text DEFAULT NULL::text, seed bigint DEFAULT NULL::bigint, bandwidth float8 DEFAULT NULL::float8, spacing float8 DEFAULT NULL::float8, intensity raster DEFAULT NULL::raster, sigma float8 DEFAULT NULL::float8, renormalise boolean DEFAULT NULL::boolean, pooled boolean DEFAULT NULL::boolean, test_function text DEFAULT NULL::text, two_stage boolean DEFAULT false) RETURNS SETOF pp_test
    LANGUAGE c COST 100000 ROWS 1 PARALLEL RESTRICTED
    AS 'MODULE_PATHNAME', 'pp_envelope_test';

COMMENT ON FUNCTION pp_envelope_test(pattern pointpattern, statistic text, nsim integer, test text, null_model text, model pp_model, patterns pointpattern[], rmax float8, steps integer, r float8[], correction text, from_type text, to_type text, seed bigint, bandwidth float8, spacing float8, intensity raster, sigma float8, renormalise boolean, pooled boolean, test_function text, two_stage boolean) IS 'One p-value for a whole curve. `test` is `dclf` (the integral of the squared deviation), `mad` (the
largest deviation) or `erl` (extreme rank length). `auto` is `erl` for J, the pair correlation and
its kin, and `dclf` for the rest. The other arguments are those of pp_envelope, and the same seed gives
both the same simulations. `note` says what the null model assumes.
Example: SELECT t.* FROM sample, pp_envelope_test(pattern, seed => 1) t WHERE dataset = ''redwood'';';

CREATE FUNCTION pp_mark_smooth(pattern pointpattern, sigma float8 DEFAULT NULL::float8, statistic text DEFAULT 'mean'::text, pixel_size float8 DEFAULT NULL::float8, align raster DEFAULT NULL::raster, min_points float8 DEFAULT NULL::float8) RETURNS raster
    LANGUAGE c IMMUTABLE COST 1e+06 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_mark_smooth';

COMMENT ON FUNCTION pp_mark_smooth(pattern pointpattern, sigma float8, statistic text, pixel_size float8, align raster, min_points float8) IS 'A map of the `mean` or the `variance` of the marks near each pixel, weighted by a Gaussian kernel.
Pixels are as for `pp_density`, and NODATA where there are no points nearby. `sigma` is by default
`pp_mark_bandwidth`. `min_points` is as for `pp_relative_risk`.
Example: SELECT round(min::numeric, 1) AS min, round(max::numeric, 1) AS max
FROM sample, ST_SummaryStats(pp_mark_smooth(pattern, 15)) WHERE dataset = ''longleaf'';';

CREATE FUNCTION pp_metres_per_unit(srid integer) RETURNS float8
    LANGUAGE c IMMUTABLE STRICT COST 1000 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_metres_per_unit';

COMMENT ON FUNCTION pp_metres_per_unit(srid integer) IS 'The length in metres of the unit that results in this SRID have, which is 1 for longitude and latitude.
Multiply a distance by it, and divide an intensity by its square. An SRID without a unit is an error.
Example: SELECT pp_metres_per_unit(2263) AS new_york, pp_metres_per_unit(4326) AS gps;';

CREATE FUNCTION pp_pattern_3d_add(internal, id pp_id, geom geometry, box box3d) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_3d_add(internal, id pp_id, geom geometry, box box3d) IS 'Internal: part of pp_pattern_3d.';

CREATE FUNCTION pp_pattern_3d_add(internal, id pp_id, geom geometry, box box3d, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_3d_add(internal, id pp_id, geom geometry, box box3d, type anycompatible) IS 'Internal: part of pp_pattern_3d.';

CREATE FUNCTION pp_pattern_3d_add(internal, id pp_id, geom geometry, box box3d, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_3d_add(internal, id pp_id, geom geometry, box box3d, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_3d.';

CREATE FUNCTION pp_pattern_add(internal, id pp_id, geom geography, region geography) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_add(internal, id pp_id, geom geography, region geography) IS 'Internal: part of pp_pattern.';

CREATE FUNCTION pp_pattern_add(internal, id pp_id, geom geometry, region geometry) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_add(internal, id pp_id, geom geometry, region geometry) IS 'Internal: part of pp_pattern.';

CREATE FUNCTION pp_pattern_add(internal, geom pp_wkt, region geometry, type text) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_add(internal, geom pp_wkt, region geometry, type text) IS 'Internal: part of pp_pattern.';

CREATE FUNCTION pp_pattern_add(internal, id pp_id, geom geography, region geography, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_add(internal, id pp_id, geom geography, region geography, type anycompatible) IS 'Internal: part of pp_pattern.';

CREATE FUNCTION pp_pattern_add(internal, id pp_id, geom geometry, region geometry, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_add(internal, id pp_id, geom geometry, region geometry, type anycompatible) IS 'Internal: part of pp_pattern.';

CREATE FUNCTION pp_pattern_add(internal, geom pp_wkt, region geometry, type text, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_add(internal, geom pp_wkt, region geometry, type text, mark float8) IS 'Internal: part of pp_pattern.';

CREATE FUNCTION pp_pattern_add(internal, id pp_id, geom geography, region geography, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_add(internal, id pp_id, geom geography, region geography, type anycompatible, mark float8) IS 'Internal: part of pp_pattern.';

CREATE FUNCTION pp_pattern_add(internal, id pp_id, geom geometry, region geometry, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_add(internal, id pp_id, geom geometry, region geometry, type anycompatible, mark float8) IS 'Internal: part of pp_pattern.';

CREATE FUNCTION pp_pattern_rows_add(internal, geom geography, region geography, columns record) RETURNS internal
    LANGUAGE c IMMUTABLE COST 5 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_rows_add(internal, geom geography, region geography, columns record) IS 'Internal: part of pp_pattern_rows.';

CREATE FUNCTION pp_pattern_rows_add(internal, geom geometry, region text, columns record) RETURNS internal
    LANGUAGE c IMMUTABLE COST 5 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_rows_add(internal, geom geometry, region text, columns record) IS 'Internal: part of pp_pattern_rows.';

CREATE FUNCTION pp_pattern_rows_add(internal, geom geometry, box box3d, columns record) RETURNS internal
    LANGUAGE c IMMUTABLE COST 5 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_rows_add(internal, geom geometry, box box3d, columns record) IS 'Internal: part of pp_pattern_rows.';

CREATE FUNCTION pp_pattern_rows_add(internal, geom geometry, region geometry, columns record) RETURNS internal
    LANGUAGE c IMMUTABLE COST 5 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_rows_add(internal, geom geometry, region geometry, columns record) IS 'Internal: part of pp_pattern_rows.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at date, period tsrange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at date, period tsrange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at timestamp without time zone, period tsrange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at timestamp without time zone, period tsrange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at pp_time, period daterange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at pp_time, period daterange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at pp_time, period tsrange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at pp_time, period tsrange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at date, period tsrange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at date, period tsrange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at timestamp without time zone, period tsrange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at timestamp without time zone, period tsrange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at pp_time, period daterange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at pp_time, period daterange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at pp_time, period tsrange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at pp_time, period tsrange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at date, period tsrange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at date, period tsrange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at timestamp without time zone, period tsrange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at timestamp without time zone, period tsrange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at pp_time, period daterange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at pp_time, period daterange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at pp_time, period tsrange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at pp_time, period tsrange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at date, period tsrange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at date, period tsrange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at timestamp without time zone, period tsrange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at timestamp without time zone, period tsrange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at pp_time, period daterange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at pp_time, period daterange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at pp_time, period tsrange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at pp_time, period tsrange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at date, period tsrange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at date, period tsrange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at pp_time, period daterange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at pp_time, period daterange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at pp_time, period tsrange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at pp_time, period tsrange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at date, period tsrange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at date, period tsrange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at pp_time, period daterange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at pp_time, period daterange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at pp_time, period tsrange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at pp_time, period tsrange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at date, period tsrange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at date, period tsrange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at timestamp without time zone, period tsrange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at timestamp without time zone, period tsrange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at timestamp with time zone, period tstzrange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at timestamp with time zone, period tstzrange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at pp_time, period daterange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at pp_time, period daterange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at pp_time, period tsrange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at pp_time, period tsrange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at date, period tsrange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at date, period tsrange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at timestamp without time zone, period tsrange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at timestamp without time zone, period tsrange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at timestamp with time zone, period tstzrange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at timestamp with time zone, period tstzrange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at pp_time, period daterange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at pp_time, period daterange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at pp_time, period tsrange) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at pp_time, period tsrange) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at date, period tsrange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at date, period tsrange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at pp_time, period daterange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at pp_time, period daterange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at pp_time, period tsrange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at pp_time, period tsrange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at date, period tsrange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at date, period tsrange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at pp_time, period daterange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at pp_time, period daterange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at pp_time, period tsrange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at pp_time, period tsrange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at date, period tsrange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at date, period tsrange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at pp_time, period daterange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at pp_time, period daterange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at pp_time, period tsrange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geography, region geography, at pp_time, period tsrange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at date, period tsrange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at date, period tsrange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at pp_time, period daterange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at pp_time, period daterange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at pp_time, period tsrange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, geom geometry, region geometry, at pp_time, period tsrange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at date, period tsrange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at date, period tsrange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at timestamp with time zone, period tstzrange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at timestamp with time zone, period tstzrange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at pp_time, period daterange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at pp_time, period daterange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at pp_time, period tsrange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at pp_time, period tsrange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at date, period tsrange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at date, period tsrange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at timestamp with time zone, period tstzrange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at timestamp with time zone, period tstzrange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at pp_time, period daterange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at pp_time, period daterange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at pp_time, period tsrange, type anycompatible) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at pp_time, period tsrange, type anycompatible) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at date, period tsrange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at date, period tsrange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at pp_time, period daterange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at pp_time, period daterange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at pp_time, period tsrange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geography, region geography, at pp_time, period tsrange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at date, period tsrange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at date, period tsrange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at pp_time, period daterange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at pp_time, period daterange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at pp_time, period tsrange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id bigint, geom geometry, region geometry, at pp_time, period tsrange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at date, period tsrange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at date, period tsrange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at timestamp with time zone, period tstzrange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at timestamp with time zone, period tstzrange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at pp_time, period daterange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at pp_time, period daterange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at pp_time, period tsrange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geography, region geography, at pp_time, period tsrange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at date, period tsrange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at date, period tsrange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at timestamp with time zone, period tstzrange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at timestamp with time zone, period tstzrange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at pp_time, period daterange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at pp_time, period daterange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at pp_time, period tsrange, type anycompatible, mark float8) RETURNS internal
    LANGUAGE c IMMUTABLE COST 2 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_pattern_add';

COMMENT ON FUNCTION pp_pattern_st_add(internal, id pp_id, geom geometry, region geometry, at pp_time, period tsrange, type anycompatible, mark float8) IS 'Internal: part of pp_pattern_st.';

CREATE FUNCTION pp_per(rast raster, unit text, coordinates text DEFAULT NULL::text) RETURNS raster
    LANGUAGE c IMMUTABLE COST 10000 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_per';

COMMENT ON FUNCTION pp_per(rast raster, unit text, coordinates text) IS 'An intensity per `unit` of area: km2, ha, m2, mi2 or acre. Every band is converted from the square
of the SRID''s own unit, which for longitude and latitude is the metre. Without an SRID, `coordinates`
names that unit: m, km, cm, mm, um, ft, us-ft, yd, mi, us-mi, link or ch. Convert before `ST_Reclass`,
`ST_Histogram` or `ST_PixelOfValue`, which take values within 1.2e-7 of each other for equal.
Example: SELECT round(max) AS most_per_ha FROM survey, ST_SummaryStats(pp_per(pp_density(trees, sigma => 30), ''ha'', ''m''));';

CREATE FUNCTION pp_point_columns(pattern pointpattern) RETURNS SETOF pp_point_values
    LANGUAGE c IMMUTABLE COST 10000 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_point_columns';

COMMENT ON FUNCTION pp_point_columns(pattern pointpattern) IS 'Each point''s values as a JSON object, with the ids and the order of `pp_points`. Times are in UTC.
Example: SELECT c.* FROM fire_record, pp_point_columns(fires) c LIMIT 2;';

CREATE FUNCTION pp_recode(pattern pointpattern, types text[], labels text[]) RETURNS pointpattern
    LANGUAGE c IMMUTABLE COST 10000 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_recode';

COMMENT ON FUNCTION pp_recode(pattern pointpattern, types text[], labels text[]) IS 'Renames the types of a pattern: `types[i]` becomes `labels[i]`, and several may become one. Other types
stay. A NULL element stands for having no type.
Example: SELECT type, count(*)
FROM fire_record, pp_points(pp_recode(fires, ''{accident, intentional}'', ''{people, people}''))
GROUP BY type ORDER BY type;';

CREATE FUNCTION pp_relative_risk(pattern pointpattern, type text, control text DEFAULT NULL::text, sigma float8 DEFAULT NULL::float8, scale text DEFAULT 'probability'::text, nsim integer DEFAULT 0, seed bigint DEFAULT NULL::bigint, pixel_size float8 DEFAULT NULL::float8, align raster DEFAULT NULL::raster, min_points float8 DEFAULT NULL::float8) RETURNS raster
    LANGUAGE c COST 1e+06 PARALLEL RESTRICTED
    AS 'MODULE_PATHNAME', 'pp_relative_risk';

COMMENT ON FUNCTION pp_relative_risk(pattern pointpattern, type text, control text, sigma float8, scale text, nsim integer, seed bigint, pixel_size float8, align raster, min_points float8) IS 'A map of how common the points of `type` are beside those of `control`, by default all other types.
`scale` is the `probability` that a point there is of `type`, the `ratio` of the two intensities, or
their `log_ratio`. Pixels are as for `pp_density`, and NODATA where there are no points nearby.
`sigma` is by default `pp_risk_bandwidth`. With `nsim`, a second band has each pixel''s p-value for a
risk at least as high when the types are dealt out at random, which `seed` makes repeatable.
Pixels with fewer than `min_points` cases and controls around them, weighted by the kernel, are NODATA.
Without it, a warning tells if part of the map rests on less than one point.
Example: SELECT round(min::numeric, 3) AS min, round(max::numeric, 3) AS max
FROM sample, ST_SummaryStats(pp_relative_risk(pattern, ''maple'', sigma => 0.1)) WHERE dataset = ''lansing'';';

COMMENT ON FUNCTION pp_report(pattern pointpattern, title text, nsim integer, seed bigint) IS 'One self-contained HTML page: any warnings, the summary, the map, the heat map, the quadrat test, and
L, G and F with global envelopes from `nsim` simulations, at least 19. Each test has a reading in plain
words.
Example: SELECT left(pp_report(pattern, ''Redwoods'', seed => 1), 15) AS html FROM sample
WHERE dataset = ''redwood'';';

CREATE FUNCTION pp_stored_compare(pointpattern, pointpattern) RETURNS integer
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_compare';

COMMENT ON FUNCTION pp_stored_compare(pointpattern, pointpattern) IS 'Internal: part of pointpattern_ops.';

CREATE FUNCTION pp_stored_compare(pp_covariance_model, pp_covariance_model) RETURNS integer
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_compare';

COMMENT ON FUNCTION pp_stored_compare(pp_covariance_model, pp_covariance_model) IS 'Internal: part of pp_covariance_model_ops.';

CREATE FUNCTION pp_stored_compare(pp_covariate, pp_covariate) RETURNS integer
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_compare';

COMMENT ON FUNCTION pp_stored_compare(pp_covariate, pp_covariate) IS 'Internal: part of pp_covariate_ops.';

CREATE FUNCTION pp_stored_compare(pp_interaction, pp_interaction) RETURNS integer
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_compare';

COMMENT ON FUNCTION pp_stored_compare(pp_interaction, pp_interaction) IS 'Internal: part of pp_interaction_ops.';

CREATE FUNCTION pp_stored_compare(pp_model, pp_model) RETURNS integer
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_compare';

COMMENT ON FUNCTION pp_stored_compare(pp_model, pp_model) IS 'Internal: part of pp_model_ops.';

CREATE FUNCTION pp_stored_compare(pp_partial, pp_partial) RETURNS integer
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_compare';

COMMENT ON FUNCTION pp_stored_compare(pp_partial, pp_partial) IS 'Internal: part of pp_partial_ops.';

CREATE FUNCTION pp_stored_eq(pointpattern, pointpattern) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_eq';

COMMENT ON FUNCTION pp_stored_eq(pointpattern, pointpattern) IS 'Internal: the operator =.';

CREATE FUNCTION pp_stored_eq(pp_covariance_model, pp_covariance_model) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_eq';

COMMENT ON FUNCTION pp_stored_eq(pp_covariance_model, pp_covariance_model) IS 'Internal: the operator =.';

CREATE FUNCTION pp_stored_eq(pp_covariate, pp_covariate) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_eq';

COMMENT ON FUNCTION pp_stored_eq(pp_covariate, pp_covariate) IS 'Internal: the operator =.';

CREATE FUNCTION pp_stored_eq(pp_interaction, pp_interaction) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_eq';

COMMENT ON FUNCTION pp_stored_eq(pp_interaction, pp_interaction) IS 'Internal: the operator =.';

CREATE FUNCTION pp_stored_eq(pp_model, pp_model) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_eq';

COMMENT ON FUNCTION pp_stored_eq(pp_model, pp_model) IS 'Internal: the operator =.';

CREATE FUNCTION pp_stored_eq(pp_partial, pp_partial) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_eq';

COMMENT ON FUNCTION pp_stored_eq(pp_partial, pp_partial) IS 'Internal: the operator =.';

CREATE FUNCTION pp_stored_ge(pointpattern, pointpattern) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_ge';

COMMENT ON FUNCTION pp_stored_ge(pointpattern, pointpattern) IS 'Internal: the operator >=.';

CREATE FUNCTION pp_stored_ge(pp_covariance_model, pp_covariance_model) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_ge';

COMMENT ON FUNCTION pp_stored_ge(pp_covariance_model, pp_covariance_model) IS 'Internal: the operator >=.';

CREATE FUNCTION pp_stored_ge(pp_covariate, pp_covariate) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_ge';

COMMENT ON FUNCTION pp_stored_ge(pp_covariate, pp_covariate) IS 'Internal: the operator >=.';

CREATE FUNCTION pp_stored_ge(pp_interaction, pp_interaction) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_ge';

COMMENT ON FUNCTION pp_stored_ge(pp_interaction, pp_interaction) IS 'Internal: the operator >=.';

CREATE FUNCTION pp_stored_ge(pp_model, pp_model) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_ge';

COMMENT ON FUNCTION pp_stored_ge(pp_model, pp_model) IS 'Internal: the operator >=.';

CREATE FUNCTION pp_stored_ge(pp_partial, pp_partial) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_ge';

COMMENT ON FUNCTION pp_stored_ge(pp_partial, pp_partial) IS 'Internal: the operator >=.';

CREATE FUNCTION pp_stored_gt(pointpattern, pointpattern) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_gt';

COMMENT ON FUNCTION pp_stored_gt(pointpattern, pointpattern) IS 'Internal: the operator >.';

CREATE FUNCTION pp_stored_gt(pp_covariance_model, pp_covariance_model) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_gt';

COMMENT ON FUNCTION pp_stored_gt(pp_covariance_model, pp_covariance_model) IS 'Internal: the operator >.';

CREATE FUNCTION pp_stored_gt(pp_covariate, pp_covariate) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_gt';

COMMENT ON FUNCTION pp_stored_gt(pp_covariate, pp_covariate) IS 'Internal: the operator >.';

CREATE FUNCTION pp_stored_gt(pp_interaction, pp_interaction) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_gt';

COMMENT ON FUNCTION pp_stored_gt(pp_interaction, pp_interaction) IS 'Internal: the operator >.';

CREATE FUNCTION pp_stored_gt(pp_model, pp_model) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_gt';

COMMENT ON FUNCTION pp_stored_gt(pp_model, pp_model) IS 'Internal: the operator >.';

CREATE FUNCTION pp_stored_gt(pp_partial, pp_partial) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_gt';

COMMENT ON FUNCTION pp_stored_gt(pp_partial, pp_partial) IS 'Internal: the operator >.';

CREATE FUNCTION pp_stored_hash(pointpattern) RETURNS integer
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_hash';

COMMENT ON FUNCTION pp_stored_hash(pointpattern) IS 'Internal: part of pointpattern_ops.';

CREATE FUNCTION pp_stored_hash(pp_covariance_model) RETURNS integer
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_hash';

COMMENT ON FUNCTION pp_stored_hash(pp_covariance_model) IS 'Internal: part of pp_covariance_model_ops.';

CREATE FUNCTION pp_stored_hash(pp_covariate) RETURNS integer
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_hash';

COMMENT ON FUNCTION pp_stored_hash(pp_covariate) IS 'Internal: part of pp_covariate_ops.';

CREATE FUNCTION pp_stored_hash(pp_interaction) RETURNS integer
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_hash';

COMMENT ON FUNCTION pp_stored_hash(pp_interaction) IS 'Internal: part of pp_interaction_ops.';

CREATE FUNCTION pp_stored_hash(pp_model) RETURNS integer
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_hash';

COMMENT ON FUNCTION pp_stored_hash(pp_model) IS 'Internal: part of pp_model_ops.';

CREATE FUNCTION pp_stored_hash(pp_partial) RETURNS integer
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_hash';

COMMENT ON FUNCTION pp_stored_hash(pp_partial) IS 'Internal: part of pp_partial_ops.';

CREATE FUNCTION pp_stored_le(pointpattern, pointpattern) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_le';

COMMENT ON FUNCTION pp_stored_le(pointpattern, pointpattern) IS 'Internal: the operator <=.';

CREATE FUNCTION pp_stored_le(pp_covariance_model, pp_covariance_model) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_le';

COMMENT ON FUNCTION pp_stored_le(pp_covariance_model, pp_covariance_model) IS 'Internal: the operator <=.';

CREATE FUNCTION pp_stored_le(pp_covariate, pp_covariate) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_le';

COMMENT ON FUNCTION pp_stored_le(pp_covariate, pp_covariate) IS 'Internal: the operator <=.';

CREATE FUNCTION pp_stored_le(pp_interaction, pp_interaction) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_le';

COMMENT ON FUNCTION pp_stored_le(pp_interaction, pp_interaction) IS 'Internal: the operator <=.';

CREATE FUNCTION pp_stored_le(pp_model, pp_model) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_le';

COMMENT ON FUNCTION pp_stored_le(pp_model, pp_model) IS 'Internal: the operator <=.';

CREATE FUNCTION pp_stored_le(pp_partial, pp_partial) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_le';

COMMENT ON FUNCTION pp_stored_le(pp_partial, pp_partial) IS 'Internal: the operator <=.';

CREATE FUNCTION pp_stored_lt(pointpattern, pointpattern) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_lt';

COMMENT ON FUNCTION pp_stored_lt(pointpattern, pointpattern) IS 'Internal: the operator <.';

CREATE FUNCTION pp_stored_lt(pp_covariance_model, pp_covariance_model) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_lt';

COMMENT ON FUNCTION pp_stored_lt(pp_covariance_model, pp_covariance_model) IS 'Internal: the operator <.';

CREATE FUNCTION pp_stored_lt(pp_covariate, pp_covariate) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_lt';

COMMENT ON FUNCTION pp_stored_lt(pp_covariate, pp_covariate) IS 'Internal: the operator <.';

CREATE FUNCTION pp_stored_lt(pp_interaction, pp_interaction) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_lt';

COMMENT ON FUNCTION pp_stored_lt(pp_interaction, pp_interaction) IS 'Internal: the operator <.';

CREATE FUNCTION pp_stored_lt(pp_model, pp_model) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_lt';

COMMENT ON FUNCTION pp_stored_lt(pp_model, pp_model) IS 'Internal: the operator <.';

CREATE FUNCTION pp_stored_lt(pp_partial, pp_partial) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_lt';

COMMENT ON FUNCTION pp_stored_lt(pp_partial, pp_partial) IS 'Internal: the operator <.';

CREATE FUNCTION pp_stored_ne(pointpattern, pointpattern) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_ne';

COMMENT ON FUNCTION pp_stored_ne(pointpattern, pointpattern) IS 'Internal: the operator <>.';

CREATE FUNCTION pp_stored_ne(pp_covariance_model, pp_covariance_model) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_ne';

COMMENT ON FUNCTION pp_stored_ne(pp_covariance_model, pp_covariance_model) IS 'Internal: the operator <>.';

CREATE FUNCTION pp_stored_ne(pp_covariate, pp_covariate) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_ne';

COMMENT ON FUNCTION pp_stored_ne(pp_covariate, pp_covariate) IS 'Internal: the operator <>.';

CREATE FUNCTION pp_stored_ne(pp_interaction, pp_interaction) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_ne';

COMMENT ON FUNCTION pp_stored_ne(pp_interaction, pp_interaction) IS 'Internal: the operator <>.';

CREATE FUNCTION pp_stored_ne(pp_model, pp_model) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_ne';

COMMENT ON FUNCTION pp_stored_ne(pp_model, pp_model) IS 'Internal: the operator <>.';

CREATE FUNCTION pp_stored_ne(pp_partial, pp_partial) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT COST 100 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_stored_ne';

COMMENT ON FUNCTION pp_stored_ne(pp_partial, pp_partial) IS 'Internal: the operator <>.';

CREATE FUNCTION pp_transform(pattern pointpattern, scale float8 DEFAULT 1, angle float8 DEFAULT 0, dx float8 DEFAULT 0, dy float8 DEFAULT 0) RETURNS pointpattern
    LANGUAGE c IMMUTABLE COST 10000 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_transform';

COMMENT ON FUNCTION pp_transform(pattern pointpattern, scale float8, angle float8, dx float8, dy float8) IS 'Scales the points and the region together, rotates them anticlockwise about the origin by `angle` in radians,
and then shifts them. The SRID stays. A box is scaled in z too, and takes only quarter turns. Longitude and
latitude are refused.
Example: SELECT ST_AsText(pp_region(pp_transform(trees, scale => 0.001, angle => pi() / 2))) FROM survey;';

CREATE FUNCTION pp_use(pattern pointpattern, type text DEFAULT NULL::text, mark text DEFAULT NULL::text, at text DEFAULT NULL::text, period tstzrange DEFAULT NULL::tstzrange) RETURNS pointpattern
    LANGUAGE c IMMUTABLE COST 10000 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_use';

COMMENT ON FUNCTION pp_use(pattern pointpattern, type text, mark text, at text, period tstzrange) IS 'The pattern with the named columns as its type, its mark and its time. A role that is not named stays
as it is. An integer column can be a type or a mark. A new `at` without `period` takes the span of its
times. Points whose time is NULL or outside the period are dropped with a warning.
Example: SELECT upper(pp_period(pp_use(pp_pattern_rows(geom, (SELECT geom FROM fire_region), fire),
                              type => ''cause'', at => ''at''))) > ''2007-01-01'' AS is_recent FROM fire;';

COMMENT ON FUNCTION pp_variance(pattern pointpattern, statistic text, nx integer, ny integer, rmax float8, steps integer, r float8[], correction text, from_type text, to_type text, bandwidth float8, spacing float8) IS 'The summary function named by `statistic`, with the variance of its estimate and a pointwise 95%
confidence interval. They come from how it differs between `nx` by `ny` blocks, which should be
wider than r and than any cluster. Judge by `lo` and `hi`: they allow for the uncertain intensity,
and `variance` does not. The other arguments are the function''s own, with one `correction`.
Example: SELECT v.* FROM survey, pp_variance(trees, ''L'', r => ''{5, 10, 25}'') v;';

COMMENT ON AGGREGATE pp_pattern(geom geography) IS 'Collects a column of points into a pattern in the region, the polygon where they were sought.
Points outside it are dropped with a warning. `type` is a label of any discrete type, and `mark` a
measurement. Without a region, one is estimated from the points. Longitude and latitude are measured
in metres. `id` may also be a `numeric` column of whole numbers.
Example: SELECT pp_count(pp_pattern(geom, (SELECT geom FROM plot))) FROM tree;';

COMMENT ON AGGREGATE pp_pattern(geom geometry) IS 'Collects a column of points into a pattern in the region, the polygon where they were sought.
Points outside it are dropped with a warning. `type` is a label of any discrete type, and `mark` a
measurement. Without a region, one is estimated from the points. Longitude and latitude are measured
in metres. `id` may also be a `numeric` column of whole numbers.
Example: SELECT pp_count(pp_pattern(geom, (SELECT geom FROM plot))) FROM tree;';

COMMENT ON AGGREGATE pp_pattern(geom geography, region geography) IS 'Collects a column of points into a pattern in the region, the polygon where they were sought.
Points outside it are dropped with a warning. `type` is a label of any discrete type, and `mark` a
measurement. Without a region, one is estimated from the points. Longitude and latitude are measured
in metres. `id` may also be a `numeric` column of whole numbers.
Example: SELECT pp_count(pp_pattern(geom, (SELECT geom FROM plot))) FROM tree;';

COMMENT ON AGGREGATE pp_pattern(geom geometry, region geometry) IS 'Collects a column of points into a pattern in the region, the polygon where they were sought.
Points outside it are dropped with a warning. `type` is a label of any discrete type, and `mark` a
measurement. Without a region, one is estimated from the points. Longitude and latitude are measured
in metres. `id` may also be a `numeric` column of whole numbers.
Example: SELECT pp_count(pp_pattern(geom, (SELECT geom FROM plot))) FROM tree;';

COMMENT ON AGGREGATE pp_pattern(id bigint, geom geography, region geography) IS 'Collects a column of points into a pattern in the region, the polygon where they were sought.
Points outside it are dropped with a warning. `type` is a label of any discrete type, and `mark` a
measurement. Without a region, one is estimated from the points. Longitude and latitude are measured
in metres. `id` may also be a `numeric` column of whole numbers.
Example: SELECT pp_count(pp_pattern(geom, (SELECT geom FROM plot))) FROM tree;';

COMMENT ON AGGREGATE pp_pattern(id bigint, geom geometry, region geometry) IS 'Collects a column of points into a pattern in the region, the polygon where they were sought.
Points outside it are dropped with a warning. `type` is a label of any discrete type, and `mark` a
measurement. Without a region, one is estimated from the points. Longitude and latitude are measured
in metres. `id` may also be a `numeric` column of whole numbers.
Example: SELECT pp_count(pp_pattern(geom, (SELECT geom FROM plot))) FROM tree;';

COMMENT ON AGGREGATE pp_pattern(geom geography, region geography, type anycompatible) IS 'Collects a column of points into a pattern in the region, the polygon where they were sought.
Points outside it are dropped with a warning. `type` is a label of any discrete type, and `mark` a
measurement. Without a region, one is estimated from the points. Longitude and latitude are measured
in metres. `id` may also be a `numeric` column of whole numbers.
Example: SELECT pp_count(pp_pattern(geom, (SELECT geom FROM plot))) FROM tree;';

COMMENT ON AGGREGATE pp_pattern(geom geometry, region geometry, type anycompatible) IS 'Collects a column of points into a pattern in the region, the polygon where they were sought.
Points outside it are dropped with a warning. `type` is a label of any discrete type, and `mark` a
measurement. Without a region, one is estimated from the points. Longitude and latitude are measured
in metres. `id` may also be a `numeric` column of whole numbers.
Example: SELECT pp_count(pp_pattern(geom, (SELECT geom FROM plot))) FROM tree;';

CREATE AGGREGATE pp_pattern(id pp_id, geom geography, region geography) (
    SFUNC = pp_pattern_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern(id pp_id, geom geography, region geography) IS 'Internal: pp_pattern for arguments of other types.';

CREATE AGGREGATE pp_pattern(id pp_id, geom geometry, region geometry) (
    SFUNC = pp_pattern_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern(id pp_id, geom geometry, region geometry) IS 'Internal: pp_pattern for arguments of other types.';

CREATE AGGREGATE pp_pattern(geom pp_wkt, region geometry, type text) (
    SFUNC = pp_pattern_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern(geom pp_wkt, region geometry, type text) IS 'Internal: pp_pattern for arguments of other types.';

COMMENT ON AGGREGATE pp_pattern(id bigint, geom geography, region geography, type anycompatible) IS 'Collects a column of points into a pattern in the region, the polygon where they were sought.
Points outside it are dropped with a warning. `type` is a label of any discrete type, and `mark` a
measurement. Without a region, one is estimated from the points. Longitude and latitude are measured
in metres. `id` may also be a `numeric` column of whole numbers.
Example: SELECT pp_count(pp_pattern(geom, (SELECT geom FROM plot))) FROM tree;';

COMMENT ON AGGREGATE pp_pattern(id bigint, geom geometry, region geometry, type anycompatible) IS 'Collects a column of points into a pattern in the region, the polygon where they were sought.
Points outside it are dropped with a warning. `type` is a label of any discrete type, and `mark` a
measurement. Without a region, one is estimated from the points. Longitude and latitude are measured
in metres. `id` may also be a `numeric` column of whole numbers.
Example: SELECT pp_count(pp_pattern(geom, (SELECT geom FROM plot))) FROM tree;';

COMMENT ON AGGREGATE pp_pattern(geom geography, region geography, type anycompatible, mark float8) IS 'Collects a column of points into a pattern in the region, the polygon where they were sought.
Points outside it are dropped with a warning. `type` is a label of any discrete type, and `mark` a
measurement. Without a region, one is estimated from the points. Longitude and latitude are measured
in metres. `id` may also be a `numeric` column of whole numbers.
Example: SELECT pp_count(pp_pattern(geom, (SELECT geom FROM plot))) FROM tree;';

COMMENT ON AGGREGATE pp_pattern(geom geometry, region geometry, type anycompatible, mark float8) IS 'Collects a column of points into a pattern in the region, the polygon where they were sought.
Points outside it are dropped with a warning. `type` is a label of any discrete type, and `mark` a
measurement. Without a region, one is estimated from the points. Longitude and latitude are measured
in metres. `id` may also be a `numeric` column of whole numbers.
Example: SELECT pp_count(pp_pattern(geom, (SELECT geom FROM plot))) FROM tree;';

CREATE AGGREGATE pp_pattern(id pp_id, geom geography, region geography, type anycompatible) (
    SFUNC = pp_pattern_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern(id pp_id, geom geography, region geography, type anycompatible) IS 'Internal: pp_pattern for arguments of other types.';

CREATE AGGREGATE pp_pattern(id pp_id, geom geometry, region geometry, type anycompatible) (
    SFUNC = pp_pattern_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern(id pp_id, geom geometry, region geometry, type anycompatible) IS 'Internal: pp_pattern for arguments of other types.';

CREATE AGGREGATE pp_pattern(geom pp_wkt, region geometry, type text, mark float8) (
    SFUNC = pp_pattern_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern(geom pp_wkt, region geometry, type text, mark float8) IS 'Internal: pp_pattern for arguments of other types.';

COMMENT ON AGGREGATE pp_pattern(id bigint, geom geography, region geography, type anycompatible, mark float8) IS 'Collects a column of points into a pattern in the region, the polygon where they were sought.
Points outside it are dropped with a warning. `type` is a label of any discrete type, and `mark` a
measurement. Without a region, one is estimated from the points. Longitude and latitude are measured
in metres. `id` may also be a `numeric` column of whole numbers.
Example: SELECT pp_count(pp_pattern(geom, (SELECT geom FROM plot))) FROM tree;';

COMMENT ON AGGREGATE pp_pattern(id bigint, geom geometry, region geometry, type anycompatible, mark float8) IS 'Collects a column of points into a pattern in the region, the polygon where they were sought.
Points outside it are dropped with a warning. `type` is a label of any discrete type, and `mark` a
measurement. Without a region, one is estimated from the points. Longitude and latitude are measured
in metres. `id` may also be a `numeric` column of whole numbers.
Example: SELECT pp_count(pp_pattern(geom, (SELECT geom FROM plot))) FROM tree;';

CREATE AGGREGATE pp_pattern(id pp_id, geom geography, region geography, type anycompatible, mark float8) (
    SFUNC = pp_pattern_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern(id pp_id, geom geography, region geography, type anycompatible, mark float8) IS 'Internal: pp_pattern for arguments of other types.';

CREATE AGGREGATE pp_pattern(id pp_id, geom geometry, region geometry, type anycompatible, mark float8) (
    SFUNC = pp_pattern_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern(id pp_id, geom geometry, region geometry, type anycompatible, mark float8) IS 'Internal: pp_pattern for arguments of other types.';

CREATE AGGREGATE pp_pattern_3d(id pp_id, geom geometry, box box3d) (
    SFUNC = pp_pattern_3d_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_3d(id pp_id, geom geometry, box box3d) IS 'Internal: pp_pattern_3d for arguments of other types.';

CREATE AGGREGATE pp_pattern_3d(id pp_id, geom geometry, box box3d, type anycompatible) (
    SFUNC = pp_pattern_3d_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_3d(id pp_id, geom geometry, box box3d, type anycompatible) IS 'Internal: pp_pattern_3d for arguments of other types.';

CREATE AGGREGATE pp_pattern_3d(id pp_id, geom geometry, box box3d, type anycompatible, mark float8) (
    SFUNC = pp_pattern_3d_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_3d(id pp_id, geom geometry, box box3d, type anycompatible, mark float8) IS 'Internal: pp_pattern_3d for arguments of other types.';

CREATE AGGREGATE pp_pattern_rows(geom geography, region geography, columns record) (
    SFUNC = pp_pattern_rows_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_rows(geom geography, region geography, columns record) IS 'As `pp_pattern`, or `pp_pattern_3d` for a box, but keeps each numeric, discrete and time column of the
row `columns` by its name. Geometries and other types are passed over. An integer column named `id` gives
the ids. No column is the type, the mark or the time until `pp_use` chooses it.
Example: SELECT pp_count(pp_pattern_rows(geom, (SELECT geom FROM fire_region), fire)) FROM fire;';

CREATE AGGREGATE pp_pattern_rows(geom geometry, region text, columns record) (
    SFUNC = pp_pattern_rows_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_rows(geom geometry, region text, columns record) IS 'Internal: pp_pattern_rows for arguments of other types.';

CREATE AGGREGATE pp_pattern_rows(geom geometry, box box3d, columns record) (
    SFUNC = pp_pattern_rows_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_rows(geom geometry, box box3d, columns record) IS 'As `pp_pattern`, or `pp_pattern_3d` for a box, but keeps each numeric, discrete and time column of the
row `columns` by its name. Geometries and other types are passed over. An integer column named `id` gives
the ids. No column is the type, the mark or the time until `pp_use` chooses it.
Example: SELECT pp_count(pp_pattern_rows(geom, (SELECT geom FROM fire_region), fire)) FROM fire;';

CREATE AGGREGATE pp_pattern_rows(geom geometry, region geometry, columns record) (
    SFUNC = pp_pattern_rows_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_rows(geom geometry, region geometry, columns record) IS 'As `pp_pattern`, or `pp_pattern_3d` for a box, but keeps each numeric, discrete and time column of the
row `columns` by its name. Geometries and other types are passed over. An integer column named `id` gives
the ids. No column is the type, the mark or the time until `pp_use` chooses it.
Example: SELECT pp_count(pp_pattern_rows(geom, (SELECT geom FROM fire_region), fire)) FROM fire;';

CREATE AGGREGATE pp_pattern_st(geom geography, region geography, at date, period tsrange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geography, region geography, at date, period tsrange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(geom geography, region geography, at timestamp without time zone, period tsrange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geography, region geography, at timestamp without time zone, period tsrange) IS 'Internal: pp_pattern_st for arguments of other types.';

COMMENT ON AGGREGATE pp_pattern_st(geom geography, region geography, at timestamp with time zone, period tstzrange) IS 'As `pp_pattern`, for points that each have a time `at` in the `period` in which they were sought.
Points outside the period, or with a NULL time, are dropped with a warning. The planar functions read
the pattern as its locations. `at` may also be a `date` or a `timestamp`, and `period` a `daterange` or a
`tsrange`. These are read as UTC, so that a day has 24 hours in every session.
Example: SELECT pp_count(pp_pattern_st(geom, (SELECT geom FROM fire_region), at,
                              ''[2004-01-01 00:00+00, 2008-01-01 00:00+00)'')) FROM fire;';

CREATE AGGREGATE pp_pattern_st(geom geography, region geography, at pp_time, period daterange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geography, region geography, at pp_time, period daterange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(geom geography, region geography, at pp_time, period tsrange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geography, region geography, at pp_time, period tsrange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(geom geometry, region geometry, at date, period tsrange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geometry, region geometry, at date, period tsrange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(geom geometry, region geometry, at timestamp without time zone, period tsrange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geometry, region geometry, at timestamp without time zone, period tsrange) IS 'Internal: pp_pattern_st for arguments of other types.';

COMMENT ON AGGREGATE pp_pattern_st(geom geometry, region geometry, at timestamp with time zone, period tstzrange) IS 'As `pp_pattern`, for points that each have a time `at` in the `period` in which they were sought.
Points outside the period, or with a NULL time, are dropped with a warning. The planar functions read
the pattern as its locations. `at` may also be a `date` or a `timestamp`, and `period` a `daterange` or a
`tsrange`. These are read as UTC, so that a day has 24 hours in every session.
Example: SELECT pp_count(pp_pattern_st(geom, (SELECT geom FROM fire_region), at,
                              ''[2004-01-01 00:00+00, 2008-01-01 00:00+00)'')) FROM fire;';

CREATE AGGREGATE pp_pattern_st(geom geometry, region geometry, at pp_time, period daterange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geometry, region geometry, at pp_time, period daterange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(geom geometry, region geometry, at pp_time, period tsrange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geometry, region geometry, at pp_time, period tsrange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at date, period tsrange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at date, period tsrange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at timestamp without time zone, period tsrange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at timestamp without time zone, period tsrange) IS 'Internal: pp_pattern_st for arguments of other types.';

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at timestamp with time zone, period tstzrange) IS 'As `pp_pattern`, for points that each have a time `at` in the `period` in which they were sought.
Points outside the period, or with a NULL time, are dropped with a warning. The planar functions read
the pattern as its locations. `at` may also be a `date` or a `timestamp`, and `period` a `daterange` or a
`tsrange`. These are read as UTC, so that a day has 24 hours in every session.
Example: SELECT pp_count(pp_pattern_st(geom, (SELECT geom FROM fire_region), at,
                              ''[2004-01-01 00:00+00, 2008-01-01 00:00+00)'')) FROM fire;';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at pp_time, period daterange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at pp_time, period daterange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at pp_time, period tsrange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at pp_time, period tsrange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at date, period tsrange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at date, period tsrange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at timestamp without time zone, period tsrange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at timestamp without time zone, period tsrange) IS 'Internal: pp_pattern_st for arguments of other types.';

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at timestamp with time zone, period tstzrange) IS 'As `pp_pattern`, for points that each have a time `at` in the `period` in which they were sought.
Points outside the period, or with a NULL time, are dropped with a warning. The planar functions read
the pattern as its locations. `at` may also be a `date` or a `timestamp`, and `period` a `daterange` or a
`tsrange`. These are read as UTC, so that a day has 24 hours in every session.
Example: SELECT pp_count(pp_pattern_st(geom, (SELECT geom FROM fire_region), at,
                              ''[2004-01-01 00:00+00, 2008-01-01 00:00+00)'')) FROM fire;';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at pp_time, period daterange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at pp_time, period daterange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at pp_time, period tsrange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at pp_time, period tsrange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(geom geography, region geography, at date, period tsrange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geography, region geography, at date, period tsrange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

COMMENT ON AGGREGATE pp_pattern_st(geom geography, region geography, at timestamp with time zone, period tstzrange, type anycompatible) IS 'As `pp_pattern`, for points that each have a time `at` in the `period` in which they were sought.
Points outside the period, or with a NULL time, are dropped with a warning. The planar functions read
the pattern as its locations. `at` may also be a `date` or a `timestamp`, and `period` a `daterange` or a
`tsrange`. These are read as UTC, so that a day has 24 hours in every session.
Example: SELECT pp_count(pp_pattern_st(geom, (SELECT geom FROM fire_region), at,
                              ''[2004-01-01 00:00+00, 2008-01-01 00:00+00)'')) FROM fire;';

CREATE AGGREGATE pp_pattern_st(geom geography, region geography, at pp_time, period daterange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geography, region geography, at pp_time, period daterange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(geom geography, region geography, at pp_time, period tsrange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geography, region geography, at pp_time, period tsrange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(geom geometry, region geometry, at date, period tsrange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geometry, region geometry, at date, period tsrange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

COMMENT ON AGGREGATE pp_pattern_st(geom geometry, region geometry, at timestamp with time zone, period tstzrange, type anycompatible) IS 'As `pp_pattern`, for points that each have a time `at` in the `period` in which they were sought.
Points outside the period, or with a NULL time, are dropped with a warning. The planar functions read
the pattern as its locations. `at` may also be a `date` or a `timestamp`, and `period` a `daterange` or a
`tsrange`. These are read as UTC, so that a day has 24 hours in every session.
Example: SELECT pp_count(pp_pattern_st(geom, (SELECT geom FROM fire_region), at,
                              ''[2004-01-01 00:00+00, 2008-01-01 00:00+00)'')) FROM fire;';

CREATE AGGREGATE pp_pattern_st(geom geometry, region geometry, at pp_time, period daterange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geometry, region geometry, at pp_time, period daterange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(geom geometry, region geometry, at pp_time, period tsrange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geometry, region geometry, at pp_time, period tsrange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at date, period tsrange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at date, period tsrange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at timestamp without time zone, period tsrange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at timestamp without time zone, period tsrange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at timestamp with time zone, period tstzrange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at timestamp with time zone, period tstzrange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at pp_time, period daterange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at pp_time, period daterange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at pp_time, period tsrange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at pp_time, period tsrange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at date, period tsrange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at date, period tsrange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at timestamp without time zone, period tsrange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at timestamp without time zone, period tsrange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at timestamp with time zone, period tstzrange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at timestamp with time zone, period tstzrange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at pp_time, period daterange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at pp_time, period daterange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at pp_time, period tsrange) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at pp_time, period tsrange) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at date, period tsrange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at date, period tsrange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at timestamp with time zone, period tstzrange, type anycompatible) IS 'As `pp_pattern`, for points that each have a time `at` in the `period` in which they were sought.
Points outside the period, or with a NULL time, are dropped with a warning. The planar functions read
the pattern as its locations. `at` may also be a `date` or a `timestamp`, and `period` a `daterange` or a
`tsrange`. These are read as UTC, so that a day has 24 hours in every session.
Example: SELECT pp_count(pp_pattern_st(geom, (SELECT geom FROM fire_region), at,
                              ''[2004-01-01 00:00+00, 2008-01-01 00:00+00)'')) FROM fire;';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at pp_time, period daterange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at pp_time, period daterange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at pp_time, period tsrange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at pp_time, period tsrange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at date, period tsrange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at date, period tsrange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at timestamp with time zone, period tstzrange, type anycompatible) IS 'As `pp_pattern`, for points that each have a time `at` in the `period` in which they were sought.
Points outside the period, or with a NULL time, are dropped with a warning. The planar functions read
the pattern as its locations. `at` may also be a `date` or a `timestamp`, and `period` a `daterange` or a
`tsrange`. These are read as UTC, so that a day has 24 hours in every session.
Example: SELECT pp_count(pp_pattern_st(geom, (SELECT geom FROM fire_region), at,
                              ''[2004-01-01 00:00+00, 2008-01-01 00:00+00)'')) FROM fire;';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at pp_time, period daterange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at pp_time, period daterange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at pp_time, period tsrange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at pp_time, period tsrange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(geom geography, region geography, at date, period tsrange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geography, region geography, at date, period tsrange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

COMMENT ON AGGREGATE pp_pattern_st(geom geography, region geography, at timestamp with time zone, period tstzrange, type anycompatible, mark float8) IS 'As `pp_pattern`, for points that each have a time `at` in the `period` in which they were sought.
Points outside the period, or with a NULL time, are dropped with a warning. The planar functions read
the pattern as its locations. `at` may also be a `date` or a `timestamp`, and `period` a `daterange` or a
`tsrange`. These are read as UTC, so that a day has 24 hours in every session.
Example: SELECT pp_count(pp_pattern_st(geom, (SELECT geom FROM fire_region), at,
                              ''[2004-01-01 00:00+00, 2008-01-01 00:00+00)'')) FROM fire;';

CREATE AGGREGATE pp_pattern_st(geom geography, region geography, at pp_time, period daterange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geography, region geography, at pp_time, period daterange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(geom geography, region geography, at pp_time, period tsrange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geography, region geography, at pp_time, period tsrange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(geom geometry, region geometry, at date, period tsrange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geometry, region geometry, at date, period tsrange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

COMMENT ON AGGREGATE pp_pattern_st(geom geometry, region geometry, at timestamp with time zone, period tstzrange, type anycompatible, mark float8) IS 'As `pp_pattern`, for points that each have a time `at` in the `period` in which they were sought.
Points outside the period, or with a NULL time, are dropped with a warning. The planar functions read
the pattern as its locations. `at` may also be a `date` or a `timestamp`, and `period` a `daterange` or a
`tsrange`. These are read as UTC, so that a day has 24 hours in every session.
Example: SELECT pp_count(pp_pattern_st(geom, (SELECT geom FROM fire_region), at,
                              ''[2004-01-01 00:00+00, 2008-01-01 00:00+00)'')) FROM fire;';

CREATE AGGREGATE pp_pattern_st(geom geometry, region geometry, at pp_time, period daterange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geometry, region geometry, at pp_time, period daterange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(geom geometry, region geometry, at pp_time, period tsrange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(geom geometry, region geometry, at pp_time, period tsrange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at date, period tsrange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at date, period tsrange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at timestamp with time zone, period tstzrange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at timestamp with time zone, period tstzrange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at pp_time, period daterange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at pp_time, period daterange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at pp_time, period tsrange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at pp_time, period tsrange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at date, period tsrange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at date, period tsrange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at timestamp with time zone, period tstzrange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at timestamp with time zone, period tstzrange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at pp_time, period daterange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at pp_time, period daterange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at pp_time, period tsrange, type anycompatible) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at pp_time, period tsrange, type anycompatible) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at date, period tsrange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at date, period tsrange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at timestamp with time zone, period tstzrange, type anycompatible, mark float8) IS 'As `pp_pattern`, for points that each have a time `at` in the `period` in which they were sought.
Points outside the period, or with a NULL time, are dropped with a warning. The planar functions read
the pattern as its locations. `at` may also be a `date` or a `timestamp`, and `period` a `daterange` or a
`tsrange`. These are read as UTC, so that a day has 24 hours in every session.
Example: SELECT pp_count(pp_pattern_st(geom, (SELECT geom FROM fire_region), at,
                              ''[2004-01-01 00:00+00, 2008-01-01 00:00+00)'')) FROM fire;';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at pp_time, period daterange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at pp_time, period daterange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at pp_time, period tsrange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geography, region geography, at pp_time, period tsrange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at date, period tsrange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at date, period tsrange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at timestamp with time zone, period tstzrange, type anycompatible, mark float8) IS 'As `pp_pattern`, for points that each have a time `at` in the `period` in which they were sought.
Points outside the period, or with a NULL time, are dropped with a warning. The planar functions read
the pattern as its locations. `at` may also be a `date` or a `timestamp`, and `period` a `daterange` or a
`tsrange`. These are read as UTC, so that a day has 24 hours in every session.
Example: SELECT pp_count(pp_pattern_st(geom, (SELECT geom FROM fire_region), at,
                              ''[2004-01-01 00:00+00, 2008-01-01 00:00+00)'')) FROM fire;';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at pp_time, period daterange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at pp_time, period daterange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at pp_time, period tsrange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id bigint, geom geometry, region geometry, at pp_time, period tsrange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at date, period tsrange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at date, period tsrange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at timestamp without time zone, period tsrange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at timestamp with time zone, period tstzrange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at timestamp with time zone, period tstzrange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at pp_time, period daterange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at pp_time, period daterange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at pp_time, period tsrange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geography, region geography, at pp_time, period tsrange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at date, period tsrange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at date, period tsrange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at timestamp without time zone, period tsrange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at timestamp with time zone, period tstzrange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at timestamp with time zone, period tstzrange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at pp_time, period daterange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at pp_time, period daterange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at pp_time, period tsrange, type anycompatible, mark float8) (
    SFUNC = pp_pattern_st_add,
    STYPE = internal,
    SSPACE = 1048576,
    FINALFUNC = pp_pattern_finish,
    COMBINEFUNC = pp_pattern_combine,
    SERIALFUNC = pp_pattern_serialize,
    DESERIALFUNC = pp_pattern_deserialize,
    PARALLEL = safe
);

COMMENT ON AGGREGATE pp_pattern_st(id pp_id, geom geometry, region geometry, at pp_time, period tsrange, type anycompatible, mark float8) IS 'Internal: pp_pattern_st for arguments of other types.';

CREATE OPERATOR < (
    FUNCTION = pp_stored_lt,
    LEFTARG = pointpattern,
    RIGHTARG = pointpattern,
    COMMUTATOR = OPERATOR(>),
    NEGATOR = OPERATOR(>=),
    RESTRICT = scalarltsel,
    JOIN = scalarltjoinsel
);

CREATE OPERATOR < (
    FUNCTION = pp_stored_lt,
    LEFTARG = pp_covariance_model,
    RIGHTARG = pp_covariance_model,
    COMMUTATOR = OPERATOR(>),
    NEGATOR = OPERATOR(>=),
    RESTRICT = scalarltsel,
    JOIN = scalarltjoinsel
);

CREATE OPERATOR < (
    FUNCTION = pp_stored_lt,
    LEFTARG = pp_covariate,
    RIGHTARG = pp_covariate,
    COMMUTATOR = OPERATOR(>),
    NEGATOR = OPERATOR(>=),
    RESTRICT = scalarltsel,
    JOIN = scalarltjoinsel
);

CREATE OPERATOR < (
    FUNCTION = pp_stored_lt,
    LEFTARG = pp_interaction,
    RIGHTARG = pp_interaction,
    COMMUTATOR = OPERATOR(>),
    NEGATOR = OPERATOR(>=),
    RESTRICT = scalarltsel,
    JOIN = scalarltjoinsel
);

CREATE OPERATOR < (
    FUNCTION = pp_stored_lt,
    LEFTARG = pp_model,
    RIGHTARG = pp_model,
    COMMUTATOR = OPERATOR(>),
    NEGATOR = OPERATOR(>=),
    RESTRICT = scalarltsel,
    JOIN = scalarltjoinsel
);

CREATE OPERATOR < (
    FUNCTION = pp_stored_lt,
    LEFTARG = pp_partial,
    RIGHTARG = pp_partial,
    COMMUTATOR = OPERATOR(>),
    NEGATOR = OPERATOR(>=),
    RESTRICT = scalarltsel,
    JOIN = scalarltjoinsel
);

CREATE OPERATOR <= (
    FUNCTION = pp_stored_le,
    LEFTARG = pointpattern,
    RIGHTARG = pointpattern,
    COMMUTATOR = OPERATOR(>=),
    NEGATOR = OPERATOR(>),
    RESTRICT = scalarlesel,
    JOIN = scalarlejoinsel
);

CREATE OPERATOR <= (
    FUNCTION = pp_stored_le,
    LEFTARG = pp_covariance_model,
    RIGHTARG = pp_covariance_model,
    COMMUTATOR = OPERATOR(>=),
    NEGATOR = OPERATOR(>),
    RESTRICT = scalarlesel,
    JOIN = scalarlejoinsel
);

CREATE OPERATOR <= (
    FUNCTION = pp_stored_le,
    LEFTARG = pp_covariate,
    RIGHTARG = pp_covariate,
    COMMUTATOR = OPERATOR(>=),
    NEGATOR = OPERATOR(>),
    RESTRICT = scalarlesel,
    JOIN = scalarlejoinsel
);

CREATE OPERATOR <= (
    FUNCTION = pp_stored_le,
    LEFTARG = pp_interaction,
    RIGHTARG = pp_interaction,
    COMMUTATOR = OPERATOR(>=),
    NEGATOR = OPERATOR(>),
    RESTRICT = scalarlesel,
    JOIN = scalarlejoinsel
);

CREATE OPERATOR <= (
    FUNCTION = pp_stored_le,
    LEFTARG = pp_model,
    RIGHTARG = pp_model,
    COMMUTATOR = OPERATOR(>=),
    NEGATOR = OPERATOR(>),
    RESTRICT = scalarlesel,
    JOIN = scalarlejoinsel
);

CREATE OPERATOR <= (
    FUNCTION = pp_stored_le,
    LEFTARG = pp_partial,
    RIGHTARG = pp_partial,
    COMMUTATOR = OPERATOR(>=),
    NEGATOR = OPERATOR(>),
    RESTRICT = scalarlesel,
    JOIN = scalarlejoinsel
);

CREATE OPERATOR <> (
    FUNCTION = pp_stored_ne,
    LEFTARG = pointpattern,
    RIGHTARG = pointpattern,
    COMMUTATOR = OPERATOR(<>),
    NEGATOR = OPERATOR(=),
    RESTRICT = neqsel,
    JOIN = neqjoinsel
);

CREATE OPERATOR <> (
    FUNCTION = pp_stored_ne,
    LEFTARG = pp_covariance_model,
    RIGHTARG = pp_covariance_model,
    COMMUTATOR = OPERATOR(<>),
    NEGATOR = OPERATOR(=),
    RESTRICT = neqsel,
    JOIN = neqjoinsel
);

CREATE OPERATOR <> (
    FUNCTION = pp_stored_ne,
    LEFTARG = pp_covariate,
    RIGHTARG = pp_covariate,
    COMMUTATOR = OPERATOR(<>),
    NEGATOR = OPERATOR(=),
    RESTRICT = neqsel,
    JOIN = neqjoinsel
);

CREATE OPERATOR <> (
    FUNCTION = pp_stored_ne,
    LEFTARG = pp_interaction,
    RIGHTARG = pp_interaction,
    COMMUTATOR = OPERATOR(<>),
    NEGATOR = OPERATOR(=),
    RESTRICT = neqsel,
    JOIN = neqjoinsel
);

CREATE OPERATOR <> (
    FUNCTION = pp_stored_ne,
    LEFTARG = pp_model,
    RIGHTARG = pp_model,
    COMMUTATOR = OPERATOR(<>),
    NEGATOR = OPERATOR(=),
    RESTRICT = neqsel,
    JOIN = neqjoinsel
);

CREATE OPERATOR <> (
    FUNCTION = pp_stored_ne,
    LEFTARG = pp_partial,
    RIGHTARG = pp_partial,
    COMMUTATOR = OPERATOR(<>),
    NEGATOR = OPERATOR(=),
    RESTRICT = neqsel,
    JOIN = neqjoinsel
);

CREATE OPERATOR = (
    FUNCTION = pp_stored_eq,
    LEFTARG = pointpattern,
    RIGHTARG = pointpattern,
    COMMUTATOR = OPERATOR(=),
    NEGATOR = OPERATOR(<>),
    MERGES,
    HASHES,
    RESTRICT = eqsel,
    JOIN = eqjoinsel
);

CREATE OPERATOR = (
    FUNCTION = pp_stored_eq,
    LEFTARG = pp_covariance_model,
    RIGHTARG = pp_covariance_model,
    COMMUTATOR = OPERATOR(=),
    NEGATOR = OPERATOR(<>),
    MERGES,
    HASHES,
    RESTRICT = eqsel,
    JOIN = eqjoinsel
);

CREATE OPERATOR = (
    FUNCTION = pp_stored_eq,
    LEFTARG = pp_covariate,
    RIGHTARG = pp_covariate,
    COMMUTATOR = OPERATOR(=),
    NEGATOR = OPERATOR(<>),
    MERGES,
    HASHES,
    RESTRICT = eqsel,
    JOIN = eqjoinsel
);

CREATE OPERATOR = (
    FUNCTION = pp_stored_eq,
    LEFTARG = pp_interaction,
    RIGHTARG = pp_interaction,
    COMMUTATOR = OPERATOR(=),
    NEGATOR = OPERATOR(<>),
    MERGES,
    HASHES,
    RESTRICT = eqsel,
    JOIN = eqjoinsel
);

CREATE OPERATOR = (
    FUNCTION = pp_stored_eq,
    LEFTARG = pp_model,
    RIGHTARG = pp_model,
    COMMUTATOR = OPERATOR(=),
    NEGATOR = OPERATOR(<>),
    MERGES,
    HASHES,
    RESTRICT = eqsel,
    JOIN = eqjoinsel
);

CREATE OPERATOR = (
    FUNCTION = pp_stored_eq,
    LEFTARG = pp_partial,
    RIGHTARG = pp_partial,
    COMMUTATOR = OPERATOR(=),
    NEGATOR = OPERATOR(<>),
    MERGES,
    HASHES,
    RESTRICT = eqsel,
    JOIN = eqjoinsel
);

CREATE OPERATOR > (
    FUNCTION = pp_stored_gt,
    LEFTARG = pointpattern,
    RIGHTARG = pointpattern,
    COMMUTATOR = OPERATOR(<),
    NEGATOR = OPERATOR(<=),
    RESTRICT = scalargtsel,
    JOIN = scalargtjoinsel
);

CREATE OPERATOR > (
    FUNCTION = pp_stored_gt,
    LEFTARG = pp_covariance_model,
    RIGHTARG = pp_covariance_model,
    COMMUTATOR = OPERATOR(<),
    NEGATOR = OPERATOR(<=),
    RESTRICT = scalargtsel,
    JOIN = scalargtjoinsel
);

CREATE OPERATOR > (
    FUNCTION = pp_stored_gt,
    LEFTARG = pp_covariate,
    RIGHTARG = pp_covariate,
    COMMUTATOR = OPERATOR(<),
    NEGATOR = OPERATOR(<=),
    RESTRICT = scalargtsel,
    JOIN = scalargtjoinsel
);

CREATE OPERATOR > (
    FUNCTION = pp_stored_gt,
    LEFTARG = pp_interaction,
    RIGHTARG = pp_interaction,
    COMMUTATOR = OPERATOR(<),
    NEGATOR = OPERATOR(<=),
    RESTRICT = scalargtsel,
    JOIN = scalargtjoinsel
);

CREATE OPERATOR > (
    FUNCTION = pp_stored_gt,
    LEFTARG = pp_model,
    RIGHTARG = pp_model,
    COMMUTATOR = OPERATOR(<),
    NEGATOR = OPERATOR(<=),
    RESTRICT = scalargtsel,
    JOIN = scalargtjoinsel
);

CREATE OPERATOR > (
    FUNCTION = pp_stored_gt,
    LEFTARG = pp_partial,
    RIGHTARG = pp_partial,
    COMMUTATOR = OPERATOR(<),
    NEGATOR = OPERATOR(<=),
    RESTRICT = scalargtsel,
    JOIN = scalargtjoinsel
);

CREATE OPERATOR >= (
    FUNCTION = pp_stored_ge,
    LEFTARG = pointpattern,
    RIGHTARG = pointpattern,
    COMMUTATOR = OPERATOR(<=),
    NEGATOR = OPERATOR(<),
    RESTRICT = scalargesel,
    JOIN = scalargejoinsel
);

CREATE OPERATOR >= (
    FUNCTION = pp_stored_ge,
    LEFTARG = pp_covariance_model,
    RIGHTARG = pp_covariance_model,
    COMMUTATOR = OPERATOR(<=),
    NEGATOR = OPERATOR(<),
    RESTRICT = scalargesel,
    JOIN = scalargejoinsel
);

CREATE OPERATOR >= (
    FUNCTION = pp_stored_ge,
    LEFTARG = pp_covariate,
    RIGHTARG = pp_covariate,
    COMMUTATOR = OPERATOR(<=),
    NEGATOR = OPERATOR(<),
    RESTRICT = scalargesel,
    JOIN = scalargejoinsel
);

CREATE OPERATOR >= (
    FUNCTION = pp_stored_ge,
    LEFTARG = pp_interaction,
    RIGHTARG = pp_interaction,
    COMMUTATOR = OPERATOR(<=),
    NEGATOR = OPERATOR(<),
    RESTRICT = scalargesel,
    JOIN = scalargejoinsel
);

CREATE OPERATOR >= (
    FUNCTION = pp_stored_ge,
    LEFTARG = pp_model,
    RIGHTARG = pp_model,
    COMMUTATOR = OPERATOR(<=),
    NEGATOR = OPERATOR(<),
    RESTRICT = scalargesel,
    JOIN = scalargejoinsel
);

CREATE OPERATOR >= (
    FUNCTION = pp_stored_ge,
    LEFTARG = pp_partial,
    RIGHTARG = pp_partial,
    COMMUTATOR = OPERATOR(<=),
    NEGATOR = OPERATOR(<),
    RESTRICT = scalargesel,
    JOIN = scalargejoinsel
);

CREATE OPERATOR FAMILY pointpattern_ops USING btree;

CREATE OPERATOR CLASS pointpattern_ops
    DEFAULT FOR TYPE pointpattern USING btree FAMILY pointpattern_ops AS
    OPERATOR 1 <(pointpattern,pointpattern) ,
    OPERATOR 2 <=(pointpattern,pointpattern) ,
    OPERATOR 3 =(pointpattern,pointpattern) ,
    OPERATOR 4 >=(pointpattern,pointpattern) ,
    OPERATOR 5 >(pointpattern,pointpattern) ,
    FUNCTION 1 (pointpattern, pointpattern) pp_stored_compare(pointpattern,pointpattern);

CREATE OPERATOR FAMILY pointpattern_ops USING hash;

CREATE OPERATOR CLASS pointpattern_ops
    DEFAULT FOR TYPE pointpattern USING hash FAMILY pointpattern_ops AS
    OPERATOR 1 =(pointpattern,pointpattern) ,
    FUNCTION 1 (pointpattern, pointpattern) pp_stored_hash(pointpattern);

CREATE OPERATOR FAMILY pp_covariance_model_ops USING btree;

CREATE OPERATOR CLASS pp_covariance_model_ops
    DEFAULT FOR TYPE pp_covariance_model USING btree FAMILY pp_covariance_model_ops AS
    OPERATOR 1 <(pp_covariance_model,pp_covariance_model) ,
    OPERATOR 2 <=(pp_covariance_model,pp_covariance_model) ,
    OPERATOR 3 =(pp_covariance_model,pp_covariance_model) ,
    OPERATOR 4 >=(pp_covariance_model,pp_covariance_model) ,
    OPERATOR 5 >(pp_covariance_model,pp_covariance_model) ,
    FUNCTION 1 (pp_covariance_model, pp_covariance_model) pp_stored_compare(pp_covariance_model,pp_covariance_model);

CREATE OPERATOR FAMILY pp_covariance_model_ops USING hash;

CREATE OPERATOR CLASS pp_covariance_model_ops
    DEFAULT FOR TYPE pp_covariance_model USING hash FAMILY pp_covariance_model_ops AS
    OPERATOR 1 =(pp_covariance_model,pp_covariance_model) ,
    FUNCTION 1 (pp_covariance_model, pp_covariance_model) pp_stored_hash(pp_covariance_model);

CREATE OPERATOR FAMILY pp_covariate_ops USING btree;

CREATE OPERATOR CLASS pp_covariate_ops
    DEFAULT FOR TYPE pp_covariate USING btree FAMILY pp_covariate_ops AS
    OPERATOR 1 <(pp_covariate,pp_covariate) ,
    OPERATOR 2 <=(pp_covariate,pp_covariate) ,
    OPERATOR 3 =(pp_covariate,pp_covariate) ,
    OPERATOR 4 >=(pp_covariate,pp_covariate) ,
    OPERATOR 5 >(pp_covariate,pp_covariate) ,
    FUNCTION 1 (pp_covariate, pp_covariate) pp_stored_compare(pp_covariate,pp_covariate);

CREATE OPERATOR FAMILY pp_covariate_ops USING hash;

CREATE OPERATOR CLASS pp_covariate_ops
    DEFAULT FOR TYPE pp_covariate USING hash FAMILY pp_covariate_ops AS
    OPERATOR 1 =(pp_covariate,pp_covariate) ,
    FUNCTION 1 (pp_covariate, pp_covariate) pp_stored_hash(pp_covariate);

CREATE OPERATOR FAMILY pp_interaction_ops USING btree;

CREATE OPERATOR CLASS pp_interaction_ops
    DEFAULT FOR TYPE pp_interaction USING btree FAMILY pp_interaction_ops AS
    OPERATOR 1 <(pp_interaction,pp_interaction) ,
    OPERATOR 2 <=(pp_interaction,pp_interaction) ,
    OPERATOR 3 =(pp_interaction,pp_interaction) ,
    OPERATOR 4 >=(pp_interaction,pp_interaction) ,
    OPERATOR 5 >(pp_interaction,pp_interaction) ,
    FUNCTION 1 (pp_interaction, pp_interaction) pp_stored_compare(pp_interaction,pp_interaction);

CREATE OPERATOR FAMILY pp_interaction_ops USING hash;

CREATE OPERATOR CLASS pp_interaction_ops
    DEFAULT FOR TYPE pp_interaction USING hash FAMILY pp_interaction_ops AS
    OPERATOR 1 =(pp_interaction,pp_interaction) ,
    FUNCTION 1 (pp_interaction, pp_interaction) pp_stored_hash(pp_interaction);

CREATE OPERATOR FAMILY pp_model_ops USING btree;

CREATE OPERATOR CLASS pp_model_ops
    DEFAULT FOR TYPE pp_model USING btree FAMILY pp_model_ops AS
    OPERATOR 1 <(pp_model,pp_model) ,
    OPERATOR 2 <=(pp_model,pp_model) ,
    OPERATOR 3 =(pp_model,pp_model) ,
    OPERATOR 4 >=(pp_model,pp_model) ,
    OPERATOR 5 >(pp_model,pp_model) ,
    FUNCTION 1 (pp_model, pp_model) pp_stored_compare(pp_model,pp_model);

CREATE OPERATOR FAMILY pp_model_ops USING hash;

CREATE OPERATOR CLASS pp_model_ops
    DEFAULT FOR TYPE pp_model USING hash FAMILY pp_model_ops AS
    OPERATOR 1 =(pp_model,pp_model) ,
    FUNCTION 1 (pp_model, pp_model) pp_stored_hash(pp_model);

CREATE OPERATOR FAMILY pp_partial_ops USING btree;

CREATE OPERATOR CLASS pp_partial_ops
    DEFAULT FOR TYPE pp_partial USING btree FAMILY pp_partial_ops AS
    OPERATOR 1 <(pp_partial,pp_partial) ,
    OPERATOR 2 <=(pp_partial,pp_partial) ,
    OPERATOR 3 =(pp_partial,pp_partial) ,
    OPERATOR 4 >=(pp_partial,pp_partial) ,
    OPERATOR 5 >(pp_partial,pp_partial) ,
    FUNCTION 1 (pp_partial, pp_partial) pp_stored_compare(pp_partial,pp_partial);

CREATE OPERATOR FAMILY pp_partial_ops USING hash;

CREATE OPERATOR CLASS pp_partial_ops
    DEFAULT FOR TYPE pp_partial USING hash FAMILY pp_partial_ops AS
    OPERATOR 1 =(pp_partial,pp_partial) ,
    FUNCTION 1 (pp_partial, pp_partial) pp_stored_hash(pp_partial);

CREATE OR REPLACE FUNCTION pp_envelope_0_1_0(pattern pointpattern, statistic text DEFAULT 'L'::text, nsim integer DEFAULT 99, kind text DEFAULT 'pointwise'::text, null_model text DEFAULT 'auto'::text, model pp_model DEFAULT NULL::pp_model, patterns pointpattern[] DEFAULT NULL::pointpattern[], alpha float8 DEFAULT NULL::float8, rmax float8 DEFAULT NULL::float8, steps integer DEFAULT 512, r float8[] DEFAULT NULL::float8[], correction text DEFAULT 'best'::text, from_type text DEFAULT NULL::text, to_type text DEFAULT NULL::text, seed bigint DEFAULT NULL::bigint, bandwidth float8 DEFAULT NULL::float8, spacing float8 DEFAULT NULL::float8, intensity raster DEFAULT NULL::raster, sigma float8 DEFAULT NULL::float8, renormalise boolean DEFAULT NULL::boolean, pooled boolean DEFAULT NULL::boolean, test_function text DEFAULT NULL::text) RETURNS SETOF pp_band
    LANGUAGE c COST 100000 ROWS 513 PARALLEL RESTRICTED
    AS 'MODULE_PATHNAME', 'pp_envelope';
COMMENT ON FUNCTION pp_envelope_0_1_0(pattern pointpattern, statistic text, nsim integer, kind text, null_model text, model pp_model, patterns pointpattern[], alpha float8, rmax float8, steps integer, r float8[], correction text, from_type text, to_type text, seed bigint, bandwidth float8, spacing float8, intensity raster, sigma float8, renormalise boolean, pooled boolean, test_function text) IS
    'Internal: pp_envelope with fewer arguments, for views that use it.';

CREATE OR REPLACE FUNCTION pp_envelope_test_0_1_0(pattern pointpattern, statistic text DEFAULT 'L'::text, nsim integer DEFAULT 99, test text DEFAULT 'auto'::text, null_model text DEFAULT 'auto'::text, model pp_model DEFAULT NULL::pp_model, patterns pointpattern[] DEFAULT NULL::pointpattern[], rmax float8 DEFAULT NULL::float8, steps integer DEFAULT 512, r float8[] DEFAULT NULL::float8[], correction text DEFAULT 'best'::text, from_type text DEFAULT NULL::text, to_type text DEFAULT NULL::text, seed bigint DEFAULT NULL::bigint, bandwidth float8 DEFAULT NULL::float8, spacing float8 DEFAULT NULL::float8, intensity raster DEFAULT NULL::raster, sigma float8 DEFAULT NULL::float8, renormalise boolean DEFAULT NULL::boolean, pooled boolean DEFAULT NULL::boolean, test_function text DEFAULT NULL::text) RETURNS SETOF pp_test
    LANGUAGE c COST 100000 ROWS 1 PARALLEL RESTRICTED
    AS 'MODULE_PATHNAME', 'pp_envelope_test';
COMMENT ON FUNCTION pp_envelope_test_0_1_0(pattern pointpattern, statistic text, nsim integer, test text, null_model text, model pp_model, patterns pointpattern[], rmax float8, steps integer, r float8[], correction text, from_type text, to_type text, seed bigint, bandwidth float8, spacing float8, intensity raster, sigma float8, renormalise boolean, pooled boolean, test_function text) IS
    'Internal: pp_envelope_test with fewer arguments, for views that use it.';

CREATE OR REPLACE FUNCTION pp_mark_smooth_0_1_0(pattern pointpattern, sigma float8 DEFAULT NULL::float8, statistic text DEFAULT 'mean'::text, pixel_size float8 DEFAULT NULL::float8, align raster DEFAULT NULL::raster) RETURNS raster
    LANGUAGE c IMMUTABLE COST 1e+06 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_mark_smooth';
COMMENT ON FUNCTION pp_mark_smooth_0_1_0(pattern pointpattern, sigma float8, statistic text, pixel_size float8, align raster) IS
    'Internal: pp_mark_smooth with fewer arguments, for views that use it.';

CREATE OR REPLACE FUNCTION pp_relative_risk_0_1_0(pattern pointpattern, type text, control text DEFAULT NULL::text, sigma float8 DEFAULT NULL::float8, scale text DEFAULT 'probability'::text, nsim integer DEFAULT 0, seed bigint DEFAULT NULL::bigint, pixel_size float8 DEFAULT NULL::float8, align raster DEFAULT NULL::raster) RETURNS raster
    LANGUAGE c COST 1e+06 PARALLEL RESTRICTED
    AS 'MODULE_PATHNAME', 'pp_relative_risk';
COMMENT ON FUNCTION pp_relative_risk_0_1_0(pattern pointpattern, type text, control text, sigma float8, scale text, nsim integer, seed bigint, pixel_size float8, align raster) IS
    'Internal: pp_relative_risk with fewer arguments, for views that use it.';
