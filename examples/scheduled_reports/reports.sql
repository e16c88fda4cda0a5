-- The history of each district's figures, the procedure that adds a day to it, and the role that
-- may call it. Run this as the owner of district and incident, who must be able to create roles.
CREATE SCHEMA reports;

CREATE TABLE reports.history (
    day date,
    district_id int,
    district text NOT NULL,
    incidents bigint NOT NULL,
    per_km2 float8 NOT NULL,
    mean_nn float8,         -- metres to the nearest other incident
    chi_squared float8,     -- the quadrat test for clustering
    p_value float8,
    note text,              -- why p_value is NULL, or deserves caution
    page text NOT NULL,     -- HTML
    PRIMARY KEY (day, district_id)
);

CREATE VIEW reports.latest AS
SELECT * FROM reports.history WHERE day = (SELECT max(day) FROM reports.history);

-- Reports on the 30 days before report_day. A second call for the same day replaces the first's rows.
-- BEGIN ATOMIC resolves the names now, so the job's search_path does not matter.
CREATE PROCEDURE reports.refresh(report_day date DEFAULT current_date)
BEGIN ATOMIC
    DELETE FROM reports.history WHERE day = report_day;

    WITH recent AS (
        -- An incident on a border belongs to one district, so that the counts add up.
        SELECT DISTINCT ON (i.id) d.id AS district_id, i.geom
        FROM incident i JOIN district d ON ST_Intersects(d.geom, i.geom)
        WHERE i.reported_at >= report_day - 30 AND i.reported_at < report_day
        ORDER BY i.id, d.id
    ), patterns AS (
        -- The LEFT JOIN gives a district without incidents an empty pattern, and so a row.
        SELECT d.id, d.name, pp_pattern(recent.geom, d.geom) AS pattern,
               pp_metres_per_unit(ST_SRID(d.geom)) AS metres
        FROM district d LEFT JOIN recent ON recent.district_id = d.id
        GROUP BY d.id, d.name, ST_SRID(d.geom)
    )
    INSERT INTO reports.history
    SELECT report_day, p.id, p.name, s.n, s.intensity * (1000 / metres) ^ 2, s.mean_nn * metres,
           t.statistic, t.p_value, t.note,
           pp_report(p.pattern, p.name || ', the 30 days before ' || to_char(report_day, 'YYYY-MM-DD'),
                     seed => 1)
    FROM patterns p, pp_summary(p.pattern) s, pp_quadrat_test(p.pattern, 3, alternative => 'clustered') t;
END;

CREATE ROLE reporter LOGIN;
GRANT SELECT ON district, incident TO reporter;
GRANT USAGE ON SCHEMA reports TO reporter;
GRANT SELECT, INSERT, DELETE ON reports.history TO reporter;
GRANT SELECT ON reports.latest TO reporter;
ALTER ROLE reporter SET pointpattern.threads = 1;
