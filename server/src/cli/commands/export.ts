// `deltalens export`: writes the design for a compiler, a model checker or Graphviz.
import { elaborate } from "../../kernel/elaboration/design";
import { automataDot } from "../../export/automata/dot";
import { exportC } from "../../export/c";
import { exportCpp } from "../../export/cpp/cpp";
import { elaboratedOrRefused } from "../../export/elaborated";
import { exportPromela, type PromelaOptions } from "../../export/promela/promela";
import { Refusal, type Locator } from "../../export/refusal";
import { sequentialise } from "../../export/sequential/sequentialise";
import { readerOf } from "../../execution/file-reader";
import { spanOf } from "../../frontend/syntax/ast";
import { jsonDocument } from "../findings-json";
import type { CommonOptions, Invocation } from "../invocation";
import { ModelHost } from "../model-host";
import { EXIT, UsageError } from "../terminal";

export interface Options extends Partial<PromelaOptions> {
  readonly to: "cpp" | "c" | "promela" | "dot";
}

function textFor(invocation: Invocation, { to, encoding = "thread-to-process", inputs = [0, 1] }: Options): string {
  const locate: Locator = (node) => invocation.sources.locate(spanOf(node));
  if (to === "dot") {
    const elaborations = invocation.live(invocation.design()).update();
    const usable = elaborations.filter(({ design }) => design.elaborated);
    if (usable.length === 0) elaboratedOrRefused(elaborations[0]?.design);
    return automataDot(
      usable.map((each) => each.components.asOne().pairs),
      locate,
    );
  }
  const program = invocation.program();
  const reader = readerOf(new ModelHost(invocation.modelTerminal));
  const args = invocation.project.configuration.arguments;
  if (to === "cpp") return exportCpp(program, { reader, args }, locate);
  const model = sequentialise(elaboratedOrRefused(elaborate(program, { host: reader, args })));
  return to === "c" ? exportC(model, locate) : exportPromela(model, { encoding, inputs }, locate);
}

/** Undefined where the design is refused, after saying why. */
export function exported(invocation: Invocation, options: Options): string | undefined {
  try {
    return textFor(invocation, options);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    invocation.explain({ message: `Cannot export to ${options.to}: ${error.message}.`, node: error.node });
    return undefined;
  }
}

export function run(invocation: Invocation, options: CommonOptions & Options): number {
  if (options.to !== "promela" && (options.encoding ?? options.inputs))
    throw new UsageError("--encoding and --inputs go with --to promela");
  const text = exported(invocation, options);
  if (text === undefined) return EXIT.undecided;
  invocation.terminal.out(options.format === "json" ? jsonDocument({ target: options.to, text }) : text);
  return EXIT.clean;
}
