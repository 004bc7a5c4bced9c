import { useEffect, useState } from 'preact/hooks';

export type Theme = 'light' | 'dark';

const prefersDark = matchMedia('(prefers-color-scheme: dark)');

/** Applies the chosen theme, or else the system's. */
export function useTheme(chosen?: string): Theme {
  const [systemIsDark, setSystemIsDark] = useState(prefersDark.matches);
  useEffect(() => {
    prefersDark.onchange = ({ matches }) => setSystemIsDark(matches);
  }, []);
  const theme = (chosen ? chosen === 'dark' : systemIsDark) ? 'dark' : 'light';
  // Not in an effect: those of the charts run first, and read the theme's colours.
  document.documentElement.dataset.theme = theme;
  return theme;
}
