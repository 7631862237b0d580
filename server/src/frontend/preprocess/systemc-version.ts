// Reads the version of the real SystemC on the include path, so that the model can give the same.
import type { HeaderSearch, Sources } from "./headers";
import { modelMacro, type Macro } from "./macro";

export const VERSION_MACROS: ReadonlyMap<string, string> = new Map([
  ["__DELTALENS_SYSTEMC_MAJOR__", "SC_VERSION_MAJOR"],
  ["__DELTALENS_SYSTEMC_MINOR__", "SC_VERSION_MINOR"],
  ["__DELTALENS_SYSTEMC_PATCH__", "SC_VERSION_PATCH"],
  ["__DELTALENS_SYSTEMC_DATE__", "SYSTEMC_VERSION"],
]);

/** All of `VERSION_MACROS`, or none. */
export function systemCVersion(sources: Sources, search: HeaderSearch): ReadonlyMap<string, Macro> {
  const path = search.realFile("sysc/kernel/sc_ver.h");
  const source = path === undefined ? "" : sources.load(path);
  const tokens = typeof source === "string" ? [] : source.tokens;
  const macros = new Map<string, Macro>();
  for (const [name, real] of VERSION_MACROS) {
    const value = tokens.find((_, i) => tokens[i - 2]?.text === "define" && tokens[i - 1]?.text === real);
    if (value?.kind !== "number") return new Map();
    macros.set(name, modelMacro(`${name} ${value.text}`));
  }
  return macros;
}
