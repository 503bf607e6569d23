// Makes a process follow the `Clock` of clock.ts.
import { openSync, readSync } from "node:fs";

const realNow = Date.now;
const offset = new Float64Array(1);

if (process.env.CLOCK_FILE) {
  const file = openSync(process.env.CLOCK_FILE, "r");
  Date.now = () => {
    readSync(file, offset, 0, offset.byteLength, 0);
    return realNow() + offset[0];
  };
  globalThis.Date = new Proxy(Date, {
    construct: (real, args, made) => Reflect.construct(real, args.length > 0 ? args : [Date.now()], made),
  });
}
