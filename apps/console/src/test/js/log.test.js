import assert from "node:assert/strict";
import { test } from "node:test";
import { PLAIN, readEscapes } from "../../main/resources/console/assets/dag/log/ansi.js";
import { isError, patternOf, pieces } from "../../main/resources/console/assets/dag/log/lines.js";
import { LogReader } from "../../main/resources/console/assets/dag/log/reader.js";

const read = (line) => readEscapes(line.replaceAll("␛", "\x1b"), PLAIN);
const answer = (lines, token = null) => ({ content: lines.map((event) => ({ event })), continuation_token: token });

test("each way of naming a colour gives it", () => {
  for (const [codes, look] of [
    ["31", { colour: "var(--ansi-1)" }],
    ["1;92", { bold: true, colour: "var(--ansi-10)" }],
    ["104", { background: "var(--ansi-12)" }],
    ["38;5;208", { colour: "rgb(255 135 0)" }],
    ["48;5;244;4", { background: "rgb(128 128 128)", underline: true }],
    ["38;2;1;2;3", { colour: "rgb(1 2 3)" }],
    ["38:2::1:2:3", { colour: "rgb(1 2 3)" }],
  ]) {
    assert.deepEqual(read(`a␛[${codes}mb␛[mc`), { text: "abc", stretches: [{ start: 1, end: 2, look }], look: PLAIN });
  }
});

test("other escapes, and broken ones, leave only the text", () => {
  for (const line of [
    "␛[2Kab␛[?25h",
    "␛]8;;javascript:x␛\\ab␛]8;;\x07",
    "␛(Bab␛",
    "␛[38;2;999mab",
    "ab␛[3",
    "␛[38;5mab",
  ]) {
    assert.deepEqual(read(line), { text: "ab", stretches: [], look: PLAIN }, line);
  }
});

test("a colour lasts into the next answer's lines", () => {
  const reader = new LogReader();
  reader.add(answer(["\x1b[31mone"], "4"));
  reader.add(answer(["two\x1b[39m", "three"]));
  assert.deepEqual(
    reader.lines.kept.map((line) => line.stretches.length),
    [1, 1, 0],
  );
});

test("a search is plain text, and is found across a change of colour", () => {
  const found = pieces(read("x A.␛[31m(b y␛[0m a-(b"), patternOf("a.(B"));
  assert.deepEqual(
    found.map(({ text, look, isMatch }) => [text, look !== PLAIN, isMatch]),
    [
      ["x ", false, false],
      ["A.", false, true],
      ["(b", true, true],
      [" y", true, false],
      [" a-(b", false, false],
    ],
  );
});

test("errors are told from lines that only speak of them", () => {
  const errors = [
    "12:00 ERROR no route",
    "psql: error: connection refused",
    "Traceback (most recent call last):",
    "java.io.IOException: closed",
    '{"level":"error","msg":"x"}',
    "sh: 1: lod: not found",
    "[twolane] Try 1 ended as failed: exit 3",
  ];
  const others = [
    "0 errors",
    "error: 0",
    "wrote errors.csv",
    "  at ErrorHandler.run",
    "[twolane] Try 1 ended as success",
  ];
  assert.deepEqual([...errors, ...others].filter(isError), errors);
});

test("matches are stepped through and round, and the page moves to each", () => {
  const reader = new LogReader();
  reader.add(
    answer(
      Array.from({ length: 5_000 }, (_, index) => (index % 2_000 === 9 ? "ERROR here" : "fine")),
      "9",
    ),
  );
  assert.deepEqual([reader.window, reader.lines.firstError], [{ from: 4_001, to: 5_000 }, 10]);

  reader.find("HERE");
  assert.deepEqual([reader.current, reader.window], [10, { from: 1, to: 1_000 }]);
  reader.add(answer(["and here"]));
  reader.step(-1);
  assert.deepEqual([reader.matches, reader.current, reader.window.to], [[10, 2_010, 4_010, 5_001], 5_001, 5_001]);
});
