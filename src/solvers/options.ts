// An algorithm's settings are declared as data, from which validation and the API's description are both made.

export interface NumberOption {
  readonly type: "number" | "integer";
  readonly description: string;
  /** Null where the default depends on the problem; the description then says how. */
  readonly default: number | null;
  readonly minimum: number;
  readonly maximum: number;
}

export interface BooleanOption {
  readonly type: "boolean";
  readonly description: string;
  readonly default: boolean;
}

export type OptionSpec = NumberOption | BooleanOption;
export type OptionSpecs = Readonly<Record<string, OptionSpec>>;

type ValueOf<Spec extends OptionSpec> = Spec extends BooleanOption ? boolean : number | Spec["default"];
export type OptionValues<Specs extends OptionSpecs = OptionSpecs> = { [Name in keyof Specs]: ValueOf<Specs[Name]> };

export function withDefaults<Specs extends OptionSpecs>(
  specs: Specs,
  given: Partial<OptionValues> = {},
): OptionValues<Specs> {
  const entries = Object.entries(specs).map(([name, spec]) => [name, given[name] ?? spec.default]);
  return Object.fromEntries(entries) as OptionValues<Specs>;
}
