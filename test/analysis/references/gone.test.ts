import { describe, expect, test } from "@jest/globals";
import { LIMITS } from "../../../src/limits.js";
import { Repo } from "../../support/repo.js";
import { review, warning } from "../../support/report.js";

type Files = Record<string, string | null>;

async function conflictOf(start: Files, onBase: Files, onHead: Files): Promise<string | undefined> {
  const repo = Repo.create(start);
  repo.commit("On the head", onHead);
  repo.commitOn("main", "On the base", onBase);
  return warning(await review(repo, "main...topic"), "semantic-conflict")?.message;
}

/** The first file of `start` has `from` replaced with `to` on one side, and the other side adds `uses`. */
type Case = [title: string, start: Files, from: string, to: string, uses: Files];

function sidesOf([, start, from, to, uses]: Case): [Files, Files] {
  const [path, text] = Object.entries(start)[0]!;
  return [{ [path]: text!.replace(from, to) }, uses];
}

const ORDER_CS = {
  "Order.cs": "class Order\n{\n    public int Id;\n\n    public int NetTotal { get; set; }\n}\n",
};
const ORDER_PY = { "order.py": "class Order:\n    def __init__(self):\n        self.net_total = 0\n" };
const STATES = {
  "state.ts": "export enum Job {\n  Open,\n  Done,\n}\n",
  "door.ts": "export enum Door {\n  Open,\n  Shut,\n}\n",
};
const QUEUE = {
  "queue.rb": "class Backlog\n  def size\n    0\n  end\n\n  def drain_all\n    1\n  end\nend\n",
};
const SINK = { "Sink.kt": "interface Sink {\n  fun write()\n\n  fun flushAll() {}\n}\n" };

const BREAKS: Case[] = [
  ["a property, in Razor", ORDER_CS, "NetTotal", "Net", { "Show.razor": "<p>@Order.NetTotal</p>\n" }],
  ["an attribute, in Jinja", ORDER_PY, "net_total", "net", { "show.html": "<p>{{ one.net_total }}</p>\n" }],
  ["a method, in ERB", QUEUE, "drain_all", "drain", { "show.erb": "<%= @work.drain_all %>\n" }],
  [
    "a variant that another enum has too",
    STATES,
    "Open",
    "Waiting",
    { "a.ts": 'import { Job } from "./state";\nJob.Open;\n' },
  ],
  [
    "a method that is overridden",
    SINK,
    "flushAll",
    "flush",
    { "File.kt": "class File : Sink {\n  override fun flushAll() {}\n}\n" },
  ],
  [
    "a PHP constant",
    { "Tax.php": "<?php\nclass Tax {\n  const RATE = 1;\n}\n" },
    "RATE",
    "BASE",
    { "a.php": "<?php\necho Tax::RATE;\n" },
  ],
  [
    "a C++ method",
    { "a.hpp": "class Pool {\n public:\n  void drainAll();\n};\n" },
    "drainAll",
    "drain",
    { "b.cpp": "void f(Pool *p) {\n  p->drainAll();\n}\n" },
  ],
];

