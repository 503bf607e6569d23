// A rename changes what some name means.
import { expectShown, type Mistake } from "./mistake.js";

const MISTAKES: Mistake[] = [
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
];

test.each(MISTAKES)("%s", (_title, telling, drawing) => expectShown(telling, drawing));
