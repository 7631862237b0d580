import { expect, test } from "vitest";
import { optionsOf } from "../../src/project/flags";
import { posixWords } from "../../src/project/shell-words";
import { MemoryFileSystem } from "../../src/base/source/file-system";

const files = new MemoryFileSystem({
  "/b/more": "-DA '-I/my inc' @nested",
  "/b/nested": "-DB",
  "/b/loop": "@loop",
  "/b/cfg.h": "",
  "/root/usr/include/a.h": "",
});

test.each([
  [
    "g++ -Ia -iquote q -isystem/s -idirafter l",
    { includes: ["/b/a"], quoteIncludes: ["/b/q"], systemIncludes: ["/s"], lateIncludes: ["/b/l"] },
  ],
  ["cc -Wp,-DW=32,-UX -DW=8 -DX", { defines: ["W=8", "W=32"], undefines: ["X"] }],
  ["cc -Xpreprocessor -D -Xpreprocessor W --define-macro=V", { defines: ["V", "W"] }],
  ["clang -Xclang -include-pch -Xclang x.pch -Xclang -include -Xclang cfg.h", { forcedIncludes: ["/b/cfg.h"] }],
  ["cc -imacros cfg.h -include other.h", { macroIncludes: ["/b/cfg.h"], forcedIncludes: ["other.h"] }],
  ["cc @more", { defines: ["A", "B"], includes: ["/my inc"] }],
  ["cc @loop @gone", { unsupportedFlags: ["@loop", "@gone"] }],
  ["cc -O0 -Os -pthread", { defines: ["__OPTIMIZE__", "__OPTIMIZE_SIZE__", "_REENTRANT"] }],
  ["cc -O2 -O0 -o -Dx", { defines: [] }],
  ["cc -std=c++11 --std=gnu++20 -fsigned-char -funsigned-char", { standard: "gnu++20", unsignedChar: true }],
  ["ccache g++ -c a.c", { language: "c++" }],
  ["g++ -x c a.cpp", { language: "c" }],
  ["cc --sysroot=/root -I=/inc", { installedIncludes: ["/root/usr/include"], includes: ["/root/inc"] }],
  ["cc -I -DW", { includes: [], defines: ["W"] }],
  ["cc -nostdinc", { installedIncludes: [] }],
  [
    "cc -m32 -m64x -fshort-enums -fpack-struct=2 -std=c++99 -Wall",
    { unsupportedFlags: ["-m32", "-fshort-enums", "-fpack-struct=2", "-std=c++99"] },
  ],
  [
    "cl.exe /std:c++20 /J /DW /FIcfg.h",
    { standard: "c++20", unsignedChar: true, defines: ["W"], forcedIncludes: ["/b/cfg.h"] },
  ],
])("%s", (command, options) => {
  expect(optionsOf(posixWords(command), { files, folder: "/b" })).toMatchObject(options);
});
