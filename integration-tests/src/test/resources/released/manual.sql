-- The SQL of each released manual, and the header of its result. Add to this file, and never take from it.

-- gives: mean,margin
SELECT ROUND(SAMPLE_AVG(d.flights)) AS mean, ROUND(SAMPLE_AVG_MARGIN(d.flights)) AS margin
FROM routes a
  JOIN routes b ON a.destination = b.origin
  JOIN routes c ON b.destination = c.origin
  JOIN routes d ON c.destination = d.origin
  TABLESAMPLE JOIN (GROUP) 2000 REPEATABLE (42);

-- gives: rows_for_2_percent
SELECT CEIL(500 * POWER(SAMPLE_AVG_MARGIN(b.flights) / SAMPLE_AVG(b.flights) / 0.02, 2)) AS rows_for_2_percent
FROM routes a JOIN routes b ON a.destination = b.origin
  TABLESAMPLE JOIN (GROUP) 500 REPEATABLE (1);

-- gives: 
CREATE OR REPLACE VIEW trips (origin, via, destination) AS
SELECT a.origin, a.destination, b.destination
FROM routes a JOIN routes b ON a.destination = b.origin
  TABLESAMPLE JOIN (STRAT) 1000 REPEATABLE (42);

-- gives: 
DROP VIEW IF EXISTS trips;

-- gives: total,margin
SELECT CAST(SAMPLE_SUM(b.flights) AS BIGINT) AS total,
       CAST(SAMPLE_SUM_MARGIN(b.flights) AS BIGINT) AS margin
FROM routes a JOIN routes b ON a.destination = b.origin
  TABLESAMPLE JOIN (STRAT) 2000 REPEATABLE (42);

-- gives: via,busy,mean,margin
SELECT a.destination AS via,
       ROUND(SAMPLE_COUNT(*) FILTER (WHERE b.flights > 1000)) AS busy,
       ROUND(SAMPLE_AVG(b.flights)) AS mean,
       ROUND(SAMPLE_AVG_MARGIN(b.flights, 0.99)) AS margin
FROM routes a JOIN routes b ON a.destination = b.origin
  TABLESAMPLE JOIN (STRAT) 2000 REPEATABLE (42)
GROUP BY a.destination
HAVING COUNT(*) >= 100
ORDER BY busy DESC;

-- gives: cut
SELECT CAST('2024-01-31 12:00:00.123456' AS TIMESTAMP(3)) AS cut;

-- gives: trips
SELECT COUNT(*) AS trips
FROM routes a JOIN routes b ON a.destination = b.origin
  TABLESAMPLE JOIN (MAXRAND) 1000 INPUT ROWS ALLOCATION PAPER;

-- gives: origin,via,destination,weight
SELECT a.origin, a.destination AS via, b.destination, SAMPLE_WEIGHT() AS weight
FROM routes a JOIN routes b ON a.destination = b.origin
  TABLESAMPLE JOIN (STRAT) 4 REPEATABLE (42)
WHERE a.origin = 'SFO';

-- gives: from_sfo
SELECT COUNT(*) AS from_sfo
FROM (SELECT a.origin FROM routes a JOIN routes b ON a.destination = b.origin
        TABLESAMPLE JOIN (GROUP) 1000 REPEATABLE (1))
WHERE origin = 'SFO';

-- gives: city,via,destination
SELECT p.city, a.destination AS via, b.destination
FROM airports p
  JOIN (routes a JOIN routes b ON a.destination = b.origin) TABLESAMPLE JOIN (STRAT) 5
  ON p.iata = a.origin;

-- gives: sampled,trips
SELECT COUNT(*) AS sampled, SUM(SAMPLE_WEIGHT()) AS trips
FROM routes a JOIN routes b ON a.destination = b.origin TABLESAMPLE JOIN (STRAT) 64;

-- gives: PLAN
EXPLAIN PLAN FOR
SELECT a.origin, b.destination
FROM routes a JOIN routes b ON a.destination = b.origin TABLESAMPLE JOIN (STRAT) 10;

-- The end.
