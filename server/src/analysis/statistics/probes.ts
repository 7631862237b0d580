// Compiles the C++ expressions of properties against the objects of a design.
import type { Design } from "../../kernel/elaboration/design";
import type { Probe, ProbeResult } from "../../ir/ir";
import type { Token } from "../../frontend/preprocess/token";
import { spanOf, type Expression } from "../../frontend/syntax/ast";
import { joinObjectNames, placeOfObject, suggestionAt } from "./names";
import { PropertyError } from "./property";

/** The front end's part in reading an expression that stands outside the source. */
export interface ExpressionReader {
  expandMacros(tokens: readonly Token[]): Token[];
  parse(tokens: readonly Token[]): Expression;
}

interface Compiled {
  readonly expression: Expression;
  readonly names: readonly string[];
  /** By where the named objects lie, which seldom differs between runs. */
  readonly probes: Map<string, Probe>;
}

/** What all the runs of one program share. */
export class Probes {
  private readonly compiled = new Map<readonly Token[], Compiled>();

  constructor(private readonly reader: ExpressionReader) {}

  /** `tokens` come from `text`. Throws `PropertyError`. */
  of(design: Design, text: string, tokens: readonly Token[], result: ProbeResult): Probe {
    let compiled = this.compiled.get(tokens);
    if (!compiled) {
      const named = joinObjectNames(design, tokens);
      const expression = this.reader.parse(this.reader.expandMacros(named.tokens));
      this.compiled.set(tokens, (compiled = { expression, names: named.names, probes: new Map() }));
    }
    const objects = new Map(compiled.names.map((name) => [name, placeOfObject(design, name)]));
    const key = Array.from(objects.values(), (place) => `${place?.type.id} ${place?.start}`).join();
    const probe = compiled.probes.get(key) ?? design.program.probe(compiled.expression, objects, result);
    if ("entry" in probe) {
      compiled.probes.set(key, probe);
      return probe;
    }
    const culprit = probe.node.at === compiled.expression.at ? probe.node : compiled.expression;
    const { start, end } = spanOf(culprit);
    const hint = "kind" in culprit && culprit.kind === "name" ? suggestionAt(design, tokens, start) : "";
    throw new PropertyError(probe.reason + hint, text, start, end);
  }
}
