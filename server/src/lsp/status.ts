// What was analysed, and what was not: the data behind the status bar.
import { basename } from "node:path";
import { reachOf } from "../pipeline/wording";
import type { Knowledge } from "./knowledge";
import type { Status } from "./protocol";

export function status(knowledge: Knowledge, state: Status["state"]): Status {
  const obstacles = knowledge
    .findings()
    .filter(({ value }) => value.rule === "not-analysed")
    .map(({ value, then }) => ({ message: value.message, location: knowledge.documents.location(value.span, then) }));
  const reach = knowledge.summaries().map((design) => `${basename(design.root)}: ${reachOf(design)}.`);
  return { state, ...knowledge.processes(), reach, obstacles };
}
