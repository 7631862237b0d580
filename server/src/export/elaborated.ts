// Every export starts from a design that has come as far as `sc_start`.
import type { Design } from "../kernel/elaboration/design";
import { problemOf } from "../kernel/elaboration/simulate";
import { Refusal } from "./refusal";

export function elaboratedOrRefused(design: Design | undefined): Design {
  if (!design) throw new Refusal("a design without sc_main", undefined);
  const { ending, main } = design.simulation;
  const [skipped] = main.skipped;
  if (skipped) throw new Refusal(skipped.reason, skipped.node);
  if (design.elaborated) return design;
  if (ending?.kind === "unmodelled") throw new Refusal(ending.reason, ending.node);
  const problem = ending && problemOf(ending);
  const cause = problem ? ` (${problem.message.replace(/\.$/, "")})` : "";
  throw new Refusal(`a program that does not reach sc_start${cause}`, problem?.node);
}
