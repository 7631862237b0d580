// Reports what the syntax alone shows of the processes of a class that nothing can build.
import type { Finding } from "../diagnostics/rules/finding";
import { spanOf } from "../frontend/syntax/ast";
import type { Clash, ProcessHolder } from "../ir/ir";
import { listed } from "./wording";

function findingOf(holder: ProcessHolder, { trigger, processes }: Clash): Finding {
  const [first, second] = processes.map(({ name }) => `${holder.name}.${name}`);
  const places = processes.flatMap(({ name, accesses }) =>
    accesses.map(({ member, node, writes }) => ({
      message: `'${holder.name}.${name}' ${writes ? "writes" : "reads"} '${member}' here`,
      span: spanOf(node),
      writes,
    })),
  );
  const main = places.find(({ writes }) => writes)!;
  const variables = [...new Set(processes[0].accesses.map(({ member }) => member))];
  return {
    rule: "possible-race",
    message: `'${first!}' and '${second!}' may race on ${listed(variables.map((name) => `'${name}'`))}: both are sensitive to '${trigger}'. The class could not be built, so neither order was run.`,
    span: main.span,
    related: places.filter((place) => place !== main).map(({ message, span }) => ({ message, span })),
  };
}

export const unbuiltRaces = (holders: readonly ProcessHolder[]): Finding[] =>
  holders.flatMap((holder) => holder.clashes().map((clash) => findingOf(holder, clash)));
