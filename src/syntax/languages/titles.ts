/**
 * What people call each language of source code, with its extensions, whether there is a grammar for it or not.
 * Prose and data are left out: nobody expects them to be analysed.
 */
const EXTENSIONS = `Ada: adb ads; Assembly: asm s S; Astro: astro; Batch: bat cmd; C: c h; C#: cs;
  C++: cc cpp cxx hh hpp hxx inl ipp; Clojure: clj cljs cljc; CMake: cmake; COBOL: cob cbl; CoffeeScript: coffee;
  Crystal: cr; CSS: css; CUDA: cu cuh; Cython: pyx pxd; Dart: dart; EJS: ejs; Elixir: ex exs eex heex; Elm: elm;
  ERB: erb; Erlang: erl hrl; F#: fs fsi fsx; Fortran: f f90 f95; GDScript: gd; Gleam: gleam; GLSL: glsl vert frag;
  Go: go; Go template: tmpl gotmpl gohtml; GraphQL: graphql gql graphqls; Groovy: groovy gradle; Haml: haml;
  Handlebars: hbs handlebars; Haskell: hs lhs; HCL: tf hcl; HTML: html htm; Java: java; JavaScript: js jsx mjs cjs;
  Jbuilder: jbuilder; Jinja: j2 jinja jinja2; JSP: jsp; Julia: jl; Jupyter: ipynb; Kotlin: kt kts; Less: less;
  Liquid: liquid; Lisp: lisp el; Lua: lua; Make: mk; Nim: nim; Nix: nix; Objective-C or MATLAB: m; Objective-C++: mm;
  OCaml: ml mli; Pascal: pas; Perl: pl pm; PHP: php; PowerShell: ps1 psm1; Prisma: prisma; Protocol Buffers: proto;
  Pug: pug; PureScript: purs; Python: py pyi; QML: qml; R: r R; Racket: rkt; Razor: cshtml razor; ReScript: res;
  Ruby: rb rake gemspec ru; Rust: rs; Sass: sass; Scala: scala sbt; Scheme: scm; SCSS: scss; Shell: sh bash zsh fish;
  Slim: slim; Solidity: sol; SQL: sql; Starlark: bzl; Stylus: styl; Svelte: svelte; Swift: swift; Tcl: tcl; Twig: twig;
  TypeScript: ts tsx mts cts; Verilog: sv svh; VHDL: vhd vhdl; Vim script: vim; Visual Basic: vb; Vue: vue;
  XAML: xaml axaml; Yacc: y; Zig: zig`;

const TITLES = new Map(
  EXTENSIONS.split(";").flatMap((entry) => {
    const [title = "", extensions = ""] = entry.trim().split(": ");
    return extensions.split(" ").map((extension) => [extension, title]);
  }),
);

export const titleOfExtension = (extension: string): string | undefined => TITLES.get(extension);

/** By the program on a `#!` line, without its version: the extension that such a script would have. */
const INTERPRETERS = new Map(
  Object.entries({
    py: "python pypy",
    rb: "ruby jruby",
    js: "node nodejs",
    ts: "deno bun tsx ts-node",
    php: "php",
    sh: "sh bash zsh dash ksh fish",
    pl: "perl",
    lua: "lua",
    exs: "elixir",
    ps1: "pwsh",
  }).flatMap(([extension, programs]) => programs.split(" ").map((program) => [program, extension])),
);

/** "py" for a text that starts with `#!/usr/bin/env python3`. */
export function extensionOfScript(text: string): string | undefined {
  const program = /^#! *(?:\S*\/)?(?:env +(?:(?:-\S+|\w+=\S*) +)*)?([a-z-]+)[\d.]*(?!\S)/.exec(text)?.[1];
  return INTERPRETERS.get(program ?? "");
}
