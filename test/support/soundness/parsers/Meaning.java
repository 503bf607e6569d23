import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreeScanner;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import javax.tools.*;

/** Prints the tree of each text on its input. NUL separates texts, and a refused text gets an empty tree. */
class Meaning {
  public static void main(String[] args) throws IOException {
    var trees = new ArrayList<String>();
    for (var text : new String(System.in.readAllBytes(), StandardCharsets.UTF_8).split("\0", -1))
      trees.add(meaning(text));
    System.out.write(String.join("\0", trees).getBytes(StandardCharsets.UTF_8));
    System.out.flush();
  }

  static String meaning(String text) throws IOException {
    var file = new SimpleJavaFileObject(URI.create("string:///File.java"), JavaFileObject.Kind.SOURCE) {
      @Override public CharSequence getCharContent(boolean lenient) { return text; }
    };
    var problems = new DiagnosticCollector<JavaFileObject>();
    var task = (JavacTask) ToolProvider.getSystemJavaCompiler().getTask(null, null, problems, null, null, List.of(file));
    CompilationUnitTree unit = task.parse().iterator().next();
    if (problems.getDiagnostics().stream().anyMatch(one -> one.getKind() == Diagnostic.Kind.ERROR)) return "";

    var out = new StringBuilder(unit.getPackage() + " " + unit.getModule());
    unit.getImports().stream().map(Object::toString).sorted().forEach(out::append);
    // The printed code has the words, and the scan has the nesting that its brackets stood for.
    out.append(unit.getTypeDecls().toString().replaceAll("(?s)/\\*\\*.*?\\*/|(\"(?:\\\\.|[^\"\\\\])*+\"|'\\\\?.')|[()\\s]", "$1"));
    new TreeScanner<Void, Void>() {
      @Override public Void scan(Tree tree, Void none) {
        if (tree == null || tree.getKind() == Tree.Kind.PARENTHESIZED) return super.scan(tree, none);
        out.append('(').append(tree.getKind());
        super.scan(tree, none);
        out.append(')');
        return null;
      }
    }.scan(unit.getTypeDecls(), null);
    return out.toString();
  }
}
