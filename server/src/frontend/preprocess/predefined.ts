// The macros that the modelled compiler defines: GCC 12 for x86-64 Linux.
import { featureMacros } from "./features";
import { modelMacro, type Macro } from "./macro";
import type { Language } from "./options";
import { standardOf } from "./standards";
import { targetMacros } from "./target";

type Values = Readonly<Record<string, string>>;

/** Defined in C alone. No token can spell it, and as a macro it is part of what a fragment is known to rely on. */
export const IN_C = "in C";

const ALWAYS: Values = {
  // Fixed, so that one text always gives one result.
  __DATE__: '"Jan  1 1970"',
  __TIME__: '"00:00:00"',
  __TIMESTAMP__: '"Thu Jan  1 00:00:00 1970"',
  // The expander computes these; they are here so that `defined` finds them.
  __FILE__: "",
  __FILE_NAME__: "",
  __LINE__: "",
  __COUNTER__: "0",
  __has_include: "__has_include",
  __has_include_next: "__has_include_next",
  "__has_attribute(x)": "",
  "__has_cpp_attribute(x)": "",
  "__has_builtin(x)": "",
  "_Pragma(x)": "",
};

const OF_CPP: Values = {
  __GNUG__: "12",
  __EXCEPTIONS: "1",
  __GXX_RTTI: "1",
  __GXX_WEAK__: "1",
  _GNU_SOURCE: "1",
  __STDCPP_DEFAULT_NEW_ALIGNMENT__: "16",
  // No compiled library can be linked, and with this fmt's headers hold all of it.
  FMT_HEADER_ONLY: "1",
  // RapidJSON would keep flags in the top bits of pointers, which ours lack.
  RAPIDJSON_48BITPOINTER_OPTIMIZATION: "0",
};

/** C's keywords, as the parser knows them. */
const OF_C: Values = {
  _Bool: "bool",
  _Static_assert: "static_assert",
  _Alignas: "alignas",
  _Alignof: "alignof",
  _Thread_local: "thread_local",
  _Noreturn: "",
};

function valuesFor(language: Language, name: string | undefined): Values {
  const { year, version, strict, isNamed } = standardOf(language, name);
  // Without `-std` it is not known whether `unix` is a macro or a variable, and the macro is the rarer.
  const dialect: Values = !isNamed ? {} : strict ? { __STRICT_ANSI__: "1" } : { linux: "1", unix: "1" };
  const own: Values =
    language === "c"
      ? { ...OF_C, ...(version && { __STDC_VERSION__: version }), ...(year >= 1999 && { restrict: "" }) }
      : {
          ...OF_CPP,
          ...featureMacros(year),
          ...(version && { __cplusplus: version }),
          ...(year >= 2011 && { __GXX_EXPERIMENTAL_CXX0X__: "1", __STDCPP_THREADS__: "1" }),
        };
  return { ...ALWAYS, ...dialect, ...own };
}

/** A unit uses few of them, so each is parsed on first use. */
export class Predefined {
  private static readonly known = new Map<string, Predefined>();
  private readonly definitions = new Map<string, string>();
  private hasTarget = false;
  private readonly parsed = new Map<string, Macro>();

  private constructor(language: Language, standard: string | undefined) {
    this.add(valuesFor(language, standard));
    if (language === "c") this.definitions.set(IN_C, "C");
  }

  static of(language: Language, standard: string | undefined): Predefined {
    const key = `${language} ${standard ?? ""}`;
    let predefined = this.known.get(key);
    if (!predefined) this.known.set(key, (predefined = new Predefined(language, standard)));
    return predefined;
  }

  get(name: string): Macro | undefined {
    // A small program asks for none of the target's, and starts sooner without them.
    if (!this.hasTarget && /^_(?!_dl|_DL|_DELTALENS)/.test(name) && !this.definitions.has(name)) {
      this.hasTarget = true;
      this.add(targetMacros());
    }
    const definition = this.definitions.get(name);
    if (definition === undefined) return undefined;
    let macro = this.parsed.get(name);
    if (!macro) this.parsed.set(name, (macro = modelMacro(definition)));
    return macro;
  }

  private add(values: Values): void {
    for (const [head, value] of Object.entries(values)) this.definitions.set(head.split("(")[0]!, `${head} ${value}`);
  }
}
