// A `long double` is run as a `double`, so no search of a program that has one is complete.
import { SCALAR_BYTES } from "../../ir/data-type";
import { functionsOfUser, type Program } from "../../ir/ir";

export function longDoubleDoubts(program: Program): { readonly reason: string; readonly node: undefined }[] {
  for (const fn of functionsOfUser(program)) fn.body();
  for (const type of program.types()) {
    // Asking for its fields gives their types an id.
    if (type.kind === "record" && !type.library) type.fields();
    if (type.kind === "scalar" && type.scalar === "f64" && type.size > SCALAR_BYTES.f64)
      return [{ reason: "the precision of 'long double' is not modelled", node: undefined }];
  }
  return [];
}
