CREATE TEMP VIEW trip AS SELECT * FROM VALUES
  ('bus', 'mon', 4, 1.5BD), ('bus', 'tue', 7, 9.9BD), ('tram', 'mon', 2, 9.5BD), ('tram', NULL, NULL, NULL),
  (NULL, 'tue', 7, 2.0BD) AS t(line, day, riders, fare)

CREATE TEMP VIEW route AS SELECT * FROM VALUES
  ('bus', array('mill', 'dock')), ('ferry', array()), ('tram', NULL) AS t(line, stops)

SELECT line, day, grouping(line), grouping_id(), sum(riders), count(line) FROM trip GROUP BY ROLLUP (line, day)
----
NULL | NULL | 0 | 1 | 7 | 0
NULL | NULL | 1 | 3 | 20 | 4
NULL | tue | 0 | 0 | 7 | 0
bus | NULL | 0 | 1 | 11 | 2
bus | mon | 0 | 0 | 4 | 1
bus | tue | 0 | 0 | 7 | 1
tram | NULL | 0 | 0 | NULL | 1
tram | NULL | 0 | 1 | 2 | 2
tram | mon | 0 | 0 | 2 | 1

SELECT coalesce(line, 'none') AS l, count(*) FROM trip GROUP BY GROUPING SETS ((l), (), ())
----
NULL | 5
NULL | 5
bus | 2
none | 1
tram | 2

SELECT line, day, max(riders) FROM trip GROUP BY CUBE (line, day) HAVING grouping(day) = 1 AND count(*) > 1
----
NULL | NULL | 7
bus | NULL | 7
tram | NULL | 2

SELECT line FROM trip GROUP BY line ORDER BY sum(riders) DESC, line
---- ordered
bus
NULL
tram

SELECT day FROM trip ORDER BY fare DESC NULLS LAST
---- ordered
tue
mon
tue
mon
NULL

SELECT sum(riders) AS riders FROM trip GROUP BY line HAVING riders > 2 AND max(riders) < 9
----
11
7

SELECT riders % 2 AS odd, count(*) AS n, n * 10 + odd FROM trip GROUP BY 1
----
0 | 2 | 20
1 | 2 | 21
NULL | 1 | NULL

SELECT riders + 1 AS a, a * 2 AS b, a + b FROM trip
----
3 | 6 | 9
5 | 10 | 15
8 | 16 | 24
8 | 16 | 24
NULL | NULL | NULL

SELECT line, sum(sum(riders)) OVER (ORDER BY line) FROM trip GROUP BY line HAVING count(*) > 1
----
bus | 11
tram | 13

SELECT fare, count(*) OVER (ORDER BY fare DESC RANGE BETWEEN 0.5 PRECEDING AND 0.1 FOLLOWING) FROM trip
----
1.5 | 2
2.0 | 1
9.5 | 2
9.9 | 1
NULL | 1

SELECT line FROM trip t GROUP BY line HAVING EXISTS (SELECT 1 FROM range(5) WHERE id = max(t.riders))
----
tram

SELECT line, t.line, r.line FROM (SELECT DISTINCT line FROM trip) t FULL JOIN route r USING (line)
----
NULL | NULL | NULL
bus | bus | bus
ferry | NULL | ferry
tram | tram | tram

SELECT line, i, stop FROM route LEFT JOIN LATERAL posexplode(stops) s(i, stop) ON true
----
bus | 0 | mill
bus | 1 | dock
ferry | NULL | NULL
tram | NULL | NULL

SELECT line, stop FROM route JOIN LATERAL explode(stops) s(stop) ON stop > 'e'
----
bus | mill

SELECT explode(array(min(riders), max(riders))) FROM trip
----
2
7

SELECT * FROM (SELECT line, day FROM trip) PIVOT (count(*) FOR day IN ('mon', 'tue', NULL))
----
NULL | NULL | 1 | NULL
bus | 1 | 1 | NULL
tram | 1 | NULL | 1

SELECT * FROM (SELECT line, day, riders FROM trip) PIVOT (count(*) AS n, max(CAST(riders AS STRING)) AS most FOR day IN ('mon', 'tue'))
----
NULL | 0 | NULL | 1 | 7
bus | 1 | 4 | 1 | 7
tram | 1 | 2 | 0 | NULL

SELECT * FROM trip UNPIVOT (value FOR measure IN (riders, fare))
----
NULL | tue | fare | 2.0
NULL | tue | riders | 7.0
bus | mon | fare | 1.5
bus | mon | riders | 4.0
bus | tue | fare | 9.9
bus | tue | riders | 7.0
tram | mon | fare | 9.5
tram | mon | riders | 2.0

SELECT riders FROM trip UNION SELECT fare FROM trip UNION ALL SELECT 7
----
1.5
2.0
4.0
7.0
7.0
9.5
9.9
NULL

WITH draw AS (SELECT rand() AS r) SELECT a.r = b.r FROM draw a, draw b
----
true
