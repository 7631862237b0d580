// Code that has run often is compiled anew. It must do what it did before.
import fc from "fast-check";
import { expect, test } from "vitest";
import { textOf } from "../../src/frontend/syntax/ast";
import { linkSource, runProgram } from "../kernel/programs";
import { expression, functionsOf } from "./random-expressions";

test("random 64-bit expressions give the same values cold and hot", async () => {
  const expressions = fc.sample(expression, { seed: 1, numRuns: 80 });
  const source = `${functionsOf(expressions)}
u64 digest(u64 (*f)(u64, u64, const u64*)) {
  std::string text;
  for (const u64& a : VALUES) for (u64 b : VALUES) text += std::to_string(f(a, b, &a));
  return std::hash<std::string>()(text);
}
void compare(int index, u64 (*f)(u64, u64, const u64*)) {
  const u64 cold = digest(f);
  for (int call = 0; call < 1000; call++) f(0, 0, VALUES);
  cout << (digest(f) == cold ? "" : "differs: ") << index << "\\n";
}
int sc_main(int, char*[]) {
  ${expressions.map((_, index) => `compare(${index}, f${index});`).join("\n")}
  return 0;
}`;
  const { output, problem } = runProgram(await linkSource(source));
  expect(problem).toBeUndefined();
  expect(output).toBe(expressions.map((_, index) => `${index}\n`).join(""));
});

test("a thread keeps its locals, its handlers and its resets when its loop gets hot", async () => {
  const { output } = runProgram(
    await linkSource(`
SC_MODULE(Top) {
  sc_fifo<long long> fifo{1};
  sc_process_handle consumer;
  int starts = 0;
  void produce() {
    for (long long i = 1; i <= 6000; i++) {
      fifo.write(i << 36);
      if (i == 3000) { wait(1, SC_NS); consumer.reset(); }
    }
  }
  void consume() {
    struct Tally { long long sum = 0; int refused = 0; ~Tally() { cout << (sum >> 36) << ' ' << refused << ' '; } } tally;
    const std::vector<int> one(1);
    for (long long i = 3000 * starts++; i < 6000; i++) {
      tally.sum += fifo.read();
      try { one.at(i % 2); } catch (const std::out_of_range&) { tally.refused++; }
    }
  }
  SC_CTOR(Top) { SC_THREAD(produce); SC_THREAD(consume); consumer = sc_get_current_process_handle(); }
};
int sc_main(int, char*[]) { Top top("top"); sc_start(); return 0; }`),
  );
  expect(output).toBe("4501500 1500 13501500 1500 ");
});

test("a fault in the library's inlined code is placed at the user's call", async () => {
  const { problem } = runProgram(
    await linkSource(`
int ratio(int divisor) { sc_int<20> x = 7; x /= divisor; return x; }
int sc_main(int, char*[]) { for (int divisor = 3000; ; divisor--) ratio(divisor); }`),
  );
  expect([problem!.message, textOf(problem!.node!)]).toEqual(["The model crashed: division by zero.", "x /= divisor"]);
});
