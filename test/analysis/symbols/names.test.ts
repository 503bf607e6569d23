import { expect, test } from "@jest/globals";
import { declarationsOf } from "../../../src/syntax/outline.js";
import { languageOf } from "../../../src/syntax/languages/index.js";
import { parseSource } from "../../../src/syntax/parse.js";

test.each([
  [
    "a struct is not named after its variable",
    "a.c",
    "static struct entry { int a; } *entries;\n",
    ["entries", "entry"],
  ],
  [
    "a macro is not named after its function",
    "a.c",
    "void run(void)\n{\n#define MOST(a) 3\n}\n",
    ["run", "MOST"],
  ],
  [
    "a parameter's type is no typedef",
    "a.c",
    "typedef DWORD (WINAPI *Query)\n(HANDLE, VOID *, ULONG);\n",
    [],
  ],
  [
    "the rest of a macro is no code",
    "a.c",
    "#define GROW(h) { /* more */ \\\n  int *flags = 0; \\\n  int size = 1; \\\n}\n",
    [],
  ],
  [
    "a macro's use is no function",
    "a.c",
    `${'static GIT_PATH_FUNC(git_path_log, "LOG")\n'.repeat(7)}\nstatic void run(struct list *array)\n{\n\tstruct buffer text = EMPTY;\n\tconst char *name = path();\n}\n`,
    [],
  ],
  [
    "an anonymous class declares nothing",
    "A.java",
    "class A { void go() { new Thread() { int n; public void run() {} }; } }",
    ["A", "A.go"],
  ],
  [
    "a loop's variable is no declaration",
    "a.py",
    "size = 1\nfor name in names:\n    target = name\n",
    ["size"],
  ],
  [
    "a local object's method has its name",
    "a.js",
    "function make() { const mock = { send() {} }; }\napp.locals = { url: () => 1 };\n",
    ["make", "make.mock.send", "app.locals.url"],
  ],
])("%s", async (_title, path, text, names) => {
  const source = await parseSource(path, languageOf(path), Buffer.from(text));
  expect(declarationsOf(source).map(({ name }) => name)).toEqual(names);
});
