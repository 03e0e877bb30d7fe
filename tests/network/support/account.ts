import { AtpAgent } from "@atproto/api";
import { fullOrganization, ORGANIZATION, PROFILE, PROFILES } from "@/tests/support/records.ts";

/** An account on the real PDS, driven through the official client. */
export class Account {
  password = crypto.randomUUID();

  static async create(stack, name) {
    const agent = new AtpAgent({ service: stack.pdsUrl });
    const account = Object.assign(new Account(), { stack, agent, handle: `${name}.test` });
    const { handle, password } = account;
    await agent.createAccount({ handle, password, email: `${name}@alderwick.sample` });
    const { repo, server, identity } = agent.com.atproto;
    return Object.assign(account, { did: agent.assertDid, repo, server, identity });
  }

  put(collection, record, rkey = "self") {
    return this.repo.putRecord({
      repo: this.did,
      collection,
      rkey,
      record: { $type: collection, ...record },
    });
  }

  remove(collection, rkey = "self") {
    return this.repo.deleteRecord({ repo: this.did, collection, rkey });
  }

  /** Writes a profile that gives this tier beside a full organization record. */
  async putProfile(tier) {
    const profile = { ...PROFILES[tier] };
    if (profile.avatar) {
      // The PDS refuses a record that names a blob it does not hold.
      const { data } = await this.agent.uploadBlob(new Uint8Array(64), { encoding: "image/png" });
      profile.avatar = { ...profile.avatar, image: data.blob };
    }
    await this.put(PROFILE, profile);
  }

  /** The profile goes first, so that the first label is already this tier. */
  async becomeOrganization(tier) {
    await this.putProfile(tier);
    await this.put(ORGANIZATION, fullOrganization);
    return this;
  }

  async delete() {
    await this.server.requestAccountDelete();
    const token = this.stack.emailToken(this.did, "delete_account");
    await this.server.deleteAccount({ did: this.did, password: this.password, token });
  }
}
