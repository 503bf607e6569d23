// An edit looks like formatting, and changes the meaning.
import { expectShown, type Mistake } from "./mistake.js";

const MISTAKES: Mistake[] = [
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
    "C: a space turns a macro with parameters into one without",
    ["TWICE"],
    `
    === a.c
    -#define TWICE(x) ((x) * 2)
    +#define TWICE (x) ((x) * 2)`,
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

test.each(MISTAKES)("%s", (_title, telling, drawing) => expectShown(telling, drawing));
