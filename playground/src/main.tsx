// Imported here and not from CSS, so that the build lists their licences.
import "@fontsource-variable/inter/wght.css";
import "@fontsource-variable/jetbrains-mono/wght.css";
import { render } from "preact";
import { EXAMPLES } from "./library/examples.js";
import { App } from "./shell/app.js";
import { followAddressBar } from "./state/address-bar.js";

await followAddressBar(EXAMPLES[0].session);
render(<App />, document.getElementById("app") ?? document.body);
