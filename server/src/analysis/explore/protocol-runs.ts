// The runs of a module alone that only the protocol monitors watch: each makes calls of one kind at its sockets.
//
// They are apart from the search for races, since a debugger's access or a DMI request races with everything.
import { type Caller, isNonBlocking, type ProtocolAction } from "../../kernel/elaboration/callers";
import type { Call, Repertoire } from "./repertoire";
import type { StandInCall } from "./witness";

export interface ProtocolRun {
  readonly calls: readonly StandInCall[];
  readonly ticks: number;
}

/** Enough for a leak to show. */
const CALLS_OF_A_RUN = 40;
const FEW_CALLS = 12;
/** In turns: for a reset to pass, between two calls, and for the last call to finish. */
const LEAD_IN = 4;
const PAUSE = 4;
const LEAD_OUT = 16;
const CALLS_BETWEEN_INVALIDATIONS = 3;
const FIRST_WORD: readonly bigint[] = [0n, 4n, 0n];

/** `turn` is in ticks. */
export function protocolRuns(
  callers: readonly Caller[],
  repertoire: Repertoire | undefined,
  turn: number,
): ProtocolRun[] {
  const tickOf = (index: number) => (LEAD_IN + index * PAUSE) * turn;
  const targets = callers.filter(({ entrance }) => entrance.kind === "target");
  const entrances = new Set(callers.flatMap(({ entrance }) => (entrance.kind === "initiator" ? entrance : [])));
  const learnt = [...(repertoire?.novel ?? []), ...(repertoire?.others ?? [])].filter(({ entrance }) =>
    entrances.has(entrance),
  );
  const plain = [...entrances].map((entrance): Call => ({ entrance, action: "read", values: FIRST_WORD }));

  const runOf = (models: readonly Call[], count: number, actionOf: (call: Call) => string): ProtocolRun[] => {
    if (models.length === 0) return [];
    const calls = Array.from({ length: count }, (_, index): StandInCall => {
      const model = models[index % models.length]!;
      const own = callers.filter(({ entrance }) => entrance === model.entrance);
      const caller = own[index % own.length]!.process.name;
      return { tick: tickOf(index), caller, action: actionOf(model), values: model.values.map(String) };
    });
    return [{ calls, ticks: tickOf(count) + LEAD_OUT * turn }];
  };
  const either = (read: ProtocolAction, write: ProtocolAction) => (call: Call) => (isWrite(call) ? write : read);
  const order = (action: ProtocolAction, tick?: number) =>
    targets.map(({ process }): StandInCall => ({ tick, caller: process.name, action, values: [] }));

  const phased = learnt.filter(({ action }) => isNonBlocking(action));
  const blocking = learnt.filter(({ action }) => !isNonBlocking(action));
  const any = [...plain, ...learnt];
  const [requests] = runOf(any, FEW_CALLS, () => "ask for DMI" satisfies ProtocolAction);
  const invalidations = Array.from({ length: FEW_CALLS / CALLS_BETWEEN_INVALIDATIONS }, (_, index) =>
    order("invalidate DMI", tickOf((index + 1) * CALLS_BETWEEN_INVALIDATIONS) - turn),
  );
  const direct = [...order("grant DMI"), ...(requests?.calls ?? []), ...invalidations.flat()];
  return [
    ...runOf(blocking, CALLS_OF_A_RUN, either("read ahead of time", "write ahead of time")),
    ...runOf(phased, CALLS_OF_A_RUN, ({ action }) => action),
    ...runOf(phased, FEW_CALLS, either("request a read and complete it", "request a write and complete it")),
    ...runOf(any, FEW_CALLS, either("read for a debugger", "write for a debugger")),
    ...(direct.length > 0 ? [{ calls: direct, ticks: tickOf(FEW_CALLS) + LEAD_OUT * turn }] : []),
  ];
}

const isWrite = ({ entrance, action }: Call): boolean => ((entrance.actions.get(action) ?? 0) & 1) !== 0;
