// Prints each figure beside its baseline and its target.

export function report(what: string, figure: string, baseline: string, target: string, met: boolean): void {
  console.log(`${met ? "met   " : "MISSED"}  ${what}: ${figure}  [baseline: ${baseline}; target: ${target}]`);
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}

/** In milliseconds. */
export async function timed(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

/** The median of `runs` measurements, taken one after the other. */
export async function typical(runs: number, measure: (run: number) => Promise<number>): Promise<number> {
  const values: number[] = [];
  for (let run = 0; run < runs; run++) values.push(await measure(run));
  return median(values);
}

export const whole = (value: number): string => Math.round(value).toLocaleString("en");
