import { afterRules } from "../../support/report.js";
import { sketch } from "../../support/sketch.js";
import { findingsOf, RULES } from "./mistake.js";

/** A title, and a change that breaks nothing. */
const CORRECT: [string, string][] = [
  [
    "JavaScript: a function is renamed and its old name stays as an alias",
    `
    === a.js
    -export function openStore() {}
    +export function connectStore() {}
    +export { connectStore as openStore };
    === b.js
     import { openStore } from "./a.js";
     openStore();`,
  ],
  [
    "JavaScript: a function moves and is exported again from its old file",
    `
    === a.js
    -export function total(rows) {
    -  const sum = rows.reduce((a, b) => a + b, 0);
    -  return Math.round(sum);
    -}
    +export * from "./sum.js";
     export const a = 1;
    === sum.js
    +export function total(rows) {
    +  const sum = rows.reduce((a, b) => a + b, 0);
    +  return Math.round(sum);
    +}
    === b.js
     import { total } from "./a.js";
     total([]);`,
  ],
  [
    "JavaScript: an import goes because the name is a global",
    `
    === a.js
    -import { URL } from "node:url";
     export const home = new URL("https://example.test");`,
  ],
  [
    "JavaScript: a file becomes a folder with an index",
    `
    === store.js > store/index.js
     exports.open = () => 1;
    === b.js
     const { open } = require("./store");
     open();`,
  ],
  [
    "TypeScript: a JavaScript file becomes TypeScript",
    `
    === store.js > store.ts
     export const open = () => 1;
    === b.ts
     import { open } from "./store.js";
     open();`,
  ],
  [
    "TypeScript: a function gains a this parameter",
    `
    === a.ts
    -export function label(text: string) {
    +export function label(this: void, text: string) {
       return text;
     }
     label("a");`,
  ],
  [
    "TypeScript: a field becomes a parameter property",
    `
    === a.ts
     export class A {
    -  private storeName: string;
    -  constructor(storeName: string) {
    -    this.storeName = storeName;
    -  }
    +  constructor(private storeName: string) {}
       label() {
         return this.storeName;
       }
     }`,
  ],
  [
    "Python: a method moves up to the base class",
    `
    === base.py
     class Base:
         kind = "base"
    +    def load_rows(self):
    +        return []
    === a.py
     from base import Base
     class A(Base):
    -    def load_rows(self):
    -        return []
         def run(self):
             return self.load_rows()`,
  ],
  [
    "Python: a method becomes static",
    `
    === a.py
     class A:
    -    def clean(self, text):
    +    @staticmethod
    +    def clean(text):
             return text.strip()
         def run(self):
             return self.clean("a")`,
  ],
  [
    "Python: an import goes because the name is a builtin",
    `
    === a.py
    -from io import open
     print(open("a").read())`,
  ],
  [
    "Python: a module becomes a package",
    `
    === store.py > store/__init__.py
     def connect():
         return 1
    === b.py
     from store import connect
     connect()`,
  ],
  [
    "Go: a helper goes because min is a builtin",
    `
    === a.go
     package m
    -func min(a, b int) int {
    -  if a < b {
    -    return a
    -  }
    -  return b
    -}
     func Cap(n int) int { return min(n, 10) }`,
  ],
  [
    "Go: a function is split by platform",
    `
    === a.go
     package m
     func Run() string { return homeDir() }
    -func homeDir() string { return "/home" }
    === a_linux.go
    +package m
    +func homeDir() string { return "/home" }
    === a_windows.go
    +package m
    +func homeDir() string { return "C:" }`,
  ],
  [
    "Go: a method moves to an embedded type",
    `
    === a.go
     package m
     type base struct{}
     type Server struct{ base }
    -func (s Server) closeAll() {}
    +func (b base) closeAll() {}
     func Stop(s Server) { s.closeAll() }`,
  ],
  [
    "Rust: a written default becomes a derived one",
    `
    === src/lib.rs
    +#[derive(Default)]
     pub struct Config { size: u32 }
    -impl Config {
    -    pub fn default() -> Self { Config { size: 0 } }
    -}
     pub fn make() -> Config { Config::default() }`,
  ],
  [
    "Rust: an import goes because the prelude has it",
    `
    === src/lib.rs
    -use std::convert::TryFrom;
     pub fn small(n: u32) -> bool { u8::try_from(n).is_ok() }
     pub fn any<T: TryFrom<u32>>(n: u32) -> bool { T::try_from(n).is_ok() }`,
  ],
  [
    "Java: a class becomes a record",
    `
    === Point.java
    -class Point {
    -  private final int x;
    -  Point(int x) { this.x = x; }
    -  int x() { return x; }
    -}
    +record Point(int x) {}
    === B.java
     class B {
       int run() {
         Point point = new Point(1);
         return point.x();
       }
     }`,
  ],
  [
    "Java: an import from the same package goes",
    `
    === app/A.java
     package app;
    -import app.Clock;
     class A { Clock clock; }
    === app/Clock.java
     package app;
     class Clock {}`,
  ],
  [
    "C: a function becomes a macro",
    `
    === util.h
    -static inline int twice(int x) { return x * 2; }
    +#define twice(x) ((x) * 2)
    === a.c
     #include "util.h"
     int run(void) { return twice(1); }`,
  ],
  [
    "C: a helper goes because the standard library has it",
    `
    === a.c
     #include <string.h>
    -char *strdup(const char *text) { return 0; }
     char *copy(void) { return strdup("a"); }`,
  ],
  [
    "Python: one call passes the same new argument by keyword",
    `
    === a.py
    -def load(key):
    +def load(key, db):
         return key
     def a(db):
    -    return load(1)
    +    return load(1, db)
     def b(db):
    -    return load(2)
    +    return load(2, db)
     def c(db):
    -    return load(3)
    +    return load(3, db)
     def d(db):
    -    return load(4)
    +    return load(4, db=db)`,
  ],
];

describe("a correct change raises no alarm", () => {
  test.each(CORRECT)("%s", async (_title, drawing) => {
    const report = afterRules(await sketch(drawing), ...RULES);
    expect([...report.warnings, ...findingsOf(report)]).toEqual([]);
  });
});
