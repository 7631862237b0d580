// Elaborates a design from its text, and finds its pairs.
import path from "node:path";
import { elaborate, elaborateModule } from "../../src/kernel/elaboration/design";
import { DesignPairs, type PairOptions } from "../../src/analysis/pairs/design-pairs";
import type { Pair } from "../../src/analysis/pairs/model";
import { link } from "../semantics/run";

const FILE = path.resolve("/project/design.cpp");

export const linkText = (source: string) => link([FILE], { [FILE]: source });

/** Without an `sc_main`, the last module class stands alone. */
export async function analyse(source: string, options?: PairOptions) {
  const program = await linkText(source);
  const design = elaborate(program) ?? elaborateModule(program, program.moduleClasses().at(-1)!);
  return { design, pairs: new DesignPairs(design, options) };
}

/** `guard increment`. */
export const namesOf = ({ segments }: Pair): string =>
  segments
    .map(({ process }) => process.name.split(".").at(-1))
    .sort()
    .join(" ");

/** A module `top` whose members and constructor are given, on a clock `clk`. */
export const moduleWith = (members: string, constructor: string, main = "sc_start();") => `#include <systemc.h>
  #define ON_CLOCK(name) SC_METHOD(name); sensitive << clk.pos(); dont_initialize();
  SC_MODULE(Top) {
    sc_in<bool> clk{"clk"};
    ${members}
    SC_CTOR(Top) { ${constructor} }
  };
  int sc_main(int, char*[]) {
    sc_clock clk("clk", 10, SC_NS);
    Top top("top");
    top.clk(clk);
    ${main}
    return 0;
  }`;
