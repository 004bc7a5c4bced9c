/** An ESTree node, from the parser or built by a rule. */
export interface EsNode {
  type: string;
  [field: string]: unknown;
}

export const isEsNode = (value: unknown): value is EsNode =>
  typeof (value as Partial<EsNode> | null | undefined)?.type === 'string';
