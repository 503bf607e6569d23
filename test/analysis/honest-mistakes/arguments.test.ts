// An argument is added or dropped at each call, and one call goes wrong.
import { expectShown, type Mistake } from "./mistake.js";

const MISTAKES: Mistake[] = [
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
];

test.each(MISTAKES)("%s", (_title, telling, drawing) => expectShown(telling, drawing));
