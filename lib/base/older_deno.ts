/** What a mirror needs and Deno 2.5 lacks. On a current Deno this changes nothing. It must be loaded before undici. */
import process from "node:process";
import threads from "node:worker_threads";

// undici marks its own Request and Response classes with this as it loads. Assay sends neither to a worker.
threads.markAsUncloneable ??= () => {};

for (const { prototype } of [Map, WeakMap]) {
  prototype.getOrInsertComputed ??= function (
    this: Map<unknown, unknown>,
    key: never,
    make: (key: never) => unknown,
  ) {
    if (!this.has(key)) this.set(key, make(key));
    return this.get(key);
  };
  prototype.getOrInsert ??= function (this: Map<unknown, unknown>, key: unknown, value: unknown) {
    return this.getOrInsertComputed(key, () => value);
  };
}

if (/^2\.5\./.test(Deno.version.deno)) mendSqlite();

function mendSqlite(): void {
  const { prototype } = process.getBuiltinModule("node:sqlite").DatabaseSync;
  Object.defineProperty(prototype, "isTransaction", {
    get(this: typeof prototype): boolean {
      try {
        this.exec("BEGIN; ROLLBACK");
        return false;
      } catch {
        return true;
      }
    },
  });

  // It cannot bind `?1`, so each becomes a plain `?` and its value is repeated.
  const { prepare } = prototype;
  prototype.prepare = function (sql: string) {
    const places: number[] = [];
    const plain = sql.replace(/'[^']*'|\?(\d*)/g, (text, number?: string) => {
      if (number === undefined) return text;
      places.push(Number(number) || Math.max(0, ...places) + 1);
      return "?";
    });
    const statement = prepare.call(this, plain);
    for (const name of ["run", "get", "all", "iterate"] as const) {
      const method = statement[name];
      const value = (...values: unknown[]): unknown =>
        Reflect.apply(method, statement, places.map((place) => values[place - 1]));
      Object.defineProperty(statement, name, { value });
    }
    return statement;
  };
}
