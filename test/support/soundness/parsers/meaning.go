// Prints the tree of each text on its input. NUL separates texts, and a refused text gets an empty tree.
package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io"
	"os"
	"reflect"
	"sort"
	"strings"
)

func meaning(text string) string {
	file, err := parser.ParseFile(token.NewFileSet(), "file.go", text, parser.SkipObjectResolution)
	if err != nil {
		return ""
	}
	for _, declaration := range file.Decls {
		if group, ok := declaration.(*ast.GenDecl); ok && group.Tok == token.IMPORT {
			path := func(at int) string { return group.Specs[at].(*ast.ImportSpec).Path.Value }
			sort.SliceStable(group.Specs, func(one, other int) bool { return path(one) < path(other) })
		}
	}
	var out strings.Builder
	var closers []string
	ast.Inspect(file, func(node ast.Node) bool {
		switch node.(type) {
		case nil:
			out.WriteString(closers[len(closers)-1])
			closers = closers[:len(closers)-1]
		case *ast.ParenExpr, *ast.EmptyStmt:
			closers = append(closers, "")
		default:
			fmt.Fprintf(&out, "(%T", node)
			fields := reflect.ValueOf(node).Elem()
			for at := 0; at < fields.NumField(); at++ {
				switch value := fields.Field(at).Interface().(type) {
				case string, bool, token.Token, ast.ChanDir:
					fmt.Fprintf(&out, " %#v", value)
				case token.Pos:
					fmt.Fprint(&out, " ", value.IsValid())
				}
			}
			closers = append(closers, ")")
		}
		return true
	})
	return out.String()
}

func main() {
	input, _ := io.ReadAll(os.Stdin)
	texts := strings.Split(string(input), "\x00")
	for at, text := range texts {
		texts[at] = meaning(text)
	}
	fmt.Print(strings.Join(texts, "\x00"))
}
