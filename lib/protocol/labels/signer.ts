import { Buffer } from "node:buffer";
import { hash } from "node:crypto";
import { parseDidKey, Secp256k1Keypair, verifySignature } from "@atproto/crypto";
import { describeError } from "@/lib/base/errors.ts";
import { logger } from "@/lib/base/log.ts";

export interface Signer {
  /** The public key, as a `did:key`. */
  didKey: string;
  /** A compact low-S signature of the SHA-256 of the bytes. */
  sign(bytes: Uint8Array): Promise<Uint8Array>;
}

interface NativeSecp256k1 {
  ecdsaSign(digest: Uint8Array, key: Uint8Array): { signature: Uint8Array };
  ecdsaVerify(signature: Uint8Array, digest: Uint8Array, key: Uint8Array): boolean;
}

async function loadLibsecp256k1(): Promise<NativeSecp256k1> {
  return (await import("secp256k1/bindings.js")).default;
}

/** Signs with libsecp256k1, or with `@atproto/crypto` where that cannot be loaded. */
export async function createSigner(keyHex: string, loadNative = loadLibsecp256k1): Promise<Signer> {
  const keypair = await Secp256k1Keypair.import(keyHex);
  const didKey = keypair.did();
  try {
    const native = await loadNative();
    const key = Buffer.from(keyHex, "hex");
    return {
      didKey,
      sign: (bytes) => Promise.resolve(native.ecdsaSign(hash("sha256", bytes, "buffer"), key).signature),
    };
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
        ? native.ecdsaVerify(signature, hash("sha256", bytes, "buffer"), keyBytes)
        : verifySignature(didKey, bytes, signature)
    ).catch(() => false);
}
