/** The built package's `LinearRegExp`, through the very loops that time `RegExp`. */

import { LinearRegExp } from "linrex/regexp";
import { engineOf } from "./regexp.js";

export const linearRegExp = engineOf(LinearRegExp);
