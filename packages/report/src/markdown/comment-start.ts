/** Lets a workflow find the comment it wrote before. */
export const commentStart = (heading?: string): string =>
  `<!-- nx-debt -->\n${heading ? `# ${heading}\n\n` : ''}`;
