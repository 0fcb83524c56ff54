import { inForce, policies, type PolicyHistory, type PolicyVersion } from '@passledger/domain';
import type { Folded } from './snapshots';
import type { StreamReader } from './stream-reader';

/** The policy's versions. Each call reads the log from where the last one stopped, so none is stale. */
export class Policies {
  private known: Folded<PolicyHistory> | undefined;

  constructor(private readonly reader: StreamReader) {}

  async history(): Promise<PolicyHistory> {
    const loaded = await this.reader.load(policies, undefined, this.known);
    this.known = loaded;
    return loaded.state;
  }

  async inForce(): Promise<PolicyVersion> {
    return inForce(await this.history());
  }
}
