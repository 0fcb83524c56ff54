import type { ImportedAccount, PassledgerClient, Proof, Role } from '@passledger/client';
import { Hasher } from '@passledger/crypto';
import { inventPeople, inventStaff, SUPERVISOR, type StaffMember } from './cast';
import { ANSWERS, type Person } from './person';
import { scattered, Schedule } from './schedule';
import { REHEARSAL_COST, type Stage } from './stage';

export const HISTORY_DAYS = 120;
const MAX_AGE_DAYS = 180;

/** Months of an invented university, made through the API alone. */
export class University {
  readonly staff: StaffMember[];
  /** These people are imported from an older directory on the first day. */
  private readonly imported: Person[];
  private readonly newcomers: Person[];
  private readonly schedule: Schedule;
  private resets = 0;

  constructor(
    private readonly stage: Stage,
    present: number,
  ) {
    this.staff = inventStaff(stage);
    this.imported = inventPeople(stage, 240, 6_100_001);
    this.newcomers = inventPeople(stage, 54, 7_200_001);
    this.schedule = new Schedule(present);
  }

  /** Resolves to a student with some history, and to a link that is still to be used. */
  async live(): Promise<{ student: Person; claimToken: string }> {
    const [student, fresher] = inventPeople(this.stage, 2, 7_654_321) as [Person, Person];
    const { admin } = this.stage;
    await this.found();
    const enrolments = await this.stage.backend('enrolments', 'provisioner');
    const gateway = await this.stage.backend('sign-on-gateway', 'verifier');

    await this.moveIn();
    this.newcomers.forEach((person, nth) => this.planNewcomer(person, nth, enrolments));
    this.planStudent(student, enrolments);
    this.schedule.at(60, () =>
      admin.amendPolicy({ changes: { lockMinutes: 240 }, reachesExisting: false }),
    );
    await this.schedule.play(this.stage);

    await this.stage.goTo(Date.now());
    this.stage.clock.keepRealTime();
    for (const { name: accountName } of this.imported.slice(0, 3)) {
      for (let guess = 0; guess < 10; guess++)
        await gateway.verifyPassword({ accountName, password: `wrong-${guess}` });
    }
    await this.enrol(fresher, enrolments);
    return { student, claimToken: await fresher.link() };
  }

  private async found(): Promise<void> {
    const { admin } = this.stage;
    const changes = { organisationName: 'Example University', organisationWords: ['Example'] };
    await admin.amendPolicy({ changes, reachesExisting: false });
    for (const { person, role } of this.staff) {
      await this.enrol(person, admin);
      await admin.assignStaffRoles(person.name, { roles: [role] });
      await person.collect();
      await person.choose();
    }
    const owner = { kind: 'person', name: SUPERVISOR } as const;
    await admin.registerSystem({ name: 'library', owner });
    await admin.registerSystem({
      name: 'finance',
      owner,
      requirements: { minLength: 16, maxAgeDays: 90 },
    });
  }

  private async moveIn(): Promise<void> {
    const hasher = new Hasher({ cost: REHEARSAL_COST });
    const rows: ImportedAccount[] = [];
    for (const [nth, person] of this.imported.entries()) {
      this.stage.signal?.throwIfAborted();
      const age = scattered(nth, HISTORY_DAYS + 1, 205);
      person.password = person.nextPassword();
      rows.push({
        ...person.account,
        passwordHash: await hasher.hash(person.password),
        passwordChangedAt: new Date(this.schedule.timeOf(age)).toISOString(),
      });
      this.planImported(person, nth, age - MAX_AGE_DAYS);
    }
    await hasher.close();
    while (rows.length > 0) {
      const { items } = await this.stage.admin.importAccounts({ accounts: rows.splice(0, 100) });
      const refused = items.find(({ outcome }) => outcome !== 'imported');
      if (refused) throw new Error(refused.detail);
    }
  }

