import { render } from "preact";
import { EXAMPLES } from "./library/examples.js";
import { App } from "./shell/app.js";
import { followAddressBar } from "./state/address-bar.js";

await followAddressBar(EXAMPLES[0].session);
render(<App />, document.getElementById("app") ?? document.body);
