type Mender = typeof import('./mend-stylesheet.lazy');

export const mendStylesheet: Mender['mendStylesheet'] = (text, dialect) =>
  (require('./mend-stylesheet.lazy') as Mender).mendStylesheet(text, dialect);
