import { expect, test } from "@jest/globals";
import { outlineOf } from "../../src/analysis/lines/outline.js";

function scopeOfHere(path, source) {
  const lines = source.split("\n");
  const index = lines.findIndex((line) => line.includes("HERE"));
  return outlineOf(path, Buffer.from(source)).scopeAt(index + 1, lines[index])?.name;
}

test.each([
  ["a.js", "res.send = function send(body) {\n  if (body) {\n    HERE;", "res.send()"],
  ["a.ts", "export const load = async (id: string): Promise<User> => {\n  HERE;", "load()"],
  [
    "a.ts",
    "class Cart {\n  private async total(items: Item[]): Promise<number> {\n    list.forEach((item) => {\n      HERE;",
    "total()",
  ],
  ["a.ts", "export function long(\n  one: string,\n): void {\n  HERE;", "long()"],
  [
    "a.js",
    "describe('Router', function () {\n  it('should match', function (done) {\n    HERE;",
    "should match",
  ],
  ["a.js", "function done() {\n  x();\n}\n\nHERE;", undefined],
  ["a.js", "app.use(function (req, res) {\n  HERE;", undefined],
  ["a.py", "class Cart:\n    def total(self):\n        for x in y:\n\n            HERE", "total()"],
  ["a.py", "class Cart(Base):\n    def total(self):\n        pass\n    HERE = 1", "Cart"],
  ["a.c", "static int *read_all(int fd,\n\t\t     char *buf)\n{\n#ifdef X\nout:\n\tHERE;", "read_all()"],
  ["a.c", "int main(void)\n{\n\tdie(x,\n\t    HERE);", "main()"],
  ["a.c", "int main(void)\n{\n\tstruct option options;\n\tHERE;", "main()"],
  ["a.c", "static struct option options = {\n\tHERE,", undefined],
  ["a.go", "func (c *Cart) Total() int {\n\tHERE", "Total()"],
  ["a.rs", "impl Cart {\n    pub(crate) fn total(&self) -> u8 {\n        HERE", "total()"],
  ["a.md", "# Title\n\n## Install\n```\n# comment\n```\nHERE", "Install"],
])("%s: %j is in %s", (path, source, name) => {
  expect(scopeOfHere(path, source)).toBe(name);
});

test("a line that is made to backtrack has no name", () => {
  expect(scopeOfHere("a.c", `${"**a ".repeat(70)}HERE;`)).toBeUndefined();
});
