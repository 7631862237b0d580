// The exported C++ prints what Accellera's kernel does.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { deltalens, folderWith } from "../cli/command";
import { DATATYPE_PROGRAMS } from "../datatypes/programs";

const fixture = (name: string) => resolve("test-fixtures", name);

/** Without optimisation, which builds sooner. */
function runExported(folder: string, ...args: string[]) {
  const { stdout, stderr } = deltalens(folder, ["export", "--to", "cpp", ...args]);
  expect(stderr).toBe("");
  writeFileSync(join(folder, "flat.cc"), stdout);
  execFileSync("g++", ["-std=c++17", "flat.cc", "-o", "flat"], { cwd: folder });
  return spawnSync(join(folder, "flat"), { cwd: folder, encoding: "latin1" });
}

test.each([
  ["fir", "1761391422"],
  ["cipher", "17072375595597421813"],
  ["mesh", "3917087561"],
])("the benchmark %s has the kernel's checksum", (name, checksum) => {
  expect(runExported(folderWith({}), fixture(`speed/${name}.cpp`), "-DCYCLES=1000").stdout).toBe(
    `checksum=${checksum}\n`,
  );
});

test.each(DATATYPE_PROGRAMS.filter(({ name }) => name === "fixed" || name === "tlm"))(
  "$name",
  ({ source, expected }) => {
    expect(runExported(folderWith({}), source).stdout).toBe(readFileSync(expected, "latin1"));
  },
);

function onKernel(source: string, ...flags: string[]): string {
  const binary = join(folderWith({}), "real");
  execFileSync("g++", ["-std=c++17", "-w", ...flags, source, "-lsystemc", "-o", binary]);
  return spawnSync(binary, { encoding: "utf8" }).stdout;
}

test("signals wake their processes in the kernel's order", () => {
  const source = fixture("export/signals.cpp");
  expect(runExported(folderWith({}), source).stdout).toBe(onKernel(source));
});

test("a time-out that an event ends leaves the other notifications in their order", () => {
  const source = fixture("export/time-outs.cpp");
  expect(runExported(folderWith({}), source).stdout).toBe(onKernel(source));
});

test("constants, vectors and choices keep their values", () => {
  const source = fixture("export/folding.cpp");
  expect(runExported(folderWith({}), source).stdout).toBe(onKernel(source));
});

test.each([[["-DPLAIN"]], [["-DFIFO", "-DTRIGGER"]], [["-DPENDING", "-DSTOP"]], [["-DSPAWN", "-DRESET"]]])(
  "clocks and their threads keep the kernel's order with %s",
  (flags) => {
    const source = fixture("export/clocks.cpp");
    expect(runExported(folderWith({}), source, ...flags).stdout).toBe(onKernel(source, ...flags));
  },
);

test.each(["PLAIN", "FALLING", "STOP", "THROW", "PENDING"])(
  "the methods of one edge run as on the kernel: %s",
  (way) => {
    const source = fixture("export/groups.cpp");
    expect(runExported(folderWith({}), source, `-D${way}`).stdout).toBe(onKernel(source, `-D${way}`));
  },
);

test.each(["PLAIN", "HELPER", "INDEX", "SPAWN"])("a signal's writers are judged as the kernel does: %s", (way) => {
  const source = fixture("export/writers.cpp");
  const withoutPlace = (output: string) => output.replace(/^In file: .*\n/m, "");
  const { status, stdout } = runExported(folderWith({}), source, `-D${way}`);
  expect(status).toBe(way === "PLAIN" ? 0 : 1);
  expect(withoutPlace(stdout)).toBe(withoutPlace(onKernel(source, `-D${way}`)));
});

test("sim --native runs exceptions, resets, spawned threads and several sc_starts", () => {
  const source = fixture("export/native.cpp");
  const { status, stdout, stderr } = deltalens(folderWith({}), ["sim", "--native", source]);
  expect({ status, stdout, stderr }).toEqual({ status: 7, stdout: onKernel(source), stderr: "" });
});

test("files stay open across the end of elaboration, and a kernel error is still reported", () => {
  const folder = folderWith({
    "in.txt": "1 2",
    "main.cpp": `#include <systemc.h>
      SC_MODULE(Top) {
        std::ifstream in{"in.txt"};
        std::ofstream out{"out.txt"};
        sc_signal<int> wire{"wire"};
        void copy() { int n; in >> n; out << 10 * n << endl; }
        void first() { copy(); wire = 1; }
        void second() { wire = 2; }
        SC_CTOR(Top) { copy(); SC_THREAD(first); SC_THREAD(second); }
      };
      int sc_main(int, char*[]) { Top top("top"); sc_start(); return 0; }`,
  });
  const { status, stdout } = runExported(folder, "main.cpp");
  expect(status).toBe(1);
  expect(stdout).toMatch(/E115[^]*first driver `top.first'[^]*second driver `top.second'/);
  expect(readFileSync(join(folder, "out.txt"), "utf8")).toBe("10\n20\n");
});

// Accellera's 2.3 has no stage callbacks.
test("stage callbacks come where they do in sim", () => {
  const folder = folderWith({
    "main.cpp": `#include <systemc.h>
      struct Top : sc_module, sc_stage_callback_if {
        sc_event ping{"ping"};
        void run() { ping.notify(SC_ZERO_TIME); wait(ping); wait(2, SC_NS); sc_pause(); wait(1, SC_NS); sc_stop(); }
        void stage_callback(const sc_stage& stage) override {
          cout << stage << " " << sc_get_status() << " " << sc_time_stamp() << " " << sc_delta_count() << endl;
          if (stage == SC_POST_UPDATE && sc_delta_count() == 0) ping.notify(SC_ZERO_TIME);
        }
        SC_CTOR(Top) {
          SC_THREAD(run);
          sc_register_stage_callback(*this, SC_POST_UPDATE | SC_PRE_TIMESTEP | SC_PRE_PAUSE | SC_PRE_STOP | SC_POST_END_OF_SIMULATION);
        }
      };
      int sc_main(int, char*[]) { Top top("top"); sc_start(1, SC_NS); sc_start(); sc_start(); return 0; }`,
  });
  const { stdout } = deltalens(folder, ["sim", "main.cpp"]);
  expect(stdout).toMatch(
    /SC_POST_UPDATE[^]*SC_PRE_TIMESTEP[^]*SC_PRE_PAUSE[^]*SC_POST_END_OF_SIMULATION[^]*SC_PRE_STOP/,
  );
  expect(runExported(folder, "main.cpp").stdout).toBe(stdout);
});
