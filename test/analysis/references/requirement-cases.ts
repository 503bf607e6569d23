/** The file `type` is edited by replacing a text. The other side adds `use`, which the edit breaks, or `healthy`. */
export interface Case {
  name: string;
  type: [path: string, text: string];
  edit: [old: string, current: string];
  says: string;
  use: [path: string, ...lines: string[]];
  /** The start of both versions of the added file. */
  top: string;
  healthy: string[];
}

export const CASES: Case[] = [
  {
    name: "a TypeScript interface",
    type: [
      "src/a.ts",
      "export interface Door {\n  open(): void;\n  shut?(): void;\n}\nexport interface Gate extends Door {}\nexport function fit(at: number, door: Door) {}\n",
    ],
    edit: ["shut?(", "shut("],
    says: "makes `Door` require `shut`",
    top: 'import { type Door, type Gate, fit } from "./a";\ndeclare const other: Door;\ndeclare const Mixed: new () => Door;',
    use: [
      "src/b.ts",
      "class A implements Gate { open() {} }",
      "const b: Door[] = [{ open() {} }];",
      "const c = { open() {} } satisfies Door;",
      "async function d(): Promise<Door | null> { return { open() {} }; }",
      "fit(1, { open() {} });",
    ],
    healthy: [
      "class A extends Mixed implements Door { open() {} }",
      "class B implements Door { constructor(public shut: () => void) {} open() {} }",
      "const b: Door = { ...other, open() {} };",
      "const c = { open() {} } as Door;",
      "const d: Partial<Door> = { open() {} };",
      "function e(fit: (at: number, door: object) => void) { fit(1, { open() {} }); }",
    ],
  },
  {
    name: "React props",
    type: [
      "src/a.tsx",
      "type Props = {\n  label: string;\n};\nexport const Tag = ({ label }: Props) => null;\n",
    ],
    edit: ["  label: string;\n", "  label: string;\n  tone: string;\n"],
    says: "makes `Props` require `tone`",
    top: 'import { Tag } from "./a";\ndeclare const rest: any;',
    use: ["src/b.tsx", 'const a = <Tag label="a" />;'],
    healthy: ['const a = <Tag label="a" {...rest} />;'],
  },
  {
    name: "a TypeScript union",
    type: ["src/a.ts", 'export type Tone =\n  | "low"\n  | "high";\n'],
    edit: ['  | "low"\n', '  | "low"\n  | "mid"\n'],
    says: "adds `mid` to `Tone`",
    top: 'import type { Tone } from "./a";',
    use: [
      "src/b.ts",
      "const a: Record<Tone, number> = { low: 1, high: 2 };",
      'function b(t: Tone) { switch (t) { case "low": case "high": return; default: t satisfies never; } }',
    ],
    healthy: [
      "const a: Partial<Record<Tone, number>> = { low: 1, high: 2 };",
      'function b(t: Tone) { switch (t) { case "low": case "high": return; } }',
    ],
  },
  {
    name: "a Rust trait's parameters",
    type: ["src/a.rs", "pub trait Write {\n    fn flush(&mut self);\n}\n"],
    edit: ["&mut self", "&mut self, hard: bool"],
    says: "gives `flush` of `Write` 2 parameters",
    top: "struct S;",
    use: ["src/b.rs", "impl crate::a::Write for S { fn flush(&mut self) {} }"],
    healthy: ["trait Write { fn flush(&mut self); }", "impl Write for S { fn flush(&mut self) {} }"],
  },
  {
    name: "a Rust struct",
    type: ["src/a.rs", "#[derive(Default)]\npub struct Range {\n    pub start: u8,\n    pub end: u8,\n}\n"],
    edit: ["    pub end: u8,\n", "    pub end: u8,\n    pub step: u8,\n"],
    says: "makes `Range` require `step`",
    top: "use crate::a::Range;",
    use: [
      "src/b.rs",
      "fn a(start: u8) -> Range { Range { start, end: 1 } }",
      "fn b(r: Range) { let Range { start, end } = r; }",
    ],
    healthy: [
      "fn a() -> Range { Range { start: 0, end: 1, ..Default::default() } }",
      "fn b(r: Range) { let Range { start, end, .. } = r; }",
      "fn c() { std::ops::Range { start: 0, end: 1 }; }",
    ],
  },
  {
    name: "a Rust enum",
    type: ["src/a.rs", "pub enum Tone {\n    Low,\n    High(u8),\n}\n"],
    edit: ["    Low,\n", "    Low,\n    Mid,\n"],
    says: "adds `Mid` to `Tone`",
    top: "use crate::a::Tone;",
    use: ["src/b.rs", "impl Tone { fn a(&self) { match self { Self::Low | Self::High(_) => {} } } }"],
    healthy: ["fn a(t: Tone) { match t { Tone::Low => {} Tone::High(1) => {} other => {} } }"],
  },
  {
    name: "a Go interface",
    type: ["a/a.go", "package a\n\ntype Door interface {\n\tOpen()\n}\n"],
    edit: ["\tOpen()\n", "\tOpen()\n\tShut()\n"],
    says: "makes `Door` require `Shut`",
    top: 'package b\nimport "example.com/m/a"\ntype gate struct{}\nfunc (g *gate) Open() {}',
    use: ["b/b.go", "var _ a.Door = (*gate)(nil)", "func New() (a.Door, error) { return &gate{}, nil }"],
    healthy: ["type wrap struct{ a.Door }", "func (wrap) Open() {}", "var _ a.Door = wrap{}"],
  },
  {
    name: "a Go struct",
    type: ["a/a.go", "package a\n\ntype Span struct {\n\tFrom, To int\n}\n"],
    edit: ["\tFrom,", "\tStep int\n\tFrom,"],
    says: "makes `Span` require `Step`",
    top: 'package b\nimport "example.com/m/a"',
    use: ["b/b.go", "var x = []a.Span{{1, 2}}"],
    healthy: ["var x, y = a.Span{From: 1, To: 2}, a.Span{}"],
  },
  {
    name: "a Java interface",
    type: ["p/Door.java", "package p;\ninterface Door {\n  void open();\n}\n"],
    edit: ["  void open();\n", "  void open();\n  void shut();\n"],
    says: "makes `Door` require `shut`",
    top: "package p;\nabstract class Half implements Door {}",
    use: [
      "p/B.java",
      "class A extends Half { public void open() {} }",
      "class B { Door d = new Door() { public void open() {} }; }",
    ],
    healthy: [
      "class Lid { public void shut() {} }",
      "class A extends Lid implements Door { public void open() {} }",
    ],
  },
  {
    name: "a Java enum",
    type: ["p/Tone.java", "package p;\nenum Tone {\n  LOW,\n  HIGH\n}\n"],
    edit: ["  LOW,\n", "  LOW,\n  MID,\n"],
    says: "adds `MID` to `Tone`",
    top: "package p;",
    use: ["p/B.java", "class B { int f(Tone t) { return switch (t) { case LOW -> 1; case HIGH -> 2; }; } }"],
    healthy: ["class B { void f(Tone t) { switch (t) { case LOW -> f(t); case HIGH -> f(t); } } }"],
  },
  {
    name: "a sealed Java interface",
    type: [
      "p/Step.java",
      "package p;\nsealed interface Step {\n  record Stop() implements Step {}\n  record Go(int far) implements Step {}\n}\n",
    ],
    edit: ["  record Stop", "  record Wait() implements Step {}\n  record Stop"],
    says: "adds `Wait` to `Step`",
    top: "package p;",
    use: [
      "p/B.java",
      "class B { void f(Step s) { switch (s) { case Step.Stop a -> f(a); case Step.Go b -> f(b); } } }",
    ],
    healthy: [
      "class B { void f(Step s) { switch (s) { case Step.Stop a -> f(a); case Step.Go b -> f(b); case Step c -> f(c); } } }",
    ],
  },
  {
    name: "a C# interface",
    type: ["A/IDoor.cs", "namespace A;\npublic interface IDoor\n{\n    void Open();\n}\n"],
    edit: ["Open()", "Open(bool wide)"],
    says: "gives `Open` of `IDoor` 1 parameter",
    top: "using A;\nnamespace B;",
    use: [
      "B/B.cs",
      "public partial class Gate : IDoor, IDisposable { public void Open() {} public void Dispose() {} }",
    ],
    healthy: ["public class Gate : Unseen, IDoor { public void Open() {} }"],
  },
  {
    name: "a required C# property",
    type: [
      "A/User.cs",
      "namespace A;\npublic record User(int Id)\n{\n    public string Name { get; init; }\n}\n",
    ],
    edit: ["public string", "public required string"],
    says: "makes `User` require `Name`",
    top: "using A;\nnamespace B;",
    use: ["B/B.cs", "class B { object u = new User(1); }", "class C { User u = new(1); }"],
    healthy: ['class B { User u = new(1) { Name = "a" }; }'],
  },
  {
    name: "a Kotlin interface",
    type: ["p/Door.kt", "package p\ninterface Door {\n  fun open()\n}\n"],
    edit: ["  fun open()\n", "  fun open()\n  val width: Int\n"],
    says: "makes `Door` require `width`",
    top: "package p",
    use: [
      "p/B.kt",
      "val a = object : Door {\n  override fun open() {}\n}",
      "class B : Door {\n  override fun open() {}\n}",
    ],
    healthy: ["class B(other: Door) : Door by other {\n  override fun open() {}\n}"],
  },
  {
    name: "a sealed Kotlin class",
    type: [
      "p/Step.kt",
      "package p\nsealed class Step {\n  object Stop : Step()\n  class Go(val far: Int) : Step()\n}\n",
    ],
    edit: ["  object Stop", "  object Wait : Step()\n  object Stop"],
    says: "adds `Wait` to `Step`",
    top: "package p",
    use: ["p/B.kt", "fun a(s: Step) = when (s) {\n  Step.Stop -> 1\n  is Step.Go -> 2\n}"],
    healthy: ["fun a(s: Step) = when (s) {\n  Step.Stop -> 1\n  is Step.Go -> 2\n  else -> 3\n}"],
  },
  {
    name: "a Kotlin constructor",
    type: ["p/User.kt", "package p\ndata class User(\n  val id: Int,\n  val age: Int = 0,\n)\n"],
    edit: [" = 0", ""],
    says: "`User`",
    top: "package p",
    use: ["p/B.kt", "val a = User(id = 1)"],
    healthy: ["val a = User(1, age = 2)"],
  },
  {
    name: "a Java interface that Kotlin implements",
    type: ["p/Door.java", "package p;\npublic interface Door {\n  void open();\n}\n"],
    edit: ["  void open();\n", "  void open();\n  void shut();\n  default void lock() {}\n"],
    says: "makes `Door` require `shut` at",
    top: "package q\nimport p.Door",
    use: ["q/B.kt", "class B : Door {\n  override fun open() {}\n}"],
    healthy: ["abstract class B : Door {\n  override fun open() {}\n}"],
  },
  {
    name: "a TypeScript type that is a field of another",
    type: [
      "src/a.ts",
      "export interface Door {\n  width: number;\n}\nexport interface Room {\n  doors: Door[];\n  main?: Door;\n  spare?: Partial<Door>;\n}\n",
    ],
    edit: ["  width: number;\n", "  width: number;\n  height: number;\n"],
    says: "makes `Door` require `height`",
    top: 'import type { Room } from "./a";',
    use: [
      "src/b.ts",
      "const a: Room = { doors: [{ width: 1 }] };",
      "const b: Room = { doors: [], main: { width: 1 } };",
    ],
    healthy: ["const a: Room = { doors: [], spare: { width: 1 } };"],
  },
  {
    name: "a Python ABC",
    type: [
      "a.py",
      "from abc import ABC, abstractmethod\nclass Door(ABC):\n    @abstractmethod\n    def open(self): ...\n",
    ],
    edit: ["...\n", "...\n    @abstractmethod\n    def shut(self): ...\n"],
    says: "makes `Door` require `shut`",
    top: "from a import Door",
    use: ["b.py", "class Gate(Door):\n    def open(self): pass\nGate()"],
    healthy: [
      "class Half(Door):\n    pass",
      "class Gate(Door):\n    def open(self): pass\n    shut = open\nGate()",
    ],
  },
  {
    name: "a Python dataclass",
    type: ["a.py", "from dataclasses import dataclass\n@dataclass\nclass User:\n    id: int\n"],
    edit: ["    id: int\n", "    id: int\n    name: str\n    age: int = 0\n"],
    says: "makes `User` require `name` at",
    top: "from a import User",
    use: ["b.py", "User(id=1)", "User(1)"],
    healthy: ['User(id=1, **{"name": "a"})', 'User(1, "a")'],
  },
];
