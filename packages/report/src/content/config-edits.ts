// The dashboard's script uses this too, so it imports only types from core.
import type { Compare } from '@nx-debt/core';

export interface ConfigEdit {
  title: string;
  notice: string;
  paths: string[];
}

/** The files that decide what is found and that the change edits: the debt configs, then the tools' own. */
export function configEdits({
  configChanged,
  toolSettingsChanged = [],
}: Pick<Compare, 'configChanged' | 'toolSettingsChanged'>): ConfigEdit[] {
  return [
    {
      title: 'Debt config changed',
      notice: 'This change edits the debt config, which can loosen the gate',
      paths: configChanged.filter((path) => !toolSettingsChanged.includes(path)),
    },
    {
      title: "A tool's settings changed",
      notice: "This change edits a tool's settings, so its score can change by more than is shown here",
      paths: toolSettingsChanged,
    },
  ].filter(({ paths }) => paths.length > 0);
}

export const SWITCHED_ON = { title: 'Switched on', note: 'in old code, scored from now on, but not added' };
