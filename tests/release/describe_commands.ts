/** Prints the command line's commands, arguments and flags, a line each, in place of running one. */
import { Command } from "commander";

function describe(command, parent = []) {
  return [command.name(), ...command.aliases()].flatMap((name) => {
    const path = [...parent, name];
    const line = (text) => ["command", ...path, text].join(" ").trim();
    const required = [
      ...command.registeredArguments.filter(({ required }) => required).map(() => "an argument"),
      ...command.options.filter(({ mandatory }) => mandatory).map(({ long }) => long),
    ];
    return [
      line(""),
      // Whatever else came to be required would break the calls that work today.
      ...command.commands.length > 0 ? [] : [line(`requires ${required.join(", ") || "nothing"}`)],
      ...command.registeredArguments.map((argument, index) =>
        line(`argument ${index + 1}: ${argument.name()}${argument.variadic ? "..." : ""}`)
      ),
      ...command.options.flatMap(({ short, long, required, defaultValue }) =>
        [short, long].filter(Boolean).map((flag) =>
          line(`${flag}${required ? " VALUE" : ""}${defaultValue === undefined ? "" : ` = ${defaultValue}`}`)
        )
      ),
      ...command.commands.flatMap((child) => describe(child, path)),
    ];
  });
}

Command.prototype.parseAsync = function () {
  console.log(describe(this).join("\n"));
  return Promise.resolve(this);
};
await import("@/cli/main.ts");
