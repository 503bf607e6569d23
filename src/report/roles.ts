export type Role = "source" | "tests" | "docs";

const TESTS =
  /(^|\/)(tests?|t|specs?|__tests__|__mocks__|__snapshots__|testdata|fixtures|e2e|cypress|[\w-]+[-_]tests|[\w.]+\.\w*Tests?|src\/(\w+Test|testFixtures))\/|[._-](test|spec)s?\.\w+$|\.(cy|e2e|test-d)\.[jt]sx?$|(^|\/)(test_[^/]*|conftest)\.py$|(^|\/)tests\.(py|rs)$|[a-z]Tests?\.(java|cs|php|kt)$/;
/** `httptest/`, `App.Test.Common/`, `androidTest/` and `a.configtest`, but no English word that ends so. */
const NAMED_FOR_TESTS =
  /(^|\/)(testing|benches|test[-_]?(utils?|helpers?|support|data|suite)|[\w.]+\.Tests?\.[\w.]+|\w*[a-z]Tests?)\/|(^|[/.])(?!(la|con|pro|at|de|fas|shor|grea|smar)tests?(\/|$))[a-z\d]+tests?\/|\.(?!latest$)[a-z]+test$/;
const TRANSLATION =
  /\.(po|pot|xlf|xliff|resx|arb|ftl|strings|stringsdict)$|(^|\/)(locales?|i18n|l10n|langs?|translations?|localization)\/.*\.(json|ya?ml|toml|xml|properties|ini)$|(^|\/)values[^/]*\/strings\.xml$/i;
const DATA = /\.(svg|json|jsonl|geojson|csv|tsv)$|(^|\/)res\/(drawable|mipmap)[^/]*\//;
const DOCS_FOLDER = /(^|\/)((docs?|Documentation)\/(?!.*\.(go|rs|java)$)|examples?\/)/;
/** In these, `docs` and `example` name a feature or a package, as in `src/main/java/com/example`. */
const SOURCE_FOLDER = /(^|\/)(src|app|lib|pkg|internal)\//;
const DOCS =
  /\.(md|markdown|mdx|rst|adoc|po|1)$|(?<!requirements[^/]*|requirements\/[^/]*|constraints|CMakeLists)\.txt$|(^|\/)(LICEN[CS]E|NOTICE|AUTHORS|README|CHANGE(S|LOG))$/;

function isInDocs(path: string): boolean {
  const at = path.search(DOCS_FOLDER);
  return at >= 0 && !SOURCE_FOLDER.test(path.slice(0, at + 1));
}

export const isTranslation = (path: string): boolean => TRANSLATION.test(path);

/** Translations, icons and data, which nobody would call source or docs. */
export const isData = (path: string): boolean =>
  roleOf(path) !== "tests" && (isTranslation(path) || DATA.test(path));

/** What a file is for, by its path. Configuration counts as source. */
export function roleOf(path: string): Role {
  if (TESTS.test(path) || NAMED_FOR_TESTS.test(path)) return "tests";
  return DOCS.test(path) || isInDocs(path) ? "docs" : "source";
}
