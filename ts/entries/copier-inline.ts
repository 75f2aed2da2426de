/** Carries the copier, for Chromium. The encoders of other runtimes are quick enough without it. */

import { copierBase64 } from "../../build/copier/inline.js";
import { provideCopier } from "../binding/copier.js";
import { decodeBase64 } from "./base64.js";

const browser = globalThis.navigator as Partial<Navigator> | undefined;
if (browser?.userAgent?.includes("Chrome/")) provideCopier(() => decodeBase64(copierBase64));
