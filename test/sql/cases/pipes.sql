CREATE TEMP VIEW crates AS SELECT * FROM VALUES (1, 10), (2, 20), (2, NULL) AS t(dock, kilos)

TABLE crates |> EXTEND kilos * 2 AS twice |> SET twice = twice + 1, dock = twice |> DROP kilos |> WHERE dock > 21
----
41 | 41

TABLE crates |> SELECT dock |> WHERE crates.dock = 1
----
1

TABLE crates |> AGGREGATE sum(kilos), count(*) + 1 GROUP BY 1
----
1 | 10 | 2
2 | 20 | 3

TABLE crates |> SELECT sum(kilos) OVER w WINDOW w AS (PARTITION BY dock)
----
10
20
20

TABLE crates |> SET pier = 1
---- error UNRESOLVED_COLUMN

TABLE crates |> EXTEND 1 AS dock |> SET dock = 2
---- error AMBIGUOUS_REFERENCE

TABLE crates |> DROP dock |> WHERE dock = 1
---- error UNRESOLVED_COLUMN

TABLE crates |> SELECT sum(kilos)
---- error PIPE_OPERATOR_CONTAINS_AGGREGATE_FUNCTION

TABLE crates |> SET kilos = sum(kilos)
---- error PIPE_OPERATOR_CONTAINS_AGGREGATE_FUNCTION

TABLE crates |> EXTEND *
---- error INVALID_USAGE_OF_STAR_OR_REGEX

TABLE crates |> SELECT dock GROUP BY dock
---- error PARSE_SYNTAX_ERROR

TABLE crates |> AGGREGATE dock, sum(kilos) GROUP BY dock
---- error PIPE_OPERATOR_AGGREGATE_EXPRESSION_CONTAINS_NO_AGGREGATE_FUNCTION

TABLE crates |> AGGREGATE sum(kilos) GROUP BY ROLLUP(dock)
---- error UNSUPPORTED_FEATURE

TABLE crates |> ORDER BY dock LIMIT 1
---- error MULTIPLE_QUERY_RESULT_CLAUSES_WITH_PIPE_OPERATORS
