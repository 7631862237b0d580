// The models of compiled libraries print what the real ones do, and processes can share them.
import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { deltalens, folderWith } from "../cli/command";
import { check } from "../pipeline/check";
import { asDesign, programsIn } from "./programs";

test.each(programsIn("test-fixtures/third-party"))("$name", ({ path, output }) => {
  const { stdout, stderr } = deltalens(folderWith({ "main.cpp": asDesign(path) }), ["sim", "main.cpp"]);
  expect({ stdout, stderr }).toEqual({ stdout: output, stderr: "" });
});

test("a platform that takes options, reads YAML and logs has its own race, and no other", () => {
  const folder = folderWith({});
  cpSync("test-fixtures/third-party/platform", folder, { recursive: true });
  const { findings, processes } = deltalens(folder, ["check", ".", "--format", "json"]).json();
  expect(findings).toMatchObject([{ rule: "race", race: { variables: [expect.stringContaining("pending")] } }]);
  expect(processes).toEqual({ total: 2, analysed: 2 });
});

const twoProcesses = (first: string, second: string) => `#include <systemc.h>
  #include <spdlog/spdlog.h>
  #include <yaml-cpp/yaml.h>
  SC_MODULE(Top) {
    YAML::Node settings = YAML::Load("{depth: 1, empty: , list: [2]}");
    std::shared_ptr<spdlog::logger> log = spdlog::rotating_logger_mt("log", "log.txt", 100, 2);
    void first() { for (;;) { wait(1, SC_NS); ${first}; } }
    void second() { for (;;) { wait(1, SC_NS); ${second}; } }
    SC_CTOR(Top) { SC_THREAD(first); SC_THREAD(second); }
  };
  int sc_main(int, char*[]) { Top top("top"); sc_start(10, SC_NS); return 0; }`;

const rulesOf = async (source: string) => (await check(source)).map(({ rule }) => rule);

test("processes that log and read their settings share nothing", () => {
  const work = (key: string) => `spdlog::get("log")->warn("${key} {}", settings["${key}"].as<int>(0));
    for (auto each : settings["list"]) spdlog::info("{} {}", each.as<int>(), settings["empty"]["${key}"].IsDefined())`;
  const folder = folderWith({ "main.cpp": twoProcesses(work("width"), work("height")) });
  expect(deltalens(folder, ["check", ".", "--format", "json"]).json().findings).toEqual([]);
  expect(deltalens(folder, ["pairs", ".", "--format", "json"]).json().pairs).toEqual([]);
});

test.each([
  ["a setting", `settings["depth"] = sc_time_stamp().value()`, `cout << settings["depth"].as<int>()`],
  ["a level", "log->set_level(spdlog::level::off)", `log->info("hello")`],
])("changing %s while another process uses it is a race", async (_, first, second) => {
  expect(await rulesOf(twoProcesses(first, second))).toEqual(["race"]);
});

test("an error in YAML names its line and column", () => {
  const source = `#include <systemc.h>
    #include <yaml-cpp/yaml.h>
    int sc_main(int, char*[]) {
      try { YAML::Load("a: 1\\nb: *c"); } catch (const YAML::ParserException& error) { cout << error.what(); }
      return 0;
    }`;
  expect(deltalens(folderWith({ "main.cpp": source }), ["sim", "main.cpp"]).stdout).toBe(
    "yaml-cpp: error at line 2, column 4: the referenced anchor is not defined",
  );
});
