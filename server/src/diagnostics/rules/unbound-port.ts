// A port or export that elaboration leaves without a channel.
import type { Design } from "../../kernel/elaboration/design";
import { Port } from "../../kernel/model";
import { errorsOf } from "./design/errors";
import { nameOf, relatedObject, spanOfObject } from "./design/naming";
import type { Rule } from "./rule";

const program = (binding: string) => `#include <systemc.h>

SC_MODULE(Inverter) {
  sc_in<bool> in;
  sc_out<bool> out;

  void invert() { out.write(!in.read()); }

  SC_CTOR(Inverter) {
    SC_METHOD(invert);
    sensitive << in;
  }
};

int sc_main(int, char*[]) {
  sc_signal<bool> request, idle;
  Inverter inverter("inverter");
  inverter.in(request);${binding}
  sc_start();
  return 0;
}
`;

function faultOf(design: Design, port: Port): string {
  const { interfaces, most, role } = port;
  const subject = `The ${role} '${nameOf(design, port)}'`;
  return interfaces.length === 0
    ? `${subject} is not bound to any channel`
    : `${subject} is bound to ${interfaces.length} of the ${most} channels that SC_ALL_BOUND asks for`;
}

export const unboundPortRule: Rule = {
  name: "unbound-port",
  severity: "error",
  summary: "A port or an export is not bound when elaboration ends (E109).",
  explanation: `The kernel stops at the first such port, and knows it only as \`port_3\` unless it was given a name.
deltalens shows all of them, each at its declaration, with the instance that lacks the binding. Where ports are bound to
each other, it shows the outermost one.

Bind the port, or declare it with \`SC_ZERO_OR_MORE_BOUND\` if it is optional. The ports of a module that is checked alone
are never reported.`,
  example: program(""),
  corrected: program("\n  inverter.out(idle);"),
  stage: "design",
  *check(context) {
    const { design } = context;
    const ports = new Set(errorsOf(context, "unbound-port").map(({ error }) => error.objects[0] as Port));
    for (const port of ports) {
      const span = spanOfObject(design, port);
      if (!span || port.bindings.some(({ target }) => target instanceof Port && ports.has(target))) continue;
      const module = port.parent!;
      yield {
        rule: "unbound-port",
        message: `${faultOf(design, port)}, so the kernel refuses to start (E109).`,
        span,
        related: relatedObject(design, module, `the instance '${nameOf(design, module)}' is made here`),
      };
    }
  },
};
