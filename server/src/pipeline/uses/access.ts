// One thing that a process may do to a channel, an event, a port or a variable.
import type { AnalysedProcess } from "../../analysis/pairs/processes";
import type { Node } from "../../frontend/syntax/ast";
import type { IrFunction, Site } from "../../ir/ir";
import type { SimEvent, SimObject } from "../../kernel/model";
import type { UseRole } from "../report";

/** Anything that is no object of the design. */
export interface Variable {
  readonly key: string;
  readonly name: string;
  /** The last word of its name, by which the code mentions it. */
  readonly identifier: string | undefined;
  readonly declaration: Node | undefined;
}

export type Subject = SimObject | SimEvent;

export interface Access {
  readonly about: Subject | Variable;
  readonly role: UseRole;
  readonly process: AnalysedProcess;
  readonly site: Site;
  /** The member function that it calls. */
  readonly method?: string;
  /** Its name in the call. */
  readonly callee?: Node;
  /** The call is made on another port, and only arrives here. */
  readonly isRemote?: boolean;
  /** What a run shows where it comes about: an access to these bytes at this site, or anywhere `within` a function. */
  readonly sign: { readonly site: Site; readonly start: number; readonly end: number; readonly within?: IrFunction };
}

export const keyOf = (about: Access["about"]): string => ("key" in about ? about.key : about.name);
