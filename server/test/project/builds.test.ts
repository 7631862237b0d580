// A design has what its build links, with the flags that its build gives.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Discovery, findDesigns } from "../../src/project/find-designs";
import { MemoryFileSystem } from "../../src/base/source/file-system";
import { UnitParser } from "../../src/frontend/syntax/unit-parser";

const MODEL = "#include <systemc.h>\n";
const MAIN = `${MODEL}int sc_main(int, char**) { return 0; }\n`;
const REGISTRY = { "registry.h": "int enrol(int);", "registry.cpp": "int enrol(int) { return 0; }" };
const PLUGIN = '#include "registry.h"\nstatic int enrolled = enrol(1);';

async function open(files, paths = ["/p"], settings = {}) {
  const texts = Object.entries(files).map(([name, text]) => [name.startsWith("/") ? name : `/p/${name}`, text]);
  const parser = await UnitParser.create(new MemoryFileSystem(Object.fromEntries(texts)));
  const designs = findDesigns(Discovery.of(parser, paths, settings));
  const parsed = designs.map(({ units }) => units.map(({ path, options }) => parser.parse(path, options)));
  return {
    designs,
    parsed,
    outline: designs.map(({ variant, units }) =>
      [variant ?? [], units.map(({ path }) => path.replace("/p/", ""))].flat().join(" "),
    ),
    defines: designs.map(({ units }) => units.map(({ options }) => options.defines.join(" "))),
    problems: parsed.flat().flatMap(({ problems }) => problems),
  };
}

const database = (commands, directory = "/p/build") =>
  JSON.stringify(
    commands.map((command) => ({ directory, file: command.split(" ").at(-1), command: `c++ ${command}` })),
  );

describe("a compilation database", () => {
  const sources = { "src/top.cpp": `int part();\n${MAIN}`, "src/part.cpp": "int part() { return 0; }" };

  test("that makes char unsigned in only some sources says that this is not modelled", async () => {
    const commands = ["-c ../src/top.cpp", "-funsigned-char -c ../src/part.cpp"];
    const { problems } = await open({ ...sources, "build/compile_commands.json": database(commands) });
    expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining("-funsigned-char")]);
  });

  test("is found from below, and gives a design for each target", async () => {
    const commands = ["fast", "slow"].flatMap((name) =>
      ["top", "part"].map((file) => `-D${name} -o CMakeFiles/${name}.dir/${file}.o -c ../src/${file}.cpp`),
    );
    const { outline, defines } = await open({ ...sources, "build/compile_commands.json": database(commands) }, [
      "/p/src/top.cpp",
    ]);
    expect(outline).toEqual(["fast src/top.cpp src/part.cpp", "slow src/top.cpp src/part.cpp"]);
    expect(defines).toEqual([
      ["fast", "fast"],
      ["slow", "slow"],
    ]);
  });

  test("that names no targets pairs the files whose flags agree", async () => {
    const commands = [
      "-DA ../src/top.cpp",
      "-DB ../src/top.cpp",
      "-DB ../src/part.cpp",
      "-DA ../src/part.cpp",
      "-DA ../src/top.cpp",
    ];
    const { defines } = await open({ ...sources, "compile_commands.json": database(commands) });
    expect(defines).toEqual([
      ["A", "A"],
      ["B", "B"],
    ]);
  });

  test("that was written elsewhere follows the project", async () => {
    const text = database(["-DA -I/docker/w/inc /docker/w/src/top.cpp"], "/docker/w/build");
    const { designs } = await open({ ...sources, "inc/a.h": "", "compile_commands.json": text });
    expect(designs[0].units[0]).toMatchObject({ origin: "compile-commands", options: { includes: ["/p/inc"] } });
  });

  test("of another project above is not used", async () => {
    const other = { "/build/compile_commands.json": database(["-DA /q/a.cpp"]), "/q/a.cpp": "" };
    expect((await open({ ...sources, ...other })).defines).toEqual([["", ""]]);
  });
});

