SELECT hex(-1),
  hex(1.9),
  hex('é'),
  hex(true),
  hex(unhex('abc')),
  unhex('g'),
  length(base64(repeat('a', 115))),
  unbase64('Y Q!')
----
FFFFFFFFFFFFFFFF | 1 | C3A9 | 74727565 | 0ABC | NULL | 160 | a

SELECT unbase64('YQ==='),
  to_binary('Y Q==', 'BASE64'),
  try_to_binary('a', 'x'),
  to_binary('a', NULL)
----
a | a | NULL | NULL

SELECT to_binary('YQ=', 'base64')
---- error CONVERSION_INVALID_INPUT

SELECT to_binary('a', 'x')
---- error DATATYPE_MISMATCH

SELECT to_binary('g')
---- error CONVERSION_INVALID_INPUT

SELECT hex(encode('a😀', 'utf-16')),
  hex(encode('a😀', 'UTF-32')),
  hex(encode('', 'UTF-16')),
  decode(X'FFFE6100', 'UTF-16'),
  decode(X'00000061', 'UTF-32'),
  decode(NULL, 1, 'a', NULL, 'b'),
  decode(3, 1, 5),
  decode(1, 1, 5)
----
FEFF0061D83DDE00 | 000000610001F600 | (empty) | a | a | b | NULL | 5

SELECT is_valid_utf8(CAST(X'80' AS STRING)),
  make_valid_utf8(X'61C262')
----
false | a�b

SELECT encode('é', 'US-ASCII')
---- error MALFORMED_CHARACTER_CODING

SELECT encode('a', 'utf8')
---- error INVALID_PARAMETER_VALUE

SELECT decode(X'FF', 'UTF-8')
---- error MALFORMED_CHARACTER_CODING

SELECT parse_url('http://u:p@h.io:80/a%20b?x=1&y=#r', 'USERINFO'),
  parse_url('http://a_b/c', 'HOST'),
  parse_url('http://a_b/c', 'AUTHORITY'),
  parse_url('mailto:a@b', 'PATH'),
  parse_url('http://[::1]:8/', 'HOST'),
  parse_url('a/b?x=1&y=', 'QUERY', 'y'),
  parse_url('file:///a?b', 'FILE'),
  parse_url('http://h', 'host')
----
u:p | NULL | a_b | NULL | [::1] | (empty) | /a?b | NULL

SELECT parse_url('http://h', 'PATH'),
  url_encode('é ~*+😀'),
  url_decode('%C3%A9%FF+%2B')
----
(empty) | %C3%A9+%7E*%2B%F0%9F%98%80 | é� +

SELECT parse_url('http://', 'HOST')
---- error INVALID_URL

SELECT parse_url('a b', 'PATH')
---- error INVALID_URL

SELECT url_decode('%4')
---- error CANNOT_DECODE_URL

SELECT to_binary('YQ= =', 'base64')
---- error CONVERSION_INVALID_INPUT

SELECT validate_utf8(X'80')
---- error INVALID_UTF8_STRING
