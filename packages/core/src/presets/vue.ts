import { member } from './clauses';
import { definePreset } from './define-preset';
import { isGenerated } from '../syntax';

const include = '**/*.vue';
const file = 'example.vue';

const attribute = (regex: string): Record<string, unknown> => ({
  has: { kind: 'attribute', has: { kind: 'attribute_name', regex: `^(${regex})$` } },
});

/** A key of the object that defines the component. */
const option = (regex: string): Record<string, unknown> => ({
  kind: 'property_identifier',
  regex: `^(${regex})$`,
  inside: {
    inside: { kind: 'object', inside: { any: [{ kind: 'export_statement' }, { kind: 'arguments' }] } },
  },
});

export const preset = definePreset('vue', [
  {
    id: 'VUE_IF_WITH_FOR',
    title: 'v-if and v-for on one element',
    debtScore: 3,
    description: 'Which of the two runs first differs between Vue 2 and Vue 3.',
    howTo: 'Filter the list in a computed property, or move one directive to a wrapping `<template>`.',
    include,
    matchRule: ({ content, domMatch }) =>
      !isGenerated(content) && domMatch.attribute('v-for').attribute('v-if').count(),
    examples: {
      file,
      match: ['<template><li v-for="a in list" v-if="a.size > 0" :key="a.id" /></template>'],
      noMatch: ['<template><ul v-if="list"><li v-for="a in list" :key="a.id" /></ul></template>'],
    },
  },
  {
    id: 'VUE_FOR_WITHOUT_KEY',
    title: 'v-for without a key',
    debtScore: 2,
    description:
      'When the list changes, Vue reuses elements by position, and their state goes to the wrong item.',
    howTo: 'Add `:key` with a value that identifies the item.',
    include,
    pattern: {
      ...attribute('v-for'),
      not: {
        any: [attribute('(v-bind)?:key|v-bind'), { has: { kind: 'tag_name', regex: '^(template|slot)$' } }],
      },
    },
    examples: {
      file,
      match: ['<template><li v-for="a in list">{{ a }}</li></template>'],
      noMatch: ['<template><li v-for="a in list" :key="a.id">{{ a }}</li></template>'],
    },
  },
  {
    id: 'VUE_MIXINS',
    title: 'Component with mixins',
    debtScore: 3,
    description: 'Mixins add properties whose source cannot be seen, and whose names can collide.',
    howTo: 'Turn each mixin into a composable, and call it from `setup`.',
    include,
    pattern: option('mixins'),
    examples: {
      file,
      match: ['<script>export default { mixins: [paging] };</script>'],
      noMatch: ["<script>import paging from './mixins';</script>"],
    },
  },
  {
    id: 'VUE2_TEMPLATE',
    title: 'Template syntax that Vue 3 removed',
    debtScore: 2,
    description: '`slot-scope` and the `.sync` and `.native` modifiers block the upgrade.',
    howTo:
      'Use `v-slot` for `slot-scope` and `v-model:name` for `.sync`. Drop `.native` and declare `emits`.',
    include,
    matchRule: ({ content, domMatch }) =>
      !isGenerated(content) &&
      domMatch.attribute(['slot-scope', /^(:|v-bind:).+\.sync\b/, /^(@|v-on:).+\.native\b/]).count(),
    examples: {
      file,
      match: [
        '<template><Dialog :open.sync="open" /></template>',
        '<template><Row @click.native="pick" /></template>',
      ],
      noMatch: ['<template><Dialog v-model:open="open">{{ store.sync }}</Dialog></template>'],
    },
  },
  {
    id: 'VUE2_API',
    title: 'API that Vue 3 removed',
    debtScore: 2,
    description: '`$on`, `$set`, `$listeners`, `beforeDestroy` and their like block the upgrade.',
    howTo: 'See https://v3-migration.vuejs.org/breaking-changes/ for what replaces each of them.',
    include,
    pattern: {
      any: [
        member(String.raw`\$(on|off|once|set|delete|destroy|children|listeners|scopedSlots)`),
        option('beforeDestroy|destroyed'),
        // A template names them without `this`.
        ...['$listeners', '$scopedSlots', '$set($$$)', '$delete($$$)'].map((code) => ({ pattern: code })),
      ],
    },
    examples: {
      file,
      match: [
        '<script>export default { beforeDestroy() {} };</script>',
        "<script>bus.$on('save', save);</script>",
        '<template><input v-on="$listeners" /></template>',
        '<template><p @click="$set(row, key, 1)" /></template>',
      ],
      noMatch: [
        '<script>export default { beforeUnmount() {}, data: () => ({ destroyed: false }) };</script>',
      ],
    },
  },
]);
