// Gives a sequential model's variables, labels and processes identifiers that C and Promela both accept.
import { stemOf } from "../escaping";
import type { Locator } from "../refusal";
import type { Label, SequentialModel, Statement, Variable } from "./model";

export class Names {
  private readonly variables: ReadonlyMap<Variable, string>;
  private readonly labels = new Map<Label, string>();

  constructor(
    private readonly model: SequentialModel,
    private readonly locate: Locator,
  ) {
    this.variables = new Map(
      model.variables.map((variable, index) => [variable, `${stemOf(variable.name)}_v${index}`]),
    );
  }

  variable(variable: Variable): string {
    return this.variables.get(variable)!;
  }

  process(index: number): string {
    return `${stemOf(this.model.processes[index]!.name)}_p${index}`;
  }

  /** A `suspend` stands for the place after it. */
  label(label: Label): string {
    if (!this.labels.has(label)) this.labels.set(label, `L${this.labels.size}`);
    return this.labels.get(label)!;
  }

  /** `file:line: condition`. */
  failure({ message, node }: Statement & { op: "fail" }): string {
    if (!node || node.at.library) return message;
    const { file, line } = this.locate(node);
    return `${file}:${line}: ${message}`;
  }
}
