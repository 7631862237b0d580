import { expect, test } from "vitest";
import { Database, Query } from "../../src/base/queries";

test("a query runs again only when a value that it read has become different", () => {
  const database = new Database();
  const world = { a: "one", b: "two" };
  const ran = [];
  const text = new Query(database, (key) => world[key]);
  const length = new Query(database, (key) => (ran.push(`length ${key}`), text.get(key).length));
  const total = new Query(database, () => (ran.push("total"), length.get("a") + length.get("b")));
  const after = (key, value) => {
    ran.length = 0;
    world[key] = value;
    text.invalidate(key);
    return [total.get(""), ...ran];
  };
  expect(after("a", "one")).toEqual([6, "total", "length a", "length b"]);
  expect(after("a", "one")).toEqual([6]);
  expect(after("a", "six")).toEqual([6, "length a"]);
  expect(after("b", "three")).toEqual([8, "length b", "total"]);
});
