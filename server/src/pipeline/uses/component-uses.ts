// The uses within one component, in a form that outlives an elaboration, and which of them the text alone vouches for.
import type { Question } from "../../analysis/components/component";
import type { DesignPairs } from "../../analysis/pairs/design-pairs";
import { groupBy } from "../../base/groups";
import { identifierOf, pathsIn, settled } from "../../diagnostics/fixes/tree";
import type { Node } from "../../frontend/syntax/ast";
import type { IrFunction } from "../../ir/ir";
import type { Design } from "../../kernel/elaboration/design";
import { completeObject } from "../../kernel/elaboration/objects";
import type { UseRole } from "../report";
import { type Access, keyOf, type Variable } from "./access";
import { accessesIn } from "./accesses";
import { type Served, servedOf } from "./served-calls";

export interface UseAt {
  readonly role: UseRole;
  readonly process: string;
  readonly method?: string | undefined;
  /** The words that stand for the thing. */
  readonly node: Node;
  /** The name of what is called. `wait` stands for all that it waits for. */
  readonly verb?: Node | undefined;
  readonly isRemote?: boolean | undefined;
  /** Set where it is to be believed only once a run has shown it. */
  readonly claim?: string | undefined;
}

export interface ComponentUses {
  /** By the hierarchical name of an object or an event, or by the key of a variable. */
  readonly uses: ReadonlyMap<string, readonly UseAt[]>;
  readonly variables: ReadonlyMap<string, Variable>;
  readonly served: readonly Served[];
}

export const claimOf = ({ about, role, process, site }: Access): string =>
  `${keyOf(about)}\n${role} ${process.name} ${site.id}`;

/** The word by which a process's code would name it. Only a wait can be about several objects of the design. */
function identifierIn(pairs: DesignPairs, { about, role, sign, process }: Access): string | undefined {
  if ("key" in about) return about.identifier;
  return role === "waits" ? pairs.nameOf(sign.start, process)?.split(/\.|->/).at(-1)?.split("[")[0] : undefined;
}

/** In `wait(a | b)` and `fifo.read(last)`, the site is about more than one thing. */
function mentionOf(pairs: DesignPairs, access: Access): Node {
  const { role, site } = access;
  const fallback = role === "waits" ? site.node : site.subject;
  const call = settled(site.node);
  const identifier = call.kind === "call" && call.args.length > 0 ? identifierIn(pairs, access) : undefined;
  if (identifier === undefined || (role !== "waits" && identifier === site.name)) return fallback;
  return [...pathsIn(call)].map((path) => path.at(-1)!).find((node) => identifierOf(node) === identifier) ?? fallback;
}

/**
 * The static pass does not know what a caller asks of shared code: whether a transaction is a read or a write. So it is
 * believed only of a process's own function, and of a member that takes no arguments and has no other caller.
 */
function ownCodeTest(design: Design, accesses: readonly Access[]): (access: Access) => boolean {
  const users = groupBy(accesses, ({ site }) => site.owner);
  const hasOneUser = new Map<IrFunction, boolean>();
  for (const [fn, own] of users)
    hasOneUser.set(
      fn,
      own.every(({ process }) => process.definition === own[0]!.process.definition),
    );
  return ({ site: { owner }, process }) => {
    if (owner.declaration === process.definition && !process.entry.target.library) return true;
    const module = process.view?.process.module;
    const type = module && completeObject(design, module)?.type;
    const isMember = type && [type, ...type.bases().map((base) => base.type)].some((each) => each === owner.owner);
    return isMember === true && owner.body().parameterCount === 1 && hasOneUser.get(owner) === true;
  };
}

export const usesIn: Question<ComponentUses> = (pairs) => {
  const { design } = pairs;
  const { accesses, calls } = accessesIn(pairs);
  const isOwnCode = ownCodeTest(design, accesses);
  const uses = new Map<string, UseAt[]>();
  const variables = new Map<string, Variable>();
  for (const [key, alike] of groupBy(accesses, ({ about }) => keyOf(about))) {
    const distinct = [...groupBy(alike, claimOf)].map(([claim, [access]]): UseAt => {
      const { role, process, method, site, callee, isRemote } = access!;
      const call = settled(site.node);
      const verb = role === "waits" && call.kind === "call" ? call.callee : callee;
      const node = mentionOf(pairs, access!);
      return {
        role,
        process: process.name,
        method,
        node,
        verb,
        isRemote,
        claim: isOwnCode(access!) ? undefined : claim,
      };
    });
    uses.set(key, distinct);
    const declared = alike.map(({ about }) => about).filter((about) => "key" in about);
    if (declared[0]) variables.set(key, declared.find(({ declaration }) => declaration) ?? declared[0]);
  }
  return { uses, variables, served: calls.flatMap((call) => servedOf(design, call)) };
};
