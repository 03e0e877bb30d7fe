/** SQL: the column holds the DID in `?1`, or the URI of one of its records. An index on the column serves it. */
export function isOfAccount(column: string): string {
  return `(${column} = ?1 OR (${column} > 'at://' || ?1 || '/' AND ${column} < 'at://' || ?1 || '0'))`;
}
