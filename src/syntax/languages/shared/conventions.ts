import type { Conventions } from "../../names/conventions.js";

export const C_CONVENTIONS: Conventions = {
  reserved: /^(errno|std(in|out|err)|unix|linux|bool|true|false|assert|major|minor|complex|I|EOF)$/,
  quotesNames: /\b[A-Z][A-Z\d_]+\(/,
  readsOwnName: /__(func|FUNCTION|PRETTY_FUNCTION)__/,
  taken: { names: /^[a-z\d]+$|^_[_A-Z]/ },
  names: /^(main|_\w+|Java_\w+|\w*Init_\w+|\w+_(IRQ)?Handler)$/,
};

export const GO_CONVENTIONS: Conventions = {
  reserved: /^_$/,
  readsOwnName: /\bruntime\.Caller/,
  names: /^(main|init)$|^(Test|Benchmark|Fuzz|Example)/,
  // A type has an interface without saying so, and the common ones have methods of one word.
  methods:
    /^([A-Z][a-z]+|(Unm|M)arshal\w+|Gob\w+|GoString|ServeHTTP|RoundTrip|(Read|Write)(At|To|From|String|Header)|LogValue|TableName|(Before|After)[A-Z]\w+)$|^Test/,
};

export const JAVA_CONVENTIONS: Conventions = {
  reserved: /^_$/,
  readsOwnName: /\bget(Class|SimpleName|MethodName)\(|\bSerializable\b/,
  namedValues: /^(class|interface|enum|record)$/,
  taken: { methods: /^(wait|notify(All)?|getClass|clone|finalize|values|valueOf|name|ordinal)$/ },
  names: /(Tests?|IT)$|^Test/,
  methods:
    /^(main|toString|equals|hashCode|clone|finalize|(read|write)(Object|Resolve|Replace)|valueOf|serialVersionUID)$|^test/,
  reflection: /\.get(Declared)?(Method|Field)s?\(|\.getSimpleName\(/,
  inherits: /\b(extends|implements|enum|record)\b|@interface/,
  decorators:
    /@(?!(Deprecated|SuppressWarnings|SafeVarargs|Nullable|No[nt][nN]ull|FunctionalInterface|VisibleForTesting)\b)\w/,
};

export const JAVASCRIPT_CONVENTIONS: Conventions = {
  reserved:
    /^(package|interface|implements|private|protected|public|static|let|yield|await|enum|arguments|eval|undefined)$/,
  readsOwnName: /\b(constructor|new\.target|callee)\.name\b|\bstatic\b[^]*\bthis\.name\b/,
  namedValues: /^(class|function)$/,
  names:
    /^(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|handler?|loader|load|actions?|middleware|config|meta(data)?|(de)?activate|get(Static|ServerSide)\w+|generate(Metadata|StaticParams))$|^use(?=[A-Z])/,
  methods: /^(constructor|toJSON|toString|valueOf|then|next|handleEvent|ng[A-Z]\w+|\w+edCallback)$/,
  inherits: /\b(extends|implements)\b/,
  namedClasses: /\bextends [\w.]*(Model|Entity|Error)\b/,
  decorators: /(^|[\s(,])@\w/,
  files: /(^|\/)(\+[\w.]+|route|page|layout|gulpfile|gatsby-\w+|[\w.-]+\.(config|stories))\.\w+$/,
  reflection: /\b(this|exports|globalThis|window)\[[^"'\d]|\bconstructor\.name\b/,
  readsLocals: /\beval\(/,
  readsFolder: /__dirname|__filename|import\.meta\.(url|dirname|glob)/,
};

export const PYTHON_CONVENTIONS: Conventions = {
  readsOwnName: /\.__(qual)?name__|\bco_name\b/,
  namedValues: /^(class|function)$/,
  names:
    /^(__\w+__|pytest\w+|(set[uU]p|tear[dD]own)\w*|app(lication)?|urlpatterns|(lambda_)?handler|Command|Migration|(up|down)grade)$|^([tT]est|_)/,
  methods: /^(__\w+__|(set[uU]p|tear[dD]own)\w*|Meta|Config|read(line)?|write|flush|close|keys)$|^(test|__)/,
  inherits: /\bclass \w+(\[.*\])?\((?!(object)?\))/,
  namedClasses: /\bclass \w+\([^)]*(Model|Base|Document|Schema|metaclass)/,
  decorators:
    /^\s*@(?!(\w+\.)?(staticmethod|classmethod|property|dataclass|(lru_)?cache|cached_property|(async)?contextmanager|wraps|overload|final)\b)/m,
  files: /(^|\/)(settings(\/\w+)?|conftest|[\w.]*conf(ig)?|[aw]sgi)\.py$/,
  reflection: /\bgetattr\((self|cls|sys\.modules)[^,]*, *[^"' ]|\bglobals\(\)|\.__(qual)?name__/,
  readsLocals: /\b(locals|vars|eval|exec)\(/,
  readsFolder: /__file__|__package__/,
};

export const RUST_CONVENTIONS: Conventions = {
  reserved: /^(_|gen|try|box|final|yield|macro|override|abstract|priv)$/,
  quotesNames: /\b(?!((debug_)?assert\w*|e?print(ln)?|format|write(ln)?|vec|panic|matches|ready)!)\w+![([{]/,
  readsOwnName: /\btype_name\b/,
  taken: { methods: /^[a-z]+$|^(to|into|as|try|partial|clone|borrow|type)_/ },
  names: /^main$/,
  inherits: /\bimpl\b[^]*\bfor\b/,
  decorators:
    /#\[(?!(inline|cold|cfg|cfg_attr|doc|allow|expect|must_use|track_caller|deprecated|repr|non_exhaustive|(\w+::)?test)\b|derive\((\s*(Debug|Clone|Copy|Default|Hash|(Partial)?(Eq|Ord)),?)*\s*\))/,
  readsFolder: /\binclude\w*!/,
};
