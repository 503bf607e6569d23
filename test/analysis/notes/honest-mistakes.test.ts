import { sketch } from "../../support/sketch.js";

/** A title, parts of the lines that would show the mistake (none if it is a blank line), and the change. */
const MISTAKES: [string, string[], string][] = [
  [
    "JavaScript: a constant moves below the constant that reads it",
    ["const BASE", "const URL"],
    `
    === a.js
    -const BASE = "https://example.test";
     const URL = BASE + "/users";
     export const retries = 3;
    +const BASE = "https://example.test";`,
  ],
  [
    "JavaScript: a constant moves below a call that reads it through a function",
    ["const LIMIT", "start()"],
    `
    === a.js
    -const LIMIT = 10;
     function start() {
       return LIMIT * 2;
     }
     start();
    +const LIMIT = 10;`,
  ],
  [
    "JavaScript: a class moves below its subclass",
    ["class Base", "class Child"],
    `
    === a.js
    -class Base {}
     export class Child extends Base {
       run() {
         return 1;
       }
     }
    +class Base {}`,
  ],
  [
    "JavaScript: a field moves below the field that reads it",
    ["size ="],
    `
    === a.js
     export class Grid {
    -  size = 4;
       cells = new Array(this.size);
       name = "grid";
    +  size = 4;
     }`,
  ],
  [
    "JavaScript: a property moves above a spread",
    ["timeout", "..."],
    `
    === a.js
     export const make = (options) => ({
    +  timeout: 500,
       ...options,
       retries: 2,
    -  timeout: 500,
     });`,
  ],
  [
    "JavaScript: a rename changes the key of a shorthand property",
    ["return {"],
    `
    === a.js
     export function body(user) {
    -  const userId = user.id;
    -  return { userId };
    +  const id = user.id;
    +  return { id };
     }`,
  ],
  [
    "JavaScript: a rename changes which property is destructured",
    ["const {"],
    `
    === a.js
     export function name(response) {
    -  const { data } = response;
    -  return data.name;
    +  const { user } = response;
    +  return user.name;
     }`,
  ],
  [
    "JavaScript: a renamed local is captured by a callback's parameter",
    ["item.id === item.id"],
    `
    === a.js
     export function find(list, load) {
    -  const wanted = load();
    -  return list.find((item) => item.id === wanted.id);
    +  const item = load();
    +  return list.find((item) => item.id === item.id);
     }`,
  ],
  [
    "JavaScript: a renamed local hides a global that the function uses",
    ["const location"],
    `
    === a.js
     export function go(find) {
    -  const place = find();
    -  console.log(place);
    +  const location = find();
    +  console.log(location);
       location.href = "/home";
     }`,
  ],
  [
    "JavaScript: a new argument goes in the wrong position",
    ["send(false"],
    `
    === a.js
    -function send(to, text) {
    +function send(to, text, urgent) {
       return [to, text];
     }
    -send("a", "one");
    +send("a", "one", false);
    -send("b", "two");
    +send("b", "two", false);
    -send("c", "three");
    +send(false, "c", "three");`,
  ],
  [
    "JavaScript: a new argument fills an optional parameter that the call left out",
    ['send("b", log)'],
    `
    === a.js
     const log = console.log;
    -function send(to, retries = 3) {
    +function send(to, retries = 3, logger) {
       return [to, retries];
     }
    -send("a", 1);
    +send("a", 1, log);
    -send("b");
    +send("b", log);`,
  ],
  [
    "JavaScript: a new argument names a variable that one caller lacks",
    ["load(2, ctx)"],
    `
    === a.js
    -function load(id) {
    +function load(id, ctx) {
       return id;
     }
     export function first(ctx) {
    -  return load(1);
    +  return load(1, ctx);
     }
     export function second() {
    -  return load(2);
    +  return load(2, ctx);
     }`,
  ],
  [
    "JavaScript: a new argument is used before its declaration",
    ["load(2, ctx)"],
    `
    === a.js
    -function load(id) {
    +function load(id, ctx) {
       return id;
     }
     export function first(ctx) {
    -  return load(1);
    +  return load(1, ctx);
     }
     export function second(open) {
    -  const row = load(2);
    +  const row = load(2, ctx);
       const ctx = open();
       return [row, ctx];
     }`,
  ],
  [
    "JavaScript: a function moves to another file and loses its export",
    ["function total"],
    `
    === a.js
    -export function total(rows) {
    -  const sum = rows.reduce((a, b) => a + b, 0);
    -  return Math.round(sum);
    -}
     export const a = 1;
    === b.js
     export const b = 1;
    +function total(rows) {
    +  const sum = rows.reduce((a, b) => a + b, 0);
    +  return Math.round(sum);
    +}`,
  ],
  [
    "JavaScript: a function that reads import.meta.url moves to another folder",
    ["import.meta", "function template"],
    `
    === src/a.js
    -export function template(name) {
    -  const url = new URL("./templates/" + name, import.meta.url);
    -  return url.pathname;
    -}
     export const a = 1;
    === src/util/b.js
     export const b = 1;
    +export function template(name) {
    +  const url = new URL("./templates/" + name, import.meta.url);
    +  return url.pathname;
    +}`,
  ],
  [
    "JavaScript: a function with a relative dynamic import moves to another folder",
    ["import(", "function settings"],
    `
    === src/config.js
     export default { port: 1 };
    === src/a.js
    -export async function settings() {
    -  const loaded = await import("./config.js");
    -  return loaded.default;
    -}
     export const a = 1;
    === src/util/b.js
     export const b = 1;
    +export async function settings() {
    +  const loaded = await import("./config.js");
    +  return loaded.default;
    +}`,
  ],
  [
    'JavaScript: a function moves out of a "use server" file',
    ["function save"],
    `
    === actions.js
     "use server";
     export async function ping() {}
    -export async function save(form) {
    -  const body = JSON.stringify(form);
    -  return fetch("/save", { body });
    -}
    === helpers.js
     export const b = 1;
    +export async function save(form) {
    +  const body = JSON.stringify(form);
    +  return fetch("/save", { body });
    +}`,
  ],
  [
    "JavaScript: a method is renamed but its override is not",
    ["paint() {", "this.paint"],
    `
    === a.js
     export class View {
    -  draw() {
    +  paint() {
         return "";
       }
       show() {
    -    return this.draw();
    +    return this.paint();
       }
     }
    === b.js
     import { View } from "./a.js";
     export class Button extends View {
       draw() {
         return "button";
       }
     }`,
  ],
  [
    "JavaScript: a joined line falls into a comment",
    ["lock()"],
    `
    === a.js
     export function run(lock) {
    -  // take the lock
    -  lock();
    +  // take the lock lock();
     }`,
  ],
  [
    "JavaScript: dropped semicolons join two statements",
    ["const b", "[a, b]"],
    `
    === a.js
    -const a = 1;
    -const b = a;
    -[a, b].forEach(console.log);
    +const a = 1
    +const b = a
    +[a, b].forEach(console.log)`,
  ],
  [
    "JavaScript: a function moves away from its eslint comment",
    ["eslint", "function run", "function safe"],
    `
    === a.js
     // eslint-disable-next-line no-unused-vars
    -function run(code, unused) {
    -  return code.trim();
    -}
     function safe(text) {
       const clean = text.trim();
       const lower = clean.toLowerCase();
       return lower;
     }
    +function run(code, unused) {
    +  return code.trim();
    +}`,
  ],
  [
    "JavaScript: a moved file keeps a relative path that now leads elsewhere",
    ["config.js"],
    `
    === config.js
     export const port = 1;
    === admin/config.js
     export const port = 2;
    === server.js > admin/server.js
     import { port } from "./config.js";
     export const url = "localhost:" + port;
    === main.js
    -import { url } from "./server.js";
    +import { url } from "./admin/server.js";
     console.log(url);`,
  ],
  [
    "TypeScript: wrapping JSX drops a space",
    ["<b>", "<i>"],
    `
    === a.tsx
     export const A = () => (
       <p>
    -    <b>Hello</b> <i>world</i>
    +    <b>Hello</b>
    +    <i>world</i>
       </p>
     );`,
  ],
  [
    "TypeScript: a component is renamed to lower case",
    ["<badge"],
    `
    === a.tsx
    -function Label() {
    +function badge() {
       return <b>hi</b>;
     }
    -export const A = () => <Label />;
    +export const A = () => <badge />;`,
  ],
  [
    "TypeScript: overloads change order",
    ["function parse"],
    `
    === a.ts
    -export function parse(value: string): string;
     export function parse(value: unknown): unknown;
    +export function parse(value: string): string;
     export function parse(value: unknown) {
       return value;
     }`,
  ],
  [
    "TypeScript: overloads in an interface change order",
    ["get("],
    `
    === a.ts
     export interface Store {
    -  get(key: "count"): number;
       get(key: string): unknown;
    +  get(key: "count"): number;
     }`,
  ],
  [
    "TypeScript: enum members are sorted",
    ["Low", "High"],
    `
    === a.ts
     export enum Level {
    -  Low,
       High,
    +  Low,
     }`,
  ],
  [
    "TypeScript: wrapping takes a line away from ts-expect-error",
    ['"x"', "take(", "ts-expect"],
    `
    === a.ts
     declare function take(a: number, b: number): void;
     // @ts-expect-error
    -take(1, "x");
    +take(
    +  1,
    +  "x",
    +);`,
  ],
  [
    "TypeScript: decorated route methods change order",
    ["@Get", "me()", "one("],
    `
    === a.ts
     import { Get } from "@nestjs/common";
     export class Users {
    -  @Get("me")
    -  me() {
    -    return "current user";
    -  }
       @Get(":id")
       one(id: string) {
         return id;
       }
    +  @Get("me")
    +  me() {
    +    return "current user";
    +  }
     }`,
  ],
  [
    "TypeScript: a method moves between a decorator and its method",
    ["@Admin", "list()", "remove("],
    `
    === a.ts
     import { Admin } from "guards";
     export class Users {
    -  list() {
    -    return ["everyone", "else"];
    -  }
       @Admin()
    +  list() {
    +    return ["everyone", "else"];
    +  }
       remove(id: string) {
         return id;
       }
     }`,
  ],
  [
    "TypeScript: a renamed parameter is still used by its old name, which is a global",
    ["greet(person"],
    `
    === a.ts
    -export function greet(name: string) {
    +export function greet(person: string) {
    -  console.log(name.length);
    +  console.log(person.length);
       return String(name);
     }`,
  ],
  [
    "TypeScript: a class that is constructed is imported as a type",
    ["import"],
    `
    === a.ts
    -import { Store } from "./store.js";
    +import type { Store } from "./store.js";
     export const store = new Store();
    === store.ts
     export class Store {}`,
  ],
  [
    "Python: a function moves below the main guard that calls it",
    ["def helper", "__main__"],
    `
    === a.py
    -def helper():
    -    return "some result"
     def main():
         print(helper())
     if __name__ == "__main__":
         main()
    +def helper():
    +    return "some result"`,
  ],
  [
    "Python: dataclass fields change order",
    ["x:", "y:"],
    `
    === a.py
     from dataclasses import dataclass
     @dataclass
     class Point:
    -    x: int
         y: int
    +    x: int`,
  ],
  [
    "Python: a class moves below an annotation that names it",
    ["class User", "def load"],
    `
    === a.py
    -class User:
    -    pass
     def load(user: User):
         first = str(user)
         second = first.strip()
         return second
    +class User:
    +    pass`,
  ],
  [
    "Python: a setter moves above its property",
    ["@size.setter", "@property", "def size"],
    `
    === a.py
     class Box:
    +    @size.setter
    +    def size(self, value):
    +        self._size = value
         @property
         def size(self):
             return self._size
    -    @size.setter
    -    def size(self, value):
    -        self._size = value`,
  ],
  [
    "Python: routes change order",
    ["@app.get", "def me", "def one"],
    `
    === a.py
     from server import app
    -@app.get("/users/me")
    -def me():
    -    return "current user"
     @app.get("/users/{id}")
     def one(id):
         return id
    +@app.get("/users/me")
    +def me():
    +    return "current user"`,
  ],
  [
    "Python: a statement is indented into a loop",
    ["return total"],
    `
    === a.py
     def add(rows):
         total = 0
         for row in rows:
             total += row
    -    return total
    +        return total`,
  ],
  [
    "Python: a renamed parameter is still passed by keyword",
    ["timeout="],
    `
    === a.py
    -def fetch(url, timeout=1):
    -    return (url, timeout)
    +def fetch(url, seconds=1):
    +    return (url, seconds)
    === b.py
     from a import fetch
     fetch("x", timeout=3)`,
  ],
  [
    "Python: a rename changes what a self-documenting f-string prints",
    ['f"'],
    `
    === a.py
     def query(page):
    -    limit = page * 10
    -    return f"/users?{limit=}"
    +    size = page * 10
    +    return f"/users?{size=}"`,
  ],
  [
    "Python: a function that reads __file__ moves to another folder",
    ["__file__", "def data_path"],
    `
    === app/a.py
     A = 1
    -def data_path(name):
    -    folder = __file__.rsplit("/", 1)[0]
    -    return folder + "/data/" + name
    === app/util/b.py
     B = 1
    +def data_path(name):
    +    folder = __file__.rsplit("/", 1)[0]
    +    return folder + "/data/" + name`,
  ],
  [
    "Python: a function with a relative import moves to another package",
    [".models", "def load"],
    `
    === shop/models.py
     Item = dict
    === blog/models.py
     Item = list
    === shop/a.py
     A = 1
    -def load(key):
    -    from .models import Item
    -    return Item(key.strip().lower())
    === blog/b.py
     B = 1
    +def load(key):
    +    from .models import Item
    +    return Item(key.strip().lower())`,
  ],
  [
    "Python: a test moves to a file that pytest does not collect",
    ["def test_total"],
    `
    === tests/test_cart.py
     def test_empty():
         assert not []
    -def test_total():
    -    prices = [1, 2, 3]
    -    assert sum(prices) == 6
    === tests/helpers.py
     B = 1
    +def test_total():
    +    prices = [1, 2, 3]
    +    assert sum(prices) == 6`,
  ],
  [
    "Python: a function moves to a file that has one of that name",
    ["def clean"],
    `
    === a.py
     A = 1
    -def clean(text):
    -    stripped = text.strip()
    -    return stripped.lower()
    === b.py
     def clean(rows):
         return [row for row in rows if row]
     B = 1
    +def clean(text):
    +    stripped = text.strip()
    +    return stripped.lower()`,
  ],
  [
    "Python: a moved function hides a builtin in its new file",
    ["def filter"],
    `
    === a.py
     A = 1
    -def filter(rows):
    -    kept = [row for row in rows if row]
    -    return sorted(kept)
    === b.py
     def evens(numbers):
         return list(filter(lambda n: n % 2 == 0, numbers))
    +def filter(rows):
    +    kept = [row for row in rows if row]
    +    return sorted(kept)`,
  ],
  [
    "Python: a function that sets a global moves to another module",
    ["global", "def enable"],
    `
    === a.py
     verbose = False
     def is_verbose():
         return verbose
    -def enable():
    -    global verbose
    -    verbose = True
    === b.py
     from a import verbose
    +def enable():
    +    global verbose
    +    verbose = True`,
  ],
  [
    "Python: a function moves out of a file with postponed annotations",
    ["def build"],
    `
    === a.py
     from __future__ import annotations
     from typing import TYPE_CHECKING
     if TYPE_CHECKING:
         from models import User
    -def build(user: User):
    -    label = str(user).strip()
    -    return label.lower()
    === b.py
     from typing import TYPE_CHECKING
     if TYPE_CHECKING:
         from models import User
    +def build(user: User):
    +    label = str(user).strip()
    +    return label.lower()
    === models.py
     class User:
         pass`,
  ],
  [
    "Python: a call loses the wrong argument",
    ['send("c", True)'],
    `
    === a.py
    -def send(to, text, urgent):
    +def send(to, text):
         return (to, text)
    -send("a", "one", True)
    +send("a", "one")
    -send("c", "three", True)
    +send("c", True)`,
  ],
  [
    "Python: a dropped argument had a side effect",
    ["queue.pop"],
    `
    === a.py
    -def log(text, item):
    +def log(text):
         print(text)
     def first():
    -    log("start", None)
    +    log("start")
     def drain(queue):
         while queue:
    -        log("next", queue.pop())
    +        log("next")`,
  ],
  [
    "Python: a new middle parameter takes an argument meant for the next",
    ['fetch("b", 5'],
    `
    === a.py
    -def fetch(url, retries=1):
    +def fetch(url, timeout=10, retries=1):
         return (url, retries)
    -fetch("a", retries=2)
    +fetch("a", timeout=3, retries=2)
    -fetch("b", 5)
    +fetch("b", 5, timeout=3)`,
  ],
  [
    "Python: a method is renamed to a private name that a subclass calls",
    ["self.__load() + 1"],
    `
    === a.py
     class Base:
    -    def load(self):
    +    def __load(self):
             return 1
     class Child(Base):
         def run(self):
    -        return self.load() + 1
    +        return self.__load() + 1`,
  ],
  [
    "Python: a fixture that applies itself moves to another test file",
    ["autouse", "def reset"],
    `
    === tests/test_a.py
     import pytest
     def test_a():
         pytest.skip()
    -@pytest.fixture(autouse=True)
    -def reset():
    -    print("reset the database")
    === tests/test_b.py
     import pytest
     def test_b():
         pytest.skip()
    +@pytest.fixture(autouse=True)
    +def reset():
    +    print("reset the database")`,
  ],
  [
    "Python: a new argument lands after a spread",
    ["*pair"],
    `
    === a.py
    -def send(to, text="", urgent=False):
    +def send(to, text="", urgent=False, db=None):
         return to
     def run(db, pair):
    -    send("a", "one", True)
    +    send("a", "one", True, db)
    -    send(*pair)
    +    send(*pair, db)`,
  ],
  [
    "Python: a new middle parameter shifts a call that is not edited",
    ["timeout=10"],
    `
    === a.py
    -def fetch(url, retries=1):
    +def fetch(url, timeout=10, retries=1):
         return (url, retries)
    -fetch("a", 2)
    +fetch("a", 10, 2)
    -fetch("c", 3)
    +fetch("c", 10, 3)
     fetch("b", 5)`,
  ],
  [
    "Go: a function moves into a file for Linux alone",
    ["func Clean"],
    `
    === go.mod
     module example.test/m
    === a.go
     package m
     func Run() string { return Clean("a") }
    -func Clean(name string) string {
    -  trimmed := name + "/"
    -  return trimmed + "index"
    -}
    === b_linux.go
     package m
     const B = 1
    +func Clean(name string) string {
    +  trimmed := name + "/"
    +  return trimmed + "index"
    +}`,
  ],
  [
    "Go: a function moves into a file with a build tag",
    ["func Clean"],
    `
    === a.go
     package m
     func Run() string { return Clean("a") }
    -func Clean(name string) string {
    -  trimmed := name + "/"
    -  return trimmed + "index"
    -}
    === b.go
     //go:build debug

     package m
    +func Clean(name string) string {
    +  trimmed := name + "/"
    +  return trimmed + "index"
    +}`,
  ],
  [
    "Go: a function that production uses moves into a test file",
    ["func Clean"],
    `
    === a.go
     package m
     func Run() string { return Clean("a") }
    -func Clean(name string) string {
    -  trimmed := name + "/"
    -  return trimmed + "index"
    -}
    === a_test.go
     package m
    +func Clean(name string) string {
    +  trimmed := name + "/"
    +  return trimmed + "index"
    +}`,
  ],
  [
    "Go: init functions change order",
    ["func init", "append"],
    `
    === a.go
     package m
     var steps []string
    -func init() {
    -  steps = append(steps, "open")
    -}
     func init() {
       steps = append(steps, "read")
       println(len(steps))
     }
    +func init() {
    +  steps = append(steps, "open")
    +}`,
  ],
  [
    "Go: constants under iota are sorted",
    ["Low", "High"],
    `
    === a.go
     package m
     const (
       None = iota
    -  Low
       High
    +  Low
     )`,
  ],
  [
    "Go: fields change order under a positional literal",
    ["Width", "Height"],
    `
    === a.go
     package m
     type Size struct {
    -  Width int
       Height int
    +  Width int
     }
     var Screen = Size{640, 480}`,
  ],
  [
    "Go: a variable moves away from its embed directive",
    ["go:embed", "var page", "var title"],
    `
    === a.go
     package m
     import _ "embed"
     //go:embed page.html
    -var page string
     var title string
     var count int
    +var page string`,
  ],
  [
    "Go: a formatter puts a space in an embed directive",
    ["go:embed"],
    `
    === a.go
     package m
     import _ "embed"
    -//go:embed page.html
    +// go:embed page.html
     var page string`,
  ],
  [
    "Go: a blank line parts the cgo preamble from its import",
    [],
    `
    === a.go
     package m
     // #include <stdlib.h>
    +
     import "C"
     func Roll() int { return int(C.rand()) }`,
  ],
  [
    'Go: sorting imports parts "C" from its preamble',
    ['"C"', '"fmt"'],
    `
    === a.go
     package m
    -import "fmt"
     // #include <stdlib.h>
    +import "fmt"
     import "C"
     func Roll() { fmt.Println(C.rand()) }`,
  ],
  [
    "Go: a function is renamed to lower case but another package calls it",
    ["store.open"],
    `
    === go.mod
     module example.test/m
    === store/a.go
     package store
    -func Open() int { return 1 }
    +func open() int { return 1 }
    === main.go
     package main
     import "example.test/m/store"
    -func main() { println(store.Open()) }
    +func main() { println(store.open()) }`,
  ],
  [
    "Go: a renamed variable is shadowed in an inner block",
    ["err = save", "err := check"],
    `
    === a.go
     package m
     func Run(check, save func() error) error {
    -  var result error
    +  var err error
       if err := check(); err == nil {
    -    result = save()
    +    err = save()
       }
    -  return result
    +  return err
     }`,
  ],
  [
    "Go: a function moves to a file that imports another rand",
    ["rand.Read", "func Token"],
    `
    === a.go
     package m
     import "crypto/rand"
     var Source = rand.Reader
    -func Token() []byte {
    -  bytes := make([]byte, 16)
    -  rand.Read(bytes)
    -  return bytes
    -}
    === b.go
     package m
     import "math/rand"
     var Roll = rand.Int()
    +func Token() []byte {
    +  bytes := make([]byte, 16)
    +  rand.Read(bytes)
    +  return bytes
    +}`,
  ],
  [
    "Go: a method moves to a type of the same name in another package",
    ["func (c Config)"],
    `
    === go.mod
     module example.test/m
    === client/a.go
     package client
     type Config struct{ Host string }
    -func (c Config) String() string {
    -  label := "host " + c.Host
    -  return label
    -}
    === server/b.go
     package server
     type Config struct{ Host string }
    +func (c Config) String() string {
    +  label := "host " + c.Host
    +  return label
    +}`,
  ],
  [
    "Go: a package moves under internal and an outsider imports it",
    ["internal/store"],
    `
    === go.mod
     module example.test/m
    === store/a.go > server/internal/store/a.go
     package store
     func Open() int { return 1 }
    === cmd/main.go
     package main
    -import "example.test/m/store"
    +import "example.test/m/server/internal/store"
     func main() { println(store.Open()) }`,
  ],
  [
    "Go: a new argument names a variable that one caller lacks",
    ["load(2, ctx)"],
    `
    === a.go
     package m
     import "context"
    -func load(id int) {}
    +func load(id int, ctx context.Context) {}
     func First(ctx context.Context) {
    -  load(1)
    +  load(1, ctx)
     }
     func Second() {
    -  load(2)
    +  load(2, ctx)
     }`,
  ],
  [
    "Go: a test moves out of its test file",
    ["func TestTotal"],
    `
    === a_test.go
     package m
     import "testing"
     func TestEmpty(t *testing.T) {}
    -func TestTotal(t *testing.T) {
    -  total := 1 + 2 + 3
    -  t.Log(total)
    -}
    === helpers.go
     package m
     import "testing"
     func check(t *testing.T) {}
    +func TestTotal(t *testing.T) {
    +  total := 1 + 2 + 3
    +  t.Log(total)
    +}`,
  ],
  [
    "Go: a rename stops a method from satisfying Stringer",
    ["fmt.Println(c)", "func (c Color)"],
    `
    === a.go
     package m
     import "fmt"
     type Color int
    -func (c Color) String() string { return "red" }
    +func (c Color) Label() string { return "red" }
     func Show(c Color) {
    -  fmt.Println(c.String())
    +  fmt.Println(c.Label())
       fmt.Println(c)
     }`,
  ],
  [
    "Go: a formatter puts a space in a build tag",
    ["go:build"],
    `
    === a.go
    -//go:build linux
    +// go:build linux

     package m`,
  ],
  [
    "Go: an example's output comment is wrapped",
    ["Output", "two"],
    `
    === a_test.go
     package m
     import "fmt"
     func ExampleRun() {
       fmt.Println("one\\ntwo")
       // Output:
    -  // one
    -  // two
    +  // one two
     }`,
  ],
  [
    "Rust: fields change order under a derived Ord",
    ["major", "minor"],
    `
    === src/lib.rs
     #[derive(PartialEq, Eq, PartialOrd, Ord)]
     pub struct Version {
    -    major: u32,
         minor: u32,
    +    major: u32,
     }`,
  ],
  [
    "Rust: a function moves into the test module",
    ["fn clean"],
    `
    === src/lib.rs
     pub fn run() -> String { clean("a") }
    -fn clean(name: &str) -> String {
    -    let trimmed = name.trim();
    -    trimmed.to_lowercase()
    -}
     #[cfg(test)]
     mod tests {
         #[test]
         fn works() {}
    +    fn clean(name: &str) -> String {
    +        let trimmed = name.trim();
    +        trimmed.to_lowercase()
    +    }
     }`,
  ],
  [
    "Rust: sorting imports hands a cfg to another import",
    ["use std", "cfg"],
    `
    === src/lib.rs
     #[cfg(unix)]
    -use std::os::unix::fs::PermissionsExt;
     use std::fs::File;
    +use std::os::unix::fs::PermissionsExt;`,
  ],
  [
    "Rust: a macro moves below its use",
    ["macro_rules", "fn run"],
    `
    === src/lib.rs
    -macro_rules! twice {
    -    ($x:expr) => { $x * 2 };
    -}
     pub fn run() -> u32 {
         let a = 1;
         let b = a + 1;
         twice!(b)
     }
    +macro_rules! twice {
    +    ($x:expr) => { $x * 2 };
    +}`,
  ],
  [
    "Rust: a module is sorted above the module whose macros it uses",
    ["mod api", "mod macros"],
    `
    === src/lib.rs
    +mod api;
     #[macro_use]
     mod macros;
    -mod api;
    === src/macros.rs
     macro_rules! twice { ($x:expr) => { $x * 2 }; }
    === src/api.rs
     pub fn run() -> u32 { twice!(1) }`,
  ],
  [
    "Rust: a last semicolon is added to a block",
    ["count()"],
    `
    === src/lib.rs
     pub fn run(text: &str) -> impl std::fmt::Debug {
    -    text.chars().count()
    +    text.chars().count();
     }`,
  ],
  [
    "Rust: a renamed variable is shadowed by a later let",
    ["size - size", "let size = 8"],
    `
    === src/lib.rs
     pub fn rest(text: &str) -> usize {
    -    let total = text.len();
    +    let size = text.len();
         let size = 8;
    -    total - size
    +    size - size
     }`,
  ],
  [
    "Rust: a renamed constant is still matched by its old name",
    ["MAX =>"],
    `
    === src/lib.rs
    -const MAX: u32 = 9;
    +const LIMIT: u32 = 9;
    -pub fn top() -> u32 { MAX }
    +pub fn top() -> u32 { LIMIT }
     pub fn full(n: u32) -> bool {
         match n {
             MAX => true,
             _ => false,
         }
     }`,
  ],
  [
    "Rust: a function that names super moves to another module",
    ["super::", "fn cap"],
    `
    === src/lib.rs
     pub mod a;
     pub mod b;
     pub const LIMIT: u32 = 1;
    === src/a.rs
     pub const A: u32 = 1;
    -pub fn cap(value: u32) -> u32 {
    -    let limit = super::LIMIT;
    -    value.min(limit)
    -}
    === src/b/mod.rs
     pub mod c;
     pub const LIMIT: u32 = 100;
    === src/b/c.rs
     pub const C: u32 = 1;
    +pub fn cap(value: u32) -> u32 {
    +    let limit = super::LIMIT;
    +    value.min(limit)
    +}`,
  ],
  [
    "Rust: a function moves away from the trait import that it needs",
    ["write_all", "fn save"],
    `
    === src/lib.rs
     pub mod a;
     pub mod b;
    === src/a.rs
     use std::io::Write;
     pub const A: u32 = 1;
    -pub fn save(file: &mut std::fs::File) {
    -    let bytes = b"some content";
    -    file.write_all(bytes).unwrap();
    -}
    === src/b.rs
     pub const B: u32 = 1;
    +pub fn save(file: &mut std::fs::File) {
    +    let bytes = b"some content";
    +    file.write_all(bytes).unwrap();
    +}`,
  ],
  [
    "Rust: a function moves to a module that is behind a feature",
    ["fn clean"],
    `
    === src/lib.rs
     pub mod a;
     #[cfg(feature = "extra")]
     pub mod b;
    === src/a.rs
     pub const A: u32 = 1;
    -#[no_mangle]
    -pub extern "C" fn clean(value: u32) -> u32 {
    -    let doubled = value * 2;
    -    doubled + 1
    -}
    === src/b.rs
     pub const B: u32 = 1;
    +#[no_mangle]
    +pub extern "C" fn clean(value: u32) -> u32 {
    +    let doubled = value * 2;
    +    doubled + 1
    +}`,
  ],
  [
    "Rust: a function with include_str moves to another folder",
    ["include_str", "fn page"],
    `
    === src/a.rs
     pub const A: u32 = 1;
    -pub fn page() -> String {
    -    let text = include_str!("page.html");
    -    text.to_string()
    -}
    === src/web/b.rs
     pub const B: u32 = 1;
    +pub fn page() -> String {
    +    let text = include_str!("page.html");
    +    text.to_string()
    +}`,
  ],
  [
    "Rust: a method moves to the impl for another type argument",
    ["fn label"],
    `
    === src/lib.rs
     pub struct Id<T>(T);
     impl Id<u32> {
         pub fn small(&self) {}
    -    pub fn label(&self) -> String {
    -        let text = self.0.to_string();
    -        text.to_uppercase()
    -    }
     }
     impl Id<u64> {
         pub fn large(&self) {}
         pub fn larger(&self) {}
         pub fn largest(&self) {}
    +    pub fn label(&self) -> String {
    +        let text = self.0.to_string();
    +        text.to_uppercase()
    +    }
     }`,
  ],
  [
    "Rust: a doc test is wrapped into one line",
    ["let a", "assert"],
    `
    === src/lib.rs
     /// \`\`\`
    -/// // the first
    -/// assert_eq!(1, 1);
    +/// // the first assert_eq!(1, 1);
     /// \`\`\`
     pub fn run() {}`,
  ],
  [
    "Rust: a renamed local is still named in a format string",
    ["let short"],
    `
    === src/lib.rs
     pub fn greet(name: &str) -> String {
    -    let name = name.trim();
    -    drop(name.len());
    +    let short = name.trim();
    +    drop(short.len());
         format!("Hi {name}")
     }`,
  ],
  [
    "Java: a static field moves below one that reads it through a method",
    ["int size", "int TOTAL"],
    `
    === A.java
     class A {
    -  static int size = 4;
       static int TOTAL = total();
       static int total() { return size * 2; }
    +  static int size = 4;
     }`,
  ],
  [
    "Java: a renamed parameter captures a field",
    ["name = name"],
    `
    === A.java
     class A {
       String name;
    -  void set(String value) {
    -    name = value;
    +  void set(String name) {
    +    name = name;
       }
     }`,
  ],
  [
    "Java: a renamed field is captured by a local",
    ["count += count"],
    `
    === A.java
     class A {
    -  private int total;
    +  private int count;
       void add(int[] rows) {
         int count = rows.length;
    -    total += count;
    +    count += count;
       }
     }`,
  ],
  [
    "Java: a new argument sends a call to another overload",
    ['log("b", 0L)'],
    `
    === A.java
     class A {
    -  void log(String text) {}
    +  void log(String text, int level) {}
       void log(String text, long delay) { System.exit(1); }
       void run() {
    -    log("a");
    +    log("a", 0);
    -    log("b");
    +    log("b", 0L);
       }
     }`,
  ],
  [
    "Java: a rename also takes the call of an inherited overload",
    ["write(1)"],
    `
    === Base.java
     class Base {
       void print(int number) {}
     }
    === A.java
     class A extends Base {
    -  void print(Object value) {}
    +  void write(Object value) {}
       void run() {
    -    print("a");
    +    write("a");
    -    print(1);
    +    write(1);
       }
     }`,
  ],
  [
    "Java: a method moves between Override and its method",
    ["@Override", "void helper"],
    `
    === A.java
     class A implements Runnable {
    -  void helper() {
    -    System.out.println("help");
    -  }
       @Override
    +  void helper() {
    +    System.out.println("help");
    +  }
       public void run() {}
     }`,
  ],
  [
    "Java: a method moves between two anonymous classes",
    ["toString"],
    `
    === A.java
     class A {
       Object first = new Object() {
         int a;
    -    public String toString() {
    -      String label = "first object";
    -      return label;
    -    }
       };
       Object second = new Object() {
         int b;
         int c;
         int d;
    +    public String toString() {
    +      String label = "first object";
    +      return label;
    +    }
       };
     }`,
  ],
  [
    "Java: a method moves between two enum constants",
    ["int apply"],
    `
    === Op.java
     enum Op {
       DOUBLE {
         int a;
    -    int apply(int value) {
    -      int doubled = value * 2;
    -      return doubled;
    -    }
       },
       KEEP {
         int b;
         int c;
         int d;
    +    int apply(int value) {
    +      int doubled = value * 2;
    +      return doubled;
    +    }
       };
       int apply(int value) { return value; }
     }`,
  ],
  [
    "Java: fields change order under a generated constructor",
    ["String first", "String last"],
    `
    === A.java
     @lombok.AllArgsConstructor
     class A {
    -  private String first;
       private String last;
    +  private String first;
       static A sample() { return new A("Ada", "Lovelace"); }
     }`,
  ],
  [
    "Java: other quotes turn a string into a character",
    ["'a'"],
    `
    === A.java
     class A {
    -  Object label() { return 1 + "a"; }
    +  Object label() { return 1 + 'a'; }
     }`,
  ],
  [
    "Java: a class moves from main to test while main uses it",
    ["class Clock"],
    `
    === src/main/java/app/A.java
     package app;
     class A { long now = new Clock().now(); }
    -class Clock {
    -  long now() { return System.currentTimeMillis(); }
    -}
    === src/test/java/app/ATest.java
     package app;
     class ATest {}
    +class Clock {
    +  long now() { return System.currentTimeMillis(); }
    +}`,
  ],
  [
    "Java: a method moves away from the comment that explains it",
    ["Deletes", "void wipe", "void list"],
    `
    === A.java
     class A {
       /** Deletes every row. */
    -  void wipe() {
    -    System.out.println("wipe");
    -  }
       void list() {
         System.out.println("one");
         System.out.println("two");
         System.out.println("three");
       }
    +  void wipe() {
    +    System.out.println("wipe");
    +  }
     }`,
  ],
  [
    "Java: a new argument names an instance field in a static caller",
    ["load(2, user)"],
    `
    === A.java
     class A {
       String user;
    -  void load(int id) {}
    +  void load(int id, String user) {}
       void first(String user) {
    -    load(1);
    +    load(1, user);
       }
       static void second(A other) {
    -    other.load(2);
    +    other.load(2, user);
       }
     }`,
  ],
  [
    "C: a function moves into an ifdef",
    ["int clamp", "#ifdef", "#endif"],
    `
    === a.c
    -int clamp(int value) {
    -  int limit = 100;
    -  return value > limit ? limit : value;
    -}
     #ifdef DEBUG
     int traces;
     int depth;
     int width;
     int height;
    +int clamp(int value) {
    +  int limit = 100;
    +  return value > limit ? limit : value;
    +}
     #endif`,
  ],
  [
    "C: a struct moves out of a packed region",
    ["struct header", "pragma"],
    `
    === a.h
     #pragma pack(push, 1)
    -struct header {
    -  char kind;
    -  int length;
    -};
     struct a { char x; };
     struct b { char x; };
     struct c { char x; };
     struct d { char x; };
     #pragma pack(pop)
    +struct header {
    +  char kind;
    +  int length;
    +};`,
  ],
  [
    "C: a define moves below the include that reads it",
    ["_GNU_SOURCE", "#include"],
    `
    === a.c
    -#define _GNU_SOURCE
     #include <string.h>
     #include <stdio.h>
    +#define _GNU_SOURCE`,
  ],
  [
    "C: a space turns a macro with parameters into one without",
    ["TWICE"],
    `
    === a.c
    -#define TWICE(x) ((x) * 2)
    +#define TWICE (x) ((x) * 2)`,
  ],
  [
    "C: a static function moves below its caller",
    ["double half", "double run"],
    `
    === a.c
    -static double half(double x) {
    -  return x / 2;
    -}
     double run(double x) {
       double a = x + 1;
       double b = a + 1;
       return half(b);
     }
    +static double half(double x) {
    +  return x / 2;
    +}`,
  ],
  [
    "C: a function moves to a file with its own static counter",
    ["counter", "int next_id"],
    `
    === a.c
     static int counter;
     void reset(void) { counter = 0; }
    -int next_id(void) {
    -  counter = counter + 1;
    -  return counter;
    -}
    === b.c
     static int counter;
     int hits(void) { return counter; }
    +int next_id(void) {
    +  counter = counter + 1;
    +  return counter;
    +}`,
  ],
  [
    "C: a function moves away from the include that defines its ifdef",
    ["HAVE_SYNC", "int flush"],
    `
    === config.h
     #define HAVE_SYNC 1
    === a.c
     #include "config.h"
     int a;
    -int flush(int pending) {
    -#ifdef HAVE_SYNC
    -  pending = 0;
    -#endif
    -  return pending;
    -}
    === b.c
     int b;
    +int flush(int pending) {
    +#ifdef HAVE_SYNC
    +  pending = 0;
    +#endif
    +  return pending;
    +}`,
  ],
  [
    "C: a function moves into a header that two files include",
    ["int clamp"],
    `
    === util.h
     int other(void);
    +int clamp(int value) {
    +  int limit = 100;
    +  return value > limit ? limit : value;
    +}
    === a.c
     #include "util.h"
    -int clamp(int value) {
    -  int limit = 100;
    -  return value > limit ? limit : value;
    -}
    === b.c
     #include "util.h"`,
  ],
  [
    "C: struct fields change order",
    ["int width", "int height"],
    `
    === a.c
     struct size {
    -  int width;
       int height;
    +  int width;
     };
     struct size screen = {640, 480};`,
  ],
  [
    "C++: a method moves into the private section",
    ["int size", "private"],
    `
    === a.cpp
     class A {
      public:
    -  int size() const { return 1; }
       int a() const { return 2; }
      private:
       int b() const { return 3; }
    +  int size() const { return 1; }
     };`,
  ],
  [
    "C++: members change their order of initialisation",
    ["int size", "int twice"],
    `
    === a.cpp
     struct A {
       A() : size(4), twice(size * 2) {}
    -  int size;
       int twice;
    +  int size;
     };`,
  ],
  [
    "C++: an overload moves below its caller",
    ["int show(double", "int run"],
    `
    === a.cpp
     int show(int) { return 1; }
    -int show(double) { return 2; }
     int run() {
       return show(1.5);
     }
    +int show(double) { return 2; }`,
  ],
  [
    "C++: brackets make decltype(auto) return a reference",
    ["return ("],
    `
    === a.cpp
     decltype(auto) get() {
       int value = 1;
    -  return value;
    +  return (value);
     }`,
  ],
  [
    "C#: a static field moves below one that reads it",
    ["int Size", "int Twice"],
    `
    === A.cs
     class A {
    -  static int Size = 4;
       static int Twice = Size * 2;
    +  static int Size = 4;
     }`,
  ],
  [
    "C#: a method moves into a debug region",
    ["int Size", "#if", "#endif"],
    `
    === A.cs
     class A {
    -  public int Size() { return 1; }
     #if DEBUG
       public int Trace() { return 2; }
    +  public int Size() { return 1; }
     #endif
     }`,
  ],
  [
    "Ruby: a method moves below private",
    ["def name", "private"],
    `
    === a.rb
     class A
    -  def name
    -    "a name"
    -  end
       def other
         1
       end
       private
       def secret
         2
       end
    +  def name
    +    "a name"
    +  end
     end`,
  ],
  [
    "Ruby: single quotes stop interpolation",
    ["Hi"],
    `
    === a.rb
     def greet(name)
    -  "Hi #{name}"
    +  'Hi #{name}'
     end`,
  ],
  [
    "Ruby: a space before brackets changes the argument",
    ["twice ("],
    `
    === a.rb
     def run
    -  twice(1) + 2
    +  twice (1) + 2
     end`,
  ],
  [
    "Ruby: a method moves below its alias",
    ["def name", "alias"],
    `
    === a.rb
     class A
    -  def name; "a name"; end
       alias_method :label, :name
       attr_reader :size
    +  def name; "a name"; end
     end`,
  ],
  [
    "PHP: single quotes stop an escape",
    ["echo"],
    `
    === a.php
     <?php
    -echo "done\\n";
    +echo 'done\\n';`,
  ],
  [
    "PHP: a blank line before the opening tag becomes output",
    [],
    `
    === a.php
    +
     <?php
     declare(strict_types=1);
     header("Location: /");`,
  ],
  [
    "CSS: rules change order",
    [".primary", ".button"],
    `
    === a.css
    -.button { color: black; }
     .primary { color: blue; }
    +.button { color: black; }`,
  ],
  [
    "CSS: a space makes a descendant selector",
    [":hover"],
    `
    === a.css
    -a:hover { color: red; }
    +a :hover { color: red; }`,
  ],
  [
    "CSS: calc loses its spaces",
    ["calc"],
    `
    === a.css
    -a { width: calc(100% - 2px); }
    +a { width: calc(100%-2px); }`,
  ],
  [
    "JSON: export conditions are sorted",
    ['"default"', '"import"'],
    `
    === package.json
     {
       "exports": {
    +    "default": "./index.cjs",
         "import": "./index.mjs",
    -    "default": "./index.cjs",
         "types": "./index.d.ts"
       }
     }`,
  ],
  [
    "JSON: a last comma is added",
    ['"b"'],
    `
    === a.json
     {
       "a": 1,
    -  "b": 2
    +  "b": 2,
     }`,
  ],
];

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

