/** A collection's name would be half of a record's key. These letters are part of the database's format. */
export const KINDS: ReadonlyMap<string, string> = new Map([
  ["org.hypercerts.claim.activity", "a"],
  ["app.certified.actor.organization", "o"],
  ["app.certified.actor.profile", "p"],
]);

/** Any other name stands for itself, and has dots in it. */
export function kindOf(collection: string): string {
  return KINDS.get(collection) ?? collection;
}
