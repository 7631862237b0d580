// The files that the race view saves: a witness, and the waveforms of its run.
import { replay } from "../analysis/explore/replay";
import type { Witness } from "../analysis/explore/witness";
import { decodeText } from "../execution/host";
import { readerOf } from "../execution/file-reader";
import type { LiveDesign } from "./live-design";

/** A model with a clock and no time limit would record for ever. */
const MAX_VCD_BYTES = 4 << 20;

class Enough extends Error {}

export const witnessJson = (witness: object): string => `${JSON.stringify(witness, undefined, 2)}\n`;

export function witnessVcd({ program, host, configuration }: LiveDesign, witness: object): string {
  let text = "";
  const vcd = (piece: string) => {
    if ((text += piece).length > MAX_VCD_BYTES) throw new Enough();
  };
  try {
    replay(program, witness as Witness, {
      host: { ...readerOf(host), write: () => undefined },
      args: configuration.arguments,
      vcd,
    });
  } catch (error) {
    if (!(error instanceof Enough)) throw error;
    text += "\n$comment Cut off here. deltalens sim --replay --vcd records the whole run. $end\n";
  }
  return decodeText(text);
}
