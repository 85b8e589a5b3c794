CREATE TEMP VIEW pilot AS SELECT * FROM VALUES
  (1, 'Ada', 10L, 1.5D), (2, 'Bo', 20L, 0D), (3, 'Cy', 20L, CAST('NaN' AS DOUBLE)), (4, NULL, NULL, NULL),
  (5, 'Éa', 9007199254740993L, -2D) AS t(id, name, base, rating)

CREATE TEMP VIEW base AS SELECT * FROM VALUES
  (10L, 'Ada', -0D), (20L, 'north', CAST('NaN' AS DOUBLE)), (20L, 'Cy', 1.5D), (30L, NULL, NULL), (NULL, 'none', 7D),
  (9007199254740993L, 'far', 8D), (9007199254740992L, 'near', 9D) AS t(code, label, wind)

SELECT id, label FROM pilot JOIN base ON base = code
----
1 | Ada
2 | Cy
2 | north
3 | Cy
3 | north
5 | far

SELECT id, label FROM pilot LEFT JOIN base ON base = code AND label <> 'north'
----
1 | Ada
2 | Cy
3 | Cy
4 | NULL
5 | far

SELECT id, code FROM pilot RIGHT JOIN base ON base = code AND id > 1
----
2 | 20
2 | 20
3 | 20
3 | 20
5 | 9007199254740993
NULL | 10
NULL | 30
NULL | 9007199254740992
NULL | NULL

SELECT id, code, label FROM pilot FULL JOIN base ON base = code AND id <> 2
----
1 | 10 | Ada
2 | NULL | NULL
3 | 20 | Cy
3 | 20 | north
4 | NULL | NULL
5 | 9007199254740993 | far
NULL | 30 | NULL
NULL | 9007199254740992 | near
NULL | NULL | none

SELECT id FROM pilot SEMI JOIN base ON base = code AND name = label
----
1
3

SELECT id FROM pilot ANTI JOIN base ON base = code AND name <> label
----
1
4

SELECT id, code FROM pilot JOIN base ON name <=> label
----
1 | 10
3 | 20
4 | 30

SELECT id, label FROM pilot JOIN base ON rating = wind
----
1 | Cy
2 | Ada
3 | north

SELECT id, label FROM pilot JOIN base ON id * 10 = code AND lower(name) < lower(label)
----
2 | Cy
2 | north

SELECT id, code FROM pilot JOIN base ON array(base, 1) = array(code, 1)
----
1 | 10
2 | 20
2 | 20
3 | 20
3 | 20
4 | NULL
5 | 9007199254740993

SELECT id, code FROM pilot JOIN base ON id * 10 > code + 15
----
3 | 10
4 | 10
4 | 20
4 | 20
5 | 10
5 | 20
5 | 20
5 | 30

SELECT id, code FROM pilot LEFT JOIN base ON id * 10 > code + 25
----
1 | NULL
2 | NULL
3 | NULL
4 | 10
5 | 10
5 | 20
5 | 20

SELECT id, code FROM pilot RIGHT JOIN base ON id * 10 > code + 25
----
4 | 10
5 | 10
5 | 20
5 | 20
NULL | 30
NULL | 9007199254740992
NULL | 9007199254740993
NULL | NULL

SELECT id, code FROM pilot FULL JOIN base ON id * 10 > code + 35
----
1 | NULL
2 | NULL
3 | NULL
4 | NULL
5 | 10
NULL | 20
NULL | 20
NULL | 30
NULL | 9007199254740992
NULL | 9007199254740993
NULL | NULL

SELECT id FROM pilot ANTI JOIN base ON id * 10 > code + 15
----
1
2

SELECT count(*) FROM pilot, base, range(3)
----
105

SELECT id, label FROM pilot LEFT JOIN (SELECT * FROM base WHERE wind > 100 AND wind < 200) ON base = code
----
1 | NULL
2 | NULL
3 | NULL
4 | NULL
5 | NULL

SELECT a.id, b.id, label FROM pilot a LEFT JOIN pilot b ON a.id = b.id + 3 LEFT JOIN base ON b.base = code
----
1 | NULL | NULL
2 | NULL | NULL
3 | NULL | NULL
4 | 1 | Ada
5 | 2 | Cy
5 | 2 | north

SELECT id FROM pilot WHERE base NOT IN (SELECT code FROM base)
----

SELECT id FROM pilot WHERE base NOT IN (SELECT code FROM base WHERE code > 10)
----
1

SELECT id FROM pilot WHERE base NOT IN (SELECT code FROM base WHERE wind < -5)
----
1
2
3
4
5

SELECT id, base IN (SELECT code FROM base WHERE code > 10), EXISTS (SELECT 1 FROM base WHERE label = name) FROM pilot
----
1 | false | true
2 | true | false
3 | true | true
4 | false | false
5 | true | false

SELECT id, (SELECT count(*) FROM base WHERE code = base) FROM pilot
----
1 | 1
2 | 2
3 | 2
4 | 0
5 | 1

SELECT id, (SELECT label FROM base WHERE code = base) FROM pilot
---- error SCALAR_SUBQUERY_TOO_MANY_ROWS

SELECT (SELECT label FROM base)
---- error SCALAR_SUBQUERY_TOO_MANY_ROWS

SELECT count(*), sum(a.id), sum(b.id) FROM range(50000) a JOIN (SELECT id FROM range(50000) WHERE id % 7 = 0) b ON a.id = b.id * 2
----
3572 | 89289284 | 44644642

SELECT count(*), count(n) FROM (SELECT id FROM range(900) WHERE id % 100 = 1) LEFT JOIN (SELECT id % 500 AS k, count(*) AS n FROM range(40000) GROUP BY 1) ON id = k
----
9 | 5

SELECT id, n FROM (SELECT id, monotonically_increasing_id() AS n FROM range(0, 100, 1, 1)) JOIN (VALUES (50L), (70L)) AS t(k) ON id = k
----
50 | 50
70 | 70

SELECT id, n FROM (SELECT id, monotonically_increasing_id() AS n FROM range(0, 100, 1, 1) GROUP BY 1, 2) JOIN (VALUES (50L), (70L)) AS t(k) ON id = k
----
50 | 50
70 | 70

SELECT id FROM (SELECT id FROM range(0, 100, 1, 1) WHERE monotonically_increasing_id() < 60) JOIN (VALUES (50L), (70L)) AS t(k) ON id = k
----
50
