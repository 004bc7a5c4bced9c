/** Lets a promise run ahead of the place where it is awaited, and where its failure is dealt with. */
export function ahead<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}
