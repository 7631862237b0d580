// What a model can do to the world outside: its files, its environment and the threads of its host.
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { deltalens, folderWith } from "../cli/command";

const INCLUDES = ["systemc.h", "filesystem", "condition_variable", "thread", "atomic", "unistd.h"]
  .map((header) => `#include <${header}>\n`)
  .join("");
const project = (source: string, files = {}) => folderWith({ "main.cpp": INCLUDES + source, ...files });
const check = (folder: string) => deltalens(folder, ["check", ".", "--format", "json"]).json();
const rulesOf = ({ findings }) => findings.map(({ rule }) => rule);

test("analysis sees a model's changes to files, which only sim makes real", () => {
  const folder = project(
    `namespace fs = std::filesystem;
    int sc_main(int, char*[]) {
      fs::create_directories("out/größe");
      fs::rename("old.txt", "out/größe/new.txt");
      std::fstream("out/größe/new.txt").seekp(1) << "X";
      std::string text;
      std::ifstream("out/größe/new.txt") >> text;
      sc_assert(text == "aXc" && !fs::exists("old.txt"));
      sc_start();
      return 0;
    }`,
    { "old.txt": "abc" },
  );
  expect(check(folder)).toMatchObject({ findings: [], designs: [{ elaborated: true }] });
  expect(readdirSync(folder)).toEqual(["main.cpp", "old.txt"]);
  expect(deltalens(folder, ["sim", "main.cpp"]).status).toBe(0);
  expect(readdirSync(folder)).toEqual(["main.cpp", "out"]);
  expect(readFileSync(join(folder, "out/größe/new.txt"), "utf8")).toBe("aXc");
});

test("under analysis a model reads only its project and what it is pointed to", () => {
  const reader = (path: string, settings = {}) => {
    const folder = folderWith({
      "outside/data.txt": "secret",
      "model/deltalens.json": JSON.stringify(settings),
      "model/main.cpp": `${INCLUDES} int sc_main(int, char*[]) {
        std::string text;
        std::ifstream("${path}") >> text;
        SC_REPORT_ERROR("read", text.c_str());
      }`,
    });
    symlinkSync(join(folder, "outside"), join(folder, "model/link"), "junction");
    return deltalens(join(folder, "model"), ["check", "main.cpp"]).stdout;
  };
  for (const path of ["../outside/data.txt", "link/data.txt"]) {
    const report = reader(path);
    expect(report).not.toContain("secret");
    expect(report).toContain(`'${path}' lies outside the project`);
  }
  expect(reader("link/data.txt", { arguments: ["--data=../outside"] })).toContain("secret");
});

test("only sim shows a model the user's environment", () => {
  const folder = project(
    `int sc_main(int, char*[]) { SC_REPORT_ERROR("read", getenv("TOKEN") ? getenv("TOKEN") : ""); }`,
  );
  expect(deltalens(folder, ["sim", "main.cpp"], { TOKEN: "secret" }).stdout).toContain("secret");
  expect(deltalens(folder, ["check", "main.cpp"], { TOKEN: "secret" }).stdout).not.toContain("secret");
});

const WITH_THREADS = (second: string) => `
  SC_MODULE(Top) {
    std::mutex guard;
    std::condition_variable changed;
    int job = 0, done = 0, flag = 0;
    SC_CTOR(Top) {
      std::thread([] { for (std::string line; std::getline(std::cin, line);) sc_stop(); }).detach();
      std::thread([] { for (;;) usleep(100); }).detach();
      std::thread([] { for (volatile bool spins = true; spins;) {} }).detach();
      std::thread([this] {
        for (std::unique_lock lock(guard);; done += std::exchange(job, 0), changed.notify_all())
          changed.wait(lock, [this] { return job != 0; });
      }).detach();
      SC_METHOD(first);
      SC_METHOD(second);
      SC_THREAD(last);
    }
    void offload(int amount) {
      std::unique_lock lock(guard);
      job = amount;
      changed.notify_all();
      changed.wait(lock, [this] { return job == 0; });
    }
    void first() { offload(1), flag = 1; }
    void second() { ${second} }
    void last() { wait(1, SC_NS), cout << done << flag; }
  };
  int sc_main(int, char*[]) { Top top("top"); sc_start(); return 0; }`;

