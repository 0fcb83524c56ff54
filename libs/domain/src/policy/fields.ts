interface FieldOptions<Value> {
  /** The value that a new installation adopts. */
  readonly initial: Value;
  /**
   * The value in versions that were stored before the field existed. Each new field needs one that
   * describes how the service behaved until then, so that old logs keep their meaning.
   */
  readonly legacy?: Value;
  /** The organisation decides this for itself, so taking a preset leaves it as it is. */
  readonly own?: true;
  readonly nullable?: true;
}

/** The kinds of value that a policy holds, and the bounds that each kind takes. */
interface Kinds {
  number: { value: number; bounds: { min: number; max: number } };
  numbers: { value: readonly number[]; bounds: { maxItems: number } };
  flag: { value: boolean; bounds: unknown };
  line: { value: string; bounds: { maxLength: number } };
  lines: { value: readonly string[]; bounds: { maxLength: number; maxItems: number } };
  text: { value: string; bounds: { maxLength: number } };
}
export type FieldKind = keyof Kinds;

type FieldOf<Kind extends FieldKind> = { readonly kind: Kind } & Kinds[Kind]['bounds'] &
  FieldOptions<Kinds[Kind]['value'] | null>;

/** The definition of one field of the policy. */
export type PolicyField = { [Kind in FieldKind]: FieldOf<Kind> }[FieldKind];

/** The type of the values that a field holds. */
export type ValueOf<Field extends PolicyField> =
  Kinds[Field['kind']]['value'] | (Field extends { nullable: true } ? null : never);
