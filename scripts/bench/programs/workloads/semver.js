import semver from "semver";

export const run = (releases) =>
  releases.map(({ version, range, title }) => [
    semver.satisfies(version, range),
    semver.coerce(title)?.version,
  ]);