test("threads that never end hold nothing up, and are rolled back with the order that ran them", () => {
  const clean = check(project(WITH_THREADS("offload(2);")));
  expect(rulesOf(clean)).not.toContain("race");
  expect(clean.designs[0]).toMatchObject({
    finished: true,
    assumptions: expect.arrayContaining([expect.stringContaining("fixed order")]),
  });
  expect(rulesOf(check(project(WITH_THREADS("offload(2), flag = 2;"))))).toContain("race");
  expect(deltalens(project(WITH_THREADS("offload(2);")), ["sim", "main.cpp"]).stdout).toBe("31");
});

test("a thread that nobody waits for can still stop a simulation, beside one that waits in code we cannot see", () => {
  const folder = project(`int accept_debugger();
    struct Stop : sc_prim_channel { void update() override { sc_stop(); } };
    int sc_main(int, char*[]) {
      Stop stop;
      sc_clock clock("clock", 1, SC_NS);
      std::thread([] { for (;;) sc_assert(accept_debugger() > 2); }).detach();
      std::thread timer([&] { sleep(1), stop.async_request_update(); });
      sc_start();
      timer.join();
      return 0;
    }`);
  expect(deltalens(folder, ["sim", "main.cpp"]).status).toBe(0);
  expect(check(folder).findings).toEqual([]);
});

test("a wait that no thread will end is named", () => {
  const folder = project(`int sc_main(int, char*[]) { std::thread(pause).join(); }`);
  expect(deltalens(folder, ["sim", "main.cpp"])).toMatchObject({
    status: 3,
    stderr: expect.stringContaining("no other thread"),
  });
});

test("sc_suspend_all holds time until the host answers, but not while a process is unsuspendable", () => {
  const folder = project(`
    struct Answer : sc_prim_channel { sc_event came; void update() override { came.notify(SC_ZERO_TIME); } };
    SC_MODULE(Top) {
      Answer answer;
      SC_CTOR(Top) { SC_THREAD(ask); SC_THREAD(busy); }
      void ask() {
        std::thread host([this] { usleep(1000), answer.async_request_update(); });
        sc_suspend_all();
        wait(answer.came);
        cout << sc_time_stamp() << ", ";
        sc_unsuspend_all();
        host.join();
      }
      void busy() { sc_unsuspendable(), wait(2, SC_NS), sc_suspendable(), wait(5, SC_NS); }
    };
    int sc_main(int, char*[]) { Top top("top"); sc_start(); cout << sc_time_stamp(); return 0; }`);
  expect(deltalens(folder, ["sim", "main.cpp"]).stdout).toBe("2 ns, 7 ns");
});

test("the version is that of the SystemC on the include path", () => {
  const version = { SYSTEMC_VERSION: 20181013, SC_VERSION_MAJOR: 2, SC_VERSION_MINOR: 3, SC_VERSION_PATCH: 3 };
  const folder = project(
    `int sc_main(int, char*[]) { cout << SYSTEMC_VERSION << ' ' << IEEE_1666_SYSTEMC << ' ' << sc_release(); return 0; }`,
    {
      "kernel/sysc/kernel/sc_ver.h": Object.entries(version)
        .map(([name, value]) => `#define ${name} ${value}\n`)
        .join(""),
    },
  );
  expect(deltalens(folder, ["sim", "main.cpp", "-I", "kernel"]).stdout).toBe("20181013 201101 2.3.3-deltalens");
});

test("what goes to a terminal in a window of its own is output, and the window's program is assumed away", () => {
  const folder = project(`#include <fcntl.h>
    #include <sys/wait.h>
    SC_MODULE(Top) {
      int terminal = open(ptsname(posix_openpt(O_RDWR)), O_RDWR);
      pid_t window = fork();
      char shown = 'a';
      SC_CTOR(Top) { SC_METHOD(change); SC_METHOD(show); }
      ~Top() { sc_assert(kill(window, SIGKILL) == 0 && waitpid(window, nullptr, 0) == window); }
      void change() { shown = 'b'; }
      void show() { write(terminal, &shown, 1); }
    };
    int sc_main(int, char*[]) { Top top("top"); sc_start(); return 0; }`);
  expect(check(folder)).toMatchObject({
    findings: [{ rule: "race" }],
    designs: [{ assumptions: [expect.stringContaining("fork")] }],
  });
  expect(deltalens(folder, ["sim", "main.cpp"])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/fork.*\nb$/),
  });
});
