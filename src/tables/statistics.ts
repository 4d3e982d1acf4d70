// The statistics that people put under a table: what they are called, and what they come to.

/** A column's numbers so far, with their mean and spread by Welford's update. */
export class Tally {
  readonly values: number[] = [];
  mean = 0;
  squares = 0;
  least = Number.POSITIVE_INFINITY;
  most = Number.NEGATIVE_INFINITY;

  add(value: number): void {
    if (!Number.isFinite(value)) return;
    this.values.push(value);
    const step = value - this.mean;
    this.mean += step / this.count;
    this.squares += step * (value - this.mean);
    this.least = Math.min(this.least, value);
    this.most = Math.max(this.most, value);
  }

  get count(): number {
    return this.values.length;
  }

  get deviation(): number {
    return Math.sqrt(this.squares / (this.count - 1));
  }
}

export interface Statistic {
  label: RegExp;
  /** How seldom the label means anything else. SD is also a state, and "average" a grade. */
  evidence: "sure" | "likely" | "weak";
  values: (tally: Tally) => number[];
}

function spreads({ count, squares, deviation, mean }: Tally): number[] {
  const ofPopulation = Math.sqrt(squares / count);
  return [deviation, ofPopulation, deviation / Math.sqrt(count), deviation * deviation, (100 * deviation) / mean];
}

function median({ values, count }: Tally): number[] {
  const sorted = Float64Array.from(values).sort();
  return [(sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2];
}

export const TOTAL: Statistic = {
  label: /^((grand |sub-?)?totals?|sum|summe|gesamt|somme|suma|totale|totaal|итого|всего|Σ|合计|合計|总计|합계)$/iu,
  evidence: "sure",
  values: ({ mean, count }) => [mean * count],
};

export const MEAN: Statistic = {
  label:
    /^((overall |grand )?(means?|averages?|avg)|mittelwert|durchschnitt|moyenne|promedio|среднее|平均[值値]?|평균)$/i,
  evidence: "likely",
  values: ({ mean }) => [mean],
};

export const SPREAD: Statistic = {
  label: /^(st(an)?d(ard)?[ _]?(dev(iation)?|err(or)?)|st ?dev ?[sp]?|stabw|standardabweichung|[ée]cart.type)$/i,
  evidence: "sure",
  values: spreads,
};

const STATISTICS: Statistic[] = [
  TOTAL,
  MEAN,
  SPREAD,
  { label: /^median$/i, evidence: "likely", values: median },
  { label: /^variance$/i, evidence: "likely", values: spreads },
  { label: /^(sd|std|se|sem|σ|sigma|var|%? ?(cv|rsd) ?%?)$/i, evidence: "weak", values: spreads },
  { label: /^(ave?|m[eé]dia|mw|ø)$/i, evidence: "weak", values: MEAN.values },
  { label: /^min(imum)?$/i, evidence: "weak", values: ({ least }) => [least] },
  { label: /^max(imum)?$/i, evidence: "weak", values: ({ most }) => [most] },
  { label: /^range$/i, evidence: "weak", values: ({ least, most }) => [most - least] },
  { label: /^(n|count)$/i, evidence: "weak", values: ({ count }) => [count] },
  { label: /\b(mean|average|avg)\b/i, evidence: "weak", values: MEAN.values },
  { label: /\b(total|sum)\b/i, evidence: "weak", values: TOTAL.values },
];

export function statisticNamed(cell = ""): Statistic | undefined {
  if (!/^[\p{L}%]/u.test(cell)) return undefined;
  const label = cell.replace(/\([^()]*\)|[.:=]/g, "").trim();
  return STATISTICS.find((statistic) => statistic.label.test(label));
}
