/** The part of Nx's project graph that says which project needs which. */
interface Graph {
  nodes: Record<string, unknown>;
  dependencies: Record<string, { target: string }[]>;
}

/** For each project, how many others depend on it, directly or through others. */
export function countDependents({ nodes, dependencies }: Graph): Map<string, number> {
  const users = new Map(Object.keys(nodes).map((name) => [name, new Set<string>()]));
  for (const name of users.keys())
    for (const { target } of dependencies[name] ?? []) users.get(target)?.add(name);
  return new Map(
    [...users.keys()].map((name) => {
      // A Set's iterator also visits what is added on the way.
      const reached = new Set([name]);
      for (const project of reached) for (const user of users.get(project) ?? []) reached.add(user);
      return [name, reached.size - 1];
    }),
  );
}
