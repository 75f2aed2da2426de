import { Regex } from "../entries/node.js";
console.log(new Regex(process.argv[2]).find(process.argv[3]));
