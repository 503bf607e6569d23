/** Marks a promise whose failure will be seen by a later `await`, so that Node does not call it unhandled. */
export function started<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => undefined);
  return promise;
}
