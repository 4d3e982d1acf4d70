// The exports and the flags, each as plain statements that can be compared between releases.

export interface Terms {
  /** What a program may rely on. It may only grow. */
  offers: string[];
  /** What a program has to give. It may only shrink. */
  demands: string[];
}

/** By the name of a module, function, class or command. */
export type TermsByName = Record<string, Terms>;

export function termFaults(before: TermsByName, after: TermsByName): string[] {
  return Object.entries(before).flatMap(([name, { offers, demands }]) => {
    const now = after[name];
    if (!now) return [`${name} is gone`];
    return [
      ...offers.filter((offer) => !now.offers.includes(offer)).map((offer) => `${name} lost ${offer}`),
      ...now.demands.filter((demand) => !demands.includes(demand)).map((demand) => `${name} now needs ${demand}`),
    ];
  });
}

/** Reads the help that Commander prints for one command. */
export function termsOfHelp(help: string): Terms {
  const offers: string[] = [];
  const options = /^Options:\n((?: .*\n)*)/m.exec(help)?.[1] ?? "";
  for (const option of options.split(/^ {2}(?=-)/m).slice(1)) {
    const [spelling, ...words] = option.split(/\s{2,}/);
    const notes = words.join(" ");
    for (const flag of spelling.match(/(?<=^| )--?[\w-]+/g) ?? []) {
      offers.push(/[<[]/.test(spelling) ? `${flag} with a value` : flag);
      const choices = /choices: ((?:"[^"]*"(?:, )?)+)/.exec(notes)?.[1].match(/"[^"]*"/g) ?? [];
      offers.push(...choices.map((choice) => `${flag} ${choice}`));
      const preset = /default: (.*)\)/.exec(notes)?.[1];
      if (preset) offers.push(`${flag} by default ${preset}`);
    }
  }
  const operands = help.split("\n")[0].match(/<.*?>|\[(?!options|command).*?\]/g) ?? [];
  offers.push(...operands.map((_, k) => `argument ${k + 1}`));
  return { offers, demands: operands.flatMap((operand, k) => (operand[0] === "<" ? [`argument ${k + 1}`] : [])) };
}
