export type Role = "source" | "tests" | "docs";

const TESTS =
  /(^|\/)(tests?|t|specs?|__tests__|__mocks__|testdata|fixtures|e2e|[\w-]+[-_]tests)\/|[._-](test|spec)s?\.\w+$|(^|\/)(test_[^/]*|conftest)\.py$|[a-z]Tests?\.(java|cs|php|kt)$/;
const DOCS =
  /(^|\/)((docs?|Documentation)\/(?!.*\.(go|rs|java)$)|examples?\/)|\.(md|markdown|mdx|rst|adoc|po|1)$|(?<!requirements[^/]*|CMakeLists)\.txt$|(^|\/)(LICEN[CS]E|NOTICE|AUTHORS|README|CHANGE(S|LOG))$/;

/** What a file is for, by its path. Configuration counts as source. */
export function roleOf(path: string): Role {
  return TESTS.test(path) ? "tests" : DOCS.test(path) ? "docs" : "source";
}
