// Tells the designs that are run whole at each keystroke from those that are too large for that.
import type { LiveDesign } from "./live-design";

/** A design of up to so many files and processes is built and run whole within a few keystrokes. */
export const SMALL_DESIGN = { files: 32, processes: 48 };

export const isLarge = ({ sources, processCount }: LiveDesign): boolean =>
  sources.files.size > SMALL_DESIGN.files || processCount > SMALL_DESIGN.processes;
