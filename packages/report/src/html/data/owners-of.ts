/** The names under which a result's `owners` count the file. */
export function ownersOf({ owners }: { owners?: string[] }): string[] {
  return owners?.length ? owners : ['(unowned)'];
}
