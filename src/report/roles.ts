export type Role = "source" | "tests" | "docs";

const TESTS =
  /(^|\/)(tests?|t|specs?|__tests__|__mocks__|__snapshots__|testdata|fixtures|e2e|cypress|[\w-]+[-_]tests|[\w.]+\.\w*Tests?|src\/(\w+Test|testFixtures))\/|[._-](test|spec)s?\.\w+$|\.(cy|e2e|test-d)\.[jt]sx?$|(^|\/)(test_[^/]*|conftest)\.py$|(^|\/)tests\.(py|rs)$|[a-z]Tests?\.(java|cs|php|kt)$/;
const DOCS_FOLDER = /(^|\/)((docs?|Documentation)\/(?!.*\.(go|rs|java)$)|examples?\/)/;
/** In these, `docs` and `example` name a feature or a package, as in `src/main/java/com/example`. */
const SOURCE_FOLDER = /(^|\/)(src|app|lib|pkg|internal)\//;
const DOCS =
  /\.(md|markdown|mdx|rst|adoc|po|1)$|(?<!requirements[^/]*|requirements\/[^/]*|constraints|CMakeLists)\.txt$|(^|\/)(LICEN[CS]E|NOTICE|AUTHORS|README|CHANGE(S|LOG))$/;

function isInDocs(path: string): boolean {
  const at = path.search(DOCS_FOLDER);
  return at >= 0 && !SOURCE_FOLDER.test(path.slice(0, at + 1));
}

/** What a file is for, by its path. Configuration counts as source. */
export function roleOf(path: string): Role {
  return TESTS.test(path) ? "tests" : DOCS.test(path) || isInDocs(path) ? "docs" : "source";
}
