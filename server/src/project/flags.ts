// Reads a compiler's arguments as GCC and Clang do.
import { resolve } from "node:path";
import type { Language, UnitOptions } from "../frontend/preprocess/options";
import { parseStandard } from "../frontend/preprocess/standards";
import { foldersOfSystem } from "../base/source/installed-headers";
import type { FileSystem } from "../base/source/file-system";
import { posixWords } from "./shell-words";

export interface CommandSetting {
  readonly files: FileSystem;
  /** The compiler's working folder. */
  readonly folder: string;
  /** How the project spells an absolute path. */
  readonly spell?: (path: string) => string;
  readonly wordsOf?: (text: string) => string[];
}

const MICROSOFT_DRIVER = /(?:^|[\\/-])cl(?:\.exe)?$/i;
const CPP_DRIVER = /\+\+(?:-[\d.]+)?(?:\.exe)?$/;
/** Response files that name each other must end. */
const MAX_RESPONSE_DEPTH = 8;

const LONG_SPELLINGS: Readonly<Record<string, string>> = {
  "--include-directory": "-I",
  "--include-directory-after": "-idirafter",
  "--define-macro": "-D",
  "--undefine-macro": "-U",
  "--include": "-include",
  "--imacros": "-imacros",
  "--language": "-x",
  "--std": "-std=",
  "--sysroot": "-isysroot",
  "--output": "-o",
};

/** Their value is joined, or is the next argument. Of two that start alike the longer is first. */
const VALUED =
  /^(-include-pch|-isystem-after|-cxx-isystem|-isystem|-iquote|-idirafter|-isysroot|-imacros|-include|-std=|-M[FTQ]|-Xlinker|-Xassembler|--?target=?|-[IDUxo])(.*)$/s;

/** The macros that a flag defines, and those that it removes. */
const MACROS: Readonly<Record<string, { readonly defines?: string; readonly undefines?: string }>> = {
  "-pthread": { defines: "_REENTRANT" },
  "-fopenmp": { defines: "_REENTRANT _OPENMP=201511" },
  "-fno-exceptions": { undefines: "__EXCEPTIONS __cpp_exceptions" },
  "-fno-rtti": { undefines: "__GXX_RTTI __cpp_rtti" },
  "-ffreestanding": { defines: "__STDC_HOSTED__=0" },
  "-fPIC": { defines: "__PIC__=2 __pic__=2" },
  "-fpic": { defines: "__PIC__=1 __pic__=1" },
};

/** They change the sizes or layout of types, the encoding of literals, or the target. */
const UNSUPPORTED =
  /^-(?:m16|m32|mx32|mbig-endian|mms-bitfields|mfpmath=387|mlong-double-128|fshort-enums|fshort-wchar|fpack-struct(?:=\d+)?|funsigned-bitfields|fsingle-precision-constant|fsso-struct=big-endian|fno-elide-constructors|ftrapv|trigraphs|f(?:wide-)?exec-charset=(?!utf-?(?:8|32)).*|Zp\d*)$/i;
const SUPPORTED_TARGET = /^(?:x86_64|amd64|aarch64|arm64)-/;

