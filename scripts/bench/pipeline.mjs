// Writes a race-free pipeline of any length: each stage is a class of its own, with three processes in about 75 lines.
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";

/** The statement of the first stage that the editor's benchmark replaces with a fault. */
export const EDITED = { file: "cell0.cpp", statement: "energy += 1;" };

const header = (n) => `#pragma once
#include <systemc.h>

#include <deque>

class Cell${n} : public sc_module {
 public:
  sc_in<bool> clock;
  sc_in<sc_uint<16>> sample;
  sc_out<sc_uint<16>> result;

  SC_HAS_PROCESS(Cell${n});
  explicit Cell${n}(sc_module_name name);

 private:
  enum class Phase { Rest, Gather, Flush };
  static constexpr unsigned capacity = ${3 + (n % 6)};

  void gather();
  void meter();
  void flush();
  unsigned scramble(unsigned word) const;

  std::deque<unsigned> backlog;
  Phase phase = Phase::Rest;
  unsigned energy = 0;
  unsigned ticks = 0;
};
`;

const source = (n) => `#include "cell${n}.h"

Cell${n}::Cell${n}(sc_module_name name) : sc_module(name) {
  SC_THREAD(flush);
  sensitive << clock.neg();
  SC_METHOD(gather);
  sensitive << clock.pos();
  dont_initialize();
  SC_METHOD(meter);
  sensitive << clock.pos();
  dont_initialize();
}

unsigned Cell${n}::scramble(unsigned word) const { return (word << ${1 + (n % 5)}) + (word ^ ${n + 1}u); }

void Cell${n}::gather() {
  energy += ${2 + (n % 4)};
  switch (phase) {
    case Phase::Gather:
      backlog.push_back(scramble(sample.read().to_uint()));
      if (backlog.size() == capacity) phase = Phase::Flush;
      break;
    case Phase::Flush:
      if (backlog.empty()) phase = Phase::Rest;
      break;
    default:
      phase = Phase::Gather;
      break;
  }
}

void Cell${n}::meter() {
  ticks++;
  ${EDITED.statement}
}

void Cell${n}::flush() {
  while (true) {
    wait();
    if (phase == Phase::Flush && !backlog.empty()) {
      result.write(backlog.front() + energy + ticks);
      backlog.pop_front();
    }
  }
}
`;

const bench = (cells) => `#include <systemc.h>

${cells.map((n) => `#include "cell${n}.h"\n`).join("")}
int sc_main(int, char*[]) {
  sc_clock clock("clock", 10, SC_NS);
  sc_vector<sc_signal<sc_uint<16>>> wires("wires", ${cells.length + 1});
${cells.map((n) => `  auto* c${n} = new Cell${n}("c${n}");\n  c${n}->clock(clock);\n  c${n}->sample(wires[${n}]);\n  c${n}->result(wires[${n + 1}]);\n`).join("")}
  sc_start(1000, SC_NS);
  cout << wires[${cells.length}].read() << endl;
  return 0;
}
`;

export function writePipeline(folder, length) {
  const cells = [...Array(length).keys()];
  const files = [
    ["main.cpp", bench(cells)],
    ...cells.flatMap((n) => [
      [`cell${n}.h`, header(n)],
      [`cell${n}.cpp`, source(n)],
    ]),
  ];
  const commands = files
    .filter(([file]) => file.endsWith(".cpp"))
    .map(([file]) => ({ directory: folder, file, command: `g++ -std=c++17 -c ${file}` }));
  mkdirSync(folder, { recursive: true });
  for (const [file, text] of [...files, ["compile_commands.json", JSON.stringify(commands)]]) {
    writeFileSync(path.join(folder, file), text);
  }
  return folder;
}
