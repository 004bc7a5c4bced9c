/** In a file of its own, since code that runs from V8's code cache cannot use `import()`. */
export const nativeImport = (url: string): Promise<Record<string, unknown>> => import(url);
