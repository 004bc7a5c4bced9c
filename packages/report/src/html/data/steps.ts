/** A value at each revision; null is a gap. */
export type Values = (number | null)[];

/** Run-length coded values: a value, how many revisions it lasts, the next value, and so on. */
export type Steps = (number | null)[];

export function toSteps(values: Values): Steps {
  const steps: Steps = [];
  let start = 0;
  values.forEach((value, index) => {
    if (values[index + 1] === value) return;
    steps.push(value, index + 1 - start);
    start = index + 1;
  });
  return steps;
}

export function fromSteps(steps: Steps): Values {
  const values: Values = [];
  for (let index = 0; index < steps.length; index += 2) {
    for (let left = steps[index + 1] ?? 0; left > 0; left--) values.push(steps[index] ?? null);
  }
  return values;
}
