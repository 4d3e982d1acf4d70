/** The CPU time that this thread spends in `work`, in nanoseconds. */
export function cpuTime(work: () => void): number {
  const before = process.threadCpuUsage();
  work();
  const { user, system } = process.threadCpuUsage(before);
  return (user + system) * 1000;
}

/** The CPU nanoseconds of one call of `work`, repeated until the clock's steps no longer matter. */
export function cpuTimePerCall(work: () => void, atLeast = 1e7): number {
  for (let calls = 1; ; calls *= 2) {
    const time = cpuTime(() => {
      for (let k = 0; k < calls; k++) work();
    });
    if (time >= atLeast) return time / calls;
  }
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
