import { parseDidKey, Secp256k1Keypair, verifySignature } from "@atproto/crypto";
import { describeError } from "@/lib/base/errors.ts";
import { logger } from "@/lib/base/log.ts";
import { digestOf, loadLibsecp256k1, signingWith } from "./libsecp256k1.ts";

export interface Signer {
  /** The public key, as a `did:key`. */
  didKey: string;
  /** A compact low-S signature of the SHA-256 of the bytes. */
  sign(bytes: Uint8Array): Promise<Uint8Array>;
}

/** Signs with libsecp256k1, or with `@atproto/crypto` where that cannot be loaded. */
export async function createSigner(keyHex: string, loadNative = loadLibsecp256k1): Promise<Signer> {
  const keypair = await Secp256k1Keypair.import(keyHex);
  const didKey = keypair.did();
  try {
    const sign = signingWith(await loadNative(), keyHex);
    return { didKey, sign: (bytes) => Promise.resolve(sign(bytes)) };
  } catch (error) {
    logger("signer").warn(
      "libsecp256k1 could not be loaded, so labels are signed with the slower @atproto/crypto",
      {
        detail: describeError(error).split("\n")[0],
      },
    );
    return { didKey, sign: (bytes) => keypair.sign(bytes) };
  }
}

export async function publicKeyOf(keyHex: string): Promise<string> {
  return (await Secp256k1Keypair.import(keyHex)).did();
}

export type Verifier = (bytes: Uint8Array, signature: Uint8Array) => Promise<boolean>;

/** A malformed signature is simply not valid. */
export async function createVerifier(didKey: string): Promise<Verifier> {
  const { jwtAlg, keyBytes } = parseDidKey(didKey);
  const native = jwtAlg === "ES256K" ? await loadLibsecp256k1().catch(() => undefined) : undefined;
  return (bytes, signature) =>
    Promise.try(() =>
      native
        ? native.ecdsaVerify(signature, digestOf(bytes), keyBytes)
        : verifySignature(didKey, bytes, signature)
    ).catch(() => false);
}
