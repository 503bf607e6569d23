// Code changes its place within a file, in a language that runs the file from top to bottom.
import { expectShown, type Mistake } from "./mistake.js";

const MISTAKES: Mistake[] = [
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
    "CSS: rules change order",
    [".primary", ".button"],
    `
    === a.css
    -.button { color: black; }
     .primary { color: blue; }
    +.button { color: black; }`,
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
];

test.each(MISTAKES)("%s", (_title, telling, drawing) => expectShown(telling, drawing));
