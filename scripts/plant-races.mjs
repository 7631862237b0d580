// Plants races in a copy of any SystemC project, to measure how many of them `check` finds. docs/explore.md has the method.
//
//   node scripts/plant-races.mjs list FOLDER SEED COUNT        the edits that the seed picks, as JSON
//   node scripts/plant-races.mjs one FOLDER SEED COUNT N       makes the Nth of them, in place
//   node scripts/plant-races.mjs all FOLDER SEED COUNT         makes them all, in place, each in force only where PLANTED=N
//
// With `all`, one native build serves to find which edits change the real kernel's result under shuffling.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";

const HEADER = "planted.h";
const SOURCE = /\.(cpp|cc|cxx|h|hh|hpp)$/;
const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"/g;
const ARGUMENTS = String.raw`\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)`;
const STATEMENT_START = String.raw`(?<=(?:[;{})]|\belse)\s*)`;

/** `edit` is given the match, the number of the edit, and whether PLANTED is to switch it on. */
const KINDS = {
  "plain member": {
    pattern: /(?:sc_core::)?\bsc_signal(?=\s*<[^;(){}&*]*>\s+\w)|(?<=\bnew\s+)(?:sc_core::)?sc_signal(?=\s*<)/g,
    edit: (_, n) => `Planted<${n}>::template signal`,
  },
  "immediate notification": {
    pattern: new RegExp(
      String.raw`${STATEMENT_START}([\w.[\]>-]+(?:\.|->)notify)\s*\(\s*(?:(?:sc_core::)?SC_ZERO_TIME|0, *SC_\w+)\s*\)(?=\s*;)`,
      "g",
    ),
    edit: ([whole, callee], n, isSwitched) =>
      isSwitched ? `(isPlanted(${n}) ? ${callee}() : ${whole})` : `${callee}()`,
  },
  "wait removed": {
    pattern: new RegExp(String.raw`${STATEMENT_START}(?:sc_core::)?wait\s*${ARGUMENTS}(?=\s*;)`, "g"),
    edit: ([whole], n, isSwitched) => (isSwitched ? `(isPlanted(${n}) ? void() : ${whole})` : "{}"),
  },
};

/** A signal whose readers see a write at once. Its events come as before, so that ports and sensitivity lists still compile. */
const headerText = (isSwitched) => `#pragma once
#include <cstdlib>
#include <systemc>
inline bool isPlanted(int n) {
  ${isSwitched ? 'static const int chosen = std::atoi(std::getenv("PLANTED") ? std::getenv("PLANTED") : "-1");\n  return n == chosen;' : "return true;"}
}
template <int N> struct Planted {
  template <class T, sc_core::sc_writer_policy P = sc_core::SC_ONE_WRITER> struct signal : sc_core::sc_signal<T, P> {
    using Base = sc_core::sc_signal<T, P>;
    using Base::Base;
    T value = Base::read();
    void write(const T& next) override { Base::write(value = next); }
    const T& read() const override { return isPlanted(N) ? value : Base::read(); }
    operator const T&() const { return read(); }
    signal& operator=(const T& next) { return write(next), *this; }
    signal& operator=(const sc_core::sc_signal_in_if<T>& other) { return *this = other.read(); }
    signal& operator=(const signal& other) { return *this = other.read(); }
  };
};
`;

const textOf = (folder, file) => readFileSync(join(folder, file), "latin1");

function placesIn(folder, file) {
  const text = textOf(folder, file);
  const code = text.replace(COMMENT_OR_STRING, (each) => (each[0] === '"' ? each : each.replace(/./g, " ")));
  return Object.entries(KINDS).flatMap(([kind, { pattern }]) =>
    [...code.matchAll(pattern)].map((match) => ({
      kind,
      file,
      line: code.slice(0, match.index).split("\n").length,
      match,
    })),
  );
}

function pick(folder, seed, count) {
  const files = readdirSync(folder, { recursive: true }).filter((file) => SOURCE.test(file));
  const rank = ({ file, match }) => createHash("sha256").update(`${seed} ${file} ${match.index}`).digest("hex");
  return files
    .flatMap((file) => placesIn(folder, file))
    .sort((a, b) => rank(a).localeCompare(rank(b)))
    .slice(0, count)
    .map((place, n) => ({ n, ...place }));
}

function plant(folder, places, isSwitched) {
  for (const file of new Set(places.map((place) => place.file))) {
    let text = textOf(folder, file);
    const lastFirst = places.filter((place) => place.file === file).sort((a, b) => b.match.index - a.match.index);
    for (const { kind, match, n } of lastFirst) {
      const edited = KINDS[kind].edit(match, n, isSwitched);
      text = text.slice(0, match.index) + edited + text.slice(match.index + match[0].length);
    }
    const needsHeader = isSwitched || lastFirst[0].kind === "plain member";
    const include = needsHeader ? `#include "${relative(dirname(file), HEADER)}"\n` : "";
    writeFileSync(join(folder, file), include + text, "latin1");
  }
  writeFileSync(join(folder, HEADER), headerText(isSwitched));
}

const [command, folder, seed, count, chosen] = process.argv.slice(2);
if (!["list", "one", "all"].includes(command) || !(count > 0) || (command === "one") !== (chosen !== undefined)) {
  console.error("usage: node scripts/plant-races.mjs list|one|all FOLDER SEED COUNT [N]");
  process.exit(2);
}
const places = pick(folder, seed, Number(count));
if (command === "list") console.log(JSON.stringify(places.map(({ n, kind, file, line }) => ({ n, kind, file, line }))));
else if (command === "all") plant(folder, places, true);
else if (places[chosen]) plant(folder, [places[chosen]], false);
else {
  console.error(`There is no edit ${chosen}: ${folder} has ${places.length}.`);
  process.exit(2);
}