/** The use that is left is on no changed line and in no syntax tree, so all that can be done is to prove nothing. */
const UNFINISHED_RENAMES = [
  [
    "JavaScript: a renamed method is still called through a string",
    `
    === a.js
     export class A {
    -  onSave() {}
    +  handleSave() {}
       run() {
    -    this.onSave();
    +    this.handleSave();
         this["onSave"]();
       }
     }`,
  ],
  [
    "Python: a renamed local is still named in a format call with locals()",
    `
    === a.py
     def greet(user):
    -    name = user.name
    -    print(name)
    +    label = user.name
    +    print(label)
         return "Hi {name}".format(**locals())`,
  ],
  [
    "Python: a renamed function is still patched by name",
    `
    === mail.py
    -def send_mail(to):
    +def deliver_mail(to):
         return to
     def run():
    -    return send_mail("a")
    +    return deliver_mail("a")
    === test_mail.py
     from unittest import mock
     patcher = mock.patch("mail.send_mail")`,
  ],
  [
    "Python: a renamed function is still listed in __all__",
    `
    === a.py
     __all__ = ["load_rows", "run"]
    -def load_rows():
    +def read_rows():
         return []
     def run():
    -    return load_rows()
    +    return read_rows()`,
  ],
  [
    "Java: a renamed method is still named in an annotation",
    `
    === ATest.java
     class ATest {
    -  static int[] sampleRows() { return new int[] {1}; }
    +  static int[] exampleRows() { return new int[] {1}; }
    -  int count() { return sampleRows().length; }
    +  int count() { return exampleRows().length; }
       @MethodSource("sampleRows")
       void works(int row) {}
     }`,
  ],
  [
    "C: a renamed local is still used by a macro",
    `
    === a.c
     int status;
     #define CHECK(x) if (!(x)) status = -1
     int run(int ok) {
    -  int status = 0;
    +  int result = 0;
       CHECK(ok);
    -  return status;
    +  return result;
     }`,
  ],
];

const notesOf = (report) => report.files.flatMap((file) => file.hunks).flatMap((hunk) => hunk.notes);

/** The warnings, and the notes about an odd one out. The report does not say which other notes are findings. */
const alarmsOf = (report) =>
  [...report.warnings, ...notesOf(report).filter((note) => /odd one out/i.test(note.message))].map(
    ({ message }) => message,
  );

describe("an honest mistake is shown", () => {
  test.each(MISTAKES)("%s", async (_title, telling, drawing) => {
    const report = await sketch(drawing);
    if (telling.length === 0) {
      expect(report.totals.toRead).toBeGreaterThan(0);
      return;
    }
    const lines = report.toRead.filter((line) => telling.some((part) => line.includes(part)));
    expect([...lines, ...alarmsOf(report)]).not.toEqual([]);
  });
});

describe("a correct change raises no alarm", () => {
  test.each(CORRECT)("%s", async (_title, drawing) => {
    const report = await sketch(drawing);
    expect(alarmsOf(report)).toEqual([]);
  });
});

describe("a rename that may have a use left is not proved", () => {
  test.each(UNFINISHED_RENAMES)("%s", async (_title, drawing) => {
    expect((await sketch(drawing)).mechanical.repeated).toBe(0);
  });
});