const CMAKE = `cmake_minimum_required(VERSION 3.16)
project(Soc VERSION 1.2)
option(WITH_GUI "A window" OFF)
set(CMAKE_CXX_STANDARD 20) # add_definitions(-DCOMMENT)
#[[ add_definitions(-DBLOCK) ]]
configure_file(version.h.in gen/version.h)
file(GLOB sources lib/*.cpp)
list(FILTER sources EXCLUDE REGEX "gui")
add_library(core STATIC \${sources})
if(WITH_GUI AND NOT (WIN32 OR APPLE))
  target_sources(core PRIVATE lib/gui.cpp)
elseif(PROJECT_VERSION VERSION_GREATER 1.1)
  target_compile_definitions(core PRIVATE HEADLESS PUBLIC NAME="\${PROJECT_NAME}" $<$<BOOL:\${WITH_GUI}>:GUI>)
endif()
add_library(Soc::core ALIAS core)
function(bench name)
  cmake_parse_arguments(ARG "" WIDTH "" \${ARGN})
  add_executable(\${name} top.cpp extra.cpp)
  target_link_libraries(\${name} PRIVATE Soc::core SystemC::systemc)
  target_compile_definitions(\${name} PRIVATE W=\${ARG_WIDTH})
endfunction()
foreach(width 8 32)
  bench(w\${width} WIDTH \${width})
endforeach()`;

const CMAKE_SOURCES = {
  "version.h.in": "#cmakedefine WITH_GUI\n#if @PROJECT_VERSION_MINOR@ != 2 || defined(WITH_GUI)\n#error wrong\n#endif",
  "top.cpp": `#include "version.h"\nvoid draw(); int enrol(int);\n${MAIN}`,
  "extra.cpp": "",
  "lib/gui.cpp": "void draw() {}",
  "lib/plain.cpp": "void draw() {}",
  "lib/plugin.cpp": PLUGIN,
  "lib/registry.h": REGISTRY["registry.h"],
};

describe("CMake files", () => {
  test("give targets, sources, definitions, the standard and generated headers", async () => {
    const { outline, defines, designs, problems } = await open({ ...CMAKE_SOURCES, "CMakeLists.txt": CMAKE });
    expect(outline).toEqual(["w8 top.cpp extra.cpp lib/plain.cpp", "w32 top.cpp extra.cpp lib/plain.cpp"]);
    expect(defines[1]).toEqual(['W=32 NAME="Soc"', 'W=32 NAME="Soc"', 'HEADLESS NAME="Soc"']);
    expect([designs[0].units[0].options.standard, problems]).toEqual(["gnu++20", []]);
  });

  test.each([
    ["STATIC", "OBJECT"],
    ["Soc::core SystemC", "-Wl,--whole-archive core -Wl,--no-whole-archive SystemC"],
  ])("keep a library's registrations where it is linked whole: %s as %s", async (from, to) => {
    const { outline } = await open({ ...CMAKE_SOURCES, "CMakeLists.txt": CMAKE.replace(from, to) });
    expect(outline[0]).toBe("w8 top.cpp extra.cpp lib/plain.cpp lib/plugin.cpp");
  });

  test("make a program of each executable whose sc_main is in a library, also under an option that is off", async () => {
    const { outline } = await open({
      "CMakeLists.txt": "if(TESTS)\nadd_subdirectory(test)\nendif()",
      "test/CMakeLists.txt":
        "add_library(t t.cpp)\nmacro(unit n)\nadd_executable(${n} ${n}.cpp)\ntarget_link_libraries(${n} t)\nendmacro()\nunit(a)\nunit(b)",
      "test/t.cpp": MAIN,
      "test/a.cpp": MODEL,
      "test/b.cpp": MODEL,
    });
    expect(outline).toEqual(["test/a.cpp test/t.cpp", "test/b.cpp test/t.cpp"]);
  });
});

const MAKEFILE = `include ../flags.mk
SRCS := $(filter-out %/old.cpp,$(wildcard ../src/*.cpp))
OBJS = $(patsubst ../src/%.cpp,obj/%.o,$(SRCS))
ifeq ($(MODE),fast)
  CXXFLAGS += -DFAST
else
  CXXFLAGS += -DSLOW # not -DCOMMENT
endif
all: sim
sim: CXXFLAGS += -DSIM
sim: $(OBJS)
\t$(CXX) $^ -o $@
obj/%.o: ../src/%.cpp
\t@mkdir -p obj && $(CXX) $(CXXFLAGS) \\
\t  -c $< -o $@
tags: $(SRCS)
\tctags $^`;

const MAKE_SOURCES = { "flags.mk": "CXXFLAGS ?= -DW=8", "src/top.cpp": MAIN, "src/extra.cpp": "", "src/old.cpp": "" };

