// A proof covers what it says, and says what it does not cover.
import { afterAll, expect, test } from "vitest";
import { entryOf } from "../../src/kernel/elaboration/design";
import { Z3Solver } from "../../src/execution/symbolic/solver/z3";
import { verify } from "../../src/analysis/verify/verify";
import { deltalens, folderWith } from "../cli/command";
import { linkText } from "../pairs/designs";

const solver = new Z3Solver();
afterAll(() => solver.close());

/** `safe`, `refuted`, or what stands in the way. */
async function outcomeOf(source: string) {
  const program = await linkText(`#include <systemc.h>\n#include <tlm_utils/simple_target_socket.h>\n${source}`);
  const moduleClass = entryOf(program) ? undefined : program.moduleClasses().at(-1);
  const verdict = (await verify(program, { solver, moduleClass }))!;
  if (verdict.verdict === "unsafe") return "refuted";
  return verdict.verdict === "unknown" ? verdict.obstacles.map(({ reason }) => reason).join("; ") : verdict.verdict;
}

const alone = ({ head = "struct M : sc_module", members = "", parameters = "", setUp = "", tick = "" }) => `${head} {
  sc_in<bool> clk, in;
  int n = 0;
  ${members}
  void tick() { n = (n + 1) % 4; sc_assert(n < 4); ${tick} }
  M(sc_module_name ${parameters}) { SC_METHOD(tick); sensitive << clk.pos(); dont_initialize(); ${setUp} }
};`;

test.each([
  [{}, "safe"],
  [{ members: "int peek() const { return n; } void help() { n &= 3; }", tick: "help();" }, "safe"],
  [{ parameters: ", int depth" }, "constructor's arguments"],
  [{ parameters: ", int depth = 4" }, "constructor's arguments"],
  [
    { parameters: ", int depth", setUp: "limit = depth;", members: "int limit;", tick: "sc_assert(n < limit);" },
    "made-up",
  ],
  [{ head: "template <int Depth> struct M : sc_module" }, "only the instance 'M<4>'"],
  [{ members: "void poke() { n = 9; }" }, "nothing calls 'M::poke'"],
  [{ members: 'tlm_utils::simple_target_socket<M> socket{"socket"};' }, "through 'M.socket'"],
  [{ members: 'sc_port<sc_signal_in_if<int>, 0> many{"many"};' }, "'M.many' is covered only with exactly one channel"],
  [{ members: "sc_port<sc_signal_in_if<int>, 1, SC_ZERO_OR_MORE_BOUND> spare;" }, "exactly one channel"],
  [{ members: "sc_port<sc_signal_in_if<int>, 0> inner; sc_signal<int> own;", setUp: "inner(own);" }, "safe"],
  [{ members: "long double sum = 1;", tick: "sum = 1;" }, "'long double'"],
  [{ members: "sc_event late;", tick: "late.notify(1, SC_NS);" }, "its own delays"],
  [{ members: "void first() { sc_assert(!in); }", setUp: "SC_METHOD(first);" }, "start with other values"],
  [
    {
      members: "sc_signal<bool> copy; void follow() { copy = in; }",
      setUp: "SC_METHOD(follow); sensitive << in;",
      tick: "sc_assert(in.event() || copy == in);",
    },
    "before the module is at rest",
  ],
])("a module alone with %j: %s", async (module, outcome) => {
  expect(await outcomeOf(alone(module))).toContain(outcome);
});

const running = (body: string, before = "") => `SC_MODULE(M) {
  int t[2] = {1, 2}, u[2] = {}, v[4] = {};
  void run() { wait(1, SC_NS); if (rand() == 7) { ${body} } }
  SC_CTOR(M) { SC_THREAD(run); }
};
int sc_main(int argc, char*[]) { ${before} M m("m"); sc_start(); return 0; }`;

test.each([
  ["", "if (argc < 2) return 1;", "exits with status 1 before it simulates anything"],
  ["", 'if (fopen("absent.txt", "r")) abort();', "asked in vain for the file 'absent.txt'"],
  ["u[0] = 1 << rand() % 32;", "", "safe"],
  ["u[0] = 1 << rand() % 33;", "", "shifted by as many bits"],
  ["cout << std::hex; sc_assert(cout.flags() & ios::dec);", "", "refuted"],
  ['printf("a%n", u); sc_assert(u[0] == 0);', "", "%n is not followed"],
  ["double d = 3e10 * t[0]; sc_assert((int)d != INT_MIN);", "", "refuted"],
  ["double d = 1e19 * t[0]; sc_assert((long)d != LONG_MIN);", "", "refuted"],
  ["double d = 1e19 * t[0]; sc_assert((unsigned long)d == 10000000000000000000u);", "", "safe"],
  ["double d = 3e9 * t[0]; sc_assert((unsigned)d == 3000000000u);", "", "safe"],
  ["long double d = t[0]; d += 1e-18; sc_assert(d == 1);", "", "'long double'"],
  ["std::copy(t, t + 2, v);", "", "safe"],
  ["std::copy(v, v + 4, t);", "", "array"],
])("a program with `%s` `%s`: %s", async (body, before, outcome) => {
  expect(await outcomeOf(running(body, before))).toContain(outcome);
});

test("the command says what a proof takes as given, and what was not asked", () => {
  const source = `#include <systemc.h>\n${running("", 'if (argc > 5 || getenv("MODE")) abort(); time(0); fclose(fopen("data.txt", "r"));')}`;
  const folder = folderWith({ "main.cpp": source, "data.txt": "" });
  const { status, stdout } = deltalens(folder, ["verify", "--property", "no-race"]);
  expect(status).toBe(0);
  for (const given of [
    "a run without arguments",
    "an environment with only HOME, PATH and USER",
    "one fixed date and time",
    "'data.txt' as it is now",
  ])
    expect(stdout).toContain(`It holds for ${given}.`);
  expect(stdout).toContain("Not asked: deadlock (--property no-deadlock), zero-time loops");
});
