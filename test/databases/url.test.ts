import { expect, it } from "vitest";
import { parseAddress } from "../../io/databases/url.js";

it.each([
  ["jdbc:postgresql://db:5433/shop?user=me&password=a%26b@c", "postgresql", "db", 5433, "shop", "a&b@c"],
  ["postgres://me:p@ss@[::1]/shop", "postgresql", "::1", undefined, "shop", "p@ss"],
  ["jdbc:postgresql:shop", "postgresql", "localhost", undefined, "shop", undefined],
  ["jdbc:mariadb://db?PASSWORD=100%", "mysql", "db", undefined, "", "100%"],
])("parses %s", (url, product, host, port, database, password) => {
  const address = parseAddress({ url });
  expect(address).toMatchObject({ product, host, port, database });
  expect(address.options.password).toBe(password);
});

it.each([
  "jdbc:mysql://me:hunter/2@db/x",
  "jdbc:mysql://a,b/x",
  "jdbc:mysql://db/x;password=hunter2",
  "jdbc:sqlite::memory:",
])("refuses %s without repeating it", (url) =>
  expect(() => parseAddress({ url })).toThrow(/^\[INVALID_JDBC_URL\](?!.*hunter)/),
);
