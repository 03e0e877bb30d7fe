/** Runs in the browser. */
import { h, hydrate } from "preact";

for (const element of document.querySelectorAll<HTMLElement>("[data-island]")) {
  const address = `/_build/islands/${element.dataset.island}.js`;
  import(address).then(({ default: island }) => {
    hydrate(h(island, JSON.parse(element.dataset.props ?? "{}")), element);
    element.dataset.hydrated = "";
  });
}
