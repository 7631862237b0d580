// Tells the misuse of memory or of an iterator at which a replay has ended.
import { misuseOf } from "../../../analysis/explore/misuses";
import { violationIn, violationOf } from "../../../analysis/iterators/violation";
import { faultIn } from "../../../execution/sanitizer/faults";
import type { Ending } from "../../../kernel/ending";
import type { TimeScale } from "../../../kernel/time";
import type { Finding } from "../finding";
import { tell as tellViolation } from "../iterators/checks";
import type { SourceContext } from "../rule";
import { tell } from "./wording";

/** Undefined where it has ended otherwise. */
export function findingOfMisuse(context: SourceContext, ending: Ending, timeScale: TimeScale): Finding | undefined {
  const misuse = misuseOf(ending);
  const fault = misuse && faultIn(misuse);
  if (fault) return tell(context, fault, timeScale);
  const violation = misuse ? violationIn(misuse) : violationOf(ending);
  return violation?.used.site && tellViolation(context, violation, timeScale);
}
