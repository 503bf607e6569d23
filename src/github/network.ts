/** Every request to GitHub leaves through here. */
export const networkFetch: typeof fetch = (input, init) => fetch(input, init);
