import { findImports } from '../../syntax';
import type { Matcher } from './matcher';

export const imports: Matcher<string> = {
  prepare: (packages) => (file) => findImports(file, packages),
};
