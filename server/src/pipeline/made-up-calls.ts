// Decides what a finding in a module alone is worth, where it takes calls that we made up, and says so.
import type { StandInCall, Witness } from "../analysis/explore/witness";
import type { Finding } from "../diagnostics/rules/finding";
import type { Findings } from "../diagnostics/rules/rule";
import type { Design } from "../kernel/elaboration/design";

const MADE_UP = "The module is checked alone, with calls that were made up.";
const AT_THE_START = "That takes a call in the first delta cycle, which was made up.";
const TOGETHER = "That takes calls from two initiators in one delta cycle, which were made up.";

const callsOf = ({ witness }: Finding): readonly StandInCall[] => (witness as Witness | undefined)?.calls ?? [];

const isAtTheStart = (finding: Finding): boolean => callsOf(finding).some(({ tick }) => tick === undefined);

const isSimultaneous = (finding: Finding): boolean =>
  callsOf(finding).some(({ tick }, index, calls) => index > 0 && tick === calls[index - 1]!.tick);

const isWithStandIn = ({ open }: Design, { race }: Finding): boolean =>
  race?.processes.some(({ name }) => open?.callers.some(({ process }) => process.name === name)) ?? false;

/** Whether it is between the module's own processes, and assumes nothing of when the calls come. */
export const takesOnlyPlainCalls = (design: Design, finding: Finding): boolean =>
  !isWithStandIn(design, finding) && !isAtTheStart(finding) && !isSimultaneous(finding);

export async function* judgedByCalls(design: Design, findings: Findings): AsyncIterable<Finding> {
  let toldOfSimultaneousCalls = false;
  for await (const finding of findings) {
    const told = (sentence: string, rule = finding.rule) => ({
      ...finding,
      rule,
      message: `${finding.message} ${sentence}`,
    });
    if (!finding.race || takesOnlyPlainCalls(design, finding))
      yield callsOf(finding).length > 0 ? told(MADE_UP) : finding;
    // Our own callers contend for whatever the module guards with a mutex.
    else if (finding.rule === "arbitration") continue;
    else if (isAtTheStart(finding)) {
      // Every register that a process reads would race with a write at the start, and users know that.
      if (finding.race.lostNotification) yield told(AT_THE_START, "possible-race");
    } else if (isSimultaneous(finding)) {
      if (!toldOfSimultaneousCalls) yield told(TOGETHER, "possible-race");
      toldOfSimultaneousCalls = true;
    } else yield told(MADE_UP, "possible-race");
  }
}
