// Code moves to another file, where it means something else.
import { expectShown, type Mistake } from "./mistake.js";

const MISTAKES: Mistake[] = [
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
];

test.each(MISTAKES)("%s", (_title, telling, drawing) => expectShown(telling, drawing));
