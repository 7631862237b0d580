// The kernel's errors that lie in how a design is put together, and the rule that reports each.
import { mayBeDueToArguments } from "../../../kernel/elaboration/open-module";
import type { KernelError } from "../../../kernel/ending";
import { Message } from "../../../kernel/messages";
import { Port } from "../../../kernel/model";
import type { RuleName } from "../finding";
import type { RuleContext } from "../rule";
import { kernelErrors } from "../schedules/exploration";

export interface MetError {
  readonly error: KernelError;
  /** The schedule that leads to it, where simulation had begun. */
  readonly witness?: object | undefined;
}

function ruleOf({ number, duringElaboration, objects: [object] }: KernelError): RuleName | undefined {
  if (number === Message.multipleDrivers) return "multiple-drivers";
  if (number === Message.waitNotAllowed) return "wait-in-method";
  if (number === Message.completeBinding && object instanceof Port && lacksBindings(object)) return "unbound-port";
  return duringElaboration ? "elaboration-error" : undefined;
}

const lacksBindings = ({ interfaces: { length }, policy, most }: Port): boolean =>
  length === 0 || (policy === "all" && length < most);

/** Those that ended elaboration, or else those that some schedule ran into. */
export function errorsOf(context: RuleContext, rule: RuleName): MetError[] {
  const { elaborated, open, simulation } = context.design;
  const { ending } = simulation;
  const isOwn = ending?.kind === "error" && !(open && mayBeDueToArguments(ending.error));
  const early = isOwn ? [ending.error, ...ending.others].map((error) => ({ error })) : [];
  const errors: readonly MetError[] = elaborated ? context.get(kernelErrors) : early;
  return errors.filter(({ error }) => ruleOf(error) === rule);
}
