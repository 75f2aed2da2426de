import { featureTrials } from "./features.js";
import { fileTrials } from "./files.js";
import { inputTrials } from "./inputs.js";
import { lineTrials } from "./lines.js";
import { patternTrials } from "./patterns.js";

export const trials = [
  ...patternTrials,
  ...inputTrials,
  ...lineTrials,
  ...featureTrials,
  ...fileTrials,
];