const LOOK_ALIKES: Case[] = [
  [
    "a key of the user's own object",
    { "a.ts": "export interface Plan {\n  maxTries: number;\n}\n" },
    "maxTries",
    "tries",
    { "b.ts": 'import { Plan } from "./a";\nconst own = { maxTries: 1 };\nown.maxTries;\n' },
  ],
  [
    "a comment or a string",
    ORDER_CS,
    "NetTotal",
    "Net",
    { "A.cs": '// Order.NetTotal\nclass A { string a = "Order.NetTotal"; }\n' },
  ],
  [
    "a template's text",
    ORDER_PY,
    "net_total",
    "net",
    { "show.html": "<p>one.net_total {# one.net_total #}</p>\n" },
  ],
  [
    "the user's own member",
    ORDER_CS,
    "NetTotal",
    "Net",
    { "A.cs": "class A { int NetTotal; int Of(A a, Order o) => a.NetTotal; }\n" },
  ],
  [
    "another owner's variant",
    STATES,
    "Open",
    "Waiting",
    { "a.ts": 'import { Door } from "./door";\nDoor.Open;\n' },
  ],
  ["a library's short name", QUEUE, "size", "count", { "a.rb": "Backlog.new\n[1].size\n" }],
  [
    "a library's function",
    { "a.ts": "export function deepMerge() {}\n" },
    "deepMerge",
    "join",
    { "b.ts": 'import { deepMerge } from "tools";\ndeepMerge();\n' },
  ],
  [
    "a member that a macro writes now",
    QUEUE,
    "def drain_all\n    1\n  end",
    "attr_reader :drain_all",
    { "a.rb": "Backlog.new.drain_all\n" },
  ],
  [
    "an override of a library's method",
    { "A.kt": "class A : View() {\n  override fun onDraw() {}\n  fun b() {}\n}\n" },
    "  override fun onDraw() {}\n",
    "",
    { "B.kt": "fun c(a: A) = a.onDraw()\n" },
  ],
  [
    "a key of other data, in a file that has only the type's and the module's words",
    { "folder.ts": "export interface Status {\n  ignorePatterns: boolean;\n}\n" },
    "ignorePatterns",
    "ignores",
    {
      "worker.js":
        "// Status of a folder\nonmessage = (message) => show(folder, message.data.ignorePatterns);\n",
    },
  ],
  [
    "a field of a variable that is named as the type is",
    { "a.go": "package p\n\ntype handler struct {\n\ttoken int\n}\n" },
    "token",
    "ticket",
    {
      "b.go":
        "package p\n\ntype entry struct {\n\ttoken int\n}\n\nfunc stop(all map[int]entry) int {\n\thandler := all[0]\n\treturn handler.token\n}\n",
    },
  ],
];

describe("a name that is gone", () => {
  test.each(BREAKS)("breaks a use of %s, whichever side removes it", async (...one) => {
    const [changes, uses] = sidesOf(one);
    const [, start, from, to] = one;
    const told = new RegExp(
      `${from}.* at \`${Object.keys(uses)[0]}:\\d\`.* renames it to .*Write \`${to}\` there`,
    );
    expect(await conflictOf(start, uses, changes)).toMatch(told);
    expect(await conflictOf(start, changes, uses)).toMatch(told);
  });

  test.each(LOOK_ALIKES)("is not %s", async (...one) => {
    expect(await conflictOf(one[1], ...sidesOf(one))).toBeUndefined();
  });

  test("may be a package", async () => {
    const tax = (name: string): Files => ({
      [`shop/${name}/Tax.kt`]: `package shop.${name}\n\nclass Tax(val rate: Int, val name: String, val country: String)\n`,
    });
    const uses = { "shop/Cart.kt": "package shop\n\nimport shop.money.*\n" };
    expect(await conflictOf(tax("money"), uses, { "shop/money/Tax.kt": null, ...tax("prices") })).toMatch(
      /an import of `shop\/money` at `shop\/Cart.kt:3`.* moves it to `shop\/prices`/,
    );
  });

  test("is found when the rest of the change has spent the limit on parsing", async () => {
    const { parseBytes } = LIMITS;
    LIMITS.parseBytes = 1;
    try {
      expect(await conflictOf(BREAKS[0]![1], ...(sidesOf(BREAKS[0]!).reverse() as [Files, Files]))).toContain(
        "NetTotal",
      );
    } finally {
      LIMITS.parseBytes = parseBytes;
    }
  });
});

test.each([
  ["Clock", true],
  ["R", false],
])(
  "a removed import of the project's %s breaks a new use only if the tree declares it",
  async (name, breaks) => {
    const screen = (imports: string, more: string): Files => ({
      "com/shop/ui/Screen.java": `package com.shop.ui;\n${imports}\nclass Screen {\n  int a;\n  int b;\n${more}}\n`,
    });
    const imports = `import com.shop.${name};\n`;
    const start = {
      ...screen(imports, ""),
      "com/shop/Clock.java": "package com.shop;\npublic class Clock {}\n",
    };
    const message = await conflictOf(start, screen(imports, `  ${name} c;\n`), screen("", ""));
    expect(message?.includes("removes its import") ?? false).toBe(breaks);
  },
);
