import { parseJsonc, parseYaml } from '../parse-data';
import type { Compiled } from './compiled';

const isData = (file: string): boolean => /\.(ya?ml|jsonc?)$/i.test(file);

/** `label` names the file in errors, and its extension gives the language. */
export function compile(label: string, text: string): Compiled {
  if (isData(label)) {
    const json = JSON.stringify((/\.ya?ml$/i.test(label) ? parseYaml : parseJsonc)(label, text) ?? null);
    return { code: json, isJson: true };
  }
  const { compileScript } = require('./compile-script.lazy') as typeof import('./compile-script.lazy');
  return compileScript(label, text);
}
