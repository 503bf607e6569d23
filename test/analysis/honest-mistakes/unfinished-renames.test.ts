import { expectNoFold } from "../../support/report.js";
import { sketch } from "../../support/sketch.js";

/** The use that is left is on no changed line and in no syntax tree, so all that can be done is to prove nothing. */
const UNFINISHED_RENAMES = [
  [
    "JavaScript: a renamed method is still called through a string",
    `
    === a.js
     export class A {
    -  onSave() {}
    +  handleSave() {}
       run() {
    -    this.onSave();
    +    this.handleSave();
         this["onSave"]();
       }
     }`,
  ],
  [
    "Python: a renamed local is still named in a format call with locals()",
    `
    === a.py
     def greet(user):
    -    name = user.name
    -    print(name)
    +    label = user.name
    +    print(label)
         return "Hi {name}".format(**locals())`,
  ],
  [
    "Python: a renamed function is still patched by name",
    `
    === mail.py
    -def send_mail(to):
    +def deliver_mail(to):
         return to
     def run():
    -    return send_mail("a")
    +    return deliver_mail("a")
    === test_mail.py
     from unittest import mock
     patcher = mock.patch("mail.send_mail")`,
  ],
  [
    "Python: a renamed function is still listed in __all__",
    `
    === a.py
     __all__ = ["load_rows", "run"]
    -def load_rows():
    +def read_rows():
         return []
     def run():
    -    return load_rows()
    +    return read_rows()`,
  ],
  [
    "Java: a renamed method is still named in an annotation",
    `
    === ATest.java
     class ATest {
    -  static int[] sampleRows() { return new int[] {1}; }
    +  static int[] exampleRows() { return new int[] {1}; }
    -  int count() { return sampleRows().length; }
    +  int count() { return exampleRows().length; }
       @MethodSource("sampleRows")
       void works(int row) {}
     }`,
  ],
  [
    "C: a renamed local is still used by a macro",
    `
    === a.c
     int status;
     #define CHECK(x) if (!(x)) status = -1
     int run(int ok) {
    -  int status = 0;
    +  int result = 0;
       CHECK(ok);
    -  return status;
    +  return result;
     }`,
  ],
];

describe("a rename that may have a use left is not proved", () => {
  test.each(UNFINISHED_RENAMES)("%s", async (_title, drawing) => {
    expectNoFold(await sketch(drawing), "repeated");
  });
});
