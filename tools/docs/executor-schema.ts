import { FLAGS, type Flag, flagsOf, negatedBy } from '../../packages/cli/src/flags';
import { formatsFor } from '../../packages/report/src/formats';

const sentence = (text: string): string => `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;

const LIST = { oneOf: [{ type: 'array', items: { type: 'string' } }, { type: 'string' }] };

function typeOf({ value, type, choices }: Flag): object {
  if (!value) return { type: 'boolean' };
  if (type === 'number') return { type: 'number' };
  if (type === 'list' || type === 'words') return LIST;
  const formats = [...new Set([...formatsFor('check'), ...formatsFor('compare')])];
  return { type: 'string', enum: type === 'format' ? formats : choices };
}

function propertiesOf([name, flag]: [string, Flag]): [string, object][] {
  const description = flag.underNx ?? flag.description;
  // Nx has short flags of its own, such as -c and -t. `reportFormat` wins over `format`, so -f overrides both.
  const alias = name === 'reportFormat' ? FLAGS.format.short : undefined;
  // `code` is also what Nx makes of --no-code.
  const type = name === 'code' ? { oneOf: [...LIST.oneOf, { type: 'boolean' }] } : typeOf(flag);
  const own: [string, object] = [name, { ...type, description: sentence(description), alias }];
  // Nx turns --no-cache into `cache: false`.
  const negated = negatedBy(name);
  if (!negated || negated in FLAGS) return [own];
  return [own, [negated, { type: 'boolean', description: `If false, ${description}.` }]];
}

/** The options of the `debt` executor, which runs a check or a compare. */
export const executorSchema = {
  $schema: 'https://json-schema.org/schema',
  version: 2,
  title: 'Debt report',
  description:
    'Prints one debt report for the run, and applies the gate. Under `nx affected` it is a compare against the base.',
  type: 'object',
  properties: Object.fromEntries(flagsOf('check', 'compare').flatMap(propertiesOf)),
};
