"""Prints the tree of each text on its input. NUL separates texts, and a refused text gets an empty tree."""
import ast
import sys
import warnings


def meaning(text):
    try:
        tree = ast.parse(text)
    except (SyntaxError, ValueError):
        return ""
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            node.names.sort(key=ast.dump)
        elif isinstance(node, ast.Constant):
            node.kind = None
    return ascii(ast.dump(tree))


warnings.simplefilter("ignore")
sys.stdout.write("\0".join(map(meaning, sys.stdin.buffer.read().split(b"\0"))))
