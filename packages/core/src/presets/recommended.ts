import type { Config } from '../config/schema';
export const preset: Config = { fileRules: [] };
