// Each edit is like the others, and its surroundings make it wrong.
import { expectShown, type Mistake } from "./mistake.js";

const pythonCall = (body: string): string => `
    === a.py
    -def record(event):
    +def record(event, db):
         print(event)
     def first(db):
    -    record(1)
    +    record(1, db)
${body}`;

const MISTAKES: Mistake[] = [
  [
    "a new argument was closed before the call",
    ["record(2, db)"],
    pythonCall(`     def second(db):
         db.close()
    -    record(2)
    +    record(2, db)`),
  ],
  [
    "a new argument is read later, by a closure",
    ["record(2, db)"],
    pythonCall(`     def second(db):
    -    later = lambda: record(2)
    +    later = lambda: record(2, db)
         db = None
         return later`),
  ],
  [
    "a new argument is a call that uses something up",
    ["send(2, nextId())"],
    `
    === a.js
     import { nextId } from "./ids.js";
    -function send(to) {
    +function send(to, id) {
       return to;
     }
    -send(1);
    +send(1, nextId());
    -send(2);
    +send(2, nextId());`,
  ],
  [
    "a new argument is given away before its last use",
    ["store(2, batch)"],
    `
    === src/lib.rs
    -fn store(slot: u8) {}
    +fn store(slot: u8, batch: Batch) {}
     fn first(batch: Batch) {
    -    store(1);
    +    store(1, batch);
     }
     fn second(batch: Batch) -> Batch {
    -    store(2);
    +    store(2, batch);
         batch
     }`,
  ],
  [
    "moved code stores to what is now an import",
    ["hits++"],
    `
    === a.js
     export let hits = 0;
    -export function visit(page) {
    -  hits++;
    -  return page.render();
    -}
    === b.js
    -import { visit } from "./a.js";
    +import { hits } from "./a.js";
    +export function visit(page) {
    +  hits++;
    +  return page.render();
    +}
     visit(home);`,
  ],
  [
    "moved code calls a method that is private to its old module",
    ["lock.force_open()"],
    `
    === src/lib.rs
     mod door;
     mod lock;
    === src/lock.rs
     pub struct Lock;
     impl Lock {
         fn force_open(&self) {}
     }
    -pub fn enter(lock: &Lock) {
    -    lock.force_open();
    -}
    === src/door.rs
     use crate::lock::Lock;
    +pub fn enter(lock: &Lock) {
    +    lock.force_open();
    +}`,
  ],
  [
    "a renamed function is registered under its own name",
    ["register(send_digest)"],
    `
    === a.py
     from jobs import register
    -def send_mail():
    +def send_digest():
         return 1
    -register(send_mail)
    +register(send_digest)`,
  ],
  [
    "a function takes a name of the standard library",
    ["return read("],
    `
    === a.c
    -int read_one(int slot) { return slot; }
    +int read(int slot) { return slot; }
     int run(void) {
    -  return read_one(1);
    +  return read(1);
     }`,
  ],
  [
    "an import of a moved file gains an extension that the file lacks",
    ["lib/tax.ts"],
    `
    === tax.js > lib/tax.js
     export const rate = 2;
    === a.js
    -import { rate } from "./tax.js";
    +import { rate } from "./lib/tax.js";
    === b.js
    -import { rate } from "./tax.js";
    +import { rate } from "./lib/tax.ts";`,
  ],
  [
    "a function calls itself with the starting value",
    ["node.next, 0"],
    `
    === a.js
     export function start(list) {
    -  descend(list);
    +  descend(list, 0);
     }
    -function descend(node) {
    +function descend(node, level) {
    -  descend(node.next);
    +  descend(node.next, 0);
     }`,
  ],
  [
    "a variable takes the name of a macro",
    ["return width"],
    `
    === screen.h
     #define width 80
    === a.c
     #include "screen.h"
     int run(void) {
    -  int wide = 1;
    +  int width = 1;
    -  return wide;
    +  return width;
     }`,
  ],
  [
    "moved code loses the import of a submodule",
    ["urllib.parse.quote"],
    `
    === a.py
     import urllib.parse
    -def _escape(text):
    -    quoted = urllib.parse.quote(text)
    -    return quoted.lower()
    === b.py
     import urllib
    +def _escape(text):
    +    quoted = urllib.parse.quote(text)
    +    return quoted.lower()`,
  ],
];

test.each(MISTAKES)("%s", (_title, telling, drawing) => expectShown(telling, drawing));