test("a Makefile gives a program's sources and their flags", async () => {
  const { outline, defines } = await open({ ...MAKE_SOURCES, "bin/Makefile": MAKEFILE });
  expect([outline, defines[0][1]]).toEqual([["src/top.cpp src/extra.cpp"], "W=8 SLOW SIM"]);
});

test.each([
  "$(dir $(word $(words $(MAKEFILE_LIST)),$(MAKEFILE_LIST)))..",
  "$(shell dirname $(realpath $(lastword $(MAKEFILE_LIST))))/..",
  "$(or $(UNSET),$(shell git rev-parse --show-toplevel))",
])("a Makefile finds what it includes by %s", async (top) => {
  const makefile = `TOP := ${top}\ninclude $(TOP)/flags.mk\nsim: ; $(CXX) $(CXXFLAGS) $(shell ls $(TOP)/src/t*.cpp)`;
  const { defines } = await open({ ...MAKE_SOURCES, ".git/HEAD": "", "bin/Makefile": makefile });
  expect(defines).toEqual([["W=8"]]);
});

test("a Makefile may make its rules from a template", async () => {
  const Makefile = `define program
$(1): src/top.cpp
\t$$(CXX) -DMODE=$(1) $$< -o $$@
endef
$(foreach mode,fast slow,$(eval $(call program,$(mode))))`;
  expect((await open({ "src/top.cpp": MAIN, Makefile })).defines).toEqual([["MODE=fast"], ["MODE=slow"]]);
});

test("a member of a template is looked for, although a specialisation in the header has its own", async () => {
  const { outline } = await open({
    "codec.h":
      "template <class T> struct Codec { int pack(); };\ntemplate <class T> struct Codec<T*> { int pack() { return 0; } };",
    "codec.cpp": '#include "codec.h"\ntemplate <> int Codec<bool>::pack() { return 1; }',
    "top.cpp": `#include "codec.h"\n${MAIN}`,
  });
  expect(outline).toEqual(["top.cpp codec.cpp"]);
});

test.each([
  ["CMakeLists.txt", "function(f)\nf()\nf()\nendfunction()\nf()"],
  ["CMakeLists.txt", "set(x a)\nforeach(i RANGE 40)\nset(x ${x}${x})\nendforeach()\ninclude(CMakeLists.txt)"],
  ["Makefile", "A = $(eval $$(A))$(eval $$(A))\n$(A)"],
  ["Makefile", "include Makefile\nA = $(A) $(A)\nx: $(A)"],
])("a %s that never ends is cut short", async (name, text) => {
  expect((await open({ [name]: text, "top.cpp": MAIN })).outline).toEqual(["top.cpp"]);
});

