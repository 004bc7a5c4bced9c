import { nameOf, familyOf, isStylesheet } from '@nx-debt/core';
import { parse } from 'jsonc-parser';

/** The other files and projects that one file names. A name too many only costs a run. */
export interface References {
  /** Import specifiers, and paths from the file's folder. */
  specifiers?: string[];
  /** The names of packages and projects that a manifest depends on. */
  needs?: string[];
  /** It declares something that other files see without importing it. */
  isGlobal?: boolean;
  /** The name of a package. */
  name?: string;
  /** Of a tsconfig. */
  baseUrl?: string;
  paths?: Record<string, string[]>;
  include?: string[];
  extends?: string[];
  /** The specifiers that also hold for a tsconfig that extends it. */
  inherited?: string[];
}

const mayImport = (path: string): boolean => familyOf(path) === 'script' || isStylesheet(path);
const TSCONFIG = /^[jt]sconfig.*\.json$/;
const SPECIFIER =
  /(?:\b(?:from|import|require|resolve|mock|reference\s+(?:path|types)\s*=|src\s*=)|@(?:use|forward))\s*\(?\s*(?:\/\*[^\n]*?\*\/\s*)*['"`]((?:[^'"`\s$?]|\$(?!\{))+)/g;
const DEPENDENCIES = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

export const isTsconfig = (path: string): boolean => TSCONFIG.test(nameOf(path));

const isManifest = (path: string): boolean => /^(package|project)\.json$/.test(nameOf(path));

export const canMention = (path: string): boolean => mayImport(path) || isTsconfig(path) || isManifest(path);

type Json = Record<string, unknown>;

const objectOf = (value: unknown): Json =>
  typeof value === 'object' && value !== null ? (value as Json) : {};
const textsIn = (...values: unknown[]): string[] => values.flat().filter((it) => typeof it === 'string');
const asRelative = (path: string): string => (path.startsWith('.') ? path : `./${path}`);

function ofScript(path: string, text: string): References {
  const specifiers = [...text.matchAll(SPECIFIER)].map(([all, specifier = '']) =>
    /^reference\s+path/.test(all) ? asRelative(specifier) : specifier,
  );
  // One that is indented may lie within a namespace.
  const isModule = /^(import|export)\b/m.test(text);
  const isGlobal =
    /\.[cm]?tsx?$/.test(path) &&
    (!isModule || /\bdeclare\s+(global|module)\b|\bexport as namespace\b/.test(text));
  return { specifiers: [...new Set(specifiers)], ...(isGlobal && { isGlobal }) };
}

function ofTsconfig(json: Json): References {
  const { baseUrl, paths, types, typeRoots, rootDirs } = objectOf(json.compilerOptions);
  const references = [json.references].flat().map((it) => objectOf(it).path);
  const include = textsIn(json.include, json.files);
  const local = [...include, ...textsIn(references, typeRoots, rootDirs)].map(asRelative);
  return {
    specifiers: [...local, ...textsIn(json.extends, types)],
    baseUrl: textsIn(baseUrl)[0],
    paths: Object.fromEntries(
      Object.entries(objectOf(paths)).map(([alias, targets]) => [alias, textsIn(targets)]),
    ),
    include,
    extends: textsIn(json.extends),
    inherited: [
      ...[...textsIn(json.files).filter((it) => /\.d\.[cm]?ts$/.test(it)), ...textsIn(typeRoots)].map(
        asRelative,
      ),
      ...textsIn(json.extends, types),
    ],
  };
}

function ofManifest(path: string, json: Json): References {
  const declared = DEPENDENCIES.flatMap((key) => Object.entries(objectOf(json[key])));
  const versions = textsIn(declared.map(([, version]) => version));
  return {
    name: nameOf(path) === 'package.json' ? textsIn(json.name)[0] : undefined,
    specifiers: versions.flatMap((it) => /^(?:file|link|portal|workspace):(\..*)/.exec(it)?.[1] ?? []),
    needs: [
      ...declared.map(([name]) => name),
      // As in `"ui": "workspace:@shop/ui@*"`.
      ...versions.flatMap((it) => /^(?:npm|workspace):(.+)@/.exec(it)?.[1] ?? []),
      ...textsIn(json.implicitDependencies, objectOf(json.nx).implicitDependencies),
    ],
  };
}

export function mentionsIn(path: string, text: string): References {
  if (mayImport(path)) return ofScript(path, text);
  const json = objectOf(parse(text));
  return isTsconfig(path) ? ofTsconfig(json) : ofManifest(path, json);
}
