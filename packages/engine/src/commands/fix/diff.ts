import { isUtf8 } from 'node:buffer';
import { decode } from '@nx-debt/core';
import { FILE_HEADERS_ONLY, createTwoFilesPatch } from 'diff';

/** UTF-8 keeps its line ends and its BOM, so that `git apply` takes the diff. */
const textOf = (bytes: Buffer): string => (isUtf8(bytes) ? bytes.toString() : (decode(bytes) ?? ''));

export const diffOf = ({ path, before, bytes }: { path: string; before: Buffer; bytes: Buffer }): string =>
  createTwoFilesPatch(`a/${path}`, `b/${path}`, textOf(before), textOf(bytes), undefined, undefined, {
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  });