  private planImported(person: Person, nth: number, expiredDaysAgo: number): void {
    const { name } = person;
    const daysAgo = scattered(nth + 1000, 1, nth % 3 === 0 ? 110 : 29);
    const at = (act: () => Promise<unknown>): void => this.schedule.at(daysAgo, act);
    const bySecurity = (act: (security: PassledgerClient) => Promise<unknown>): void =>
      at(async () => act(await this.onDuty('security')));

    if (nth % 7 === 3) {
      const proof: Proof =
        nth % 3 === 1
          ? { type: 'supervisor', supervisor: SUPERVISOR }
          : { type: 'photo-id', reference: 'Student card' };
      at(() => this.reset(person, proof));
    } else if (nth % 40 === 5) {
      bySecurity((security) =>
        security.suspendAccess(name, { reason: 'Account shared with a friend' }),
      );
    } else if (nth % 40 === 6) {
      bySecurity((security) =>
        security.reportCompromise(name, { reason: 'Typed into a phishing page', revoke: nth < 80 }),
      );
    } else if (expiredDaysAgo > 1 && nth % 3 === 0) {
      this.schedule.at(expiredDaysAgo * 0.8, () => person.choose());
    } else if (expiredDaysAgo > 0 && nth % 3 === 1) {
      this.schedule.at(expiredDaysAgo + 5, () => person.choose());
    } else if (expiredDaysAgo < 0 && nth % 5 === 4) {
      at(() => person.addAuthenticator());
    }
  }

  private planNewcomer(person: Person, nth: number, enrolments: PassledgerClient): void {
    const isRecent = nth % 6 === 5;
    this.schedule.at(isRecent ? scattered(nth, 1, 12) : scattered(nth, 35, 115), async () => {
      await this.enrol(person, enrolments);
      if (isRecent) return;
      await person.collect();
      await person.choose();
      await this.stage.admin.grantSystemAccess(nth % 9 === 0 ? 'finance' : 'library', person.name);
    });
    const later = scattered(nth + 2000, 1, 29);
    if (nth % 3 === 1) this.schedule.at(later, () => person.recover());
    if (nth % 6 === 2)
      this.schedule.at(later, () => this.reset(person, { type: 'challenge', answers: ANSWERS }));
    if (nth % 24 === 3) {
      this.schedule.at(scattered(nth, 0.1, 0.5), () =>
        this.reset(person, { type: 'photo-id', reference: 'Passport' }, false),
      );
    }
  }

  private planStudent(student: Person, enrolments: PassledgerClient): void {
    const { admin } = this.stage;
    this.schedule.at(100.2, async () => {
      await this.enrol(student, enrolments);
      await student.collect();
      await student.choose();
      for (const system of ['library', 'finance'])
        await admin.grantSystemAccess(system, student.name);
      const justification = 'The telescope controller has a single sign-in.';
      await admin.createGroup({
        name: 'observatory',
        justification,
        members: [student.name, SUPERVISOR],
      });
    });
    this.schedule.at(70.4, () => student.choose());
    this.schedule.at(12.1, () =>
      this.reset(student, { type: 'photo-id', reference: 'Student card' }),
    );
  }

  private async enrol(person: Person, provisioner: PassledgerClient): Promise<void> {
    await provisioner.registerAccount(person.account);
    await provisioner.issueInitialPassword(person.name);
  }

  private async reset(person: Person, proof: Proof, finishes = true): Promise<void> {
    const operator = await this.onDuty('helpdesk', scattered(this.resets++, 0, 1) ** 1.5);
    await operator.assistedReset(person.name, { proof });
    if (!finishes) return;
    await person.collect();
    await person.choose();
  }

  /** Signs in one of those who hold a role; `share`, from 0 to under 1, picks which. */
  private onDuty(role: Role, share = 0): Promise<PassledgerClient> {
    const holders = this.staff.filter((member) => member.role === role);
    const member = holders[Math.floor(share * holders.length)];
    if (!member) throw new Error(`Nobody holds the role ${role}.`);
    return member.person.signIn();
  }
}
