// Code changes its place within a file, in a language that is compiled.
import { expectShown, type Mistake } from "./mistake.js";

const MISTAKES: Mistake[] = [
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
];

test.each(MISTAKES)("%s", (_title, telling, drawing) => expectShown(telling, drawing));
