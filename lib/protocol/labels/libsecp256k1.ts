/** Apart from `signer.ts`, so that a thread can sign without loading `@atproto/crypto`. */
import { Buffer } from "node:buffer";
import { sha256 } from "@/lib/base/hash.ts";

export interface NativeSecp256k1 {
  ecdsaSign(
    digest: Uint8Array,
    key: Uint8Array,
    options: object,
    output: Uint8Array,
  ): { signature: Uint8Array };
  ecdsaVerify(signature: Uint8Array, digest: Uint8Array, key: Uint8Array): boolean;
}

export const SIGNATURE_BYTES = 64;

export async function loadLibsecp256k1(): Promise<NativeSecp256k1> {
  return (await import("secp256k1/bindings.js")).default;
}

export function signingWith(
  native: NativeSecp256k1,
  keyHex: string,
): (bytes: Uint8Array, into?: Uint8Array) => Uint8Array {
  const key = Buffer.from(keyHex, "hex");
  return (bytes, into = new Uint8Array(SIGNATURE_BYTES)) =>
    native.ecdsaSign(digestOf(bytes), key, {}, into).signature;
}

/** By way of hex, which Deno gives in half the time of a buffer. */
export function digestOf(bytes: Uint8Array): Uint8Array {
  return Buffer.from(sha256(bytes), "hex");
}
