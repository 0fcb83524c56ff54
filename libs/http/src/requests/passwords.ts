import type { OfferedProof } from '@passledger/commands';
import {
  Field,
  ipAddress,
  line,
  name,
  Nested,
  oneOf,
  OPTIONAL,
  prose,
  secret,
  typedName,
} from '../fields';
import { invalid } from '../problem';
import { QuestionAndAnswer } from './parts';

const PROOF_FIELDS = {
  'photo-id': 'reference',
  supervisor: 'supervisor',
  challenge: 'answers',
} as const;

export class ProofBody {
  @Field(oneOf(Object.keys(PROOF_FIELDS))) type!: keyof typeof PROOF_FIELDS;
  @Field(prose(500), { optional: true, description: 'For photo-id: what was sighted.' })
  reference?: string;
  @Field(name, { optional: true, description: 'For supervisor: their account name.' })
  supervisor?: string;
  @Nested(QuestionAndAnswer, {
    optional: true,
    count: [0, 10],
    description: 'For challenge: all of them.',
  })
  answers?: QuestionAndAnswer[];
}

/** Each type of proof has its own field, and no other. */
export function offeredProof(proof: ProofBody): OfferedProof {
  for (const [type, field] of Object.entries(PROOF_FIELDS)) {
    if ((proof[field] !== undefined) === (type === proof.type)) continue;
    const fault = type === proof.type ? 'is required for' : 'does not belong to';
    throw invalid(`proof.${field} ${fault} the type ${proof.type}.`, `proof.${field}`);
  }
  return proof as OfferedProof;
}

export class AssistedResetBody {
  @Nested(ProofBody) proof!: ProofBody;
  @Field(line(200), OPTIONAL) onBehalfOf?: string;
}

export class TokenBody {
  @Field(line(200)) token!: string;
}

export class ChangePasswordBody {
  @Field(secret) currentPassword!: string;
  @Field(secret) newPassword!: string;
}

const CODE = { optional: true, description: 'From the authenticator app, or a recovery code.' };

export class CredentialsBody {
  @Field(typedName) accountName!: string;
  @Field(secret) password!: string;
  @Field(line(100), CODE) code?: string;
}

export class VerificationBody {
  @Field(name) accountName!: string;
  @Field(secret) password!: string;
  @Field(name, OPTIONAL) system?: string;
  @Field(line(100), CODE) code?: string;
  @Field(ipAddress, { optional: true, description: "The end user's, for the access record." })
  address?: string;
}

export class OwnerProofBody {
  @Field(secret) currentPassword!: string;
  @Field(line(100), CODE) code?: string;
}

export class CodeBody {
  @Field(line(100)) code!: string;
}

export class PasswordCheckBody {
  @Field(secret) password!: string;
  @Field(name, OPTIONAL) accountName?: string;
}
