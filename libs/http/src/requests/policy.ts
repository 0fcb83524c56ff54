import {
  POLICY_FIELDS,
  PRESETS,
  type Instant,
  type Policy,
  type PolicyField,
  type PresetName,
} from '@passledger/domain';
import {
  Field,
  flag,
  line,
  listOf,
  Nested,
  oneOf,
  OPTIONAL,
  prose,
  REMOVABLE,
  time,
  wholeNumber,
  type Kind,
} from '../fields';

/** The domain checks the range of a number, so that the refusal is the same at every door. */
function kindOf(field: PolicyField): Kind {
  switch (field.kind) {
    case 'number':
      return wholeNumber;
    case 'numbers':
      return listOf(wholeNumber, 0, field.maxItems);
    case 'flag':
      return flag;
    case 'line':
      return line(field.maxLength);
    case 'lines':
      return listOf(line(field.maxLength), 0, field.maxItems);
    case 'text':
      return prose(field.maxLength);
  }
}

// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- The loop declares its fields.
class PolicyChanges {}
for (const [name, field] of Object.entries<PolicyField>(POLICY_FIELDS)) {
  Field(kindOf(field), field.nullable ? REMOVABLE : OPTIONAL)(PolicyChanges.prototype, name);
}

export class AmendmentBody {
  @Field(oneOf(Object.keys(PRESETS)), { optional: true, description: 'Applied before `changes`.' })
  preset?: PresetName;
  @Nested(PolicyChanges, OPTIONAL) changes?: Partial<Policy>;
  @Field(flag, { description: 'Whether it governs passwords that are already set.' })
  reachesExisting!: boolean;
  @Field(time(), { optional: true, description: 'From when it does. Left out or past: now.' })
  reachesExistingFrom?: Instant;
  @Field(flag, OPTIONAL) dryRun?: boolean;
}
