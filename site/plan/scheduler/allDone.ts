/** As `Promise.all`, but nothing is still at work when the first failure is thrown. */
export async function allDone<Value>(promises: readonly Promise<Value>[]): Promise<Value[]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}
