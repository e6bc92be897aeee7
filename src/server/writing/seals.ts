import { createCipheriv, createDecipheriv, createHash, randomBytes } from 'node:crypto';
import { fromJson, jsonText } from '../../data/records/json.ts';
import type { Address, Data } from '../../data/store.ts';
import { HttpRefusal } from '../http/fault.ts';

const lifetime = 12 * 60 * 60 * 1000;

export interface Sealed {
  /** All of an object's state, with its class. */
  state: Data;
  /** The roles of the user who got it. Any of them may have been asked for, since rules can read `CurrentUser`. */
  roles: readonly string[];
  /** The records from which it came, and those within it that the user could see. */
  records: readonly Address[];
}

export const expired = (): HttpRefusal => new HttpRefusal(403, 'This has expired. Open it again.');

/**
 * An object that an action returns is stored nowhere, yet its own actions must run on all its state, in any process.
 * So the browser holds that state, encrypted with AES-GCM, for one user.
 */
export class Seals {
  readonly #key: Buffer;

  constructor(secret: string) {
    this.#key = createHash('sha256').update(`seals 2 ${secret}`).digest();
  }

  async seal(data: Sealed, userId: string): Promise<string> {
    const nonce = randomBytes(12);
    const cipher = createCipheriv('aes-256-gcm', this.#key, nonce).setAAD(Buffer.from(userId));
    const body = Buffer.concat([cipher.update(await jsonText({ at: Date.now(), data })), cipher.final()]);
    return Buffer.concat([nonce, cipher.getAuthTag(), body]).toString('base64url');
  }

  open(seal: string, userId: string): Sealed {
    let opened: { at: number; data: Sealed };
    try {
      const bytes = Buffer.from(seal, 'base64url');
      const decipher = createDecipheriv('aes-256-gcm', this.#key, bytes.subarray(0, 12), {
        authTagLength: 16,
      })
        .setAAD(Buffer.from(userId))
        .setAuthTag(bytes.subarray(12, 28));
      opened = fromJson(
        JSON.parse(Buffer.concat([decipher.update(bytes.subarray(28)), decipher.final()]).toString()),
      ) as unknown as typeof opened;
    } catch {
      throw expired();
    }
    if (Date.now() - opened.at > lifetime) throw expired();
    return opened.data;
  }
}
