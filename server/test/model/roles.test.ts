// The engines know the library by the roles that its headers declare, and never by a name.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CLASS_ROLES, FUNCTION_ROLES, VARIABLE_ROLES } from "../../src/model/roles";
import { design, examine } from "../explore/designs";
import { analyse, moduleWith } from "../pairs/designs";
import { link, run } from "../semantics/run";

const GIVEN_BY_FRONT_END = ["undeclared", "virtual-thunk", "thread_local"];

test("the headers declare every role, and no other", () => {
  const paths = readdirSync("server/library", { recursive: true }).map((name) => `server/library/${name}`);
  const texts = paths.filter((path) => statSync(path).isFile()).map((path) => readFileSync(path, "utf8"));
  const declared = texts.flatMap((text) => [...text.matchAll(/deltalens::(\w+)/g)].map(([, role]) => role));
  expect(new Set([...declared, ...GIVEN_BY_FRONT_END])).toEqual(
    new Set([...CLASS_ROLES, ...FUNCTION_ROLES, ...VARIABLE_ROLES]),
  );
});

describe("a class of the user's is not taken for the library's of that name", () => {
  test.each(["pair", "array", "atomic", "deque", "optional", "basic_string", "sc_time", "sc_logic", "sc_module"])(
    "%s, in a race",
    async (name) => {
      const findingsWith = async (type: string) => {
        const members = `struct ${type} { int data_ = 0, size_ = 0, engaged_ = 0; } x;
          void a() { x.size_ += 1; } void b() { if (x.size_ < 2) x.size_ *= 3; }`;
        const { findings } = await examine(design(members, "rising a b", { show: "t.x.size_" }));
        return findings.map(({ message }) => message);
      };
      const expected = await findingsWith("Plain");
      expect(expected).not.toEqual([]);
      expect(await findingsWith(name)).toEqual(expected);
    },
  );

  test("sc_logic, whose signal has no edges", async () => {
    const type = `struct sc_logic {
      bool operator==(const sc_logic&) const { return true; }
      friend ostream& operator<<(ostream& out, const sc_logic&) { return out; }
    };`;
    const { design } = await analyse(moduleWith(`${type} sc_signal<sc_logic> s{"s"};`, ""));
    const { signal } = design.simulation.hierarchy.find("top.s");
    expect(signal.posedge).toBeUndefined();
  });

  test("initializer_list, from which a braced list deduces nothing", async () => {
    const source = `#include <cstdio>
      template <class T> struct initializer_list { initializer_list(T, T) {} };
      template <class T> int pick(initializer_list<T>) { return 1; }
      struct Two { long a, b; };
      int pick(Two) { return 2; }
      template <class T> auto deduces(int) -> decltype(pick<>({T(), T()})) { return 1; }
      template <class T> int deduces(...) { return 0; }
      int main() { printf("%d %d", pick({1, 2}), deduces<int>(0)); }`;
    expect(run(await link(["/a.cpp"], { "/a.cpp": source }))).toBe("2 0");
  });
});

test("a port keeps its role whatever its kind() says", async () => {
  const { design } = await analyse(`#include <systemc.h>
    struct Pin : sc_out<bool> { using sc_out<bool>::sc_out; const char* kind() const override { return "pin"; } };
    struct Probe : sc_in<bool> { using sc_in<bool>::sc_in; const char* kind() const override { return "sc_output"; } };
    SC_MODULE(Top) { Pin pin{"pin"}; Probe probe{"probe"}; SC_CTOR(Top) {} };`);
  expect(design.open.inputs.map(({ port }) => port.basename)).toEqual(["probe"]);
});
