/**
 * One of Node's own modules. The CommonJS build gets them all here: in a bundle that is an ES
 * module, `require("node:fs")` would fail.
 */
export const builtIn: NodeJS.Process["getBuiltinModule"] = (id: string) => {
  if (!("getBuiltinModule" in (process as object))) {
    throw new Error(
      `linrex needs Node 20.19 or a later 20, or 22.3 or later, not ${process.version}`,
    );
  }
  return process.getBuiltinModule(id) as never;
};
