/** Wraps each island, as it is rendered on the server, in an element that `hydrate.ts` brings to life. */
import { type FunctionComponent, h, options } from "preact";

const wrappers = new Map<unknown, FunctionComponent>();

const earlierHook = options.vnode;
options.vnode = (vnode) => {
  vnode.type = wrappers.get(vnode.type) ?? vnode.type;
  earlierHook?.(vnode);
};

/** An island's props must be plain JSON. */
export async function registerIslands(folder: URL): Promise<void> {
  for await (const { name } of Deno.readDir(folder)) {
    const island: FunctionComponent = (await import(new URL(name, folder).href)).default;
    const unwrapped: FunctionComponent = (props) => island(props);
    wrappers.set(
      island,
      (props) =>
        h(
          "div",
          { "data-island": name.replace(/\.tsx$/, ""), "data-props": JSON.stringify(props) },
          h(unwrapped, props),
        ),
    );
  }
}