/** A flag of cl or clang-cl as GCC spells it. */
const asGccFlag = (flag: string): string =>
  flag
    .replace(/^\//, "-")
    .replace(/^-(?:external:I|imsvc)/, "-isystem")
    .replace(/^-FI/, "-include")
    .replace(/^-Fo/, "-o")
    .replace(/^-std:c/, "-std=c")
    .replace(/^-J$/, "-funsigned-char")
    .replace(/^-T([PC])$/, (_, letter) => (letter === "P" ? "-xc++" : "-xc"));

function withResponseFiles(args: readonly string[], setting: CommandSetting, depth = 0): string[] {
  const { files, folder, spell = (path) => path, wordsOf = posixWords } = setting;
  return args.flatMap((arg) => {
    if (!arg.startsWith("@")) return arg;
    const path = spell(resolve(folder, arg.slice(1)));
    if (depth === MAX_RESPONSE_DEPTH || files.kind(path) !== "file") return arg;
    return withResponseFiles(wordsOf(files.read(path)), setting, depth + 1);
  });
}

/** What is passed on to the preprocessor comes after the driver's own flags. */
function unwrapped(args: readonly string[]): string[] {
  const own: string[] = [];
  const passed: string[] = [];
  for (let i = 0; i < args.length; i++) {
    const arg = args[i]!;
    if (arg === "-Xclang" || arg === "-Xpreprocessor") passed.push(args[++i] ?? "");
    else if (arg.startsWith("-Wp,")) passed.push(...arg.split(",").slice(1));
    else own.push(arg);
  }
  return [...own, ...passed];
}

/** Each flag in its short spelling, with its value where it takes one. */
function* flagsIn(args: readonly string[], setting: CommandSetting): Generator<[flag: string, value?: string]> {
  // A launcher such as ccache may come first.
  const isMicrosoft = args.slice(0, 2).some((arg) => MICROSOFT_DRIVER.test(arg));
  const words = unwrapped(withResponseFiles(args.slice(1), setting));
  for (let i = 0; i < words.length; i++) {
    const word = isMicrosoft ? asGccFlag(words[i]!) : words[i]!;
    const [, long = "", joined] = /^(--[\w-]+)(?:=(.*))?$/s.exec(word) ?? [];
    const short = Object.hasOwn(LONG_SPELLINGS, long) ? LONG_SPELLINGS[long] : undefined;
    const valued = VALUED.exec(word);
    if (short) yield [short, joined ?? words[++i] ?? ""];
    else if (valued?.[2]) yield [valued[1]!, valued[2]];
    // In a Makefile `-I$(UNKNOWN)` leaves a flag without its folder, which must not take the next flag for one.
    else if (valued && /^-[Ii]/.test(word) && words[i + 1]?.startsWith("-")) continue;
    else if (valued) yield [word, words[++i] ?? ""];
    else yield [word];
  }
}

function optimisationMacros(level: string): { defines: string[]; undefines: string[] } {
  if (level === "0") return { defines: [], undefines: [] };
  const forSize = level === "s" || level === "z" ? ["__OPTIMIZE_SIZE__"] : [];
  return { defines: ["__OPTIMIZE__", ...forSize], undefines: ["__NO_INLINE__"] };
}

/** `args` start with the compiler. */
export function optionsOf(args: readonly string[], setting: CommandSetting): UnitOptions {
  const { files, folder, spell = (path) => path } = setting;
  const flags = [...flagsIn(args, setting)];
  const all = (...names: string[]): string[] =>
    flags.flatMap(([flag, value = ""]) => (names.includes(flag) ? value : []));
  const last = (pattern: RegExp): string | undefined => flags.findLast(([flag]) => pattern.test(flag))?.[0];

  const sysroot = all("-isysroot")
    .map((path) => resolve(folder, path))
    .at(-1);
  const folders = (...names: string[]): string[] =>
    all(...names)
      .filter((path) => path !== "-")
      .map((path) =>
        spell(
          resolve(
            folder,
            path.replace(/^(?:=|\$SYSROOT)/, () => sysroot ?? ""),
          ),
        ),
      );
  // These are looked for in the compiler's working folder first, and then like any header.
  const headers = (name: string): string[] =>
    all(name).map((header) => {
      const path = spell(resolve(folder, header));
      return files.kind(path) === "file" ? path : header;
    });

  let { defines, undefines } = optimisationMacros(last(/^-O(?:\d*|[sgz]|fast)$/)?.slice(2) ?? "0");
  for (const [flag] of flags) {
    const macros = Object.hasOwn(MACROS, flag) ? MACROS[flag] : undefined;
    defines.push(...(macros?.defines?.split(" ") ?? []));
    undefines.push(...(macros?.undefines?.split(" ") ?? []));
  }
  for (const [flag, value = ""] of flags) {
    if (flag === "-D") defines.push(value);
    if (flag !== "-U") continue;
    defines = defines.filter((define) => define.split(/[=(]/)[0] !== value);
    undefines = [...undefines, value];
  }

  const named = all("-x")
    .at(-1)
    ?.replace(/-header$/, "");
  const isCppDriver = args.slice(0, 2).some((arg) => CPP_DRIVER.test(arg));
  const language: Language | undefined = named === "c" || named === "c++" ? named : isCppDriver ? "c++" : undefined;
  const standard = all("-std=").at(-1);
  const unsupportedFlags = flags.flatMap(([flag, value = ""]) => {
    if (flag === "-std=") return parseStandard(value) ? [] : flag + value;
    if (/^--?target=?$/.test(flag)) return SUPPORTED_TARGET.test(value) ? [] : `--target=${value}`;
    // A response file that is still here could not be read.
    return UNSUPPORTED.test(flag) || (flag.startsWith("@") && !flag.endsWith(".modmap")) ? flag : [];
  });
  const hasNoSystem = last(/^-nostd(?:lib)?inc$/) !== undefined;
  return {
    quoteIncludes: folders("-iquote"),
    includes: folders("-I"),
    systemIncludes: folders("-isystem", "-cxx-isystem"),
    installedIncludes: hasNoSystem ? [] : sysroot === undefined ? undefined : foldersOfSystem(files, sysroot),
    lateIncludes: folders("-idirafter", "-isystem-after"),
    defines,
    undefines,
    macroIncludes: headers("-imacros"),
    forcedIncludes: headers("-include"),
    language,
    standard,
    unsignedChar: /^-f(?:unsigned|no-signed)-char$/.test(last(/^-f(?:no-)?(?:un)?signed-char$/) ?? ""),
    unsupportedFlags: [...new Set(unsupportedFlags)],
  };
}
