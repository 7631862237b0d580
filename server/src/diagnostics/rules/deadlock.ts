// Threads that wait on each other for ever.
import { addNew } from "../../base/sets";
import { DesignPairs } from "../../analysis/pairs/design-pairs";
import type { ProcessSummary } from "../../analysis/pairs/model";
import { OverBudget } from "../../analysis/effects/budget";
import { COARSE } from "../../analysis/effects/precision";
import { decodeText } from "../../execution/host";
import { spanOf } from "../../frontend/syntax/ast";
import type { Step } from "./finding";
import type { Analysis, Rule } from "./rule";
import { runOutcomes } from "./schedules/exploration";
import { type Link, waitCycles } from "./schedules/wait-cycles";

const program = (first: string, second: string) => `#include <systemc.h>

SC_MODULE(Copier) {
  sc_mutex bus, buffer;

  void copy(sc_mutex& first, sc_mutex& second) {
    first.lock();
    wait(10, SC_NS);
    second.lock();
    second.unlock();
    first.unlock();
  }
  void read() { copy(bus, buffer); }
  void write() { wait(1, SC_NS); copy(${first}, ${second}); }

  SC_CTOR(Copier) {
    SC_THREAD(read);
    SC_THREAD(write);
  }
};

int sc_main(int, char*[]) {
  Copier copier("copier");
  sc_start();
  return 0;
}
`;

const MOST_IN_MESSAGE = 3;

/** What the processes would do if they got going, which the usual analysis may prove that they never do. */
const possibleEffects: Analysis<readonly ProcessSummary[]> = (context) => {
  // A second pass over a large design takes many seconds. Without it a cycle may be missed, but none is made up.
  const { analysed, processes } = context.components.asOne().pairs;
  if (analysed.analysis.precision === COARSE) return processes;
  try {
    return new DesignPairs(context.design, { anyState: true, poll: () => context.checkCancelled() }).processes;
  } catch (error) {
    if (error instanceof OverBudget) return processes;
    throw error;
  }
};

function actionOf({ awaited: { name, channel }, waker }: Link): string {
  const other = `'${decodeText(waker)}'`;
  if (channel?.kind === "mutex") return `waits for the mutex '${name}', which ${other} holds`;
  return channel ? `waits for ${other} at the ${channel.kind} '${name}'` : `waits for '${name}' from ${other}`;
}

export const deadlockRule: Rule = {
  name: "deadlock",
  severity: "warning",
  summary: "Threads wait on each other for ever.",
  explanation: `At the end of some run, each thread of a cycle waits for a mutex, a semaphore, a FIFO, a signal or an event that
only threads which are stuck too could provide. The kernel says nothing of this: the simulation just ends, or idles.

A server that waits for work after its clients have ended is idle, and a lone thread whose event never comes waits on
nobody; neither is reported. In a module that is checked alone and has an export, a socket or callers of its interface, any event may come from a
caller, so only mutexes count. Take mutexes in one order everywhere, and give a ring of FIFOs its first token.`,
  example: program("buffer", "bus"),
  corrected: program("bus", "buffer"),
  stage: "design",
  *check(context) {
    if (!context.design.elaborated) return;
    const { standstills, obstacles } = context.get(runOutcomes);
    // Whoever calls into a module that stands alone may notify any of its events, and is not among its processes.
    const { open, simulation } = context.design;
    const hasCallers =
      open !== undefined &&
      (open.callers.length > 0 || simulation.hierarchy.exports.some(({ parent }) => parent === open.module));
    const actual = () => (hasCallers ? [] : context.components.asOne().pairs.processes);
    const possible = () => (hasCallers ? [] : context.get(possibleEffects));
    const reported = new Set<string>();
    for (const standstill of obstacles.length > 0 ? [] : standstills) {
      for (const cycle of waitCycles(standstill, actual, possible)) {
        const key = cycle
          .map(({ waiter }) => waiter.process)
          .sort()
          .join();
        if (!addNew(reported, key)) continue;
        const sentences = cycle.map((link) => `'${decodeText(link.waiter.process)}' ${actionOf(link)}`);
        const [place, ...related] = cycle.flatMap(({ waiter }, index) =>
          waiter.sites.map(({ node }, depth) => ({
            message: depth === 0 ? sentences[index]! : "called from here",
            span: spanOf(node),
          })),
        );
        const steps = cycle.map((link): Step => {
          const [site] = link.waiter.sites;
          return { process: decodeText(link.waiter.process), text: actionOf(link), span: site && spanOf(site.node) };
        });
        const told = [
          ...sentences.slice(0, MOST_IN_MESSAGE),
          ...(cycle.length > MOST_IN_MESSAGE ? ["and so on round"] : []),
        ];
        const order = standstill.isDefault ? "" : " in a legal order that Accellera's kernel does not take";
        const message = `Deadlock${order}: ${told.join("; ")}.`;
        if (place) yield { rule: "deadlock", message, span: place.span, related, steps, witness: standstill.witness };
      }
    }
  },
};
