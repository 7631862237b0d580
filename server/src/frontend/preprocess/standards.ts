// The values of `-std`.
import type { Language } from "./options";

export interface Standard {
  readonly language: Language;
  readonly year: number;
  /** Of `__cplusplus` or `__STDC_VERSION__`, which C89 lacks. */
  readonly version: string | undefined;
  /** Whether GNU's extensions are off. */
  readonly strict: boolean;
}

type Edition = readonly [names: string, year: number, version?: string];

const EDITIONS: Readonly<Record<Language, readonly Edition[]>> = {
  "c++": [
    ["98 03", 1998, "199711L"],
    ["11 0x", 2011, "201103L"],
    ["14 1y", 2014, "201402L"],
    ["17 1z", 2017, "201703L"],
    ["20 2a", 2020, "202002L"],
    ["23 2b latest", 2023, "202100L"],
    ["26 2c", 2026, "202400L"],
  ],
  c: [
    ["89 90 1990", 1989],
    ["99 9x 1999", 1999, "199901L"],
    ["11 1x 2011", 2011, "201112L"],
    ["17 18 2017 2018", 2017, "201710L"],
    ["23 2x", 2023, "202000L"],
  ],
};

/** As with GCC 12, it is that of 2017 unless `name` is one of this language. */
export function standardOf(language: Language, name: string | undefined): Standard & { readonly isNamed: boolean } {
  const named = name === undefined ? undefined : parseStandard(name);
  return named?.language === language
    ? { ...named, isNamed: true }
    : { ...parseStandard(`${language}17`)!, isNamed: false };
}

export function parseStandard(name: string): Standard | undefined {
  const [, dialect, plusPlus, edition] = /^(c|gnu|iso9899:)(\+\+)?(\w+)$/.exec(name) ?? [];
  const language = plusPlus ? "c++" : "c";
  const found = EDITIONS[language].find(([names]) => names.split(" ").includes(edition ?? ""));
  return found && { language, year: found[1], version: found[2], strict: dialect !== "gnu" };
}