test("a damaged build file never hides the program", async () => {
  const cut = (text, from, length) => text.slice(0, from % text.length) + text.slice((from % text.length) + length);
  const property = fc.asyncProperty(fc.nat(2000), fc.nat(30), async (from, length) => {
    const cmake = await open({ ...CMAKE_SOURCES, "CMakeLists.txt": cut(CMAKE, from, length) });
    const make = await open({ ...MAKE_SOURCES, "bin/Makefile": cut(MAKEFILE, from, length) });
    expect([cmake.designs[0].root, make.designs[0].root]).toEqual(["/p/top.cpp", "/p/src/top.cpp"]);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

describe("with no build", () => {
  test("a source that registers itself goes to the nearest program, and a spare one to none", async () => {
    const top = `#include "../registry.h"\n${MAIN}`;
    const spare = '#include "registry.h"\nstatic int used = enrol(2); int get() { return used; }';
    const { outline } = await open({
      ...REGISTRY,
      "a/top.cpp": top,
      "b/top.cpp": top,
      "a/plugin.cpp": PLUGIN,
      "a/spare.cpp": spare,
    });
    expect(outline).toEqual(["a/top.cpp registry.cpp a/plugin.cpp", "b/top.cpp registry.cpp"]);
  });

  test("a main that starts the kernel is part of the program", async () => {
    const start = `${MODEL}int main(int n, char** v) { return sc_elab_and_sim(n, v); }`;
    expect((await open({ "top.cpp": MAIN, "start.cpp": start })).outline).toEqual(["top.cpp start.cpp"]);
  });

  test("an overload is linked although a typedef hides its signature", async () => {
    const files = {
      "a.h": "typedef int T; void put(T); inline void put(char) {}",
      "a.cpp": '#include "a.h"\nvoid put(int) {}',
      "top.cpp": `#include "a.h"\n${MAIN}`,
    };
    expect((await open(files)).outline).toEqual(["top.cpp a.cpp"]);
  });
});

describe("dependencies", () => {
  const library = (folder) => ({
    [`${folder}/include/lib`]: "int answer();",
    [`${folder}/src/answer.cpp`]: "int answer() { return 1; }",
    [`${folder}/demo/demo.cpp`]: MAIN,
    "top.cpp": `#include <lib>\n${MAIN}`,
  });

  test.each([
    ["third_party/lib", {}, {}],
    ["out/_deps/lib-src", { "out/CMakeCache.txt": "" }, {}],
    ["libs/lib", { ".gitmodules": '[submodule "lib"]\n\tpath = libs/lib\n' }, {}],
    ["/elsewhere/lib", {}, { dependencies: ["/elsewhere/lib"] }],
  ])("%s is linked, and holds no designs", async (folder, files, settings) => {
    const { outline, parsed } = await open({ ...library(folder), ...files }, ["/p"], settings);
    expect(outline).toEqual([`top.cpp ${folder}/src/answer.cpp`]);
    expect(parsed[0].map(({ dependencies }) => dependencies.size)).toEqual([1, 1]);
  });

  test("a folder that is named, or that holds the only designs, is the user's", async () => {
    const files = { "vendor/demo.cpp": MAIN };
    expect((await open(files)).outline).toEqual(["vendor/demo.cpp"]);
    expect((await open({ ...files, "top.cpp": MAIN }, ["/p/vendor"])).outline).toEqual(["vendor/demo.cpp"]);
  });

  test("a folder with a licence of its own is one, unless it uses SystemC", async () => {
    const files = { ...library("packages/lib"), "packages/lib/LICENSE": "" };
    expect((await open(files)).outline).toContain("packages/lib/demo/demo.cpp");
    const { outline, parsed } = await open({ ...files, "packages/lib/demo/demo.cpp": "int main() {}" });
    expect(outline).toEqual(["top.cpp packages/lib/src/answer.cpp"]);
    expect(parsed[0].map(({ dependencies }) => dependencies.size)).toEqual([1, 1]);
  });

  test("a copy of a library that is modelled is left out, although the build compiles it", async () => {
    const { outline } = await open({
      "CMakeLists.txt": "add_executable(top top.cpp vendor/yaml/src/node.cpp)",
      "top.cpp": MAIN,
      "vendor/yaml/include/yaml-cpp/yaml.h": "",
      "vendor/yaml/src/node.cpp": "",
    });
    expect(outline).toEqual(["top.cpp"]);
  });
});

test("an example finds its library in the checkout, where only one header has that name", async () => {
  const files = {
    ".git/HEAD": "",
    "lib/include/kit.h": "int answer();",
    "lib/src/kit.cpp": '#include "../include/kit.h"\nint answer() { return 1; }',
    "examples/one/top.cpp": `#include <kit.h>\n${MAIN}`,
  };
  expect((await open(files, ["/p/examples/one"])).outline).toEqual(["examples/one/top.cpp lib/src/kit.cpp"]);
  const { problems } = await open({ ...files, "old/kit.h": "" }, ["/p/examples/one"]);
  expect(problems.map(({ kind }) => kind)).toEqual(["missing-include"]);
});

test.each([
  [
    "config.h",
    { "config.h.in": "", "far/away/config.h": "", "src/config.h.in": "" },
    "generates it from src/config.h.in",
  ],
  ["mpc.h", { ".gitmodules": "path = lib/mpc" }, "git submodule update --init lib/mpc"],
  [
    "power/a.h",
    { "CMakeLists.txt": "FetchContent_Declare(Power GIT_REPOSITORY git/power)" },
    "fetches Power from git/power",
  ],
  [
    "has.h",
    { "CMakeLists.txt": "check_include_file(a.h HAS)\nconfigure_file(has.in has.h)", "has.in": "#cmakedefine HAS" },
    "from has.in",
  ],
  ["sqlite3.h", {}, "libsqlite3-dev"],
  ["ac_int.h", {}, "hlslibs/ac_types"],
])("a missing %s comes with the next step", async (header, files, advice) => {
  const { problems } = await open({ ...files, "src/top.cpp": `#include "${header}"\n${MAIN}` });
  expect(problems.map((problem) => problem.advice)).toEqual([expect.stringContaining(advice)]);
});
