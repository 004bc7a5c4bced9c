export function choosePresets(paths: string[], read: (path: string) => string | undefined): string[] {
  return ['recommended'];
}
