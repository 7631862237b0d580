// Which lines `deltalens-ignore` comments cover.
import { expect, test } from "vitest";
import { findSuppressions } from "../../src/pipeline/suppressions";

const covered = (text: string) =>
  findSuppressions("a.cpp", text).map(({ rule, line }) => `${rule}: ${text.slice(line.start, line.start + 6)}`);

test.each([
  ["int a; // deltalens-ignore race: statistics\nint b;", ["race: int a;"]],
  ["// deltalens-ignore race: a reason\r\n// that goes on\r\n\r\nint b;", ["race: int b;"]],
  ["int a; /* deltalens-ignore race, deadlock */", ["race: int a;", "deadlock: int a;"]],
  ["int a = 1'0; char c = '\"'; // deltalens-ignore race: \"quoted\"", ["race: int a "]],
  ['auto s = "// deltalens-ignore race: text";', []],
  ['auto s = R"(\n// deltalens-ignore race: text\n)";', []],
  ["// See deltalens-ignore in the manual.", []],
])("%j", (text, expected) => {
  expect(covered(text)).toEqual(expected);
});
