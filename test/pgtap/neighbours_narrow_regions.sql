-- F in long thin regions, where few rows of test locations are far from the boundary.
BEGIN;
SELECT no_plan();

-- Around a lone point at height y in a strip of width 10, the places at distance t that are as far
-- from both sides make up this angle. Hanisch's sum is the integral of its arc over the eroded area.
CREATE FUNCTION angle(y float8, t float8) RETURNS float8 LANGUAGE sql
RETURN 2 * greatest(asin(greatest(least((10 - t - y) / t, 1), -1))
                    - asin(greatest(least((t - y) / t, 1), -1)), 0);
CREATE TABLE strip AS
SELECT * FROM (VALUES (300, '{5, 2}'::float8[], 0::float8), (300, '{4, 8.5, 0.7}', 0.5),
                      (20000, '{3, 6, 9}', 0), (60, '{5, 4}', 0)) v(length, heights, turn);
CREATE TABLE exact AS
SELECT length, turn, step, sum(part) OVER (w ORDER BY step) / sum(part) OVER w AS share
FROM (SELECT length, turn, step, sum(t * angle(y, t) / (10 - 2 * t) / (length - 2 * t)) AS part
      FROM strip, unnest(heights) y, generate_series(1, 5000) step, LATERAL (SELECT (step - 0.5) / 1000) m(t)
      GROUP BY 1, 2, 3) s
WINDOW w AS (PARTITION BY length, turn);

CREATE TABLE estimated AS
SELECT length, turn, round(f.r * 1000)::int AS step, f.estimate
FROM (SELECT length, turn,
             pp_pattern(ST_Rotate(ST_Point(i * length / (cardinality(heights) + 1), y), turn),
                        ST_Rotate(ST_MakeEnvelope(0, 0, length, 10), turn)) AS p
      FROM strip, unnest(heights || heights[1]) WITH ORDINALITY h(y, place), -- the first comes twice
           LATERAL (SELECT (place - 1) % cardinality(heights) + 1) n(i)
      GROUP BY length, turn) s, pp_f(p, 5, 500, correction => 'hanisch') f;
SELECT cmp_ok(max(coalesce(abs(estimate - share), 1)), '<', 0.002::float8,
              format('Hanisch''s F in a strip of length %s, turned by %s', length, turn))
FROM estimated JOIN exact USING (length, turn, step) GROUP BY length, turn;

-- A given spacing is used as it is, so a fine one is a check by other means.
CREATE FUNCTION grid_error(p pointpattern, correction text, rmax float8, fine float8) RETURNS float8
LANGUAGE sql
RETURN (SELECT max(abs(a - b))
        FROM unnest(ARRAY(SELECT estimate FROM pp_f(p, rmax, correction => correction)),
                    ARRAY(SELECT estimate FROM pp_f(p, rmax, correction => correction, spacing => fine))) v(a, b));
SELECT cmp_ok(grid_error(pp_sim_uniform(ST_MakeEnvelope(0, 0, 300, 10), 15, 7), 'hanisch', 5, 0.009991),
              '<', 0.002::float8, 'and among points that compete');

-- Beyond 32,768 points the grid alone is used, whose last rows are rough.
CREATE TABLE stacked AS
SELECT n, round(r * 1000)::int AS step, estimate
FROM (SELECT n, pp_pattern(ST_Point(100 + i % 2 * 100, 5 - i % 2 * 3), ST_MakeEnvelope(0, 0, 300, 10)) AS p
      FROM unnest('{32768, 32769}'::int[]) n, generate_series(1, n) i GROUP BY n) s,
     pp_f(p, 5, 500, correction => 'hanisch');
SELECT cmp_ok(max(abs(estimate - share)), '<', CASE n WHEN 32768 THEN 0.002 ELSE 0.02 END::float8,
              format('%s points in two stacks', n))
FROM stacked JOIN exact USING (step) WHERE length = 300 AND turn = 0 GROUP BY n;

SELECT * FROM finish();
ROLLBACK;
