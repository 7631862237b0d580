// The `printf` and `scanf` families. A variadic call passes its arguments as a `va_list`, so each has one body.
import type { Machine } from "../machine";
import type { ScalarValue } from "../../ir/scalars";
import type { Files } from "./files";
import { expandFormat } from "./printf";
import { scan } from "./scanf";

export function stdioIntrinsics(machine: Machine, files: Files) {
  const { memory } = machine;
  const print = (text: string) => {
    machine.print(1, text);
    return text.length;
  };
  const printf = (format: number, list: number) => print(expandFormat(machine, format, list));
  const fprintf = (file: number, format: number, list: number) => {
    const text = expandFormat(machine, format, list);
    return files.write(file, text) ? text.length : -1;
  };
  const snprintf = (to: number, room: ScalarValue, format: number, list: number) => {
    const text = expandFormat(machine, format, list);
    if (room > 0) memory.setText(to, `${text.slice(0, Number(room) - 1)}\0`);
    return text.length;
  };
  const sprintf = (to: number, format: number, list: number) => snprintf(to, Infinity, format, list);
  const sscanf = (address: number, format: number, list: number) => {
    const text = memory.cString(address);
    return scan(machine, (index) => text.charAt(index), memory.cString(format), list).result;
  };
  const fscanf = (file: number, format: number, list: number) => {
    const { result, consumed, sawEnd } = scan(
      machine,
      (index) => files.peek(file, index, 1),
      memory.cString(format),
      list,
    );
    files.advance(file, consumed, sawEnd);
    return result;
  };

  return {
    printf,
    vprintf: printf,
    fprintf,
    vfprintf: fprintf,
    sprintf,
    vsprintf: sprintf,
    snprintf,
    vsnprintf: snprintf,
    sscanf,
    vsscanf: sscanf,
    fscanf,
    vfscanf: fscanf,
    puts: (text: number) => print(`${memory.cString(text)}\n`),
    putchar(code: number) {
      print(String.fromCharCode(code & 0xff));
      return code & 0xff;
    },
  };
}
