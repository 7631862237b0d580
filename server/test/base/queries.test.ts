import { expect, test } from "vitest";
import { Inputs, Memos, Observation } from "../../src/base/queries";

test("a query runs again only when an input that it read, directly or not, has become different", () => {
  const world = { a: "one", b: "two" };
  const ran = [];
  const texts = new Inputs((key) => world[key]);
  const memos = new Memos();
  const length = (key) => memos.get(key, () => (ran.push(key), texts.get(key).length));
  const total = () => memos.get("total", () => (ran.push("total"), length("a") + length("b")));
  const after = (key, value) => {
    ran.length = 0;
    world[key] = value;
    texts.refresh(key);
    return [total(), ...ran];
  };
  expect(after("a", "one")).toEqual([6, "total", "a", "b"]);
  expect(after("a", "one")).toEqual([6]);
  expect(after("b", "three")).toEqual([8, "total", "b"]);
});

test("a query depends on what it read before a failure that it caught", () => {
  let text = "bad";
  const texts = new Inputs(() => text);
  const memos = new Memos();
  const parsed = () => memos.get("parsed", () => JSON.parse(texts.get("")));
  const orZero = () =>
    memos.get("or zero", () => {
      try {
        return parsed();
      } catch {
        return 0;
      }
    });
  expect(orZero()).toBe(0);
  text = "7";
  texts.refresh("");
  expect(orZero()).toBe(7);
});

test("the readers of an observation stand until its answer differs, and are then released", () => {
  const names = ["a", "bb"];
  const observation = new Observation(() => names.filter((name) => name.length === 1));
  const memos = new Memos();
  memos.get("reader", () => observation.read());
  observation.noteAnswer();
  const after = (name) => (names.push(name), observation.recheck(), memos.size);
  expect([after("cc"), after("d")]).toEqual([1, 0]);
});
